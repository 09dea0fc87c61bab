//! What a port leaves out: output that the new board has no way to give.

use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operation};
use logoc_syntax::ast::{Expression, Meaning, Program};

/// Whether `operation` only gives output, and of a kind that `to` lacks.
pub(crate) fn is_left_out(operation: Operation, to: &Dialect) -> bool {
    use Operation::{Bottom, BusSend, Custom, Print, RemoteOff, Say, SendSerial, Top, Type};
    let is_output = match operation {
        Print | Type | Say | SendSerial | Top | Bottom | BusSend | RemoteOff => true,
        Custom(custom) => !custom.reports,
        _ => false,
    };
    is_output && to.word_for(operation).is_none()
}

/// Whether working `value` out changes anything.
pub(crate) fn has_effects(value: &Expression, dialect: &Dialect) -> bool {
    use Operation::{BusSendReceive, Custom, Infrared, NewInfrared, Random, RandomBelow, Recall};
    let mut has_effects = false;
    value.walk(&mut |inner| {
        has_effects |= match inner.operation(dialect) {
            Some(Infrared) => dialect.opcodes.has(NewInfrared),
            Some(Random | RandomBelow | Recall | NewInfrared | BusSendReceive | Custom(_)) => true,
            _ => matches!(inner.meaning(), Some(Meaning::Procedure(_))),
        };
    });
    has_effects
}

/// Every part of the values that are no longer worked out, as only output needed them.
pub(crate) fn unneeded_values(program: &Program, from: &Dialect, to: &Dialect) -> Vec<Span> {
    let mut spans = Vec::new();
    for statement in program.bodies().flat_map(|body| &body.statements) {
        statement.walk(&mut |command| {
            if command.operation(from).is_some_and(|operation| is_left_out(operation, to)) {
                for value in command.children().filter(|value| !has_effects(value, from)) {
                    value.walk(&mut |part| spans.push(part.span));
                }
            }
        });
    }
    spans.sort();
    spans
}
