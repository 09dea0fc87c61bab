//! Estimates how long a program takes to do everything once, from its own waits.

use logoc_compiler::analysis::Facts;
use logoc_compiler::ir::{Node, Program};
use logoc_dialects::{Dialect, Duration, Operation};
use logoc_sim::Milliseconds;
use logoc_sim::time::SECOND;

use super::script::TENTH;

/// How long made-up inputs keep a `waituntil` waiting.
const WAIT_FOR_INPUT: Milliseconds = 2 * SECOND;
/// The longest that the timer can.
const WAIT_FOR_TIMER: Milliseconds = 33 * SECOND;
/// What stands in for a count, or for a number of tenths, about which little is known.
const UNKNOWN_COUNT: u64 = 10;
const UNKNOWN_TENTHS: u64 = 600;

/// The estimate for some code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Estimate {
    pub ms: Milliseconds,
    records: bool,
    /// Whether it records in a loop that has no end. The time then covers filling the buffer.
    pub logs_endlessly: bool,
}

impl Estimate {
    fn then(self, next: Self) -> Self {
        Self {
            ms: self.ms.saturating_add(next.ms),
            records: self.records || next.records,
            logs_endlessly: self.logs_endlessly || next.logs_endlessly,
        }
    }

    fn plus(self, ms: Milliseconds) -> Self {
        Self { ms: self.ms.saturating_add(ms), ..self }
    }

    fn times(self, count: u64) -> Self {
        Self { ms: self.ms.saturating_mul(count), ..self }
    }
}

/// The estimate for each start line, on the slower of `boards`.
pub(super) fn of_start_lines(
    program: &Program,
    facts: &Facts<'_>,
    boards: [&Dialect; 2],
) -> Vec<Estimate> {
    let procedures = vec![Estimate::default(); program.procedures.len()];
    let mut estimator = Estimator { facts, boards, procedures };
    for id in facts.calls().callees_first() {
        let once = estimator.node(&program[id].body);
        let is_loop = program[id].tail_call(id).is_some();
        estimator.procedures[id.0] = if is_loop { estimator.endless(once) } else { once };
    }
    program.start_lines.iter().map(|line| estimator.node(&line.body)).collect()
}

struct Estimator<'a, 'program> {
    facts: &'a Facts<'program>,
    boards: [&'a Dialect; 2],
    /// By procedure. A recursive call finds nothing here yet, and counts for no time.
    procedures: Vec<Estimate>,
}

impl Estimator<'_, '_> {
    fn node(&self, node: &Node) -> Estimate {
        let operands = node.operands.iter().map(|operand| self.node(operand));
        let inner = operands.fold(Estimate::default(), Estimate::then);
        if let Some(callee) = node.callee() {
            return inner.then(self.procedures[callee.0]);
        }
        let Some(operation) = node.as_operation() else { return inner };
        match operation {
            Operation::Repeat => inner.times(self.largest(&node.operands[0], UNKNOWN_COUNT)),
            Operation::Loop | Operation::Forever => self.endless(inner),
            Operation::Every => self.endless(inner.plus(self.tenths(&node.operands[0]))),
            Operation::WaitUntil if node.any(&mut |part| part.is(Operation::Timer)) => {
                inner.plus(WAIT_FOR_TIMER)
            }
            Operation::WaitUntil => inner.plus(WAIT_FOR_INPUT),
            Operation::Record => Estimate { records: true, ..inner.plus(self.record_time()) },
            Operation::Erase => {
                inner.plus(self.record_time() * self.largest(&node.operands[0], self.capacity()))
            }
            _ => match (operation.effects().duration, node.operands.last()) {
                (Duration::Tenths, Some(tenths)) => inner.plus(self.tenths(tenths)),
                (Duration::Instant, _) => inner,
                _ => inner.plus(TENTH),
            },
        }
    }

    /// A loop without an end counts for one pass, or for as many as fill the data buffer.
    fn endless(&self, pass: Estimate) -> Estimate {
        if pass.records && !pass.logs_endlessly {
            Estimate { logs_endlessly: true, ..pass.times(self.capacity()) }
        } else {
            pass
        }
    }

    fn tenths(&self, value: &Node) -> Milliseconds {
        self.largest(value, UNKNOWN_TENTHS) * TENTH
    }

    /// The largest number that `value` gives, but no more than `guess` if it can give many.
    fn largest(&self, value: &Node, guess: u64) -> u64 {
        let values = self.facts.values(value);
        let high = u64::try_from(values.high).unwrap_or(0);
        if values.each().is_some() { high } else { high.min(guess) }
    }

    fn record_time(&self) -> Milliseconds {
        self.boards[0].timing.record.max(self.boards[1].timing.record).into()
    }

    fn capacity(&self) -> u64 {
        self.boards[0].data.points.min(self.boards[1].data.points).into()
    }
}
