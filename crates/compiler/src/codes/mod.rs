//! The compiler's diagnostic codes.

mod errors;
mod warnings;

use logoc_diagnostics::Code;

pub use self::errors::*;
pub use self::warnings::*;

/// Every code of this module: the errors, then the warnings.
pub const ALL: &[&Code] = &{
    let mut all = [INTERNAL_ERROR; errors::ALL.len() + warnings::ALL.len()];
    let (first, second) = all.split_at_mut(errors::ALL.len());
    first.copy_from_slice(errors::ALL);
    second.copy_from_slice(warnings::ALL);
    all
};
