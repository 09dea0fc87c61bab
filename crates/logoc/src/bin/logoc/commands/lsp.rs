//! `logoc lsp`

use clap::Args;

use crate::arguments::Target;
use crate::failure::{Failure, Outcome};
use crate::session::Session;

#[derive(Args)]
pub struct Lsp {
    /// The board for files that have no `; target:` comment
    #[arg(short, long, value_name = "NAME")]
    target: Option<String>,
    /// Editors pass this, and it is the only way there is
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let dialect = Target { target: self.target, fallback: None }.choose(&[], session)?;
        logoc_lsp::serve(dialect).map_err(|error| {
            session.note(&format!("The language server has stopped: {error}"));
            Failure::REPORTED
        })
    }
}
