//! `logoc explain`

mod code;
mod examples;
mod word;

use clap::Args;
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_dialects::Dialect;
use logoc_syntax::spelling::key;

pub use self::word::keywords;
use crate::arguments::Target;
use crate::catalogue;
use crate::failure::{Failure, Outcome};
use crate::session::{Session, print};

#[derive(Args)]
pub struct Explain {
    /// A word of Logo, or the name in square brackets after `error` or `warning`
    #[arg(value_name = "NAME")]
    name: Option<String>,
    #[command(flatten)]
    target: Target,
}

impl Explain {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let Some(name) = &self.name else { return print(code::index()) };
        if let Ok(code) = catalogue::find(name) {
            return print(code::page(code));
        }
        print(page(name, self.target.choose(&[], session)?)?)
    }
}

/// The page of a message's code, or of a word with an example for the `chosen` board.
pub fn page(name: &str, chosen: &'static Dialect) -> Outcome<String> {
    match catalogue::find(name) {
        Ok(code) => Ok(code::page(code)),
        Err(_) => word::page(&key(name), chosen).ok_or_else(|| unknown(name, chosen)),
    }
}

fn unknown(name: &str, chosen: &'static Dialect) -> Failure {
    let words = logoc_dialects::built_ins().chain([chosen]).flat_map(word::names);
    let guess = closest(&key(name), catalogue::all().map(|code| code.name).chain(words));
    let guess = guess.map(|guess| format!("Did you mean {}? ", quote(guess))).unwrap_or_default();
    Failure::usage(
        format!("{} is neither a word of Logo nor the code of a message", quote(name)),
        format!(
            "{guess}`logoc targets NAME` lists a board's words, and `logoc explain` the codes."
        ),
    )
}
