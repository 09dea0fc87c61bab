//! Which fixes are certain, and applying those.

mod apply;
pub(crate) mod confirm;
mod faults;

pub use self::apply::apply_certain_fixes;
