//! The dialect files, and the loader that turns one into a [`Dialect`].
//!
//! A dialect is data. Every other crate reads its facts from here, and none asks for one by name.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

mod board;
mod built_in;
pub mod codes;
mod dialect;
mod effects;
mod embedded;
mod facts;
mod layers;
mod library;
mod load;
mod opcodes;
mod operation;
mod operator;
mod overlay;
mod problem;
mod quantity;
mod template;
mod word;

pub use board::{
    Data, Download, Infrared, Language, Memory, Motor, MotorSet, Motors, NewInfraredClearedBy,
    Pitch, Port, Ports, Protocol, Recursion, Sound, Timing,
};
pub use built_in::{Named, built_in, built_ins, default_dialect};
pub use dialect::{Dialect, Pass};
pub use effects::{Duration, Effects, Resource, Resources};
pub use embedded::built_in_names;
pub use facts::Topic;
pub use layers::FORMAT_VERSION;
pub use library::{LIBRARIES, Library};
pub use load::load;
pub use opcodes::{Opcode, OpcodeEntry, Opcodes};
pub use operation::{Custom, Immediate, Operand, Operation};
pub use operator::Operator;
pub use quantity::Quantity;
pub use template::Template;
pub use word::{Form, Input, InputKind, Word, WordId};
