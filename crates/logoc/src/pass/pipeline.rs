//! Runs passes over a program, and validates whole routines and the call graph after each.

use logoc_compiler::analysis::{CallGraph, Truths};
use logoc_compiler::ir::{self, Kind};
use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::{Dialect, Operation, Recursion};

use super::export::Exporter;
use super::import::{Importer, InvalidTree, Names};
use super::tree::{Pass, Routine};
use crate::{Error, codes};

/// Runs `passes` in order. Afterwards `program` has all the invariants of a checked one.
pub(crate) fn run_all(
    passes: &mut [&mut dyn Pass],
    program: &mut ir::Program,
    dialect: &Dialect,
) -> Result<(), Diagnostic> {
    let names = Names::of(program);
    for pass in passes {
        run(*pass, program, &names, dialect)?;
    }
    // A pass sees one kind of `not`, but the opcode is only right for truth values. On any other
    // number it has to be lowered.
    let truths = Truths::of(program, &CallGraph::of(program));
    program.rewrite(|node| {
        if node.is(Operation::Not) && !truths.holds(&node.operands[0]) {
            node.kind = Kind::NotNumber;
        }
    });
    Ok(())
}

fn run(
    pass: &mut dyn Pass,
    program: &mut ir::Program,
    names: &Names,
    dialect: &Dialect,
) -> Result<(), Diagnostic> {
    let name = quote(pass.name());
    let invalid = |InvalidTree { message, span }| {
        Diagnostic::new(codes::INVALID_PASS, format!("the pass {name} left wrong code: {message}"))
            .at(span, "in the code for this")
            .help("This is a fault in the pass, not in the program.")
    };
    let mut bodies = Vec::new();
    for (index, old) in program.routines().enumerate() {
        let mut routine = Routine {
            name: old.name.clone(),
            is_procedure: index < program.procedures.len(),
            statements: Exporter { program, routine: old, dialect }.statements(),
        };
        pass.run(&mut routine).map_err(|error| refusal(&error, &name, old))?;
        let body = Importer::new(program, names, old, dialect).body(&routine.statements);
        let body = body.map_err(invalid)?;
        check_body(&body, old, index < program.procedures.len()).map_err(invalid)?;
        bodies.push(body);
    }
    for (routine, body) in program.routines_mut().zip(bodies) {
        routine.body = body;
    }
    check_recursion(program, dialect).map_err(invalid)
}

fn refusal(error: &Error, pass: &str, routine: &ir::Routine) -> Diagnostic {
    let errors = error
        .diagnostics()
        .iter()
        .filter(|diagnostic| diagnostic.severity == crate::Severity::Error);
    let messages: Vec<_> = errors.map(|error| error.message.as_str()).collect();
    Diagnostic::new(codes::REFUSED, messages.join("; "))
        .at(routine.span, format!("the pass {pass} refuses this"))
}

fn check_body(
    body: &ir::Node,
    routine: &ir::Routine,
    is_procedure: bool,
) -> Result<(), InvalidTree> {
    if routine.reports && !body.any(&mut |node| node.is(Operation::Output)) {
        let message = format!("{} has to output a value, and never does", quote(&routine.name));
        return Err(InvalidTree { message, span: routine.span });
    }
    // A start line is only given a frame for variables that it sets.
    if !is_procedure
        && !body.assigns_input()
        && let Some(read) = body.find(&mut |node| matches!(node.kind, Kind::Input(_)))
    {
        return Err(InvalidTree {
            message: "a local variable is never set".to_owned(),
            span: read.span,
        });
    }
    Ok(())
}

fn check_recursion(program: &ir::Program, dialect: &Dialect) -> Result<(), InvalidTree> {
    if dialect.language.recursion == Recursion::Any {
        return Ok(());
    }
    let calls = CallGraph::of(program);
    for caller in program.procedure_ids() {
        let jump = program[caller].tail_call(caller).map(ir::Node::address);
        let recursive = program[caller].body.find(&mut |node| {
            node.callee().is_some_and(|callee| calls.leads_back(caller, callee))
                && Some(node.address()) != jump
        });
        if let Some(call) = recursive {
            let message = format!("the {} does not allow this recursion", dialect.title);
            return Err(InvalidTree { message, span: call.span });
        }
    }
    Ok(())
}
