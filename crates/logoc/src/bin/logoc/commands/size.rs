//! `logoc size`

use std::collections::HashMap;
use std::fmt::Write;

use clap::Args;
use logoc_compiler::analysis::StackEstimate;
use logoc_compiler::{Compilation, Footprint, Level, Part, compile_alone};
use logoc_diagnostics::render::{json_line, wrap};
use logoc_diagnostics::text::{column, count};
use logoc_dialects::Dialect;
use serde_json::json;

use crate::arguments::{Format, Input};
use crate::failure::Outcome;
use crate::session::{Session, print};

const NAME_WIDTH: usize = 22;
const BAR_WIDTH: usize = 20;

#[derive(Args)]
pub struct Size {
    #[command(flatten)]
    input: Input,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Size {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let (source, dialect) = self.input.open(session)?;
        let Compilation { footprint, diagnostics, .. } = source.compile(dialect, &session.sources);
        let at = |level| {
            if level == source.level {
                footprint.clone()
            } else {
                compile_alone(&session.sources, &source.unit, dialect, level).footprint
            }
        };
        if footprint.is_some()
            && let (Some(literal), Some(small)) = (at(Level::Literal), at(Level::Small))
        {
            print(match self.format {
                Format::Text => table(&literal, &small, dialect),
                Format::Json => json_line(&json!({
                    "target": dialect.name,
                    "O0": describe(&literal, dialect),
                    "Os": describe(&small, dialect),
                })),
            })?;
        }
        session.report(diagnostics)
    }
}

/// The fields are a promise: add to them, but never change one.
fn describe(footprint: &Footprint, dialect: &Dialect) -> serde_json::Value {
    let parts = |parts: &[Part]| -> Vec<_> {
        parts.iter().map(|part| json!({ "name": part.name, "bytes": part.bytes })).collect()
    };
    let stack = &footprint.stack;
    json!({
        "bytes": footprint.bytes(),
        "byte_limit": footprint.limit,
        "globals": footprint.globals,
        "global_limit": dialect.memory.globals,
        "stack": stack.cells,
        "stack_limit": dialect.memory.stack,
        "deepest_calls": stack.chain.iter().map(|(name, _)| name).collect::<Vec<_>>(),
        "recursive": stack.has_recursion,
        "arrays": parts(&footprint.arrays),
        "routines": parts(&footprint.routines),
    })
}

fn table(literal: &Footprint, small: &Footprint, dialect: &Dialect) -> String {
    let (mut rows, mut places) = (Vec::new(), HashMap::new());
    for (level, footprint) in [literal, small].into_iter().enumerate() {
        let arrays = footprint.arrays.iter().map(|part| (format!("array {}", part.name), part));
        let routines = footprint.routines.iter().map(|part| (part.name.clone(), part));
        for (name, part) in arrays.chain(routines) {
            let place = *places.entry(name.clone()).or_insert(rows.len());
            if place == rows.len() {
                rows.push((name, [0, 0]));
            }
            rows[place].1[level] += part.bytes;
        }
    }
    rows.sort_by_key(|&(_, bytes)| std::cmp::Reverse(bytes));
    let largest = rows.iter().flat_map(|(_, bytes)| *bytes).max().unwrap_or(1);
    let bar = |bytes: usize| match bytes {
        0 => "    -".to_owned(),
        _ => format!("{bytes:>5} {}", "█".repeat((bytes * BAR_WIDTH).div_ceil(largest))),
    };

    let mut text = String::new();
    let mut line = |name: &str, [left, right]: [String; 2]| {
        let line = format!("{} {} {right}", column(name, NAME_WIDTH), column(&left, BAR_WIDTH + 7));
        let _ = writeln!(text, "{}", line.trim_end());
    };
    let both = |cell: &dyn Fn(&Footprint) -> String| [cell(literal), cell(small)];
    let usage = |used: usize, limit: usize, unit: &str| {
        format!("{used:>5} of {limit} {unit}{}", if used > limit { " (over)" } else { "" })
    };
    line(&dialect.title, ["  -O0".into(), "  -Os".into()]);
    for (name, bytes) in rows {
        line(&name, bytes.map(bar));
    }
    line("", Default::default());
    line("total", both(&|level| usage(level.bytes(), level.limit, "bytes")));
    line("globals", both(&|level| format!("{:>5} of {}", level.globals, dialect.memory.globals)));
    line(
        "stack (estimate)",
        both(&|level| usage(level.stack.cells, dialect.memory.stack, "cells")),
    );

    for (flag, footprint) in [("-O0", literal), ("-Os", small)] {
        let _ = write!(text, "\n{}", wrap(&deepest(flag, &footprint.stack), 79));
    }
    text + "\n"
}

fn deepest(flag: &str, stack: &StackEstimate) -> String {
    let names: Vec<_> = stack.chain.iter().map(|(name, _)| name.as_str()).collect();
    let mut text = match names[..] {
        [] => format!("With {flag} the stack is fullest outside any call."),
        _ => format!("With {flag} the deepest chain of calls is {}.", names.join(" > ")),
    };
    if stack.rule_cells > 0 {
        let _ = write!(text, " The `when` rule adds {}.", count(stack.rule_cells, "cell"));
    }
    if stack.has_recursion {
        text += " Recursion is counted for one round, and each further round needs more.";
    }
    text
}
