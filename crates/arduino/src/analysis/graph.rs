//! Verified bytecode as a graph of blocks, which run and call each other.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;

use logoc_bytecode::listing::Listing;
use logoc_bytecode::{Argument, Instruction};
use logoc_dialects::Operation;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Names a block. The body of routine N is block N, and a block comes after the one that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BlockId(pub usize);

/// An abstract value: what is known about a cell of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Constant(i16),
    /// The input with this index of the procedure with this body.
    Input(BlockId, usize),
    Block(BlockId),
    Computed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Perform(Operation),
    Call(BlockId),
    TailCall(BlockId),
}

/// One instruction.
#[derive(Debug)]
pub(super) struct Step {
    pub address: usize,
    pub action: Action,
    pub operands: Vec<Value>,
    /// How many values of its block lie under the operands.
    pub below: usize,
}

impl Step {
    /// The blocks among its operands.
    pub fn blocks(&self) -> impl Iterator<Item = BlockId> {
        self.operands.iter().filter_map(|operand| match operand {
            Value::Block(block) => Some(*block),
            _ => None,
        })
    }

    /// The blocks that it runs or calls.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        let callee = match self.action {
            Action::Call(callee) | Action::TailCall(callee) => Some(callee),
            Action::Perform(_) => None,
        };
        self.blocks().chain(callee)
    }

    pub fn operation(&self) -> Option<Operation> {
        match self.action {
            Action::Perform(operation) => Some(operation),
            Action::Call(_) | Action::TailCall(_) => None,
        }
    }

    pub fn starts_task(&self) -> bool {
        self.operation().is_some_and(Operation::starts_task)
    }
}

/// The body of a routine, or some code in brackets.
#[derive(Debug)]
pub(super) struct Block {
    /// The body of the routine that it is in.
    pub routine: BlockId,
    pub steps: Vec<Step>,
    /// The most values that it has on the stack at once.
    pub most_values: usize,
}

/// A strongly connected component of the graph.
pub(super) struct Component {
    /// Inner blocks come before those that hold them.
    pub blocks: Vec<BlockId>,
    pub is_cycle: bool,
}

/// A whole program. Blocks that can never run are left empty.
#[derive(Debug)]
pub(super) struct Graph {
    pub blocks: Vec<Block>,
    pub start_lines: Vec<BlockId>,
    /// The addresses of the procedures that have an `output`, in order.
    pub reporters: Vec<usize>,
    /// What each input of each procedure is ever given.
    assignments: BTreeMap<(BlockId, usize), Vec<Value>>,
}

impl Graph {
    pub fn of(code: Listing<'_>) -> Self {
        let routines = &code.symbols.routines;
        let bodies = (0..routines.len()).map(BlockId);
        let has_output = |routine| {
            let mut instructions = code.rows(routine).into_iter().filter_map(|row| row.instruction);
            instructions.any(|instruction| instruction.operation() == Some(Operation::Output))
        };
        let reporters = routines.iter().filter(|&routine| has_output(routine));
        let mut graph = Self {
            blocks: bodies.clone().map(Block::within).collect(),
            start_lines: bodies.clone().filter(|body| !routines[body.0].is_procedure()).collect(),
            reporters: reporters.map(|routine| routine.range.start).collect(),
            assignments: BTreeMap::new(),
        };
        let mut worklist = graph.start_lines.clone();
        let mut visited = BTreeSet::new();
        while let Some(body) = worklist.pop() {
            if visited.insert(body) {
                graph.read_routine(body, code, &mut worklist);
            }
        }
        graph
    }

    /// Every instruction that may run.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.blocks.iter().flat_map(|block| &block.steps)
    }

    /// The numbers that `value` can be, if it only ever comes from numbers in the program.
    pub fn constants(&self, value: Value) -> Option<BTreeSet<i16>> {
        let mut constants = BTreeSet::new();
        let mut visited = BTreeSet::new();
        let mut worklist = vec![value];
        while let Some(value) = worklist.pop() {
            match value {
                Value::Constant(number) => {
                    constants.insert(number);
                }
                Value::Input(procedure, index) => {
                    if visited.insert((procedure, index)) {
                        worklist.extend(self.assignments.get(&(procedure, index))?);
                    }
                }
                Value::Block(_) | Value::Computed => return None,
            }
        }
        Some(constants)
    }

    /// The strongly connected components in reverse topological order, so callees come first. Only
    /// the steps that `is_edge` picks are edges.
    pub fn components(&self, is_edge: impl Fn(&Step) -> bool) -> Vec<Component> {
        let mut graph = DiGraph::<(), (), usize>::default();
        let nodes: Vec<_> = self.blocks.iter().map(|_| graph.add_node(())).collect();
        for (block, &node) in self.blocks.iter().zip(&nodes) {
            let edges = block.steps.iter().filter(|step| is_edge(step));
            graph.extend_with_edges(edges.flat_map(Step::successors).map(|to| (node, nodes[to.0])));
        }
        let component = |mut members: Vec<NodeIndex<usize>>| {
            members.sort_unstable_by(|left, right| right.cmp(left));
            Component {
                is_cycle: members.len() > 1 || graph.contains_edge(members[0], members[0]),
                blocks: members.iter().map(|node| BlockId(node.index())).collect(),
            }
        };
        kosaraju_scc(&graph).into_iter().map(component).collect()
    }

    /// Fills in `body` and the blocks inside it by abstract interpretation of the stack, and adds
    /// the procedures that it calls to `callees`.
    fn read_routine(&mut self, body: BlockId, code: Listing<'_>, callees: &mut Vec<BlockId>) {
        let routines = &code.symbols.routines;
        let body_at =
            |address| BlockId(routines.partition_point(|routine| routine.range.start < address));
        // Bytecode counts inputs back from the last.
        let input = |back: u16| routines[body.0].inputs().len() - 1 - usize::from(back);
        // The innermost open block and its values, and the same for those around it.
        let (mut block, mut values) = (body, Vec::new());
        let mut outer = Vec::new();
        for row in code.rows(&routines[body.0]) {
            let Some(instruction) = row.instruction else { continue };
            let (action, taken, reports) = match instruction {
                Instruction::Plain(operation, _) => {
                    (Action::Perform(operation), operation.operands().len(), operation.reports())
                }
                Instruction::Call(target) => {
                    let callee = body_at(target.index());
                    let reports = self.reporters.binary_search(&target.index()).is_ok();
                    callees.push(callee);
                    (Action::Call(callee), routines[callee.0].inputs().len(), reports)
                }
                Instruction::TailCall(_) => {
                    (Action::TailCall(body), routines[body.0].inputs().len(), false)
                }
            };
            let operands = values.split_off(values.len() - taken);
            let below = values.len();
            let inner = BlockId(self.blocks.len());
            match instruction {
                Instruction::Plain(Operation::Byte | Operation::Number, Argument::Number(bits)) => {
                    values.push(Value::Constant(bits.cast_signed()));
                }
                Instruction::Plain(Operation::Input, Argument::Number(back)) => {
                    values.push(Value::Input(body, input(back)));
                }
                Instruction::Plain(Operation::SetInput, Argument::Number(back)) => {
                    self.assignments.entry((body, input(back))).or_default().push(operands[0]);
                }
                _ if instruction.block_length().is_some() => values.push(Value::Block(inner)),
                _ if reports => values.push(Value::Computed),
                _ => {}
            }
            if let Action::Call(callee) | Action::TailCall(callee) = action {
                for (index, &operand) in operands.iter().enumerate() {
                    self.assignments.entry((callee, index)).or_default().push(operand);
                }
            }
            let current = &mut self.blocks[block.0];
            current.steps.push(Step { address: row.address, action, operands, below });
            current.most_values = current.most_values.max(values.len());
            if instruction.block_length().is_some() {
                self.blocks.push(Block::within(body));
                outer.push((block, values));
                (block, values) = (inner, Vec::new());
            } else if instruction.closes_block() {
                (block, values) = outer.pop().expect("the code is verified");
            }
        }
    }
}

impl Block {
    fn within(routine: BlockId) -> Self {
        Self { routine, steps: Vec::new(), most_values: 0 }
    }
}

impl Index<BlockId> for Graph {
    type Output = Block;

    fn index(&self, block: BlockId) -> &Block {
        &self.blocks[block.0]
    }
}
