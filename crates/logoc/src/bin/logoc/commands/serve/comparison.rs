//! Each board's code for the program, side by side.

use logoc::comparison::{Line, Options, Row, Target};
use serde::Deserialize;
use serde_json::{Value, json};

use super::analysis::describe_size;
use super::error::ApiResult;
use super::messages::Locator;
use super::porting::describe_verdict;
use super::workspace::{Program, Workspace};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    program: Program,
    /// Verdicts can take seconds, so the page first asks for the code alone.
    with_verdicts: bool,
}

pub fn compare(workspace: &Workspace, Request { program, with_verdicts }: &Request) -> ApiResult {
    let own = workspace.board_of(program)?;
    // The others are measured against the first.
    let others = workspace.boards().iter().filter(|board| board.id != own.id);
    let dialects: Vec<_> =
        [own].into_iter().chain(others).map(|board| board.dialect.clone()).collect();
    let mut options = Options::default();
    options.optimisation = program.optimisation();
    options.libraries = workspace.compile(program)?.libraries();
    if !with_verdicts {
        options.length_ms = Some(0);
    }
    options.written_for = Some(own.dialect.clone());

    let source = workspace.source(&program.text);
    let (comparison, locator) =
        (logoc::compare(&[source], &dialects, &options)?, Locator::new(source));
    let columns =
        comparison.targets.iter().map(|target| describe_column(target, *with_verdicts, &locator));
    let lines = comparison.lines.iter().map(|line| describe_line(line, source.name));
    Ok(json!({ "columns": columns.collect::<Value>(), "lines": lines.collect::<Value>() }))
}

fn describe_column(target: &Target, with_verdict: bool, locator: &Locator<'_>) -> Value {
    let verdict = target.verdict.as_ref().filter(|_| with_verdict);
    json!({
        "title": target.dialect.title(),
        "compiles": target.compiles,
        "isPorted": target.ported.is_some(),
        "size": target.size.map(describe_size),
        "errors": locator.messages(&target.errors),
        "reference": target.reference.as_ref().map(logoc::Dialect::title),
        "verdict": verdict.map(|verdict| describe_verdict(verdict, locator)),
    })
}

fn describe_line(line: &Line, file_name: &str) -> Value {
    let describe_row = |row: &Row| {
        let cells = row.cells.iter().map(|cell| {
            cell.as_ref().map(|cell| json!({ "bytes": cell.bytes, "text": cell.text }))
        });
        json!({ "differs": row.differs, "cells": cells.collect::<Value>() })
    };
    let is_in_editor = line.file == file_name && line.number > 0;
    json!({
        "number": if is_in_editor { Some(line.number) } else { None },
        "source": line.source,
        "rows": line.rows.iter().map(describe_row).collect::<Value>(),
    })
}
