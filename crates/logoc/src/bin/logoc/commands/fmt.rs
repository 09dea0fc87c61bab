//! `logoc fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use logoc_diagnostics::codes::NOT_FORMATTED;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Span};

use crate::arguments::{Decoding, Target};
use crate::failure::{Failure, Outcome};
use crate::files::{self, TextFile};
use crate::session::Session;

#[derive(Args)]
pub struct Fmt {
    /// The files to rewrite. Standard input goes to standard output
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// Change nothing, and fail if a file would change
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    decoding: Decoding,
}

impl Fmt {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let mut outcome = Ok(());
        for path in &self.files {
            match self.format(path, session) {
                // One file's mistakes are no reason to leave the others alone.
                Err(Failure::Fault(errors)) => {
                    outcome = session.report(errors).and(Err(Failure::REPORTED))
                }
                other => other?,
            }
        }
        outcome
    }

    fn format(&self, path: &Path, session: &mut Session) -> Outcome {
        let file = TextFile::read(path, self.decoding, session)?;
        let dialect = self.target.choose(std::slice::from_ref(&file), session)?;
        let text =
            logoc_syntax::format(&session.sources, file.id, dialect).map_err(Failure::Fault)?;
        let old = &session.sources[file.id];
        let same = old.text().bytes().zip(text.bytes()).take_while(|(old, new)| old == new).count();
        match (self.check, text != old.text()) {
            (true, true) => {
                let line = Span::new(file.id, old.line_range(old.line_at(same)));
                Err(Diagnostic::new(
                    NOT_FORMATTED,
                    format!("{} is not formatted", quote(old.name())),
                )
                .at(line, "the first line that would change")
                .help("Run `logoc fmt` on it without `--check`.")
                .into())
            }
            (false, differs) if differs || files::is_stream(path) => file.rewrite(&text),
            _ => Ok(()),
        }
    }
}
