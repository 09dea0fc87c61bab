//! Selectors that do nothing, and `stop` where `off` was meant.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{MotorSet, Operation, Resource};

use super::linter::Linter;
use crate::analysis::{MotorDomain, MotorStates, Solution};
use crate::codes;
use crate::ir::{Kind, Node, Routine};

pub(super) fn check<'a>(linter: &'a Linter<'a>, diagnostics: &mut Vec<Diagnostic>) {
    let (mut stops, mut used) = (Stops { linter, motors: None }, None);
    for routine in linter.program.routines() {
        let mut usage = None;
        routine.body.walk(&mut |block| {
            if block.kind != Kind::Block {
                return;
            }
            for (index, statement) in block.operands.iter().enumerate() {
                let [before, after] = [&block.operands[..index], &block.operands[index + 1..]];
                if is_stop(statement) {
                    let usage = usage.get_or_insert_with(|| SelectionUse::of(routine, linter));
                    let is_outermost = block.address() == routine.body.address();
                    diagnostics.extend(stops.meant_as_off(statement, before, is_outermost, usage));
                } else if let Some(motors) = statement.as_selection()
                    && !after.first().is_some_and(|next| is_stop(next) || is_motor_command(next))
                    && linter.is_written_out(statement)
                {
                    diagnostics.extend(replaced_selector(statement, after, linter).or_else(|| {
                        let used = used.get_or_insert_with(|| used_selections(linter));
                        idle_selector(statement, motors, used.as_ref()?, linter)
                    }));
                }
            }
        });
    }
}

fn is_stop(node: &Node) -> bool {
    node.is(Operation::Stop) || node.is(Operation::Halt)
}

/// Whether `node` surely works on the selection before it, which spares that selector the analysis.
fn is_motor_command(node: &Node) -> bool {
    node.as_operation().is_some_and(Operation::drives_motors) && node.has_constant_operands()
}

/// `a, b, on`
fn replaced_selector(selector: &Node, after: &[Node], linter: &Linter<'_>) -> Option<Diagnostic> {
    let tasks = linter.facts.summaries().of_tasks().unwrap_or_default();
    let is_shared =
        !linter.context.dialect.has_processes() && tasks.reads.contains(Resource::Selection);
    // A call or a block in between may be there to take motor commands later.
    let is_unrelated = |statement: &&Node| {
        let matters = |node: &Node| node.is_block() || node.callee().is_some() || is_stop(node);
        let effects = linter.facts.effects(statement);
        !(statement.any(&mut |node| matters(node))
            || effects.uses(Resource::Selection)
            || is_shared && effects.takes_time)
    };
    let between = after.iter().take_while(is_unrelated).count();
    let next = after.get(between).filter(|next| linter.is_written_out(next))?;
    let (first, second) = (selector.as_selection()?, next.as_selection()?);
    let warning = unused_selector(selector, linter).at(next.span, "this selects in its place");
    let both = first.union(second);
    let is_sum = between == 0 && both != first && both != second;
    Some(match linter.context.dialect.word_for(Operation::Select(both)) {
        Some(word) if is_sum => warning
            .help(format!("Selectors do not add up. For both, write {}.", quote(&word.name)))
            .fix(Fix::likely(selector.span.to(next.span), word.name.clone())),
        None if is_sum => warning.help(
            "Selectors do not add up, and this board has none for just these motors. Write the \
             command after each selector.",
        ),
        _ => warning.help("Put a motor command after it, such as `on`, or remove it."),
    })
}

/// Every selection that some motor command may work on, unless that cannot be told.
fn used_selections(linter: &Linter<'_>) -> Option<Vec<MotorSet>> {
    let (mut used, mut is_complete) = (Vec::new(), true);
    linter.program.walk(|node| {
        let effects = linter.facts.summaries().of_kind(&node.kind);
        if node.callee().is_none() && effects.writes.contains(Resource::Motors) {
            let selections = linter.facts.selections(node).each;
            // What no start line reaches may be typed at the console, with any selection.
            is_complete &= !selections.is_empty();
            used.extend(selections);
        }
    });
    used.sort();
    used.dedup();
    // With several start lines, one may use the selection that another has left behind.
    if is_complete && linter.program.start_lines.len() == 1 { Some(used) } else { None }
}

/// `onfor 10 a,`
fn idle_selector(
    selector: &Node,
    motors: MotorSet,
    used: &[MotorSet],
    linter: &Linter<'_>,
) -> Option<Diagnostic> {
    let restores = motors == linter.context.dialect.motors.power_on_selection() && used.len() > 1;
    if restores || used.contains(&motors) || linter.facts.selections(selector).each.is_empty() {
        return None;
    }
    Some(unused_selector(selector, linter).help(
        "A selector only chooses the motors for the commands that come after it, such as `on`.",
    ))
}

fn unused_selector(selector: &Node, linter: &Linter<'_>) -> Diagnostic {
    let message = format!("{} does nothing here", linter.context.quote(selector.span));
    Diagnostic::new(codes::UNUSED_SELECTOR, message).at(selector.span, "no motor command uses this")
}

/// The signs that a routine has reasons of its own to select motors just before it leaves.
struct SelectionUse {
    /// It only chooses among selections for its caller.
    is_chooser: bool,
    /// The selection that it hands back at its end.
    restores: Option<MotorSet>,
}

impl SelectionUse {
    fn of(routine: &Routine, linter: &Linter<'_>) -> Self {
        let mut selectors = 0;
        routine.body.walk(&mut |node| selectors += usize::from(node.as_selection().is_some()));
        let drives = linter.facts.effects(&routine.body).writes.contains(Resource::Motors);
        Self {
            is_chooser: selectors > 1 && !drives,
            restores: routine.statements().last().and_then(Node::as_selection),
        }
    }
}

struct Stops<'a> {
    linter: &'a Linter<'a>,
    /// Solved when it is first needed.
    motors: Option<Solution<'a, MotorStates>>,
}

impl Stops<'_> {
    /// `a, stop`, or `on wait 10 stop` outside all brackets.
    fn meant_as_off(
        &mut self,
        stop: &Node,
        before: &[Node],
        is_outermost: bool,
        usage: &SelectionUse,
    ) -> Option<Diagnostic> {
        let (linter, previous) = (self.linter, before.last());
        let selected = previous
            .filter(|previous| linter.is_written_out(previous))
            .and_then(Node::as_selection);
        // `stop` as the first command is the body of a procedure such as `to halt stop end`.
        let is_first = previous.is_none() && stop.is(Operation::Stop);
        let follows_pause =
            previous.is_some_and(|previous| linter.facts.effects(previous).takes_time);
        let ends_action = is_outermost && (is_first || follows_pause);
        if selected.is_none() && !ends_action {
            return None;
        }
        let solve = || linter.facts.solve(&MotorDomain::new(linter.facts));
        let states = self.motors.get_or_insert_with(solve).at(stop).copied().unwrap_or_default();
        let is_suspect = match selected {
            Some(motors) => {
                let mut drives = motors.iter().map(|motor| states[usize::from(motor.0)].drive);
                let may_run = drives.any(|drive| drive.is_none_or(|drive| drive == Operation::On));
                may_run && !usage.is_chooser && usage.restores != selected
            }
            None => states.iter().any(|motor| motor.drive == Some(Operation::On)),
        };
        let off = &linter.context.dialect.word_for(Operation::Off).filter(|_| is_suspect)?.name;
        let message = format!("{} does not stop a motor", linter.context.quote(stop.span));
        let left = if stop.is(Operation::Halt) { "every procedure" } else { "the procedure" };
        Some(
            Diagnostic::new(codes::STOP_FOR_OFF, message)
                .at(stop.span, format!("this leaves {left}, and the motors keep running"))
                .help(format!("To stop the selected motors, write {}.", quote(off)))
                .fix(Fix::likely(stop.span, off.clone())),
        )
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn a_selector_that_nothing_uses() {
        assert_warns(
            "unused-selector",
            &[
                (CRICKET, "b, a, on a, off b, off", "`ab,`"),
                (CRICKET, "a, c, on", "after each selector"),
                (CRICKET, "a, wait 10 b, on a, on", "such as `on`"),
                (CRICKET, "onfor 10 a,", "come after it"),
                (BOARD, "a, d, on", "`ad,`"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "a, on b, on ab,",
                "a, go b, go end to go on",
                "a, if switcha [b,] on",
                "when [switcha] [rd] a, wait 10 b, wait 10",
                "a, end to go on",
            ],
        );
        assert_quiet(BOARD, &["b, launch [on] c, on"]);
    }

    #[test]
    fn stop_where_off_was_meant() {
        assert_warns(
            "stop-for-off",
            &[
                (CRICKET, "loop [ifelse switcha [a, on] [a, stop]]", "`off`"),
                (CRICKET, "on wait 10 stop", "`off`"),
                (CRICKET, "on wait 10 halt end to halt stop", "`off`"),
                (CRICKET, "on wait 10 stop wait 10 on", "`off`"),
                (CRICKET, "go waituntil [switcha] stop! end to go a, on", "every procedure"),
                (BOARD, "ab, on wait 10 halt end to halt ab, stop", "`off`"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "on loop [if switcha [stop]]",
                "on wait 10 off beep stop",
                "on stop",
                "beep later end to later stop",
                "on if switcha [ab, off a, stop] rd",
                "turn on end to turn a, on if switcha [ab, stop] b, on ab,",
                "pick on end to pick if switcha [a, stop] b,",
            ],
        );
    }
}
