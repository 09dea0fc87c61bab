//! The program on another board: the new text beside the old, and the verdict.

use std::time::Duration;

use logoc::porting::Options;
use logoc::verdict::{Difference, Verdict};
use serde::Deserialize;
use serde_json::{Value, json};
use similar::{DiffTag, TextDiff};

use super::analysis::tokens;
use super::error::ApiResult;
use super::messages::Locator;
use super::workspace::{Program, Workspace};

/// After this long, lines are paired roughly rather than as well as they can be.
const LONGEST_ALIGNMENT: Duration = Duration::from_millis(500);

#[derive(Deserialize)]
pub struct Request {
    program: Program,
    to: String,
    /// The entries of `--map`.
    map: Vec<String>,
}

pub fn port(workspace: &Workspace, Request { program, to, map }: Request) -> ApiResult {
    let (from, to) = (workspace.board_of(&program)?, workspace.board(&to)?);
    let (old, level) = (workspace.source(&program.text), program.optimisation());
    let old_analysis = workspace.compile(&program)?;
    let mut options = Options::default();
    (options.optimisation, options.map) = (level, map);
    options.libraries = old_analysis.libraries();
    options.target_line = Some(to.id.clone());

    let ported = logoc::port(old, &from.dialect, &to.dialect, &options)?;
    let new_analysis = workspace.analyse(&ported.text, to, level)?;
    let (old_places, new_places) =
        (Locator::new(old), Locator::new(workspace.source(&ported.text)));
    Ok(json!({
        "old": { "text": old.text, "tokens": tokens(&old_analysis, &old_places) },
        "new": { "text": ported.text, "tokens": tokens(&new_analysis, &new_places) },
        "rows": align(old.text, &ported.text),
        "changes": ported.changes,
        "wiring": ported.wiring.instructions,
        "messages": old_places.messages(&ported.diagnostics),
        "hasErrors": ported.has_errors(),
        "verdict": describe_verdict(&ported.verdict, &old_places),
    }))
}

/// The numbers, from 1, of an old line and a new one that stand side by side, and whether they differ.
type Pair = (Option<usize>, Option<usize>, bool);

fn align(old: &str, new: &str) -> Vec<Pair> {
    let [old, new] = [old, new].map(|text| text.lines().collect::<Vec<_>>());
    let difference = TextDiff::configure().timeout(LONGEST_ALIGNMENT).diff_slices(&old, &new);
    let mut pairs = Vec::new();
    for operation in difference.ops() {
        let (tag, mut old, mut new) = operation.as_tag_tuple();
        for _ in 0..old.len().max(new.len()) {
            let [old, new] = [old.next(), new.next()].map(|index| index.map(|index| index + 1));
            pairs.push((old, new, tag != DiffTag::Equal));
        }
    }
    pairs
}

pub fn describe_verdict(verdict: &Verdict, locator: &Locator<'_>) -> Value {
    let describe_difference = |difference: &Difference| {
        let sides = difference.sides.each_ref();
        json!({
            "cause": difference.cause,
            "isHidden": difference.is_hidden,
            "line": locator.line(difference.place.as_ref()),
            "sides": sides.map(|side| json!({ "description": side.description, "flags": side.flags })),
        })
    };
    json!({
        "outcome": verdict.outcome.to_string(),
        "summary": verdict.summary,
        "reasons": verdict.reasons,
        "differences": verdict.differences.iter().map(describe_difference).collect::<Value>(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn like_lines_stand_side_by_side() {
        assert_eq!(
            align("to main\nirsend 1\nend", "to main\nsend 1\nbeep\nend\n"),
            [
                (Some(1), Some(1), false),
                (Some(2), Some(2), true),
                (None, Some(3), true),
                (Some(3), Some(4), false)
            ]
        );
    }
}
