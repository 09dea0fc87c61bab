//! The messages for a program that is right, but too much for its board.

use logoc_bytecode::MAX_BLOCK_BODY;
use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::{count, list, quote};
use logoc_dialects::{Dialect, Operation};

use crate::check::Context;
use crate::ir::{Node, Program};
use crate::{Footprint, codes};

/// How many of the largest parts, and of the calls in a chain, a message names.
const NAMED: usize = 3;

pub(crate) fn too_many_globals(context: Context<'_>) -> Option<Diagnostic> {
    let (globals, most) = (&context.ast.globals, context.dialect.memory.globals);
    let first_extra = globals.get(most)?;
    let message = format!(
        "there are {} globals, and the {} has room for {most}",
        globals.len(),
        context.dialect.title
    );
    let array =
        if context.dialect.has_arrays() { ", or keep several numbers in an `array`" } else { "" };
    Some(
        Diagnostic::new(codes::TOO_MANY_GLOBALS, message)
            .at(first_extra.span, format!("this is number {}", most + 1))
            .help(format!(
                "Use one global for jobs that never overlap, pass values as inputs{array}."
            )),
    )
}

/// An error for each innermost block that has no encoding.
pub(crate) fn long_blocks(program: &Program, dialect: &Dialect) -> Vec<Diagnostic> {
    fn search(node: &Node, errors: &mut Vec<Diagnostic>) {
        let before = errors.len();
        for operand in &node.operands {
            search(operand, errors);
        }
        if node.is_block() && errors.len() == before && node.inner_size() > MAX_BLOCK_BODY {
            let message = format!(
                "these brackets hold {} bytes, and the most is {MAX_BLOCK_BODY}",
                node.inner_size()
            );
            let help = if node.may_leave() {
                "logoc moves commands into procedures for you, but it cannot move a `stop` or \
                     an `output`. Use fewer of them here, perhaps by joining conditions with `or`."
            } else {
                "Move some of the commands into a procedure, and call that."
            };
            errors.push(
                Diagnostic::new(codes::BLOCK_TOO_LONG, message)
                    .at(node.span, "too long")
                    .help(help),
            );
        }
    }
    let mut errors = Vec::new();
    if !dialect.opcodes.has(Operation::LongList) {
        for statement in program.routines().flat_map(|routine| routine.statements()) {
            search(statement, &mut errors);
        }
    }
    errors
}

/// The error for a program that does not fit. `optimised` is its footprint with `-Os`, unless that
/// is what it has been compiled with.
pub(crate) fn too_large(
    footprint: &Footprint,
    optimised: Option<&Footprint>,
    context: Context<'_>,
) -> Diagnostic {
    let Footprint { limit, .. } = *footprint;
    let (bytes, dialect) = (footprint.bytes(), context.dialect);
    let message = format!(
        "the program is {} too large: it takes {bytes}, and the {} has room for {limit}",
        count(bytes - limit, "byte"),
        dialect.title
    );
    let arrays = footprint.arrays.iter().map(|part| (part, "the array "));
    let mut parts: Vec<_> =
        arrays.chain(footprint.routines.iter().map(|part| (part, ""))).collect();
    parts.sort_by_key(|(part, _)| std::cmp::Reverse(part.bytes));
    let largest = parts
        .iter()
        .take(NAMED)
        .map(|(part, kind)| format!("{kind}{} ({})", quote(&part.name), count(part.bytes, "byte")));
    let mut error =
        Diagnostic::new(codes::PROGRAM_TOO_LARGE, message).at(parts[0].0.span, "the largest part");

    let whole = dialect.memory.program;
    error = match footprint.data_buffer_use.filter(|_| limit < whole) {
        Some(span) => error.at(span, "this uses the data buffer").help(format!(
            "The limit is {limit} because {} keeps room for recorded data. Without the data \
             buffer it is {whole}.",
            context.quote(span)
        )),
        None => {
            error.help(format!("{limit} bytes is all the room that this board has for programs."))
        }
    };
    if !footprint.arrays.is_empty() {
        error = error.help("Arrays count too, at 2 bytes an element.");
    }
    error = error.help(format!(
        "The largest {} {}.",
        if parts.len() == 1 { "part is" } else { "parts are" },
        list(largest, "and")
    ));
    match optimised {
        Some(small) if small.fits() => {
            error.help(format!("With `-Os` it would fit, in {}.", count(small.bytes(), "byte")))
        }
        Some(small) => error.help(format!(
            "Even with `-Os` it would take {}, and not fit.",
            count(small.bytes(), "byte")
        )),
        None => error,
    }
}

/// The warning for a chain of calls that needs more stack than the board is thought to have.
pub(crate) fn deep_calls(footprint: &Footprint, dialect: &Dialect) -> Option<Diagnostic> {
    let (stack, room) = (&footprint.stack, dialect.memory.stack);
    if stack.cells <= room {
        return None;
    }
    let message = format!(
        "this may overflow the stack: it needs {} cells, and the {} has about {room}",
        stack.cells, dialect.title
    );
    let mut names: Vec<_> = stack.chain.iter().map(|(name, _)| quote(name)).collect();
    if names.len() > 3 * NAMED {
        names.splice(NAMED..names.len() - NAMED, [format!("{} more", names.len() - 2 * NAMED)]);
    }
    let place = stack
        .chain
        .last()
        .map(|&(_, span)| span)
        .or(footprint.routines.last().map(|line| line.span))?;
    let mut warning =
        Diagnostic::new(codes::DEEP_CALLS, message).at(place, "the stack is fullest from here");
    if !names.is_empty() {
        warning = warning.help(format!("The deepest chain of calls is {}.", names.join(" > ")));
    }
    if stack.rule_cells > 0 {
        warning = warning
            .help(format!("The `when` rule can add {} on top.", count(stack.rule_cells, "cell")));
    }
    Some(warning.help("Each unfinished call, bracket and input takes room, so nest fewer of them."))
}
