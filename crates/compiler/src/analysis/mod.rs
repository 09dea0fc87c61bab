//! Facts about a whole program, for the checker, the lints, the optimiser and the porter.
//! Start at [`Facts`].
//!
//! Each takes time in step with the program, and none recurses along calls: a chain of 40,000
//! procedures must not overflow the compiler's own stack.

mod calls;
mod effects;
mod facts;
mod flow;
mod graph;
mod motors;
mod ranges;
mod selections;
mod solver;
mod stack;
mod truth;
mod unassigned;
mod values;
mod variables;

pub use calls::CallGraph;
pub use effects::{Effects, Summaries};
pub use facts::Facts;
pub use flow::{Flow, Flows};
pub(crate) use motors::{MotorDomain, MotorStates};
pub use selections::Selections;
pub use solver::{Domain, Solution};
pub use stack::{StackEstimate, StackNeed};
pub use truth::Truths;
pub use values::Values;
pub use variables::Variables;
