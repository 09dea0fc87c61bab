//! `stop!`, on a board that lacks it.
//!
//! It sets a flag, and each procedure on the way out leaves when it sees that. In a rule it has to
//! stop the foreground, which then looks at the flag whenever time has passed.

use std::collections::HashSet;

use logoc_dialects::Operation::{self, Halt, If, IfElse, Loop, Stop, StopRules, WaitUntil, When};

use crate::job::{Job, Report};
use crate::tree::build::{global, if_then, output, primitive, sequence, set_global};
use crate::tree::{Kind, Name, Program, RoutineId, Search, Term};

pub(super) fn spell_out(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    if job.has(Halt) || !program.has(Halt) {
        return;
    }
    let word = job.word(Halt);
    let before = program.clone();
    let halts = Search::new(&before, |term| term.is(Halt));
    let actions = Vec::from_iter(before.uses(When).into_iter().map(|rule| &rule.operands[1]));
    let by_rule = actions.iter().find_map(|action| halts.first(action, &before));
    if !is_portable(&before, &halts) {
        let message =
            format!("the {} has no `{word}`, and nothing can stand in for this one", job.to.title);
        let help = "In a rule it has to be the last thing done, and it cannot be part of working \
                    out a value. Set a global there instead, and test that.";
        return program.rewrite(|term, _| {
            if term.is(Halt) {
                report.refuse(term, &message, help);
                job.comment_out(term);
            }
        });
    }

    let roots: Vec<_> = (0..program.start_lines.len()).map(|line| program.root(line)).collect();
    let in_rule = before.reachable_from(actions.iter().copied());
    let in_foreground = before.called_from(before.start_lines.iter().map(|line| &line.body));
    let stops_processes = job.to.has_processes() && in_rule.is_disjoint(&in_foreground);
    let mut unwinder = Unwinder {
        halts: &halts,
        waits: Search::new(&before, |term| {
            term.operation().is_some_and(|operation| operation.takes_time(job.from))
        }),
        stops_processes,
        flag: None,
    };
    let watches = by_rule.is_some() && !stops_processes;
    for id in program.routine_ids() {
        let is_procedure = matches!(id, RoutineId::Procedure(_));
        let place = Place {
            is_outermost: roots.contains(&id) || !is_procedure,
            is_in_rule: is_procedure && !in_foreground.contains(&program[id].name),
            watches: watches && (!is_procedure || in_foreground.contains(&program[id].name)),
            reports: program[id].reports(),
        };
        let mut body = std::mem::take(&mut program[id].body);
        unwinder.block(&mut body, place, true, program);
        program[id].body = body;
    }

    if let Some(flag) = &unwinder.flag {
        report.changed(format!(
            "`{word}` sets `{flag}`, and each procedure leaves when it sees that."
        ));
        program.begin_with(&[set_global(flag, 0)]);
    } else {
        report.changed(format!("`{word}` is written with the new board's other ways to stop."));
    }
    if let Some(halt) = by_rule {
        let message =
            format!("an `onfor` that this `{word}` cuts short now still switches its motors off");
        if program.has(Operation::OnFor) {
            report.warn(halt.span(), message, "That matters only if the rule leaves them running.");
        }
    }
}

/// Whether no value and no rule has anything left to do after a `stop!`.
fn is_portable(program: &Program, halts: &Search<'_>) -> bool {
    let in_value = |term: &Term| {
        term.kind != Kind::Block
            && term
                .operands
                .iter()
                .any(|operand| operand.kind != Kind::Block && halts.finds(operand))
    };
    let rules = program.uses(When);
    let in_rule: HashSet<Name> = program.reachable_from(rules.iter().map(|rule| &rule.operands[1]));
    let bodies = in_rule.iter().filter_map(|name| Some(&program.procedure(name)?.body));
    let mut rule_code = rules.iter().map(|rule| &rule.operands[1]).chain(bodies);
    program.terms(in_value).is_empty() && rule_code.all(|code| halts_only_last(code, halts))
}

fn halts_only_last(block: &Term, halts: &Search<'_>) -> bool {
    let mut statements = block.statements().rev();
    let is_last_safe = statements.next().is_none_or(|last| match last.operation() {
        Some(If | IfElse) => last.operands[1..].iter().all(|branch| halts_only_last(branch, halts)),
        Some(Halt) | None => true,
        Some(_) => !halts.finds(last),
    });
    is_last_safe && !statements.any(|statement| halts.finds(statement))
}

/// Where some statements stand.
#[derive(Clone, Copy)]
struct Place {
    /// Whether leaving them ends the foreground.
    is_outermost: bool,
    /// Whether only a rule runs them.
    is_in_rule: bool,
    /// Whether a rule may stop them.
    watches: bool,
    reports: bool,
}

struct Unwinder<'a> {
    halts: &'a Search<'a>,
    waits: Search<'a>,
    /// Whether the rule becomes a process, which can end the foreground directly.
    stops_processes: bool,
    flag: Option<Name>,
}

impl Unwinder<'_> {
    fn flag(&mut self, program: &mut Program) -> Name {
        self.flag.get_or_insert_with(|| program.fresh_global("halted")).clone()
    }

    /// `is_last` says whether the routine has nothing left to do after `block`.
    fn block(&mut self, block: &mut Term, place: Place, is_last: bool, program: &mut Program) {
        let leave = || if place.reports { output(0) } else { primitive(Stop) };
        let count = block.operands.len();
        for (index, statement) in block.operands.iter_mut().enumerate() {
            let is_last = is_last && index + 1 == count;
            if statement.is(Halt) {
                let new = match place {
                    Place { is_in_rule: true, .. } if self.stops_processes => primitive(StopRules),
                    Place { is_in_rule: true, .. } => set_global(&self.flag(program), 1),
                    Place { is_outermost: true, .. } => leave(),
                    _ => sequence([set_global(&self.flag(program), 1), leave()]),
                };
                statement.replace(new);
                continue;
            }
            let has_blocks = statement.operands.iter().any(|operand| operand.kind == Kind::Block);
            let may_be_halted = !has_blocks
                && !place.is_in_rule
                && (self.halts.finds(statement) || place.watches && self.waits.finds(statement));
            let inner = if statement.starts_task() {
                Place { is_in_rule: true, watches: false, ..place }
            } else {
                place
            };
            let (ends_there, is_loop) = (is_last && !repeats(statement), statement.is(Loop));
            for body in statement.operands.iter_mut().filter(|operand| operand.kind == Kind::Block)
            {
                let polls = is_loop && place.watches && !self.always_waits(body);
                self.block(body, inner, ends_there, program);
                if polls {
                    body.operands.insert(0, if_then(global(&self.flag(program)), [leave()]));
                }
            }
            if statement.is(WaitUntil) && place.watches {
                let flag = global(&self.flag(program));
                statement.operands[0].operands[0].replace_with(|condition| condition.or(flag));
            }
            if may_be_halted && !is_last {
                let check = if_then(global(&self.flag(program)), [leave()]);
                statement.replace_with(|statement| sequence([statement, check]));
            }
        }
        block.splice_sequences();
    }

    fn always_waits(&self, block: &Term) -> bool {
        let is_simple =
            |term: &&Term| term.operands.iter().all(|operand| operand.kind != Kind::Block);
        block.statements().filter(is_simple).any(|statement| self.waits.finds(statement))
    }
}

fn repeats(statement: &Term) -> bool {
    matches!(statement.operation(), Some(Loop | Operation::Repeat))
}

#[cfg(test)]
mod tests {
    use crate::codes;
    use crate::testing::{same, translated};

    #[test]
    fn it_leaves_every_procedure() {
        let text = "to main repeat 3 [look send 1] send 2 end
                    to look wait 5 if switcha [stop!] send 3 end";
        same(text, ["handycricket", "bluedot"]);
        same(text, ["handycricket", "handylogo"]);
    }

    #[test]
    fn in_a_rule_it_stops_the_foreground() {
        let text = "to main when [switcha] [off stop!] loop [on wait 5 rd waituntil [switchb]] end";
        assert!(same(text, ["handycricket", "bluedot"]).contains("off sethalted 1]"));
        assert!(same(text, ["handycricket", "handylogo"]).contains("off stoprules]"));
    }

    #[test]
    fn a_rule_cannot_go_on_after_it() {
        let new = translated(
            "when [switcha] [if switchb [stop!] beep] wait 9",
            ["handycricket", "bluedot"],
        );
        assert_eq!(new.messages(codes::CANNOT_PORT).len(), 1);
    }
}
