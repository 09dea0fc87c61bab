//! The codes for mistakes in spelling and structure, each with its page for `logoc explain`.

mod structure;
mod warnings;
mod words;

use logoc_diagnostics::Code;

pub use self::structure::*;
pub use self::warnings::*;
pub use self::words::*;

/// Every code of this module: the errors, then the warnings.
pub const ALL: &[&Code] = &Code::concat::<
    { words::ALL.len() + structure::ALL.len() + warnings::ALL.len() },
>(&[words::ALL, structure::ALL, warnings::ALL]);
