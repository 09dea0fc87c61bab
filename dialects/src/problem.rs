//! A mistake in a dialect file, before it becomes a diagnostic.

use std::ops::Range;

use logoc_diagnostics::{spelling, text};

/// A mistake at a range of bytes in the file being loaded.
#[derive(Debug)]
pub(crate) struct Problem {
    pub message: String,
    pub help: Option<String>,
    pub place: Range<usize>,
}

impl Problem {
    pub fn new(message: impl Into<String>, place: Range<usize>) -> Self {
        Self { message: message.into(), help: None, place }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl From<toml::de::Error> for Problem {
    fn from(error: toml::de::Error) -> Self {
        let place = error.span().unwrap_or(0..0);
        let message = error.message().replace("field", "setting").replace("variant", "choice");
        match message.split_once(", expected one of ") {
            Some((unknown, known)) => {
                let names = || known.split('`').skip(1).step_by(2);
                let guess =
                    unknown.split('`').nth(1).and_then(|typed| spelling::closest(typed, names()));
                let help = guess.map_or(format!("Write one of {known}."), did_you_mean);
                Self::new(text::shorten(unknown, 200), place).help(help)
            }
            None => Self::new(text::shorten(&message, 200), place),
        }
    }
}

pub(crate) fn did_you_mean(name: &str) -> String {
    format!("Did you mean {}?", text::quote(name))
}
