//! Worst-case stack depth. The runtime's frames take the cells that [`logoc_bytecode::stack`] says.

use logoc_bytecode::stack::{CALL_CELLS, block_cells};

use super::graph::{Action, BlockId, Graph, Step};

/// The cells that some code needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Depth {
    /// The depth, with each recursive cycle counted once.
    pub cells: usize,
    /// The address of a recursive call, which may need any number more.
    pub recursion: Option<usize>,
}

impl Depth {
    fn max(self, other: Self) -> Self {
        Self { cells: self.cells.max(other.cells), recursion: self.recursion.or(other.recursion) }
    }

    fn above(self, cells: usize) -> Self {
        Self { cells: self.cells + cells, ..self }
    }
}

/// The fullest stack. A process has its own, but a rule runs on top of the foreground's.
pub(super) fn deepest(graph: &Graph, has_processes: bool) -> Depth {
    let depths = depths_of_blocks(graph);
    let deepest_of = |blocks: &mut dyn Iterator<Item = BlockId>| {
        blocks.filter_map(|block| depths[block.0]).fold(Depth::default(), Depth::max)
    };
    let lines = deepest_of(&mut graph.start_lines.iter().copied());
    let task_starts = graph.steps().filter(|step| step.starts_task());
    let tasks = deepest_of(&mut task_starts.flat_map(Step::blocks));
    if has_processes { lines.max(tasks) } else { lines.above(tasks.cells).max(tasks) }
}

/// The cells that stay on the stack while `step` runs its blocks or its callee. There is no answer
/// for a new task or a tail call, which do not grow this stack.
fn cells_under(step: &Step) -> Option<usize> {
    match step.action {
        Action::Perform(operation) if operation.starts_task() => None,
        Action::Perform(operation) => Some(step.below + block_cells(operation)),
        Action::Call(_) => Some(step.below + step.operands.len() + CALL_CELLS),
        Action::TailCall(_) => None,
    }
}

fn depths_of_blocks(graph: &Graph) -> Vec<Option<Depth>> {
    let mut depths = vec![None; graph.blocks.len()];
    for component in graph.components(|step| cells_under(step).is_some()) {
        let mut deepest = Depth::default();
        for &block in &component.blocks {
            let mut depth = Depth { cells: graph[block].most_values, recursion: None };
            for step in &graph[block].steps {
                let Some(under) = cells_under(step) else { continue };
                for inner in step.successors() {
                    // Only a recursive call asks about a block that has not been worked out.
                    let unknown = Depth { cells: 0, recursion: Some(step.address) };
                    depth = depth.max(depths[inner.0].unwrap_or(unknown).above(under));
                }
            }
            depths[block.0] = Some(depth);
            deepest = deepest.max(depth);
        }
        // Each member of a cycle can reach whatever another can.
        for block in component.blocks {
            depths[block.0] = Some(deepest);
        }
    }
    depths
}

#[cfg(test)]
mod tests {
    use crate::testing::needs;

    #[test]
    fn frames_and_values_add_up() {
        let cells = |text| needs("handylogo", text).stack.cells;
        assert_eq!(cells("beep"), 0);
        assert_eq!(cells("note 60 (1 + 2)"), 3);
        assert_eq!(cells("repeat 2 [if switch 7 [wait 1]]"), 3 + 2);
        assert_eq!(cells("menu 1 [wait 1 + twice 2]\nto twice :n output :n * 2 end"), 1 + 4 + 2);
    }

    #[test]
    fn a_rule_lies_on_the_foreground_and_a_process_does_not() {
        let text = "when [switcha] [note 60 (1 + 2)] repeat 2 [wait 1]";
        assert_eq!(needs("handycricket", text).stack.cells, 4 + 3);
        assert_eq!(needs("handylogo", text).stack.cells, 4);
    }

    #[test]
    fn only_a_call_that_keeps_its_frame_is_recursion() {
        let recurses = |body: &str| {
            let text = format!("menu 1 [down 3]\nto down :n if :n = 0 [stop] {body} end");
            needs("handylogo", &text).stack.recursion.is_some()
        };
        assert!(recurses("down :n - 1 beep"));
        assert!(recurses("if 1 [down :n - 1] beep"));
        assert!(!recurses("beep down :n - 1"));
        assert!(!recurses("launch [down 0] beep"));
    }
}
