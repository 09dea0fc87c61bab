//! The built-in dialects, loaded.

use std::sync::OnceLock;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{list, quote};

use crate::embedded::{BuiltIn, DIALECTS, built_in_names};
use crate::load::load_merged;
use crate::{Dialect, codes};

/// Which of [`DIALECTS`] is used when nothing names one.
const DEFAULT: usize = 1;

/// Each is loaded when first asked for, to keep start-up short.
static LOADED: [OnceLock<Dialect>; DIALECTS.len()] = [const { OnceLock::new() }; DIALECTS.len()];

/// The built-in dialect called `name`, in any letter case.
pub fn built_in(name: &str) -> Option<&'static Dialect> {
    built_in_names().position(|known| known.eq_ignore_ascii_case(name)).map(loaded)
}

/// Every built-in dialect.
pub fn built_ins() -> impl Iterator<Item = &'static Dialect> {
    (0..DIALECTS.len()).map(loaded)
}

/// The dialect that is used when nothing names one.
pub fn default_dialect() -> &'static Dialect {
    loaded(DEFAULT)
}

fn loaded(index: usize) -> &'static Dialect {
    let BuiltIn { text, merged, .. } = DIALECTS[index];
    LOADED[index]
        .get_or_init(|| load_merged(merged, text).expect("the built-in dialects are tested"))
}

/// What the name of a target stands for.
#[derive(Debug)]
pub enum Named {
    /// A built-in dialect.
    BuiltIn(&'static Dialect),
    /// The path of a dialect file, which is for the caller to read.
    File,
}

impl Named {
    /// Judges `name`, which `is_file` or not.
    pub fn of(name: &str, is_file: impl FnOnce() -> bool) -> Result<Self, Diagnostic> {
        if let Some(dialect) = built_in(name) {
            return Ok(Self::BuiltIn(dialect));
        }
        if name.contains(['/', '\\']) || name.ends_with(".toml") || is_file() {
            return Ok(Self::File);
        }
        let guess = closest(&name.to_lowercase(), built_in_names());
        let guess = guess.map(|guess| format!("Did you mean `{guess}`? ")).unwrap_or_default();
        let names = list(built_in_names().map(quote), "or");
        Err(Diagnostic::new(
            codes::UNKNOWN_TARGET,
            format!("there is no target called {}", quote(name)),
        )
        .help(format!("{guess}A target is {names}, or the path of a dialect file.")))
    }
}
