//! The dialect files that are compiled into logoc.

use std::sync::OnceLock;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{list, quote};

use crate::load::load_merged;
use crate::{Dialect, codes};

struct BuiltIn {
    name: &'static str,
    text: &'static str,
    /// The file and its bases as one JSON object, which is several times quicker to read.
    merged: &'static str,
}

macro_rules! built_in {
    ($name:literal) => {
        BuiltIn {
            name: $name,
            text: include_str!(concat!("../", $name, ".toml")),
            merged: include_str!(concat!(env!("OUT_DIR"), "/", $name, ".json")),
        }
    };
}

/// Each is loaded when first asked for, to keep start-up short.
const DIALECTS: [BuiltIn; 3] =
    [built_in!("bluedot"), built_in!("handycricket"), built_in!("handylogo")];

/// Which of them is used when nothing names one.
const DEFAULT: usize = 1;

/// Files that can be extended but are not dialects.
const TABLES: [(&str, &str); 2] = [
    ("tables/common", include_str!("../tables/common.toml")),
    ("tables/cricket", include_str!("../tables/cricket.toml")),
];

static LOADED: [OnceLock<Dialect>; DIALECTS.len()] = [const { OnceLock::new() }; DIALECTS.len()];

/// The names of the built-in dialects.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    DIALECTS.iter().map(|dialect| dialect.name)
}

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

/// The text of the file that `extends = name` refers to.
pub(crate) fn base(name: &str) -> Option<&'static str> {
    let dialects = DIALECTS.iter().map(|dialect| (dialect.name, dialect.text));
    dialects.chain(TABLES).find(|&(known, _)| known == name).map(|(_, text)| text)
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
