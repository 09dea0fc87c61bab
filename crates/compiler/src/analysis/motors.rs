//! What each motor is certain to be doing at each place.

use logoc_dialects::{Motor, MotorSet, Operation, Resource};

use super::{Domain, Effects, Facts};
use crate::ir::Node;

/// For one motor: the command that last set each of its properties, where that is certain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MotorState {
    /// `On`, `Off` or `Brake`.
    pub drive: Option<Operation>,
    direction: Option<Operation>,
    power: Option<i16>,
}

impl MotorState {
    fn join(self, other: Self) -> Self {
        fn same<T: PartialEq>(left: Option<T>, right: Option<T>) -> Option<T> {
            if left == right { left } else { None }
        }
        Self {
            drive: same(self.drive, other.drive),
            direction: same(self.direction, other.direction),
            power: same(self.power, other.power),
        }
    }

    /// The state after `command`, if this motor is selected.
    pub fn after(self, command: &Node) -> Self {
        use Operation::{Brake, Off, On, OnFor, Reverse, SetPower, ThatWay, ThisWay};
        match command.as_operation() {
            drive @ Some(On | Off | Brake) => Self { drive, ..self },
            Some(OnFor) => Self { drive: Some(Off), ..self },
            direction @ Some(ThisWay | ThatWay) => Self { direction, ..self },
            Some(Reverse) => {
                let opposite = |direction| if direction == ThisWay { ThatWay } else { ThisWay };
                Self { direction: self.direction.map(opposite), ..self }
            }
            Some(SetPower) => Self { power: command.operands[0].as_number(), ..self },
            _ => Self::default(),
        }
    }
}

/// The state of each motor, by its number.
pub(crate) type MotorStates = [MotorState; MotorSet::CAPACITY];

pub(crate) struct MotorDomain<'f, 'a> {
    facts: &'f Facts<'a>,
    /// Whether another task uses the motors, so that nothing about them is certain for long.
    is_contended: bool,
}

impl<'f, 'a> MotorDomain<'f, 'a> {
    pub fn new(facts: &'f Facts<'a>) -> Self {
        let tasks = facts.summaries().of_tasks().unwrap_or_default();
        let is_contended =
            tasks.writes.contains(Resource::Motors) || tasks.writes.contains(Resource::Selection);
        Self { facts, is_contended }
    }
}

impl Domain for MotorDomain<'_, '_> {
    type State = MotorStates;

    fn start(&self) -> MotorStates {
        MotorStates::default()
    }

    fn join(&self, left: &MotorStates, right: &MotorStates) -> MotorStates {
        std::array::from_fn(|index| left[index].join(right[index]))
    }

    fn transfer(&self, node: &Node, before: &MotorStates) -> MotorStates {
        let Some(operation) = node.as_operation() else { return *before };
        if !operation.effects().writes.contains(Resource::Motors) {
            return *before;
        }
        if self.is_contended || !operation.drives_motors() {
            return MotorStates::default();
        }
        let selection = self.facts.selections(node).only();
        std::array::from_fn(|index| {
            let motor = before[index];
            match selection {
                Some(selected) if selected.contains(Motor(index as u8)) => motor.after(node),
                Some(_) => motor,
                None => motor.join(motor.after(node)),
            }
        })
    }

    fn resume(&self, before: &MotorStates, exit: &MotorStates, effects: &Effects) -> MotorStates {
        if effects.writes.contains(Resource::Motors) { *exit } else { *before }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Sample;

    /// What is certain about motors A and B at the `beep`, such as `On ThisWay 3`.
    fn at_beep(text: &str) -> [String; 2] {
        let sample = Sample::new("extended", text);
        let facts = Facts::of(&sample.program, &sample.dialect);
        let solution = facts.solve(&MotorDomain::new(&facts));
        let states = solution.at(sample.node("beep")).expect("it is reached");
        [states[0], states[1]].map(|MotorState { drive, direction, power }| {
            let commands = drive.into_iter().chain(direction).map(|command| format!("{command:?}"));
            Vec::from_iter(commands.chain(power.map(|level| level.to_string()))).join(" ")
        })
    }

    #[test]
    fn commands_change_the_selected_motors() {
        assert_eq!(at_beep("ab, thisway a, setpower 3 on b, rd beep"), ["On ThisWay 3", "ThatWay"]);
        assert_eq!(at_beep("ab, on setpower 3 a, onfor 1 setpower ir beep"), ["Off", "On 3"]);
    }

    #[test]
    fn only_what_holds_on_every_path_is_certain() {
        assert_eq!(at_beep("ab, on thisway if switcha [a, off] beep"), ["ThisWay", "On ThisWay"]);
        assert_eq!(at_beep("a, on b, off if switcha [a,] on beep"), ["On", ""]);
    }

    #[test]
    fn a_call_keeps_what_it_does_not_touch() {
        let text = "to main idle a, on idle beep end to idle wait 1 end";
        assert_eq!(at_beep(text), ["On", ""]);
        assert_eq!(at_beep("to main a, on halt beep end to halt off end"), ["Off", ""]);
    }

    #[test]
    fn nothing_is_certain_that_others_may_change() {
        assert_eq!(at_beep("ab, on lamp 1 beep"), ["", ""]);
        assert_eq!(at_beep("when [switcha] [rd] ab, on beep"), ["", ""]);
        assert_eq!(at_beep("when [switcha] [b,] a, onfor 1 beep"), ["", ""]);
        assert_eq!(at_beep("when [switcha] [send 1] a, on beep"), ["On", ""]);
    }
}
