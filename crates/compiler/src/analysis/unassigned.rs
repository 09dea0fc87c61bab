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
