//! The compiler: check, lower, optimise, lay out.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

pub mod analysis;
mod check;
pub mod codes;
mod driver;
mod fixes;
mod footprint;
pub mod ir;
mod layout;
mod limits;
mod lint;
mod lower;
pub mod optimise;
#[cfg(test)]
mod testing;

pub use driver::{
    Code, Compilation, Level, Transform, compile, compile_alone, compile_transformed,
    with_deep_stack,
};
pub use fixes::apply_certain_fixes;
pub use footprint::{Footprint, Part};
pub use layout::lay_out;
pub use lower::lower;
