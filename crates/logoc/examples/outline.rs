//! Reads the syntax tree: lists the procedures of a program, and what each one calls.

#![allow(clippy::disallowed_methods, reason = "an example prints")]

use std::collections::BTreeSet;
use std::io::{Write, stdout};

use logoc::ast::Kind;
use logoc::{Dialect, Source};

const PROGRAM: &str = "\
to main repeat 4 [side corner] end
to side ab, thisway onfor 10 end
to corner signal a, rd onfor 5 end
to signal beep end
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let tree = logoc::parse(&[Source::new("square.logo", PROGRAM)], &Dialect::default())?;
    for procedure in tree.items().filter(|item| item.kind() == Kind::Procedure) {
        let calls = procedure.descendants().filter(|node| node.kind() == Kind::Call);
        let callees: BTreeSet<_> = calls.filter_map(|call| call.name()).collect();
        let (line, name) = (procedure.place().line, procedure.name().unwrap_or_default());
        writeln!(stdout(), "line {line}: {name} calls {callees:?}")?;
    }
    Ok(())
}
