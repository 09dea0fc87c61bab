//! `not`, which flips every bit of a plain number on some boards.
//!
//! What counts as a truth value depends on how the code is written, so this pass comes after all
//! that add or change code.

use logoc_dialects::{Operation, Pass};

use crate::job::{Job, Report};
use crate::tree::{Kind, Program, Summaries, Term};

pub(super) fn convert(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let is_bitwise = job.to.uses(Pass::BitwiseNot);
    let before = program.clone();
    let outputs_truth = Summaries::of(&before, true, |procedure, known| {
        let outputs_number = |term: &Term| {
            term.is(Operation::Output) && !is_truth(&term.operands[0], &before, known)
        };
        !procedure.body.any(&mut |term| outputs_number(term))
    });
    program.rewrite(|term, _| {
        let flips_bits =
            |term: &Term| is_bitwise && !is_truth(&term.operands[0], &before, &outputs_truth);
        if term.is(Operation::Not) && flips_bits(term) {
            if term.written().is_some() {
                report.changed("`not` of a number would flip every bit, so it is written `x = 0`.");
            }
            term.replace_with(|mut term| term.operands.remove(0).equals(0));
        } else if term.kind == Kind::Complement && !flips_bits(term) {
            report.changed("`not` of a number flipped every bit, and is written `-1 - x`.");
            term.replace_with(|mut term| Term::from(-1).minus(term.operands.remove(0)));
        }
    });
}

/// Whether the language will take `value` for a truth value, once this pass is done with it.
fn is_truth(value: &Term, program: &Program, outputs_truth: &Summaries<bool>) -> bool {
    match &value.kind {
        Kind::Call(name) => program.procedure(name).is_some() && *outputs_truth.get(name),
        Kind::Operation(Operation::Binary(operator)) if operator.is_bitwise() => {
            value.operands.iter().all(|operand| is_truth(operand, program, outputs_truth))
        }
        Kind::Operation(operation) => *operation == Operation::Not || operation.reports_truth(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::same;

    #[test]
    fn not_keeps_its_meaning_for_numbers_and_its_spelling_for_truth_values() {
        let new = same("irsend not sensor 0 irsend not switch 7", ["handylogo", "bluedot"]);
        assert!(new.contains("send sensora = 0 send not switchb"), "{new}");
        let new = same("send not sensora send not switchb", ["bluedot", "handycricket"]);
        assert!(new.contains("send -1 - sensora send not switchb"), "{new}");
    }

    #[test]
    fn a_truth_value_that_now_comes_from_a_helper_counts_as_a_number() {
        same("if not (switcha xor switchb) [beep]", ["handycricket", "bluedot"]);
    }
}
