//! The few kinds of C++ that are generated, and the one place where they are printed.

use std::fmt::{self, Display};

use logoc_diagnostics::text::mask;
use logoc_dialects::Opcode;

const WIDTH: usize = 100;
const INDENT: &str = "  ";

/// A part of a C++ file.
pub(super) enum Item {
    /// The title of a section.
    Heading(&'static str),
    /// Any text, wrapped.
    Comment(String),
    /// Any text, on one line.
    CommentLine(String),
    /// Code that holds none of the user's text, and a comment for the end of its line.
    Code(String, Option<String>),
    /// Values, each with a comma after it, as many to a line as fit.
    Values(Vec<String>),
    /// A line that opens a brace, what is inside, and the line that closes it.
    Braces(String, Vec<Item>, &'static str),
    Blank,
}

impl Item {
    pub fn comment(text: impl Into<String>) -> Self {
        Self::Comment(text.into())
    }

    pub fn code(code: impl Into<String>) -> Self {
        Self::Code(code.into(), None)
    }

    pub fn constant(kind: &str, name: &str, value: impl Display) -> Self {
        Self::code(format!("constexpr {kind} {name} = {value};"))
    }

    /// An array or an enumeration.
    pub fn table(declaration: &str, rows: Vec<Self>) -> Self {
        Self::Braces(format!("{declaration} {{"), rows, "};")
    }

    /// One element of an array of structures.
    pub fn row(fields: impl IntoIterator<Item = impl Display>) -> Self {
        Self::code(structure(fields) + ",")
    }

    /// A line of code, with a comment at its end.
    pub fn with_comment(self, note: impl Into<String>) -> Self {
        match self {
            Self::Code(code, _) => Self::Code(code, Some(note.into())),
            _ => unreachable!("only code has a note"),
        }
    }

    fn print(&self, indent: &str, output: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Heading(title) => writeln!(output, "{:-<WIDTH$}\n", format!("// ---- {title} ")),
            Self::Comment(text) => {
                let lines = textwrap::wrap(text, WIDTH.saturating_sub(indent.len() + "// ".len()));
                lines.iter().try_for_each(|line| writeln!(output, "{indent}{}", comment(line)))
            }
            Self::CommentLine(text) => writeln!(output, "{indent}{}", comment(text)),
            Self::Code(code, None) => writeln!(output, "{indent}{code}"),
            Self::Code(code, Some(note)) => writeln!(output, "{indent}{code}  {}", comment(note)),
            Self::Values(values) => {
                let mut line = String::new();
                for value in values {
                    if !line.is_empty() && indent.len() + line.len() + value.len() >= WIDTH {
                        writeln!(output, "{indent}{}", std::mem::take(&mut line).trim_end())?;
                    }
                    line.extend([value, ", "]);
                }
                writeln!(output, "{indent}{}", line.trim_end())
            }
            Self::Braces(opening, items, closing) => {
                writeln!(output, "{indent}{opening}")?;
                items
                    .iter()
                    .try_for_each(|item| item.print(&format!("{indent}{INDENT}"), output))?;
                writeln!(output, "{indent}{closing}")
            }
            Self::Blank => writeln!(output),
        }
    }
}

impl Display for Item {
    fn fmt(&self, output: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print("", output)
    }
}

/// `text` as a line comment. C++ joins a line that ends in a backslash, or in the trigraph `??/`,
/// to the next one. Handy Logo has a word `\`, so such a line gets something after it.
fn comment(text: &str) -> String {
    let line = format!("// {}", mask(text));
    let line = line.trim_end();
    let guard = if line.ends_with('\\') || line.ends_with("??/") { " ;" } else { "" };
    format!("{line}{guard}")
}

/// Such as `{1, 2}`.
pub(super) fn structure(fields: impl IntoIterator<Item = impl Display>) -> String {
    let fields: Vec<_> = fields.into_iter().map(|field| field.to_string()).collect();
    format!("{{{}}}", fields.join(", "))
}

/// Whether a byte needs no escape in a literal.
fn is_plain(byte: u8) -> bool {
    (b' '..=b'~').contains(&byte) && !b"\\\"'?".contains(&byte)
}

pub(super) fn character(byte: u8) -> String {
    if is_plain(byte) { format!("'{}'", char::from(byte)) } else { byte.to_string() }
}

/// A string literal with as many bytes as `text`, apart from control characters, which become `?`.
pub(super) fn string(text: &str) -> String {
    let escape = |byte: u8| match byte {
        _ if is_plain(byte) => char::from(byte).to_string(),
        _ if byte.is_ascii_control() => "\\?".to_owned(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}

/// Mangles `mnemonic` into the end of a C++ name. If that loses characters, the number of `opcode`
/// is added, so that different mnemonics get different names.
pub(crate) fn identifier(mnemonic: &str, opcode: Opcode) -> String {
    let is_kept = |letter: char| letter.is_ascii_lowercase() || letter.is_ascii_digit();
    let parts = mnemonic.split(|letter| !is_kept(letter)).filter(|part| !part.is_empty());
    let mut parts: Vec<_> = parts.map(str::to_owned).collect();
    let ends_in_number =
        parts.len() > 1 && parts.last().is_some_and(|part| part.parse::<u8>().is_ok());
    if parts.join("-") != mnemonic || ends_in_number {
        parts.push(opcode.0.to_string());
    }
    parts.join("_")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_never_reaches_the_next_line() {
        assert_eq!(comment("print 7 \\  "), "// print 7 \\ ;");
        assert_eq!(comment("what??/"), "// what??/ ;");
        assert_eq!(comment("a\rb\nc"), "// a␍b␊c");
    }

    #[test]
    fn text_stays_text_in_a_literal() {
        assert_eq!(string("a\"\\é\n1"), r#""a\042\134\303\251\?1""#);
        assert_eq!([b'a', b'\'', 200].map(character), ["'a'", "39", "200"]);
    }

    #[test]
    fn different_mnemonics_get_different_names() {
        let mnemonics = ["lamp-on", "lamp_on", "lamp?", "lamp-2", "größe", "+"];
        let names = (1..).zip(mnemonics).map(|(number, name)| identifier(name, Opcode(number)));
        let expected = ["lamp_on", "lamp_on_2", "lamp_3", "lamp_2_4", "gr_e_5", "6"];
        assert_eq!(names.collect::<Vec<_>>(), expected);
    }
}
