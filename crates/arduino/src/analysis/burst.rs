//! How many data points a program may record without a pause between them.

use logoc_dialects::{Dialect, Operation};

use super::frequency::{UNBOUNDED, trip_count};
use super::graph::{Graph, Step};

/// Points that are recorded one straight after another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Burst {
    /// How many there may be, or [`UNBOUNDED`].
    pub points: usize,
    /// The address of a `record` among them.
    pub address: usize,
}

/// What a block does from its start to its end, with all that it runs or calls.
#[derive(Clone, Copy, Default)]
struct Summary {
    burst: Burst,
    pauses: bool,
}

impl Summary {
    fn then(self, next: Self) -> Self {
        let points = self.burst.points.saturating_add(next.burst.points);
        Self {
            burst: Burst { points, ..self.burst.max(next.burst) },
            pauses: self.pauses || next.pauses,
        }
    }

    /// A loop that can pause is assumed to pause in every pass, which ends the burst.
    fn repeated(self, times: usize) -> Self {
        let times = if self.pauses { 1 } else { times };
        let points = self.burst.points.saturating_mul(times);
        Self { burst: Burst { points, ..self.burst }, ..self }
    }
}

pub(super) fn longest(graph: &Graph, dialect: &Dialect) -> Burst {
    let mut summaries = vec![Summary::default(); graph.blocks.len()];
    for component in graph.components(|_| true) {
        let mut whole = Summary::default();
        for &block in &component.blocks {
            let steps = graph[block].steps.iter().map(|step| {
                let inner = step.successors().map(|successor| summaries[successor.0]);
                let inner = inner.fold(Summary::default(), Summary::then);
                let times =
                    if step.successors().next().is_some() { trip_count(step, graph) } else { 1 };
                own_summary(step, dialect).then(inner).repeated(times)
            });
            summaries[block.0] = steps.fold(Summary::default(), Summary::then);
            whole = whole.then(summaries[block.0]);
        }
        if component.is_cycle {
            for block in component.blocks {
                summaries[block.0] = whole.repeated(UNBOUNDED);
            }
        }
    }
    summaries.iter().map(|summary| summary.burst).max().unwrap_or_default()
}

fn own_summary(step: &Step, dialect: &Dialect) -> Summary {
    let operation = step.operation();
    let points = usize::from(operation == Some(Operation::Record));
    let pauses = operation.is_some_and(|operation| match operation {
        Operation::Loop => false,
        Operation::Every | Operation::When | Operation::WhenProcess => true,
        _ => operation.effects().takes_time(dialect),
    });
    Summary { burst: Burst { points, address: step.address }, pauses }
}

#[cfg(test)]
mod tests {
    use super::UNBOUNDED;
    use crate::testing::needs;

    #[test]
    fn repeats_multiply_a_burst_unless_they_pause() {
        for (text, points) in [
            ("repeat 200 [beep]", 0),
            ("repeat 200 [record 1 record 2]", 400),
            ("repeat 200 [record 1 wait 1]", 1),
            ("repeat 200 [repeat 5 [record 1] waituntil [switch 7]]", 5),
            ("every 5 [record 1]", 1),
            ("when [switch 7] [record 1]", 1),
            ("forever [record 1]", UNBOUNDED),
            ("to main repeat 30 [log] end\nto log record 1 end", 30),
            ("to main record 1 main end", UNBOUNDED),
            ("to main record 1 wait 1 main end", 1),
        ] {
            assert_eq!(needs("handylogo", text).burst.points, points, "{text}");
        }
    }
}
