//! The Cricket's serial protocol, from both sides: the host's, and an emulated device's.
//!
//! It has been tested against that emulator only, and never against a real Cricket.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

pub mod codes;
mod emulator;
mod error;
mod host;
mod protocol;
pub mod serial;
mod transfer;

pub use emulator::Emulator;
pub use error::{LinkError, data_warning, disturbance_warning};
pub use host::{Cricket, Link, Timeouts};
pub use transfer::{Progress, Stage};
