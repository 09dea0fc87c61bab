//! Block frequencies: how often an instruction can run, if each start line is run once.

use logoc_dialects::Operation;

use super::graph::{Action, Graph, Step};

/// A count that stands for "any number". Sums and products stop at it.
pub(crate) const UNBOUNDED: usize = usize::MAX;

/// For each block, the most times that it runs.
pub(super) struct Frequencies<'a> {
    graph: &'a Graph,
    times: Vec<usize>,
}

impl<'a> Frequencies<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        let mut times = vec![0_usize; graph.blocks.len()];
        for line in &graph.start_lines {
            times[line.0] = 1;
        }
        for component in graph.components(|_| true).iter().rev() {
            for &block in &component.blocks {
                if component.is_cycle {
                    times[block.0] = UNBOUNDED;
                }
                for step in &graph[block].steps {
                    for inner in step.successors() {
                        let runs = times[block.0].saturating_mul(trip_count(step, graph));
                        times[inner.0] = times[inner.0].saturating_add(runs);
                    }
                }
            }
        }
        Self { graph, times }
    }

    /// An upper bound on the executions of all the instructions that `is_counted` picks.
    pub fn total(&self, is_counted: impl Fn(&Step) -> bool) -> usize {
        let in_block = self.graph.blocks.iter().zip(&self.times).map(|(block, times)| {
            times.saturating_mul(block.steps.iter().filter(|step| is_counted(step)).count())
        });
        in_block.fold(0, usize::saturating_add)
    }
}

/// The most times that `step` runs each of its blocks.
pub(super) fn trip_count(step: &Step, graph: &Graph) -> usize {
    match step.action {
        Action::Perform(Operation::Repeat) => match graph.constants(step.operands[0]) {
            Some(counts) => counts.last().map_or(0, |&most| usize::try_from(most).unwrap_or(0)),
            None => UNBOUNDED,
        },
        Action::Perform(Operation::If | Operation::IfElse | Operation::Launch)
        | Action::Call(_) => 1,
        Action::Perform(_) | Action::TailCall(_) => UNBOUNDED,
    }
}

#[cfg(test)]
mod tests {
    use super::UNBOUNDED;
    use crate::testing::needs;

    #[test]
    fn processes_are_counted_through_calls_and_repeats() {
        let processes = |text| needs("handylogo", text).processes;
        assert_eq!(processes("beep"), 1);
        assert_eq!(processes("forever [beep] launch [every 5 [beep]]"), 4);
        assert_eq!(processes("menu 1 [go 2 go 3]\nto go :n repeat :n [launch [beep]] end"), 7);
        assert_eq!(processes("menu 1 [forever [beep]]\nmenu 2 [forever [beep]]"), 4);
        assert_eq!(processes("menu 1 [beep]\nto unused forever [beep] end"), 1);
    }

    #[test]
    fn whatever_repeats_without_end_may_start_any_number() {
        for text in [
            "loop [launch [beep]]",
            "when [switch 7] [launch [beep]]",
            "repeat sensor 0 [launch [beep]]",
            "to main launch [main] end",
            "menu 1 [go 1]\nto go :n launch [beep] go :n end",
            "menu 1 [go 1]\nto go :n make \"n timer repeat :n [launch [beep]] end",
        ] {
            assert_eq!(needs("handylogo", text).processes, UNBOUNDED, "{text}");
        }
    }
}
