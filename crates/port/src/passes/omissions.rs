//! Leaves out what the new board has no way to do, and the code that served only that.

use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::{Operation, Resource, Resources};

use crate::codes;
use crate::job::{Job, Report};
use crate::tree::build::{discard, nothing, sequence};
use crate::tree::{Kind, Program, Search, Term};

/// What a program may do without, as nothing that it does afterwards depends on them.
const DISPENSABLE: Resources =
    Resources::of(&[Resource::Display, Resource::Serial, Resource::Bus, Resource::RemoteControl]);

pub(super) fn leave_out(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let before = program.clone();
    let is_omitted = |term: &Term| is_omitted(term, &before, job);
    let omits = Search::new(&before, is_omitted);
    let acts = Search::new(&before, |term| !is_omitted(term) && acts(term, &before, job));
    let waits = Search::new(&before, |term| {
        !is_omitted(term)
            && term.operation().is_some_and(|operation| operation.takes_time(job.from))
    });
    let pruner = Pruner { job, before: &before, omits, acts, waits };
    for id in program.routine_ids() {
        pruner.prune(&mut program[id].body, report);
    }
    program.rewrite(|term, _| match_or_refuse(term, &before, job, report));
}

/// The same instruction on the new board. A custom one is known by its name, not by its number.
fn counterpart(operation: Operation, job: &Job<'_>) -> Option<Operation> {
    let Operation::Custom(old) = operation else { return Some(operation) };
    let mnemonic = &job.from.opcodes.find(operation)?.mnemonic;
    let new = job.to.opcodes.named(mnemonic)?.operation;
    let Operation::Custom(custom) = new else { return None };
    ((custom.inputs, custom.reports) == (old.inputs, old.reports)).then_some(new)
}

fn calls_missing_library(term: &Term, program: &Program, job: &Job<'_>) -> bool {
    !job.to.has_bus() && term.callee().is_some_and(|name| program.procedure(name).is_none())
}

/// Whether `term`, as a command, only gives output of a kind that the new board lacks.
fn is_omitted(term: &Term, program: &Program, job: &Job<'_>) -> bool {
    match term.kind {
        Kind::Operation(operation @ Operation::Custom(custom)) => {
            !custom.reports && counterpart(operation, job).is_none()
        }
        Kind::Operation(operation) | Kind::Text(operation) => {
            operation.effects().writes.intersects(DISPENSABLE)
                && !operation.reports()
                && !job.to.opcodes.has(operation)
        }
        _ => calls_missing_library(term, program, job),
    }
}

/// Whether `term` by itself changes anything outside the variables of its procedure.
fn acts(term: &Term, program: &Program, job: &Job<'_>) -> bool {
    match &term.kind {
        Kind::SetGlobal(_) | Kind::SetElement(_) => true,
        Kind::Call(name) => program.procedure(name).is_none(),
        Kind::Operation(Operation::Infrared) => job.from.opcodes.has(Operation::NewInfrared),
        Kind::Operation(operation) | Kind::Text(operation) => {
            !operation.effects().writes.is_empty()
        }
        _ => false,
    }
}

struct Pruner<'a> {
    job: &'a Job<'a>,
    before: &'a Program,
    omits: Search<'a>,
    acts: Search<'a>,
    waits: Search<'a>,
}

impl Pruner<'_> {
    fn prune(&self, block: &mut Term, report: &mut Report) {
        for statement in &mut block.operands {
            let is_needless = self.is_needless(statement);
            let blocks =
                statement.operands.iter_mut().filter(|operand| operand.kind == Kind::Block);
            blocks.for_each(|inner| self.prune(inner, report));
            if is_needless {
                self.job.comment_out(statement);
            } else if is_omitted(statement, self.before, self.job) {
                self.report(statement, report);
                self.keep_only_effects(statement);
            }
        }
        block.splice_sequences();
    }

    /// Whether `statement` is a test or a process that leads to nothing but omitted output.
    fn is_needless(&self, statement: &Term) -> bool {
        let any =
            |search: &Search<'_>| statement.operands.iter().any(|operand| search.finds(operand));
        let is_local = |term: &Term| matches!(term.kind, Kind::Let(_) | Kind::SetVariable(_));
        let is_unnoticed = match statement.operation() {
            Some(Operation::If | Operation::IfElse) => {
                !any(&self.waits) && !statement.any(&mut |term| term.leaves() || is_local(term))
            }
            // The one rule replaces the rule before it, and holds up the foreground.
            Some(operation) => operation.starts_task() && operation != Operation::When,
            None => false,
        };
        is_unnoticed && any(&self.omits) && !any(&self.acts)
    }

    /// Makes `command` a comment, but still works out those of its values that do something.
    fn keep_only_effects(&self, command: &mut Term) {
        let text = self.job.text(command);
        command.replace_with(|command| {
            let values = command.operands.into_iter();
            let kept = values.filter(|value| self.acts.finds(value) || self.waits.finds(value));
            sequence(std::iter::once(nothing()).chain(kept.map(discard))).with_remark(text)
        });
    }

    /// Says that `command` is left out. Those of one kind on one line share a warning.
    fn report(&self, command: &Term, report: &mut Report) {
        let (word, title) = (self.job.quoted_word(command), &self.job.to.title);
        if command.is(Operation::RemoteOff) {
            let change = format!("The {title} has no menu keys, so {word} is not needed.");
            return report.changed(change);
        }
        let Some(span) = command.span() else { return };
        let (message, help) = match command.kind {
            Kind::Operation(Operation::SendSerial) => (
                format!("this {word} goes down the serial line, which the {title} lacks"),
                "It is now a comment. If infrared will do, send the byte that way.",
            ),
            _ => (format!("the {title} has nothing like {word}"), "It is now a comment."),
        };
        let is_on_this_line = |other: Span| self.job.line(other) == self.job.line(span);
        let earlier = report
            .diagnostics
            .pop_if(|last| last.message == message && last.span().is_some_and(is_on_this_line));
        let warning =
            earlier.unwrap_or_else(|| Diagnostic::new(codes::NO_COUNTERPART, message).help(help));
        report.diagnostics.push(warning.at(span, "left out"));
    }
}

/// Gives a custom instruction its new number, and refuses what only means something on the old
/// board.
fn match_or_refuse(term: &mut Term, program: &Program, job: &Job<'_>, report: &mut Report) {
    let title = &job.to.title;
    if calls_missing_library(term, program, job) {
        let message = format!("{} needs a bus, which the {title} lacks", job.quoted_word(term));
        report.refuse(term, message, "Do without that device.");
        return job.zero_out(term);
    }
    let Some(operation) = term.operation() else { return };
    if operation.addresses_memory() && job.from.memory != job.to.memory {
        let word = job.quoted_word(term);
        let message =
            format!("{word} uses a fixed address, which means something else on the {title}");
        let help = "Keep the value in a global, or look the address up in the new board's memory \
                    map.";
        report.refuse(term, message, help);
        return job.leave_out(term);
    }
    match counterpart(operation, job) {
        Some(new) => term.kind = Kind::Operation(new),
        None => super::words::refuse(term, job, report),
    }
}

#[cfg(test)]
mod tests {
    use crate::codes;
    use crate::testing::for_blue_dot;

    #[test]
    fn a_printed_value_is_still_worked_out_if_that_does_something() {
        let new =
            for_blue_dot("to main\n  print next\n  print 2\nend\nto next\n  beep output 1\nend\n");
        assert!(
            new.text.contains("  ; print next\n  if next []\n  ; print 2\nend"),
            "{}",
            new.text
        );
        assert_eq!(new.messages(codes::NO_COUNTERPART).len(), 2);
    }

    #[test]
    fn what_only_prints_takes_no_port_and_no_process() {
        let new = for_blue_dot(
            "forever [print sensor 0 wait 1] if switch 7 [print sensor 1] irsend (sensor 2) + sensor 3",
        );
        assert!(!new.report.has_errors() && !new.text.contains("step"), "{}", new.text);
    }

    #[test]
    fn a_test_that_also_waits_or_leaves_stays() {
        let new = for_blue_dot("if switch 7 [print 1 wait 5] if switch 8 [print 2 stop] beep");
        assert!(new.text.contains("if switcha [wait 5]"), "{}", new.text);
        assert!(new.text.contains("if switchb [stop]"), "{}", new.text);
    }

    #[test]
    fn commands_of_one_kind_on_one_line_share_a_warning() {
        let new = for_blue_dot("to main\n  type 1 type 2\n  type 3 remote-off beep\nend\n");
        let labels = new.report.diagnostics.iter().map(|warning| warning.labels.len());
        assert_eq!(Vec::from_iter(labels), [2, 1]);
    }
}
