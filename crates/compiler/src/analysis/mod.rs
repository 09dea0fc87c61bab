//! Facts about a whole program, for the checker, the optimiser and the porter.
//!
//! Each takes time in step with the program, and none recurses along calls: a chain of 40,000
//! procedures must not overflow the compiler's own stack.

mod calls;
mod flow;
mod stack;
mod truth;

pub use calls::CallGraph;
pub use flow::{Flow, Flows};
pub use stack::{StackEstimate, StackNeed};
pub use truth::Truths;
