//! The messages for an input that is missing, or of the wrong kind.

mod missing;
mod slot;
mod values;
mod wrong;

pub(super) use self::missing::missing;
pub(super) use self::slot::{Slot, usage};
pub(super) use self::values::{array_as_value, not_a_value, not_one_value};
pub(super) use self::wrong::wrong;
