//! Which motors may be selected at each place.

use logoc_dialects::{Dialect, MotorSet, Resource};

use super::facts::Assumptions;
use super::{Domain, Effects};
use crate::ir::{Node, Program};

/// The motor selections that may hold at one place. There is none where control never gets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selections {
    /// Each known selection, in order. The one at power-on is among them if it may hold.
    pub each: Vec<MotorSet>,
    /// Whether no selector may have run since the start line began. The selection is then the one
    /// at power-on, unless an earlier run has left another.
    pub includes_power_on: bool,
    /// Whether a custom instruction may have selected anything.
    pub includes_unknown: bool,
}

impl Selections {
    /// The selection, if there is just one that may hold after power-on.
    pub fn only(&self) -> Option<MotorSet> {
        match self.each[..] {
            [motors] if !self.includes_unknown => Some(motors),
            _ => None,
        }
    }
}

/// A set of the origins of a selection. Each selector is an opcode, so they all fit.
type Origins = u128;

const POWER_ON: Origins = 1 << (Origins::BITS - 1);
const UNKNOWN: Origins = 1 << (Origins::BITS - 2);

/// The two parts are kept apart so that a procedure which only sometimes selects hands back to
/// each caller that caller's own selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SelectionState {
    /// What the procedure may have been called with, if that may still hold.
    inherited: Origins,
    /// What may have been selected since.
    made: Origins,
}

#[derive(Debug)]
pub(super) struct SelectionDomain {
    power_on: MotorSet,
    /// What holds as a start line begins.
    first: Origins,
    /// What the program selects, by bit.
    selectors: Vec<MotorSet>,
}

impl SelectionDomain {
    pub fn of(program: &Program, dialect: &Dialect, assumptions: Assumptions) -> Self {
        let mut selectors = Vec::new();
        program.walk(|node| {
            selectors.extend(node.as_selection().filter(|motors| !selectors.contains(motors)));
        });
        let first = match assumptions {
            Assumptions::Model => POWER_ON,
            Assumptions::Documented => POWER_ON | UNKNOWN,
        };
        Self { power_on: dialect.motors.power_on_selection(), first, selectors }
    }

    pub fn selections(&self, state: SelectionState) -> Selections {
        let origins = state.inherited | state.made;
        let includes_power_on = origins & POWER_ON != 0;
        let held = self.selectors.iter().enumerate().filter(|(bit, _)| origins >> bit & 1 != 0);
        let mut each: Vec<_> = held.map(|(_, &motors)| motors).collect();
        if includes_power_on && !each.contains(&self.power_on) {
            each.push(self.power_on);
        }
        each.sort();
        Selections { each, includes_power_on, includes_unknown: origins & UNKNOWN != 0 }
    }
}

impl Domain for SelectionDomain {
    type State = SelectionState;

    fn start(&self) -> SelectionState {
        SelectionState { inherited: self.first, made: 0 }
    }

    fn join(&self, left: &SelectionState, right: &SelectionState) -> SelectionState {
        SelectionState { inherited: left.inherited | right.inherited, made: left.made | right.made }
    }

    fn transfer(&self, node: &Node, before: &SelectionState) -> SelectionState {
        let Some(operation) = node.as_operation() else { return *before };
        if !operation.effects().writes.contains(Resource::Selection) {
            return *before;
        }
        match self.selectors.iter().position(|&motors| Some(motors) == node.as_selection()) {
            Some(bit) => SelectionState { inherited: 0, made: 1 << bit },
            None => SelectionState { made: before.made | UNKNOWN, ..*before },
        }
    }

    fn enter(&self, caller: &SelectionState) -> SelectionState {
        SelectionState { inherited: caller.inherited | caller.made, made: 0 }
    }

    fn resume(
        &self,
        before: &SelectionState,
        exit: &SelectionState,
        _: &Effects,
    ) -> SelectionState {
        if exit.inherited == 0 {
            *exit
        } else {
            SelectionState { made: before.made | exit.made, ..*before }
        }
    }
}

#[cfg(test)]
mod tests {
    use logoc_dialects::Operation;

    use crate::analysis::Facts;
    use crate::testing::Sample;

    /// The selections at each `off`, such as `a ab*`: `*` marks power-on, and `?` an unknown one.
    fn at_each_off(target: &str, text: &str) -> Vec<String> {
        let Sample { program, dialect, .. } = &Sample::new(target, text);
        let (facts, mut found) = (Facts::of(program, dialect), Vec::new());
        program.walk(|node| {
            if node.is(Operation::Off) {
                let selections = facts.selections(node);
                let names = selections.each.iter().map(|motors| {
                    motors.iter().map(|motor| dialect.motors.name(motor)).collect::<String>()
                });
                let power_on = if selections.includes_power_on { "*" } else { "" };
                let unknown = if selections.includes_unknown { "?" } else { "" };
                found.push(names.collect::<Vec<_>>().join(" ") + power_on + unknown);
            }
        });
        found
    }

    #[test]
    fn selections_follow_branches_and_loops() {
        let at = |text| at_each_off("bluedot", text);
        assert_eq!(at("off a, off if switcha [b,] off"), ["ab*", "a", "a b"]);
        assert_eq!(at("ifelse switcha [a,] [b,] off"), ["a b"]);
        assert_eq!(at("a, loop [off b,] off"), ["a b", ""]);
        assert_eq!(at("a, repeat 2 [b,] off a, repeat sensora [b,] off"), ["b", "a b"]);
        assert_eq!(at("a, if switcha [b, stop] off"), ["a"]);
    }

    #[test]
    fn each_caller_gets_its_own_selection_back() {
        let text = "to main a, maybe off b, maybe off end to maybe off if switcha [c,] end";
        assert_eq!(at_each_off("handycricket", text), ["a c", "b c", "a b"]);
    }

    #[test]
    fn a_selection_that_holds_in_two_ways_is_not_lost() {
        let at = |text| at_each_off("bluedot", text);
        assert_eq!(at("to main a, maybe off end to maybe if switcha [a,] end"), ["a"]);
        let text = "to main a, maybe end to maybe if switcha [a,] halt end to halt off end";
        assert_eq!(at(text), ["a"]);
        assert_eq!(at_each_off("extended", "a, lamp 1 lamp 2 off"), ["a?"]);
    }

    #[test]
    fn recursion_is_followed_to_its_end() {
        let text = "to main a, deep off end to deep if switcha [stop] b, deep off c, end";
        assert_eq!(at_each_off("handycricket", text), ["a c", "b c"]);
    }

    #[test]
    fn code_that_is_never_reached_has_none() {
        let text = "to main spin off end to spin rd spin end to unused off end";
        assert_eq!(at_each_off("bluedot", text), ["", ""]);
    }

    #[test]
    fn a_rule_shares_the_selection_once_it_is_set() {
        let text = "to main a, off arm a, off c, end to arm when [switcha] [off b, off] end";
        assert_eq!(at_each_off("handycricket", text), ["a", "a b", "a b c", "b"]);
    }

    #[test]
    fn a_rule_counts_if_it_is_set_on_any_path() {
        let text = "to main idle a, off if switchb [when [switcha] [b,]] a, off end to idle end";
        assert_eq!(at_each_off("bluedot", text), ["a", "a b"]);
    }

    #[test]
    fn a_rule_outlives_its_line_and_its_own_halt() {
        let text = "menu 1 [when [switcha] [b,]] menu 2 [a, off]";
        assert_eq!(at_each_off("bluedot", text), ["a b"]);
        assert_eq!(at_each_off("handycricket", "a, when [switcha] [off b, stop!]"), ["a b"]);
    }

    #[test]
    fn a_process_has_a_copy() {
        let text = "b, launch [off c,] forever [off d,] off ab, off";
        assert_eq!(at_each_off("handylogo", text), ["b", "b d", "b", "ab"]);
    }

    #[test]
    fn a_custom_instruction_may_select_anything() {
        assert_eq!(at_each_off("extended", "a, lamp 1 off both off"), ["a?", "b", "b"]);
    }
}
