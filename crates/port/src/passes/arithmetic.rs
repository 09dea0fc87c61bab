//! The two forms of `random`, and operations on bits that the new board lacks.

use logoc_dialects::Operation::{self, Binary, HighByte, LowByte, Random, RandomBelow};
use logoc_dialects::Operator;

use crate::job::{Job, Report};
use crate::tree::build::{apply, call, output, primitive, variable};
use crate::tree::{Helper, Program, Term};

const LOW_BYTE: i16 = 255;
const HIGH_BYTE: i16 = !LOW_BYTE;

pub(super) fn spell_out(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    match (job.has(Random), job.has(RandomBelow)) {
        (true, false) => program.rewrite(|term, program| to_remainder(term, program, job, report)),
        (false, true) => to_limit(program, job, report),
        _ => {}
    }
    program.rewrite(|term, program| {
        let missing = term.operation().filter(|&operation| !job.has(operation));
        if let Some((helper, value)) = missing.and_then(definition) {
            let name = program.helper(helper, |_| vec![output(value)]);
            report.changed(format!("`{name}` is now a procedure."));
            term.replace_with(|term| call(&name, term.operands));
        }
    });
}

/// A helper that does `operation`, and what it outputs.
fn definition(operation: Operation) -> Option<(Helper<'static>, Term)> {
    let (x, y) = (|| variable("x"), || variable("y"));
    let (name, inputs, purpose, value): (_, &[_], _, _) = match operation {
        LowByte => ("low-byte", &["x"], "The lower eight bits of a value.", x().and(LOW_BYTE)),
        HighByte => {
            let value = x().and(HIGH_BYTE).over(256).and(LOW_BYTE);
            ("high-byte", &["x"], "The upper eight bits of a value.", value)
        }
        Binary(Operator::Xor) => {
            let value = x().or(y()).minus(x().and(y()));
            ("xor", &["x", "y"], "The bits that are set in just one of two values.", value)
        }
        _ => return None,
    };
    Some((Helper { name, inputs, purpose }, value))
}

/// Turns `random 6` into `random % 6`.
fn to_remainder(term: &mut Term, program: &mut Program, job: &Job<'_>, report: &mut Report) {
    if !term.is(RandomBelow) {
        return;
    }
    let (random, remainder) = (job.word(Random), job.word(Binary(Operator::Remainder)));
    report.changed(format!("`random n` is written `{random} {remainder} n`."));
    term.replace_with(|mut term| {
        let limit = term.operands.remove(0);
        // The limit used to be worked out first.
        if limit.origin.as_ref().is_none_or(|origin| origin.effects.writes.is_empty()) {
            return primitive(Random).modulo(limit);
        }
        let purpose = "A random number from 0 to one less than the limit.";
        let helper = Helper { name: "random-below", inputs: &["limit"], purpose };
        let body = output(primitive(Random).modulo(variable("limit")));
        call(&program.helper(helper, |_| vec![body]), [limit])
    });
}

/// Turns `random % 6` into `random 6`, and gives any other `random` the largest limit.
fn to_limit(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let word = job.word(RandomBelow);
    program.rewrite(|term, _| {
        if let [left, limit] = &term.operands[..]
            && term.is(Binary(Operator::Remainder))
            && left.is(Random)
            && let Some(limit @ 1..) = limit.number()
        {
            report.changed(format!("`random % n` is written `{word} n`."));
            term.replace(apply(RandomBelow, [limit.into()]));
        }
    });
    program.rewrite(|term, _| {
        if term.is(Random) {
            let most = i16::MAX;
            report
                .changed(format!("`random` is written `{word} {most}`, which never gives {most}."));
            term.replace(apply(RandomBelow, [most.into()]));
        }
    });
}
