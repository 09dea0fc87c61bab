//! Value-range propagation: the numbers that each variable can hold and each reporter can give.
//!
//! A variable has one set for the whole program: all that is ever stored in it. That holds however
//! tasks interleave, and from one start of a line to the next. Only its first value is followed
//! along the flow of control, so that a global which is always set before it is read is never 0.

use std::rc::Rc;

use logoc_dialects::{Dialect, Operation, Operator, Pass, Resource};
use petgraph::algo;
use petgraph::graph::{DiGraph, NodeIndex};

use super::facts::Assumptions;
use super::graph::FlowGraph;
use super::unassigned::Unassigned;
use super::{CallGraph, Solution, Values};
use crate::ir::{GlobalId, Kind, Node, ProcedureId, Program};

/// A cycle of variables is followed number by number for this many rounds, and then widened.
const EXACT_ROUNDS: usize = Values::FEW + 1;
/// A cycle that has not settled after this many rounds may hold any number.
const MOST_ROUNDS: usize = EXACT_ROUNDS + 12;

/// Something into which values are stored. Routines are indexed as in [`Program::routines`].
#[derive(Clone, Copy, Debug)]
enum Variable {
    Global(GlobalId),
    /// What the calls of a routine pass as one input.
    Argument(usize, usize),
    /// What a routine itself assigns to one of its inputs or local variables.
    Local(usize, usize),
    Output(usize),
}

#[derive(Debug)]
pub(super) struct Ranges<'a> {
    program: &'a Program,
    dialect: &'a Dialect,
    assumptions: Assumptions,
    graph: Rc<FlowGraph<'a>>,
    unassigned: Solution<'a, Unassigned>,
    /// The index of each routine's first variable. The globals come before them all.
    first_variables: Vec<usize>,
    /// By variable: what is stored in it, if anything is.
    stored: Vec<Option<Values>>,
}

impl<'a> Ranges<'a> {
    pub fn of(
        program: &'a Program,
        dialect: &'a Dialect,
        assumptions: Assumptions,
        calls: &CallGraph,
        graph: Rc<FlowGraph<'a>>,
        unassigned: Solution<'a, Unassigned>,
    ) -> Self {
        let (mut first_variables, mut count) = (Vec::new(), program.globals.len());
        for routine in program.routines() {
            first_variables.push(count);
            count += 1 + 2 * (routine.inputs.len() + routine.locals.len());
        }
        let stored = vec![None; count];
        let mut ranges =
            Self { program, dialect, assumptions, graph, unassigned, first_variables, stored };
        ranges.admit_unknown_stores(calls);
        ranges.propagate();
        ranges
    }

    /// The numbers that `value` can give.
    pub fn values(&self, value: &Node) -> Values {
        self.evaluate(value).unwrap_or(Values::ANY)
    }

    fn index(&self, variable: Variable) -> usize {
        match variable {
            Variable::Global(global) => global.0,
            Variable::Output(routine) => self.first_variables[routine],
            Variable::Argument(routine, index) => self.first_variables[routine] + 1 + 2 * index,
            Variable::Local(routine, index) => self.first_variables[routine] + 2 + 2 * index,
        }
    }

    /// A custom instruction may set any global, and what no other code calls is there to be called
    /// from the console, with any inputs.
    fn admit_unknown_stores(&mut self, calls: &CallGraph) {
        let program = self.program;
        let sets_any_global = |node: &Node| {
            let operation = node.as_operation();
            operation
                .is_some_and(|operation| operation.effects().writes.contains(Resource::Globals))
        };
        if program.any(sets_any_global) {
            self.stored[..program.globals.len()].fill(Some(Values::ANY));
        }
        let mut is_called = vec![false; program.procedures.len()];
        for line in &program.start_lines {
            line.body.walk(&mut |node| {
                if let Some(callee) = node.callee() {
                    is_called[callee.0] = true;
                }
            });
        }
        for group in calls.groups() {
            let is_called_from_outside = |&id: &ProcedureId| {
                is_called[id.0] || calls.callers(id).any(|caller| !calls.leads_back(caller, id))
            };
            if group.iter().any(is_called_from_outside) {
                continue;
            }
            for &id in group {
                for input in 0..program[id].inputs.len() {
                    let index = self.index(Variable::Argument(id.0, input));
                    self.stored[index] = Some(Values::ANY);
                }
            }
        }
    }

    /// By variable: the values that are stored in it.
    fn stores(&self) -> Vec<Vec<&'a Node>> {
        let mut stores = vec![Vec::new(); self.stored.len()];
        for (routine, code) in self.program.routines().enumerate() {
            code.body.walk(&mut |node| {
                for (place, operand) in node.operands.iter().enumerate() {
                    let variable = match node.kind {
                        Kind::SetGlobal(global) => Variable::Global(global),
                        Kind::SetInput(index) => Variable::Local(routine, index),
                        Kind::Call(callee) => Variable::Argument(callee.0, place),
                        Kind::TailCall => Variable::Argument(routine, place),
                        Kind::Operation(Operation::Output) => Variable::Output(routine),
                        _ => break,
                    };
                    stores[self.index(variable)].push(operand);
                }
            });
        }
        stores
    }

    /// Adds to `sources` the variables on which the result of `value` depends.
    fn add_sources(&self, value: &Node, sources: &mut Vec<Variable>) {
        match (&value.kind, self.routine_of(value)) {
            (&Kind::Global(global), _) => sources.push(Variable::Global(global)),
            (&Kind::Call(callee), _) => sources.push(Variable::Output(callee.0)),
            (&Kind::Input(index), Some(routine)) => sources
                .extend([Variable::Argument(routine, index), Variable::Local(routine, index)]),
            _ => value.operands.iter().for_each(|operand| self.add_sources(operand, sources)),
        }
    }

    /// Works out each variable after those on which it depends.
    fn propagate(&mut self) {
        let stores = self.stores();
        let mut dependencies = DiGraph::<(), ()>::new();
        let nodes: Vec<_> = stores.iter().map(|_| dependencies.add_node(())).collect();
        let mut sources = Vec::new();
        for (values, &node) in stores.iter().zip(&nodes) {
            for value in values {
                self.add_sources(value, &mut sources);
            }
            for source in sources.drain(..) {
                dependencies.add_edge(node, nodes[self.index(source)], ());
            }
        }
        for group in algo::kosaraju_scc(&dependencies) {
            let is_cycle = group.len() > 1 || dependencies.contains_edge(group[0], group[0]);
            let group: Vec<_> = group.into_iter().map(NodeIndex::index).collect();
            if is_cycle {
                self.settle(&group, &stores);
            } else {
                let variable = group[0];
                self.stored[variable] = self.with_stores(&self.stored[variable], &stores[variable]);
            }
        }
    }

    /// Finds sets for variables that depend on one another, such as a counter on itself.
    fn settle(&mut self, cycle: &[usize], stores: &[Vec<&Node>]) {
        let given: Vec<_> = cycle.iter().map(|&variable| self.stored[variable].clone()).collect();
        let has_settled = (0..MOST_ROUNDS).any(|round| !self.grow(cycle, stores, round));
        if !has_settled {
            for &variable in cycle {
                self.stored[variable] = Some(Values::ANY);
            }
        }
        // Narrowing: widening overshoots, but whatever is stored from sound sets is sound too.
        for (&variable, given) in cycle.iter().zip(&given) {
            self.stored[variable] = self.with_stores(given, &stores[variable]);
        }
    }

    /// Does each store of `cycle` once, and says whether any set has grown.
    fn grow(&mut self, cycle: &[usize], stores: &[Vec<&Node>], round: usize) -> bool {
        let mut has_grown = false;
        for &variable in cycle {
            let known = &self.stored[variable];
            let grown = self.with_stores(known, &stores[variable]);
            if grown == *known {
                continue;
            }
            has_grown = true;
            self.stored[variable] = match (known, grown) {
                (Some(known), Some(grown)) if round >= EXACT_ROUNDS => {
                    Some(known.widened_to(&grown))
                }
                (_, grown) => grown,
            };
        }
        has_grown
    }

    fn with_stores(&self, known: &Option<Values>, stores: &[&Node]) -> Option<Values> {
        stores.iter().fold(known.clone(), |all, value| union(all, self.evaluate(value).as_ref()))
    }

    fn routine_of(&self, node: &Node) -> Option<usize> {
        Some(self.graph.points[self.graph.point_of(node)?].routine)
    }

    /// The numbers that `value` can give from what is known to be stored so far, if any.
    fn evaluate(&self, value: &Node) -> Option<Values> {
        let stored = |variable| self.stored[self.index(variable)].as_ref();
        let unassigned = || self.unassigned.at(value).unwrap_or(&Unassigned::ALL);
        let operand = |index: usize| self.evaluate(&value.operands[index]);
        let is_model = self.assumptions == Assumptions::Model;
        Some(match value.kind {
            Kind::Number(number) => Values::only(number),
            Kind::Global(global) => {
                let first = || if is_model { Values::only(0) } else { Values::ANY };
                let first = unassigned().globals.contains(global.0).then(first);
                union(first, stored(Variable::Global(global)))?
            }
            Kind::Input(index) => {
                let routine = self.routine_of(value)?;
                let inputs =
                    self.program.procedures.get(routine).map_or(0, |owner| owner.inputs.len());
                let first = if !unassigned().locals.contains(index) {
                    None
                } else if index < inputs {
                    stored(Variable::Argument(routine, index)).cloned()
                } else {
                    Some(Values::only(0))
                };
                union(first, stored(Variable::Local(routine, index)))?
            }
            Kind::Call(callee) => stored(Variable::Output(callee.0))?.clone(),
            Kind::NotNumber if self.dialect.uses(Pass::BitwiseNot) => {
                Values::only(-1).apply(Operator::Subtract, &operand(0)?)
            }
            Kind::NotNumber | Kind::Operation(Operation::Not) => {
                operand(0)?.apply(Operator::Equal, &Values::only(0))
            }
            Kind::Operation(Operation::Binary(operator)) => {
                let (left, right) = (operand(0)?, operand(1)?);
                if is_model || !operator.minds_sign() || left.low >= 0 && right.low >= 0 {
                    left.apply(operator, &right)
                } else {
                    Values::ANY.apply(operator, &Values::ANY)
                }
            }
            Kind::Operation(Operation::Timer | Operation::HighByte) if !is_model => Values::ANY,
            Kind::Operation(Operation::LowByte) => {
                operand(0)?.apply(Operator::And, &Values::only(u8::MAX.into()))
            }
            Kind::Operation(Operation::RandomBelow) => {
                Values::within(0..=i16::MAX).apply(Operator::Remainder, &operand(0)?)
            }
            Kind::Operation(operation) => {
                operation.result_range(self.dialect).map_or(Values::ANY, Values::within)
            }
            // An array keeps what earlier programs have left in it.
            _ => Values::ANY,
        })
    }
}

fn union(left: Option<Values>, right: Option<&Values>) -> Option<Values> {
    match (left, right) {
        (Some(left), Some(right)) => Some(left.union(right)),
        (left, right) => left.or_else(|| right.cloned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Facts;
    use crate::testing::Sample;

    /// What each `wait` can be given.
    fn waits(target: &str, text: &str) -> Vec<String> {
        let Sample { program, dialect, .. } = &Sample::new(target, text);
        let (facts, mut found) = (Facts::of(program, dialect), Vec::new());
        program.walk(|node| {
            if node.is(Operation::Wait) {
                let values = facts.values(&node.operands[0]);
                found.push(match values.each() {
                    Some(each) => format!("{each:?}"),
                    None if values == Values::ANY => "any".to_owned(),
                    None => format!("{}..{}", values.low, values.high),
                });
            }
        });
        found
    }

    fn with_globals(commands: &str) -> Vec<String> {
        waits("handycricket", &format!("global [x y] to main {commands} end"))
    }

    #[test]
    fn results_have_the_range_that_the_dialect_gives_them() {
        let text = "wait sensora wait recall wait random % 3 wait not sensorb";
        assert_eq!(waits("bluedot", text), ["0..255", "0..255", "[0, 1, 2]", "-256..-1"]);
        let text = "wait recall wait 1 + random 3 wait not timer";
        assert_eq!(waits("handylogo", text), ["any", "[1, 2, 3]", "[0, 1]"]);
    }

    #[test]
    fn a_global_starts_at_0_unless_it_is_set_first() {
        assert_eq!(with_globals("wait x setx 5 wait x"), ["[0, 5]", "[5]"]);
        assert_eq!(with_globals("if switcha [setx 5] wait x wait y"), ["[0, 5]", "[0]"]);
        assert_eq!(with_globals("setx 5 when [switcha] [wait x setx 7]"), ["[5, 7]"]);
        assert_eq!(with_globals("when [switcha] [wait x] setx 5"), ["[0, 5]"]);
        assert_eq!(with_globals("when [switcha] [setx 5] wait x"), ["[0, 5]"]);
        let text = "global [x] to main idle prepare idle wait x end to prepare setx 5 end \
                    to idle beep end";
        assert_eq!(waits("bluedot", text), ["[5]"]);
    }

    #[test]
    fn values_pass_through_inputs_and_outputs() {
        let text = "to main chord 60 chord 65 end to chord :root wait third :root end \
                    to third :root output :root + 4 end";
        assert_eq!(waits("handylogo", text), ["[64, 69]"]);
    }

    #[test]
    fn an_output_is_worked_out_before_it_is_stored() {
        let text = "global [x y] to main sety 4 setx get wait x setx 1 end to get output y end";
        assert_eq!(waits("bluedot", text), ["[1, 4]"]);
        let text = "global [x] to main setx 1 loop [setx next wait x] end \
                    to next output (x + 1) % 3 end";
        assert_eq!(waits("bluedot", text), ["[0, 1, 2]"]);
    }

    #[test]
    fn each_variable_of_each_procedure_has_its_own_values() {
        let text = "to main first 1 2 3 wait second 4 end \
                    to first :l :m :n if switch 7 [make \"m 5 make \"n 6] wait :l wait :m wait :n end \
                    to second :n wait :n output 7 end";
        assert_eq!(waits("handylogo", text), ["[7]", "[1]", "[2, 5]", "[3, 6]", "[4]"]);
    }

    #[test]
    fn a_local_variable_that_may_not_be_set_may_be_0() {
        let text = "to main count 1 end to count :n if switch 7 [let [m 7]] wait :m end";
        assert_eq!(waits("handylogo", text), ["[0, 7]"]);
    }

    #[test]
    fn a_tail_call_stores_its_arguments() {
        let sample = Sample::new("bluedot", "to main spin 1 end to spin :n wait :n spin 2 end");
        let lowered = crate::lower(&sample.program, &sample.dialect);
        let spin = lowered.procedures[1].statements();
        assert_eq!(spin[1].kind, Kind::TailCall);
        let values = Facts::of(&lowered, &sample.dialect).values(&spin[0].operands[0]);
        assert_eq!(values, Values::within(1..=2));
    }

    #[test]
    fn a_variable_loses_its_first_value_when_it_is_set() {
        let text = "to main count 1 end to count :n let [m 7] wait :m make \"n 9 wait :n end";
        assert_eq!(waits("handylogo", text), ["[7]", "[9]"]);
    }

    #[test]
    fn what_nothing_calls_may_get_any_input() {
        let text = "to main beep end to pause :n wait :n pause 1 end";
        assert_eq!(waits("bluedot", text), ["any"]);
    }

    #[test]
    fn counters_settle() {
        assert_eq!(with_globals("loop [setx x + 1 wait x]"), ["any"]);
        assert_eq!(with_globals("loop [setx (x + 1) % 3 wait x]"), ["[0, 1, 2]"]);
        assert_eq!(with_globals("loop [setx (x + 1) % 100 wait x]"), ["0..99"]);
        assert_eq!(with_globals("loop [sety 1 - x setx y wait x]"), ["[0, 1]"]);
    }

    #[test]
    fn a_long_cycle_of_inputs_is_still_covered() {
        let chain = (0..200).map(|n| format!("to p{n} :n p{} :n + 1 end\n", (n + 1) % 200));
        let text = format!("to main p0 0 end to last :n wait :n end\n{}", String::from_iter(chain));
        assert_eq!(waits("handylogo", &text.replace("to p7 :n", "to p7 :n last :n")), ["any"]);
    }

    #[test]
    fn documented_facts_leave_open_what_is_only_assumed() {
        let text = "global [x y] to main sety x + 1 wait y wait -7 / 2 wait -1 < 0 wait timer \
                    wait 7 / 2 setx 3 wait x end";
        let sample = Sample::new("bluedot", text);
        let facts = Facts::documented(&sample.program, &sample.dialect);
        let waits = &sample.program.procedures[0].statements();
        let waits = waits.iter().filter(|statement| statement.is(Operation::Wait));
        let found: Vec<_> = waits.map(|wait| facts.values(&wait.operands[0])).collect();
        let (any, three) = (|| Values::ANY, || Values::only(3));
        assert_eq!(found, [any(), any(), Values::within(0..=1), any(), three(), three()]);
    }

    #[test]
    fn a_custom_instruction_may_set_any_global() {
        assert_eq!(waits("extended", "global [x] to main setx 1 lamp 1 wait x end"), ["any"]);
    }
}
