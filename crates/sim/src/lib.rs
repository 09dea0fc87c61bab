//! The simulator: a virtual machine that runs compiled bytes, and the board around it.
//!
//! A task decodes and executes instructions, a scheduler says which task runs, a [`Machine`] moves
//! time on, and a [`Simulation`] keeps several machines in step. Events are pulled one at a time,
//! so a long run needs no more memory than a short one.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

pub mod advice;
mod board;
pub mod codes;
mod event;
mod fault;
mod hazard;
mod machine;
pub mod plot;
mod scheduler;
mod script;
mod simulation;
mod status;
pub mod table;
mod task;
pub mod time;
pub mod timeline;
pub mod wav;

pub use board::{Board, Outcome};
pub use event::{Direction, Ending, Event, EventKind, MotorState};
pub use fault::{Fault, FaultKind};
pub use hazard::{Hazard, HazardKind};
pub use machine::{Machine, Options};
pub use script::{BadSetting, Input, Setting};
pub use simulation::Simulation;
pub use status::{ProcessKind, ProcessStatus, Wait};
pub use time::Milliseconds;
