//! The editor's requests: colours, messages and help as one types, tidying, and a change of board.

use std::collections::BTreeMap;

use logoc::comparison::Size;
use logoc::editing::{Analysis, Help, Highlight, target_line};
use logoc::{Hardware, InputKind, Optimisation};
use logoc_diagnostics::text::shorten;
use serde::Deserialize;
use serde_json::{Value, json};

use super::error::ApiResult;
use super::messages::Locator;
use super::workspace::{BoardChoice, Program, Workspace};
use crate::commands::explain;

pub fn analyse(workspace: &Workspace, program: &Program) -> ApiResult {
    let text = &program.text;
    let (locator, target) = (Locator::new(workspace.source(text)), target_line(text));
    let chosen = workspace.board_of(program);
    let board = chosen.as_ref().map_or(workspace.default_board(), |board| board);
    let analysis = workspace.analyse(text, board, program.optimisation())?;
    let messages = match &chosen {
        Ok(_) => locator.messages(analysis.diagnostics()),
        // With the wrong board, the other messages would mislead.
        Err(error) => {
            let bytes = target.as_ref().map_or(0..0, |line| line.range.clone());
            vec![json!({
                "severity": "error",
                "code": null,
                "message": error.message,
                "help": error.help,
                "line": text[..bytes.start].split('\n').count(),
                "range": locator.range(&bytes),
                "fix": null,
            })]
        }
    };
    let is_runnable = chosen.is_ok() && analysis.image().is_some();
    let is_undecided = !is_runnable && target.is_none();
    let start_lines = analysis.start_lines().into_iter();
    let start_lines =
        start_lines.map(|(number, text)| json!({ "number": number, "text": shorten(&text, 80) }));
    Ok(json!({
        "board": board.id,
        "targetLine": target.map(|line| line.target),
        "isRunnable": is_runnable,
        "compilesOn": if is_undecided { other_boards(workspace, text, board) } else { Vec::new() },
        "messages": messages,
        "tokens": tokens(&analysis, &locator),
        "words": words(&analysis, text, board),
        "size": analysis.size().map(describe_size),
        "hardware": analysis.hardware().as_ref().map(describe_hardware),
        "startLines": start_lines.collect::<Value>(),
    }))
}

/// The boards besides `own` for which `text` compiles as it is.
fn other_boards<'a>(workspace: &'a Workspace, text: &str, own: &BoardChoice) -> Vec<&'a str> {
    let compiles = |board: &&BoardChoice| {
        let analysis = workspace.analyse(text, board, Optimisation::Literal);
        analysis.is_ok_and(|analysis| analysis.image().is_some())
    };
    let others = workspace.boards().iter().filter(|board| board.id != own.id);
    others.filter(compiles).map(|board| board.id.as_str()).collect()
}

/// The start, the end and the kind of each coloured piece.
pub fn tokens(analysis: &Analysis, locator: &Locator<'_>) -> Value {
    let token = |(bytes, highlight)| {
        let [start, end] = locator.range(&bytes);
        let kind = match highlight {
            Highlight::Keyword => "keyword",
            Highlight::Procedure => "procedure",
            Highlight::Operator => "operator",
            Highlight::Global => "global",
            Highlight::Variable => "variable",
            Highlight::Number => "number",
            Highlight::Text => "text",
            Highlight::Comment => "comment",
            _ => "primitive",
        };
        json!([start, end, kind])
    };
    analysis.highlights().into_iter().map(token).collect()
}

/// Help for each word that can be written in `text`, in order of name.
fn words(analysis: &Analysis, text: &str, board: &BoardChoice) -> Value {
    let variables = analysis.highlights().into_iter().filter_map(|(bytes, highlight)| {
        if highlight != Highlight::Variable {
            return None;
        }
        let help = analysis.help_at(bytes.start)?;
        Some((text[bytes].to_owned(), help))
    });
    let describe = |(name, help): (String, Help)| {
        let word = json!({
            "name": name,
            "usage": help.usage,
            "comment": help.comment,
            "help": help.paragraphs.join(" "),
            "isBuiltIn": help.is_built_in,
        });
        (name, word)
    };
    let mut words: BTreeMap<_, _> = analysis.words().chain(variables).map(describe).collect();
    for [name, usage, help] in explain::keywords(board.facts) {
        let word = json!({ "name": name, "usage": usage, "comment": null, "help": help, "isBuiltIn": true });
        words.insert(name.to_owned(), word);
    }
    words.into_values().collect()
}

pub fn describe_size(size: Size) -> Value {
    json!({
        "bytes": size.bytes,
        "byteLimit": size.byte_limit,
        "globals": size.globals,
        "globalLimit": size.global_limit,
    })
}

pub fn describe_hardware(hardware: &Hardware) -> Value {
    let inputs = hardware.inputs.iter().map(|input| {
        let kind = match input.kind {
            InputKind::Switch => "switch",
            InputKind::Infrared => "infrared",
            _ => "sensor",
        };
        let (least, most) = (input.range.start(), input.range.end());
        json!({ "name": input.name, "kind": kind, "port": input.port, "least": least, "most": most })
    });
    json!({
        "motors": hardware.motors,
        "fullPower": hardware.full_power,
        "inputs": inputs.collect::<Value>(),
        "hasDisplay": hardware.has_display,
        "sendsInfrared": hardware.sends_infrared,
    })
}

/// The text as `logoc fmt` leaves it.
pub fn format(workspace: &Workspace, program: &Program) -> ApiResult {
    let dialect = &workspace.board_of(program)?.dialect;
    Ok(logoc::format(workspace.source(&program.text), dialect)?.into())
}

#[derive(Deserialize)]
pub struct RetargetRequest {
    text: String,
    board: String,
}

/// The edit that makes the text name another board, so that the command compiles it for that too.
pub fn retarget(
    workspace: &Workspace,
    RetargetRequest { text, board }: &RetargetRequest,
) -> ApiResult {
    let line = format!("; target: {}", workspace.board(board)?.id);
    let locator = Locator::new(workspace.source(text));
    Ok(match target_line(text) {
        Some(old) => locator.edit(&old.range, &line),
        None => locator.edit(&(0..0), &format!("{line}\n")),
    })
}

#[derive(Deserialize)]
pub struct ExplainRequest {
    name: String,
    board: String,
}

/// What `logoc explain` prints, or null if it does not know the name.
pub fn explain(
    workspace: &Workspace,
    ExplainRequest { name, board }: &ExplainRequest,
) -> ApiResult {
    Ok(explain::page(name, workspace.board(board)?.facts).ok().into())
}
