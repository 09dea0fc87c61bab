//! Definite assignment: which variables may still hold the value that they began with.

use super::{Domain, Effects, Variables};
use crate::ir::{Kind, Node};

/// The variables that may not have been set yet. Other tasks can only make them fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Unassigned {
    /// Since the start line began.
    pub globals: Variables,
    /// Since the procedure began: its inputs and local variables.
    pub locals: Variables,
}

impl Unassigned {
    pub const ALL: Self = Self { globals: Variables::ALL, locals: Variables::ALL };
}

pub(super) struct UnassignedDomain;

impl Domain for UnassignedDomain {
    type State = Unassigned;

    fn start(&self) -> Unassigned {
        Unassigned::ALL
    }

    fn join(&self, left: &Unassigned, right: &Unassigned) -> Unassigned {
        Unassigned { globals: left.globals | right.globals, locals: left.locals | right.locals }
    }

    fn transfer(&self, node: &Node, before: &Unassigned) -> Unassigned {
        let Unassigned { globals, locals } = *before;
        match node.kind {
            Kind::SetGlobal(global) => Unassigned { globals: globals.without(global.0), locals },
            Kind::SetInput(index) => Unassigned { globals, locals: locals.without(index) },
            _ => *before,
        }
    }

    fn enter(&self, caller: &Unassigned) -> Unassigned {
        Unassigned { locals: Variables::ALL, ..*caller }
    }

    fn resume(&self, before: &Unassigned, exit: &Unassigned, _: &Effects) -> Unassigned {
        Unassigned { globals: before.globals & exit.globals, ..*before }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Facts;
    use crate::testing::Sample;

    /// Which of the globals `x` and `y`, and of the first local, may be unset at `beep`.
    fn at_beep(body: &str) -> String {
        let sample = Sample::new("handylogo", &format!("global [x y] to main {body} end"));
        let solution = Facts::of(&sample.program, &sample.dialect).solve(&UnassignedDomain);
        let Unassigned { globals, locals } = solution.at(sample.node("beep")).unwrap();
        let variables =
            [(globals.contains(0), "x"), (globals.contains(1), "y"), (locals.contains(0), "local")];
        let unset = variables.iter().filter(|(is_unset, _)| *is_unset).map(|(_, name)| *name);
        Vec::from_iter(unset).join(" ")
    }

    #[test]
    fn a_variable_is_assigned_only_if_every_path_sets_it() {
        assert_eq!(at_beep("setx 1 beep"), "y local");
        assert_eq!(at_beep("ifelse switch 7 [setx 1 sety 1] [sety 2] beep"), "x local");
        let with_input = |body| at_beep(&format!("it 1 end to it :n {body} beep"));
        assert_eq!(with_input("make \"n 2"), "x y");
        assert_eq!(with_input("if switch 7 [make \"n 2]"), "x y local");
    }

    #[test]
    fn a_call_assigns_globals_but_has_locals_of_its_own() {
        assert_eq!(at_beep("it 1 beep end to it :n setx 1 make \"n 2"), "y local");
        assert_eq!(at_beep("let [n 1] setx 1 it 1 end to it :n beep"), "y local");
    }

    #[test]
    fn what_was_assigned_before_a_call_stays_so_whoever_else_calls() {
        assert_eq!(at_beep("it setx 1 it beep end to it wait 1"), "y local");
    }
}
