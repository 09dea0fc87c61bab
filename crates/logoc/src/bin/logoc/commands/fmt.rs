//! `logoc fmt`

use std::path::{Path, PathBuf};

use clap::Args;
use logoc_diagnostics::codes::NOT_FORMATTED;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, Sources, Span};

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
        let old = &session.sources[file.id];
        let source = logoc::Source::new(old.name(), old.text());
        let text = session.accept(logoc::format(source, &logoc::internal::dialect(dialect)))?;
        let differs = text != old.text();
        if self.check && differs {
            Err(not_formatted(file.id, &text, &session.sources).into())
        } else if !self.check && (differs || files::is_stream(path)) {
            file.rewrite(&text)
        } else {
            Ok(())
        }
    }
}

fn not_formatted(file: FileId, formatted: &str, sources: &Sources) -> Diagnostic {
    let old = &sources[file];
    let same =
        old.text().bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new).count();
    Diagnostic::new(NOT_FORMATTED, format!("{} is not formatted", quote(old.name())))
        .at(Span::new(file, old.line_range(old.line_at(same))), "the first line that would change")
        .help("Run `logoc fmt` on it without `--check`.")
}
