//! Tail recursion inside a test, on a board where only the last statement may call its procedure.
//!
//! `if :n > 0 [beep count :n - 1]` becomes `if not :n > 0 [stop] beep count :n - 1`.

use std::rc::Rc;

use logoc_dialects::Operation::{If, IfElse, Stop};
use logoc_dialects::Recursion;

use crate::job::{Job, Report};
use crate::tree::build::{block, if_then, nothing, opposite, primitive};
use crate::tree::{Gap, Kind, Name, Program, Routine, Term};

pub(super) fn move_to_end(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    if job.to.language.recursion == Recursion::Any {
        return;
    }
    for id in program.routine_ids() {
        if let Some(body) = with_call_at_end(&program[id], job) {
            program[id].body = body;
            let name = &program[id].name;
            report.changed(format!("`{name}` now calls itself only as its last command."));
        }
    }
}

/// The new body of `procedure`, if it needs one, and all its calls of itself can become one.
fn with_call_at_end(procedure: &Routine, job: &Job<'_>) -> Option<Term> {
    let mut sinker = Sinker { procedure: &procedure.name, calls: Vec::new() };
    let is_last =
        |statement| procedure.tail_call().is_some_and(|last| std::ptr::eq(last, statement));
    let mut misplaced = procedure.body.statements().filter(|statement| !is_last(*statement));
    if procedure.reports() || !misplaced.any(|statement| sinker.recurses(statement)) {
        return None;
    }
    let mut body = procedure.body.clone();
    sinker.sink(&mut body.operands);
    let words = |call| Vec::from_iter(job.text(call).split_whitespace());
    let first = sinker.calls.first()?;
    if sinker.recurses(&body) || sinker.calls.iter().any(|call| words(call) != words(first)) {
        return None;
    }
    body.operands.push(Term { gap: Gap::Line, ..first.clone() });
    Some(body)
}

struct Sinker<'a> {
    procedure: &'a Name,
    /// The tail calls that have been taken out.
    calls: Vec<Term>,
}

impl Sinker<'_> {
    fn recurses(&self, code: &Term) -> bool {
        code.any(&mut |term| term.callee() == Some(self.procedure))
    }

    /// Takes the tail calls out of `statements`, which end the procedure. Afterwards control runs
    /// past them just where it met such a call, and every other path has a `stop`.
    fn sink(&mut self, statements: &mut Vec<Term>) {
        let Some(index) = statements.iter().position(|statement| self.recurses(statement)) else {
            if statements.iter().all(Term::continues) {
                statements.push(primitive(Stop).joined());
            }
            return;
        };
        let mut rest = statements.split_off(index + 1);
        let is_last = rest.iter().find(|next| !next.is_nothing()).is_none_or(|next| next.is(Stop));
        let statement = &mut statements[index];
        match &statement.kind {
            Kind::Call(callee) if callee == self.procedure && is_last => {
                self.calls.push(statement.clone());
                statement.replace(nothing());
            }
            Kind::Operation(If) if is_last => {
                let mut action = std::mem::take(&mut statement.operands[1].operands);
                self.sink(&mut action);
                let condition = opposite(statement.operands[0].clone());
                statement.replace(if_then(condition, [primitive(Stop)]));
                statements.append(&mut action);
            }
            // What follows a test that always leaves is its other branch.
            Kind::Operation(If) if !statement.operands[1].statements().all(Term::continues) => {
                statement.kind = Kind::Operation(IfElse);
                statement.operands.push(block(rest));
                self.sink(statements);
            }
            Kind::Operation(IfElse) if is_last => {
                for branch in &mut statement.operands[1..] {
                    self.sink(&mut branch.operands);
                }
                // It may have been known never to finish.
                if let Some(origin) = &mut statement.origin {
                    Rc::make_mut(origin).continues = true;
                }
            }
            _ => statements.append(&mut rest),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{for_blue_dot, same};

    fn count(body: &str) -> String {
        format!("to main count 3 irsend 9 end\nto count :n\n  {body}\nend\n")
    }

    #[test]
    fn a_call_at_the_end_of_a_branch_moves_to_the_end_of_the_procedure() {
        for body in [
            "if :n > 0 [irsend :n count :n - 1]",
            "if :n > 0 [if not switch 7 [irsend :n count :n - 1]]",
            "ifelse :n = 0 [beep] [irsend :n count :n - 1]",
            "if :n > 0 [irsend :n count :n - 1 stop] beep",
            "if :n = 0 [stop] ifelse switch 7 [beep count :n - 1] [irsend :n count :n - 1]",
            "if :n > 1 [beep count :n - 1 stop] if :n = 0 [stop] irsend :n count :n - 1",
        ] {
            let new = same(&count(body), ["handylogo", "bluedot"]);
            assert!(new.ends_with("\n  count :n - 1\nend\n"), "{new}");
        }
    }

    #[test]
    fn calls_that_cannot_become_one_last_call_are_left_for_the_compiler_to_refuse() {
        for body in [
            "if :n > 0 [count :n - 1] beep",
            "if :n > 0 [count :n - 1 beep]",
            "if :n > 0 [ifelse switch 7 [count :n - 1] [count :n - 2]]",
            "repeat :n [count :n - 1]",
        ] {
            let new = for_blue_dot(&count(body));
            assert_eq!(new.text.matches("NOT PORTED").count(), 1, "{}", new.text);
            assert!(new.text.contains(&body.replace("switch 7", "switcha")), "{}", new.text);
        }
    }
}
