//! Processes that are started again and again, until the board has no room for another.

use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Resource};

use super::linter::{Linter, first_word};
use crate::codes;
use crate::ir::{Kind, Node, ProcedureId};

pub(super) fn check<'a>(linter: &'a Linter<'a>, diagnostics: &mut Vec<Diagnostic>) {
    let program = linter.program;
    if !linter.context.dialect.has_processes() || linter.facts.summaries().of_tasks().is_none() {
        return;
    }
    let mut leaks = Leaks { linter, by_procedure: vec![None; program.procedures.len()] };
    for id in linter.facts.calls().callees_first() {
        leaks.by_procedure[id.0] = leaks.in_sequence(program[id].statements());
    }
    let mut found = Vec::new();
    for id in program.procedure_ids() {
        if let Some(call) = program[id].tail_call(id) {
            let statements = program[id].statements();
            found.extend(leaks.in_pass(&statements[..statements.len() - 1]).zip(Some(call)));
        }
    }
    for group in linter.facts.calls().groups() {
        found.extend(leaks.in_recursion(group));
    }
    let most = i16::from(linter.context.dialect.language.processes);
    program.walk(|node| {
        let is_endless = match node.as_operation() {
            Some(Operation::Loop | Operation::Forever | Operation::Every) => true,
            Some(Operation::Repeat) => linter.facts.values(&node.operands[0]).low >= most,
            _ => false,
        };
        if let Some(pass) = node.operands.last().filter(|_| is_endless) {
            let outpaced =
                || leaks.outpaced_launch(&pass.operands).filter(|_| !node.is(Operation::Every));
            found.extend(leaks.in_pass(&pass.operands).or_else(outpaced).zip(Some(node)));
        }
    });
    // Of the repetitions around one start, the innermost is named.
    found.sort_by_key(|(start, repetition)| (start.span, repetition.span.range().len()));
    found.dedup_by_key(|(start, _)| start.span);
    diagnostics.extend(found.iter().map(|(start, repetition)| warning(start, repetition, linter)));
}

fn warning(start: &Node, repetition: &Node, linter: &Linter<'_>) -> Diagnostic {
    let [start, repetition] = [start, repetition].map(|node| first_word(node, linter.context));
    let word = linter.context.quote(start);
    let most = linter.context.dialect.language.processes;
    Diagnostic::new(codes::REPEATED_PROCESS, format!("{word} starts another process on every pass"))
        .at(start, "the process from the last pass is still running")
        .at(repetition, "this goes round again")
        .help(format!(
            "The board halts when it has more than {most}. A process carries on by itself, so \
             start it once, before the repetition."
        ))
}

/// Finds the starts of processes that nothing ends.
struct Leaks<'a> {
    linter: &'a Linter<'a>,
    by_procedure: Vec<Option<&'a Node>>,
}

impl<'a> Leaks<'a> {
    /// A start that is made again each time that `pass` is repeated.
    fn in_pass(&self, pass: &'a [Node]) -> Option<&'a Node> {
        let is_counted = pass.iter().any(|statement| self.is_guard(statement));
        if is_counted || !self.linter.flows.of_sequence(pass).continues {
            return None;
        }
        self.in_sequence(pass)
    }

    /// A `launch` of something that takes time, in a `pass` that takes none. Each process would
    /// end by itself, but the next ones are started long before that.
    fn outpaced_launch(&self, pass: &'a [Node]) -> Option<&'a Node> {
        let effects = self.linter.facts.summaries().of_all(pass);
        if effects.takes_time || pass.iter().any(Node::may_leave) {
            return None;
        }
        pass.iter().find_map(|statement| {
            let (values, blocks) = statement.values_and_blocks();
            match statement.as_operation()? {
                Operation::Launch => {
                    // A global may be a flag that makes all but one of the processes end at once.
                    let body = self.linter.facts.summaries().of_all(blocks);
                    let lingers = body.takes_time && !body.uses(Resource::Globals);
                    if lingers { Some(statement) } else { None }
                }
                // A switch stays pressed for many passes.
                Operation::If | Operation::IfElse => {
                    let reads = self.linter.facts.effects(&values[0]).reads;
                    if !reads.without(Resource::Ports).is_empty() {
                        return None;
                    }
                    blocks.iter().find_map(|block| self.outpaced_launch(&block.operands))
                }
                _ => None,
            }
        })
    }

    /// A start that each round of calls within `group` makes again, and the call that goes round.
    /// The call may be in the very process that is started.
    fn in_recursion(&self, group: &[ProcedureId]) -> Option<(&'a Node, &'a Node)> {
        let Linter { program, facts, .. } = *self.linter;
        let may_be_bounded = |&id: &ProcedureId| {
            program[id]
                .body
                .any(&mut |node| self.tests_variables(node) || node.is(Operation::StopRules))
                || facts.procedure_effects(id).stops_tasks
        };
        if !facts.calls().is_recursive(group[0]) || group.iter().any(may_be_bounded) {
            return None;
        }
        group.iter().find_map(|&id| {
            let mut goes_round = |node: &Node| {
                node.callee().is_some_and(|callee| facts.calls().leads_back(id, callee))
            };
            let statements = program[id].statements();
            let (index, call) = statements
                .iter()
                .enumerate()
                .find_map(|(index, statement)| Some((index, statement.find(&mut goes_round)?)))?;
            // A process that is launched for one more round may well end after it.
            let is_rule =
                statements[index].starts_task() && !statements[index].is(Operation::Launch);
            let start =
                if is_rule { &statements[index] } else { self.in_pass(&statements[..index])? };
            Some((start, call))
        })
    }

    /// Whether `statement` may leave the procedure on a test of a variable. That variable may limit
    /// how many processes are started.
    fn is_guard(&self, statement: &Node) -> bool {
        statement.any(&mut |node| self.tests_variables(node) && node.may_leave())
    }

    fn tests_variables(&self, node: &Node) -> bool {
        (node.is(Operation::If) || node.is(Operation::IfElse))
            && self.linter.reads_variables(&node.operands[0])
    }

    fn in_sequence(&self, statements: &'a [Node]) -> Option<&'a Node> {
        let stops_rules = self.linter.facts.summaries().of_all(statements).stops_tasks;
        let unguarded = statements.iter().take_while(|statement| !self.is_guard(statement));
        // What is launched is a family of its own, which `stoprules` leaves alone.
        unguarded
            .filter_map(|statement| self.in_statement(statement))
            .find(|start| !stops_rules || start.is(Operation::Launch))
    }

    fn in_statement(&self, statement: &'a Node) -> Option<&'a Node> {
        let blocks = statement.values_and_blocks().1;
        match statement.kind {
            Kind::Call(callee) => self.by_procedure[callee.0],
            Kind::Operation(Operation::Launch) => {
                // A family may end itself with `stoprules`.
                let summaries = self.linter.facts.summaries();
                let body = summaries.of_all(blocks);
                let may_end = body.stops_tasks
                    || body.starts_tasks
                        && summaries.of_tasks().is_some_and(|tasks| tasks.stops_tasks);
                let lives_on = !self.linter.flows.of_sequence(blocks).continues
                    || blocks.iter().any(|block| self.in_sequence(&block.operands).is_some());
                if lives_on && !may_end { Some(statement) } else { None }
            }
            _ if statement.starts_task() => Some(statement),
            _ if self.tests_variables(statement) => None,
            _ => blocks.iter().find_map(|block| self.in_pass(&block.operands)),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_process_that_is_started_on_every_pass() {
        assert_warns(
            "repeated-process",
            &[
                (BOARD, "loop [forever [beep] wait 10]", "`forever`"),
                (BOARD, "forever [repeat 2 [when [switch 7] [beep]]]", "`when`"),
                (BOARD, "loop [if switch 7 [watch]] end to watch every 10 [beep]", "`every`"),
                (BOARD, "repeat 20 [loop [when [switch 7] [beep] if switch 8 [stop]]]", "16"),
                (BOARD, "when [switch 7] [beep main]", "`when`"),
                (BOARD, "when [switch 7] [beep] wait 5 if switch 8 [main]", "`when`"),
                (BOARD, "every 5 [beep] rest end to rest if switch 8 [stop] main", "`every`"),
                (BOARD, "loop [launch [a, onfor 100]]", "`launch`"),
                (BOARD, "forever [if switch 7 [launch [beep]]]", "`launch`"),
                (BOARD, "repeat 16 [when [switch 7] [beep]]", "`when`"),
                (BOARD, "launch [loop [beep]] wait 5 stoprules main", "`launch`"),
            ],
        );
        assert_quiet(CRICKET, &["loop [when [switcha] [beep] wait 10]"]);
        assert_quiet(
            BOARD,
            &[
                "loop [forever [beep] wait 10 stoprules]",
                "loop [launch [beep] wait 10]",
                "every 10 [launch [beep]] loop [launch [rd]]",
                "loop [if timer > 500 [resett launch [beep]]]",
                "loop [if switch 7 [launch [beep] waituntil [not switch 7]]]",
                "loop [launch [if x = 0 [setx 1 beep setx 0]]]",
                "loop [launch [forever [beep] wait 5 stoprules] wait 10]",
                "loop [launch [when [switch 7] [stoprules] loop [beep]] wait 100]",
                "repeat 3 [forever [beep]]",
                "when [switch 7] [stoprules main]",
                "wait 5 launch [main]",
                "spawn 3 end to spawn :n forever [beep] if :n > 0 [spawn :n - 1]",
                "when [switch 7] [forever [beep]]",
                "loop [if x = 0 [setx 1 forever [beep]]]",
                "loop [if switch 7 [forever [beep] stop]]",
                "loop [once] end to once if x [stop] setx 1 forever [beep]",
                "spawn 3 end to spawn :n if :n = 0 [stop] forever [beep] spawn :n - 1",
            ],
        );
    }
}
