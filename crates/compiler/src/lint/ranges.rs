//! Inputs that are out of range for the word that takes them.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::{Dialect, Operation, Operator, Pitch, Quantity};

use super::arithmetic::{constant, overflowing_duration};
use super::linter::{Linter, describe};
use crate::analysis::Values;
use crate::check::Context;
use crate::codes;
use crate::ir::{Kind, Node, Program};

const UNCHECKED: &str = "The robot does not check, and uses whatever lies there in memory.";

/// Judges the inputs of `node` that are constants. That needs nothing from the rest of the program.
pub(super) fn constant_inputs(
    node: &Node,
    program: &Program,
    context: Context<'_>,
) -> Option<Diagnostic> {
    overflowing_duration(node, context)
        .or_else(|| {
            out_of_range(node, program, context, |input, _| constant(input).map(Values::only))
        })
        .or_else(|| reserved_code(node, context.dialect))
}

/// Judges the other inputs of `node` by all that they can be.
///
/// Where the routine `takes_high_bytes`, it sends or stores a wide number a byte at a time.
pub(super) fn computed_inputs(
    node: &Node,
    takes_high_bytes: bool,
    linter: &Linter<'_>,
) -> Option<Diagnostic> {
    out_of_range(node, linter.program, linter.context, |input, quantity| {
        let is_cut = matches!(quantity, Some(Quantity::Byte | Quantity::DataValue));
        if constant(input).is_some() || is_cut && takes_high_bytes {
            return None;
        }
        Some(linter.facts.values(input))
    })
}

pub(super) fn is_high_byte(node: &Node) -> bool {
    node.is(Operation::HighByte)
        || node.is(Operation::Binary(Operator::Divide)) && constant(&node.operands[1]) == Some(256)
}

/// Warns if an input is out of range whatever its value, as far as `values_of` tells.
fn out_of_range(
    node: &Node,
    program: &Program,
    context: Context<'_>,
    values_of: impl Fn(&Node, Option<Quantity>) -> Option<Values>,
) -> Option<Diagnostic> {
    let dialect = context.dialect;
    node.operands.iter().enumerate().find_map(|(index, input)| {
        let (quantity, what, consequence, range) = match node.kind {
            Kind::Element(array) | Kind::SetElement(array) if index == 0 => {
                let array = &program[array];
                let last = i16::try_from(array.length).map_or(i16::MAX, |length| length - 1);
                (None, format!("an index of {}", quote(&array.name)), UNCHECKED, 0..=last)
            }
            Kind::Operation(operation) => {
                let quantity = operation.input(index)?;
                let (what, consequence) = wording(quantity, dialect)?;
                (Some(quantity), what.to_owned(), consequence, quantity.range(dialect))
            }
            _ => return None,
        };
        let values = values_of(input, quantity).filter(|values| !values.meets(&range))?;
        let (subject, label) = match constant(input) {
            Some(number) => (number.to_string(), "out of range".to_owned()),
            None => (context.quote(input.span), format!("this is {}", describe(&values))),
        };
        let (low, high) = (range.start(), range.end());
        Some(
            Diagnostic::new(codes::OUT_OF_RANGE, format!("{subject} is out of range for {what}"))
                .at(input.span, label)
                .help(format!("Use a number from {low} to {high}. {consequence}")),
        )
    })
}

/// What to call an input, and what to say about one that is out of range, if one can be.
fn wording(quantity: Quantity, dialect: &Dialect) -> Option<(&'static str, &'static str)> {
    Some(match quantity {
        Quantity::Number | Quantity::Truth | Quantity::BusReply => return None,
        Quantity::Byte => ("a byte", "Only the low eight bits are used."),
        Quantity::Count => ("a count", "Nothing is repeated fewer than 0 times."),
        Quantity::Limit => ("the limit of `random`", "There is no number from 0 to below that."),
        Quantity::Tenths => ("a time", "It is counted in tenths of a second."),
        Quantity::Power => {
            ("a power", "The highest is full power. To go backwards, use `thatway`.")
        }
        Quantity::Pitch => match dialect.sound.pitch {
            Pitch::Midi => ("a pitch", "It counts semitones, not hertz, and middle C is 60."),
            Pitch::Delay => ("a pitch", "The larger the number, the lower the tone."),
        },
        Quantity::SensorPort => ("a sensor port", "There is no sensor to read there."),
        Quantity::SwitchPort => ("a switch port", "There is no switch to read there."),
        Quantity::DataValue => ("a recorded value", "Only the low byte is kept."),
        Quantity::DataPoint => ("a data point", UNCHECKED),
        Quantity::PointCount => (
            "a count of data points",
            "The robot does not check, and erases whatever lies there in memory.",
        ),
        Quantity::BusWord => ("the bus", "Only the low nine bits are sent."),
    })
}

fn reserved_code(node: &Node, dialect: &Dialect) -> Option<Diagnostic> {
    let [first, last] = dialect.infrared.reserved?;
    if !node.is(Operation::SendInfrared) && !node.is(Operation::FastSend) {
        return None;
    }
    let operand = node.operands.first()?;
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

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn an_input_that_is_always_out_of_range() {
        assert_warns(
            "out-of-range",
            &[
                (CRICKET, "fastsend 256", "0 to 255"),
                (CRICKET, "bsend 512", "0 to 511"),
                (CRICKET, "onfor -5", "a time"),
                (CRICKET, "repeat -1 [beep]", "a count"),
                (CRICKET, "send sensora + 1000", "from 1000 to 1255"),
                (CRICKET, "setx 100 setpower x", "always 100"),
                (CRICKET, "drive 50 drive 100 end to drive :power setpower :power on", "50 or 100"),
                (BOARD, "note 440 5", "hertz"),
                (BOARD, "send 256", "a byte"),
                (BOARD, "print sensor 7 + random 2", "a sensor port"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "send 255 setpower 8 wait 0 note 400 1 record timer setpower sensora",
                "drive 4 end to drive :p ifelse :p < 0 [thatway setpower 0 - :p] [setpower :p]",
                "drive 4 end to drive :p if :p > 0 [setpower :p stop] back 0 - :p end \
             to back :p thatway setpower :p",
                "wide 1000 end to wide :n send :n / 256 send :n",
                "setx 100 wait x setx 4 setpower x",
            ],
        );
    }
}
