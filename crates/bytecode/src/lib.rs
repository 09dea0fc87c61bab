//! Instructions, images, file formats, the disassembler and the verifier.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

mod address;
pub mod chirp;
pub mod codes;
mod damage;
pub mod discover;
pub mod hex;
mod image;
mod instruction;
pub mod listing;
pub mod stack;
mod symbols;
mod verify;

pub use address::Address;
pub use damage::{Damage, DamageKind};
pub use image::Image;
pub use instruction::{Argument, Decoded, Instruction, MAX_BLOCK_BODY};
pub use symbols::{Array, Location, Routine, RoutineKind, Subject, Symbols};
pub use verify::verify;
