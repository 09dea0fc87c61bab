//! Pieces of new source, which know when they need parentheses.

use std::fmt;

use logoc_dialects::{Form, Word};

/// A value or a command, as text.
#[derive(Clone, Debug, Default)]
pub(super) struct Phrase {
    pub text: String,
    /// Whether it has an operator outside parentheses, which an operator before it would precede.
    pub is_chain: bool,
    /// Whether it ends with the input of a word, which would swallow an operator after it.
    pub is_open: bool,
}

impl Phrase {
    /// One token, or something in brackets.
    pub fn atom(text: impl ToString) -> Self {
        Self { text: text.to_string(), ..Self::default() }
    }

    /// A word before its inputs.
    pub fn prefix(word: &str, inputs: impl IntoIterator<Item = Self>) -> Self {
        inputs.into_iter().fold(Self::atom(word), |call, input| Self {
            text: format!("{call} {input}"),
            is_chain: false,
            is_open: true,
        })
    }

    /// An operator between two values, which are enclosed so that the order is plain to see.
    pub fn infix(left: Self, operator: &str, right: Self) -> Self {
        Self {
            text: format!("{} {operator} {}", left.enclosed(), right.enclosed()),
            is_chain: true,
            is_open: false,
        }
    }

    /// `word` with its inputs, in its own form.
    pub fn of_word(word: &Word, inputs: Vec<Self>) -> Self {
        match (word.form, <[Self; 2]>::try_from(inputs)) {
            (Form::Infix, Ok([left, right])) => Self::infix(left, &word.name, right),
            (_, Ok(pair)) => Self::prefix(&word.name, pair.map(Self::enclosed)),
            (_, Err(inputs)) => Self::prefix(&word.name, inputs),
        }
    }

    /// The same, in a form that can stand anywhere.
    pub fn enclosed(self) -> Self {
        if self.is_chain || self.is_open { Self::atom(format!("({self})")) } else { self }
    }

    /// Its value, if it is a constant.
    pub fn as_number(&self) -> Option<i16> {
        logoc_syntax::spelling::number(
            self.text.trim_start_matches('(').trim_end_matches(')').trim(),
        )
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        Self::atom(text)
    }
}

impl From<&String> for Phrase {
    fn from(text: &String) -> Self {
        Self::atom(text)
    }
}

/// Joins commands with spaces, leaving out those that are empty.
pub(super) fn commands<T: AsRef<str>>(parts: impl IntoIterator<Item = T>) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    parts.iter().map(AsRef::as_ref).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Code that has moved, as one line, or else as whole lines that start at the margin.
pub(super) fn at_margin(code: &str) -> String {
    let code = code.replace("\r\n", "\n").replace('\r', "\n");
    let Some((first, rest)) = code.split_once('\n') else { return code.trim().to_owned() };
    let lines = format!("{}\n{}", first.trim(), textwrap::dedent(rest));
    format!("{}\n", lines.trim())
}

/// Joins pieces of code: on one line if each is part of a line, and else one below another.
pub(super) fn sequence<const N: usize>(parts: [&str; N]) -> String {
    if !parts.iter().any(|part| part.ends_with('\n')) {
        return commands(parts);
    }
    let parts = parts.iter().filter(|part| !part.is_empty());
    parts.map(|part| format!("{}\n", part.trim_end())).collect()
}

/// `word` with `code` in brackets after it. Whole lines are indented, and make whole lines.
pub(super) fn with_block(word: &str, code: &str) -> String {
    if code.ends_with('\n') {
        format!("{word} [\n{}]\n", textwrap::indent(code, "  "))
    } else {
        format!("{word} [{code}]")
    }
}
