//! Whether control gets past a statement, and whether a procedure ever comes back.

use logoc_dialects::Operation;

use super::CallGraph;
use crate::ir::{Kind, Node, Program};

/// The ways in which control may leave some code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flow {
    /// By reaching its end.
    pub continues: bool,
    /// By `stop`.
    pub stops: bool,
    /// By `output`.
    pub outputs: bool,
}

impl Flow {
    const CONTINUES: Self = Self { continues: true, stops: false, outputs: false };

    fn or(self, other: Self) -> Self {
        Self {
            continues: self.continues || other.continues,
            stops: self.stops || other.stops,
            outputs: self.outputs || other.outputs,
        }
    }

    fn then(self, next: impl FnOnce() -> Self) -> Self {
        if self.continues { Self { continues: false, ..self }.or(next()) } else { self }
    }
}

/// Knows which procedures never come back.
#[derive(Debug, Default)]
pub struct Flows {
    is_endless: Vec<bool>,
}

impl Flows {
    /// The flows of `program`. The default instead takes every call to come back.
    pub fn of(program: &Program, calls: &CallGraph) -> Self {
        let mut flows = Self { is_endless: vec![false; program.procedures.len()] };
        for id in calls.callees_first() {
            let statements = program[id].statements();
            // A call in last place starts the procedure again, and so is no way out of it.
            let is_jump = program[id].tail_call(id).is_some();
            let flow = flows.of_sequence(&statements[..statements.len() - usize::from(is_jump)]);
            let returns = flow.stops || flow.outputs || flow.continues && !is_jump;
            flows.is_endless[id.0] = !returns;
        }
        flows
    }

    /// How control may leave `nodes`, run one after another.
    pub fn of_sequence(&self, nodes: &[Node]) -> Flow {
        nodes.iter().fold(Flow::CONTINUES, |flow, node| flow.then(|| self.of_node(node)))
    }

    /// How control may leave `node`.
    pub fn of_node(&self, node: &Node) -> Flow {
        let never = Flow::default();
        let operand = |index: usize| self.of_node(&node.operands[index]);
        let operands = || self.of_sequence(&node.operands);
        match &node.kind {
            Kind::Operation(Operation::Stop) => Flow { stops: true, ..never },
            Kind::Operation(Operation::Output) => {
                operand(0).then(|| Flow { outputs: true, ..never })
            }
            Kind::Operation(Operation::Halt | Operation::Loop) | Kind::TailCall => {
                operands().then(|| never)
            }
            Kind::Operation(Operation::IfElse) => operand(0).then(|| operand(1).or(operand(2))),
            Kind::Operation(Operation::Repeat) if node.operands[0].as_number() > Some(0) => {
                operand(1)
            }
            Kind::Operation(Operation::If | Operation::Repeat) => {
                operand(0).then(|| operand(1).or(Flow::CONTINUES))
            }
            Kind::Call(callee) if self.is_endless.get(callee.0) == Some(&true) => {
                operands().then(|| never)
            }
            _ if node.starts_task() => Flow::CONTINUES,
            _ => operands(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    /// The ways out of `statement`, in a `main` that is followed by `procedures`.
    fn ways_out(statement: &str, procedures: &str) -> String {
        let sample = Sample::new("handycricket", &format!("to main {statement} end {procedures}"));
        let flows = Flows::of(&sample.program, &CallGraph::of(&sample.program));
        let flow = flows.of_node(sample.node(statement));
        let ways = [(flow.continues, "on"), (flow.stops, "stop"), (flow.outputs, "output")];
        Vec::from_iter(ways.iter().filter(|way| way.0).map(|way| way.1)).join(" ")
    }

    #[test]
    fn control_words_are_followed() {
        for (statement, ways) in [
            ("if switcha [stop]", "on stop"),
            ("ifelse switcha [stop] [stop!]", "stop"),
            ("ifelse switcha [stop] [beep]", "on stop"),
            ("ifelse switcha [beep] [stop]", "on stop"),
            ("loop [beep]", ""),
            ("loop [if switcha [stop]]", "stop"),
            ("repeat 1 [stop]", "stop"),
            ("repeat 0 [stop]", "on stop"),
            ("repeat sensora [stop]", "on stop"),
            ("when [switcha] [loop [rd]]", "on"),
        ] {
            assert_eq!(ways_out(statement, ""), ways, "{statement}");
        }
    }

    #[test]
    fn a_call_comes_back_unless_its_procedure_has_no_way_out() {
        assert_eq!(ways_out("it", "to it rd it end"), "");
        assert_eq!(ways_out("it", "to it rd end"), "on");
        assert_eq!(ways_out("it", "to it if switcha [stop] it end"), "on");
        assert_eq!(ways_out("wait it", "to it loop [if switcha [output 1]] end"), "on");
        assert_eq!(ways_out("wait it", "to it output never end to never stop! output 1 end"), "");
    }
}
