//! A stall as a sentence.

use logoc_bytecode::Symbols;
use logoc_diagnostics::text::{list, mask, quote};
use logoc_diagnostics::{Sources, Span};
use logoc_dialects::Dialect;

use super::{Remedy, Stall};
use crate::{Input, ProcessKind, ProcessStatus, Setting, Wait, time};

/// What is needed to speak of the stalls of one device.
pub struct Wording<'a> {
    /// Its name in `--set`, if the run has several devices.
    pub device: Option<&'a str>,
    /// Its dialect.
    pub dialect: &'a Dialect,
    /// What is known about its code.
    pub symbols: &'a Symbols,
    /// The files that those refer to.
    pub sources: &'a Sources,
}

impl Wording<'_> {
    /// Where the process waits and for what, and the flags that let it go on.
    pub fn sentence(&self, Stall { process, remedy, .. }: &Stall) -> String {
        let (place, span) = self.place(process);
        let remedied: Vec<_> = remedy
            .iter()
            .flat_map(|remedy| &remedy.settings)
            .map(|setting| setting.input)
            .collect();
        let what = match process.wait {
            Wait::Condition { .. } => {
                let condition =
                    span.and_then(|span| first_list(self.sources.text(span))).map(quote);
                let condition = condition.unwrap_or_else(|| self.names(&process.inputs));
                if process.kind == ProcessKind::When && process.address == process.origin {
                    format!("{place} waits for {condition} to turn true")
                } else {
                    format!("{place} waits for {condition}")
                }
            }
            Wait::Time { until, .. } if remedied.is_empty() => {
                format!("{place} waits until {}", time::seconds(until))
            }
            Wait::Time { .. } => {
                format!("{place} is in a loop that watches {}", self.names(&remedied))
            }
            Wait::NextPass { .. } | Wait::Turn => {
                format!("{place} keeps watching {}", self.names(&remedied))
            }
        };
        match remedy {
            Some(remedy) => format!("{what}, so try `{}`.", self.flags(remedy)),
            None if process.inputs.is_empty() => {
                format!("{what}, which only the program can bring about.")
            }
            None => format!("{what}. logoc found no setting that lets it go on."),
        }
    }

    fn place(&self, process: &ProcessStatus) -> (String, Option<Span>) {
        let Some(location) = self.symbols.location(process.address) else {
            let owner = self.device.map(|name| format!(" of {}", mask(name))).unwrap_or_default();
            return (format!("The code at address {}{owner}", process.address), None);
        };
        let (line, file) = (self.sources.line(location.span), location.span.file);
        let has_other_files = self.symbols.locations.iter().any(|other| other.span.file != file);
        let place = if has_other_files || self.device.is_some() {
            format!("Line {line} of {}", mask(self.sources[file].name()))
        } else {
            format!("Line {line}")
        };
        (place, Some(location.span))
    }

    fn names(&self, inputs: &[Input]) -> String {
        if inputs.is_empty() {
            return "a condition".to_owned();
        }
        let mut names: Vec<_> =
            inputs.iter().map(|input| quote(input.name(self.dialect))).collect();
        names.dedup();
        list(names, "and")
    }

    fn flags(&self, Remedy { settings, length }: &Remedy) -> String {
        let device = self.device.map(|name| format!("{}.", mask(name))).unwrap_or_default();
        let set = |&Setting { ms, input, value }: &Setting| {
            let setting =
                format!("{}:{device}{}={value}", time::typed(ms), input.name(self.dialect));
            format!("--set {}", for_shell(setting))
        };
        let length = length.map(|length| format!("--for {}", time::typed(length)));
        settings.iter().map(set).chain(length).collect::<Vec<_>>().join(" ")
    }
}

/// What the first pair of square brackets in `statement` holds. A condition has none of its own.
fn first_list(statement: &str) -> Option<String> {
    let lines = statement.split(['\r', '\n']).filter_map(|line| line.split(';').next());
    let code = lines.collect::<Vec<_>>().join(" ");
    Some(code.split_once('[')?.1.split_once(']')?.0.to_owned())
}

/// `word` in quotation marks, if a shell would otherwise change it.
fn for_shell(word: String) -> String {
    if word.chars().all(|character| character.is_alphanumeric() || ":=.-_".contains(character)) {
        return word;
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}
