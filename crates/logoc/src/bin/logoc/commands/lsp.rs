//! `logoc lsp`

use std::io;

use clap::Args;
use logoc_lsp::Ending;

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
        let dialect = Target { target: self.target, fallback: None }.chosen(&[], session)?;
        let reason = match logoc_lsp::serve(io::stdin().lock(), io::stdout().lock(), dialect) {
            Ok(Ending::Orderly) => return Ok(()),
            Ok(Ending::Abrupt) => "the editor left without asking for `shutdown`".to_owned(),
            Err(error) => error.to_string(),
        };
        session.note(&format!("The language server has stopped: {reason}."));
        Err(Failure::REPORTED)
    }
}
