//! Constants that are out of range for the word that takes them.

use std::ops::RangeInclusive;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::{Dialect, Operation};

use crate::codes;
use crate::ir::{Kind, Node, Program, Routine};

pub(super) fn check(
    routine: &Routine,
    program: &Program,
    dialect: &Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) {
    routine.body.walk(&mut |node| {
        diagnostics
            .extend(out_of_range(node, program, dialect).or_else(|| reserved_code(node, dialect)));
    });
}

fn constant(value: &Node) -> Option<i16> {
    match value.kind {
        Kind::Number(number) => Some(number),
        Kind::Operation(Operation::Binary(operator)) => {
            operator.apply(constant(&value.operands[0])?, constant(&value.operands[1])?)
        }
        _ => None,
    }
}

fn out_of_range(node: &Node, program: &Program, dialect: &Dialect) -> Option<Diagnostic> {
    let below = |count: usize| 0..=count as i32 - 1;
    let points = usize::from(dialect.data.points);
    let (what, range, effect): (String, RangeInclusive<i32>, &str) = match node.kind {
        Kind::Element(array) | Kind::SetElement(array) => {
            let array = &program[array];
            (
                format!("an index of {}", quote(&array.name)),
                below(array.length),
                "The robot does not check, and uses whatever lies there in memory.",
            )
        }
        Kind::Operation(Operation::SensorAt) => (
            "a sensor port".into(),
            below(dialect.ports.analog.into()),
            "There is no sensor to read there.",
        ),
        Kind::Operation(Operation::SwitchAt) => (
            "a switch port".into(),
            below(dialect.ports.names.len()),
            "There is no switch to read there.",
        ),
        Kind::Operation(Operation::SetPower) => (
            "a power".into(),
            0..=dialect.motors.full_power.into(),
            "To go backwards, use `thatway`.",
        ),
        Kind::Operation(Operation::Record) if dialect.data.width == 1 => {
            ("a recorded value".into(), 0..=255, "Only the low byte is kept.")
        }
        Kind::Operation(Operation::SetDataPointer) => (
            "a data point".into(),
            below(points),
            "The robot does not check, and uses whatever lies there in memory.",
        ),
        Kind::Operation(Operation::Erase) => (
            "a count of data points".into(),
            below(points + 1),
            "The robot does not check, and erases whatever lies there in memory.",
        ),
        Kind::Operation(Operation::RandomBelow) => (
            "the limit of `random`".into(),
            1..=i16::MAX.into(),
            "There is no number from 0 to below that.",
        ),
        _ => return None,
    };
    let operand = node.operands.first()?;
    let value = constant(operand).filter(|&value| !range.contains(&value.into()))?;
    Some(
        Diagnostic::new(codes::OUT_OF_RANGE, format!("{value} is out of range for {what}"))
            .at(operand.span, "out of range")
            .help(format!("Use a number from {} to {}. {effect}", range.start(), range.end())),
    )
}

fn reserved_code(node: &Node, dialect: &Dialect) -> Option<Diagnostic> {
    let [first, last] = dialect.infrared.reserved?;
    let operand = node
        .operands
        .first()
        .filter(|_| node.is(Operation::SendInfrared) || node.is(Operation::FastSend))?;
    let byte =
        constant(operand).map(|value| value as u8).filter(|byte| (first..=last).contains(byte))?;
    Some(
        Diagnostic::new(
            codes::RESERVED_INFRARED,
            format!("the infrared code {byte} is reserved for the system"),
        )
        .at(operand.span, format!("this sends {byte}"))
        .help(format!(
            "An idle Cricket takes {first} to {last} as orders, and may start its program or \
             overwrite its memory. Use a code below {first}."
        )),
    )
}
