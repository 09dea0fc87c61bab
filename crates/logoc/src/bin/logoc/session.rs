//! One run of the command: the files that it has read, and all that it prints.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use logoc_diagnostics::render::{self, Style};
use logoc_diagnostics::text::{count, list, quote};
use logoc_diagnostics::{Diagnostic, Severity, Sources};

use crate::arguments::{MessageFormat, Messages};
use crate::catalogue;
use crate::failure::{Failure, Outcome};
use crate::terminal;

pub struct Session {
    pub sources: Sources,
    /// The files that have been read, which output must not replace.
    pub inputs: Vec<PathBuf>,
    /// Makes the definition of the command line, which is too costly to make for every run.
    pub definition: fn() -> clap::Command,
    messages: Messages,
    style: Style,
}

impl Session {
    pub fn new(messages: Messages, definition: fn() -> clap::Command) -> Self {
        let style = match messages.message_format {
            MessageFormat::Human => Style::Human { colour: terminal::stderr_has_colour() },
            MessageFormat::Plain => Style::Plain,
            MessageFormat::Short => Style::Short,
            MessageFormat::Json => Style::Json,
        };
        Self { sources: Sources::default(), inputs: Vec::new(), definition, messages, style }
    }

    /// Refuses an `--allow` that would do nothing.
    pub fn check_allowed(&self) -> Outcome {
        for name in &self.messages.allow {
            if catalogue::find(name)?.severity == Severity::Error {
                return Err(Failure::usage(
                    format!("{} is an error, and only warnings can be allowed", quote(name)),
                    format!("`logoc explain {name}` says how to fix it."),
                ));
            }
        }
        Ok(())
    }

    /// Whether a person is likely to be watching standard error.
    pub fn is_watched(&self) -> bool {
        matches!(self.style, Style::Human { .. }) && std::io::stderr().is_terminal()
    }

    pub fn speaks_json(&self) -> bool {
        self.style == Style::Json
    }

    /// Whether `--allow` silences `diagnostic`.
    pub fn is_allowed(&self, diagnostic: &Diagnostic) -> bool {
        let is_named = |name: &String| name.eq_ignore_ascii_case(diagnostic.code.name);
        !diagnostic.is_error() && self.messages.allow.iter().any(is_named)
    }

    /// Prints `diagnostics`, and fails if one of them is an error or a warning that is denied.
    pub fn report(&self, diagnostics: Vec<Diagnostic>) -> Outcome {
        self.report_in(diagnostics, &self.sources)
    }

    /// The same for the diagnostics of one call of the library, which carry their own sources.
    pub fn report_public(&self, diagnostics: &[logoc::Diagnostic]) -> Outcome {
        let originals = || diagnostics.iter().map(logoc::internal::original);
        let Some((_, sources)) = originals().next() else { return Ok(()) };
        self.report_in(originals().map(|(diagnostic, _)| diagnostic.clone()).collect(), sources)
    }

    /// What a call of the library has given. An error is reported.
    pub fn accept<T>(&self, result: Result<T, logoc::Error>) -> Outcome<T> {
        result.map_err(|error| {
            let _ = self.report_public(error.diagnostics());
            Failure::REPORTED
        })
    }

    fn report_in(&self, mut diagnostics: Vec<Diagnostic>, sources: &Sources) -> Outcome {
        diagnostics.retain(|diagnostic| !self.is_allowed(diagnostic));
        let all = diagnostics.len();
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        render::keep_shown(&mut diagnostics);
        for diagnostic in &diagnostics {
            to_stderr(&render::render(diagnostic, sources, self.style));
        }
        if all > diagnostics.len() {
            self.note(&format!("...and {} more, not shown.", all - diagnostics.len()));
        }
        if let Some(first) =
            diagnostics.iter().find(|diagnostic| diagnostic.is_error() || errors == 0)
            && first.span().is_some()
            && self.style != Style::Short
        {
            let kinds = [(errors, "error"), (all - errors, "warning")];
            let present = kinds.into_iter().filter(|&(number, _)| number > 0);
            let counts = list(present.map(|(number, noun)| count(number, noun)), "and");
            self.summary(&format!("{counts}. `logoc explain {}` says more.", first.code.name));
        }
        if errors == 0 && all > 0 && self.messages.deny_warnings {
            self.summary("With `--deny-warnings`, a warning is a failure.");
            return Err(Failure::REPORTED);
        }
        if errors > 0 { Err(Failure::REPORTED) } else { Ok(()) }
    }

    /// Says something that a script may want to know too.
    pub fn note(&self, note: &str) {
        to_stderr(&render::render_note(note, self.style));
    }

    /// Says `note`. A script gets `fields` in the same message.
    pub fn note_with(&self, note: &str, fields: serde_json::Value) {
        let rendered = render::render_note(note, self.style);
        match (serde_json::from_str(&rendered), fields) {
            (Ok(serde_json::Value::Object(mut message)), serde_json::Value::Object(fields))
                if self.speaks_json() =>
            {
                message.extend(fields);
                to_stderr(&render::json_line(&message));
            }
            _ => to_stderr(&rendered),
        }
    }

    /// Says something that only a person needs.
    pub fn summary(&self, summary: &str) {
        if !self.speaks_json() {
            self.note(summary);
        }
    }

    /// Reports how the command has ended.
    pub fn conclude(&self, outcome: Outcome) -> ExitCode {
        let (diagnostics, status) = match outcome {
            Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
            Err(Failure::Fault(diagnostics)) => (diagnostics, 1),
            Err(Failure::Usage(diagnostic)) => (vec![diagnostic], 2),
        };
        let _ = self.report(diagnostics);
        ExitCode::from(status)
    }
}

/// Writes a result to standard output.
pub fn print(result: impl AsRef<[u8]>) -> Outcome {
    let mut stdout = std::io::stdout().lock();
    stdout.write_all(result.as_ref()).and_then(|()| stdout.flush()).map_err(stdout_failure)
}

/// The failure for an error in writing to standard output.
pub fn stdout_failure(error: std::io::Error) -> Failure {
    Failure::writing("standard output", &error)
}

/// There is nowhere to report an error in writing to standard error.
fn to_stderr(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}
