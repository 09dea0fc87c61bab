//! Diagnostics and places as the page takes them. JavaScript counts text in UTF-16 units.

use std::ops::Range;

use logoc::{Diagnostic, Severity, Source};
use serde_json::{Value, json};

/// Translates the places of one file.
pub struct Locator<'a> {
    file_name: &'a str,
    /// After each character that is not ASCII: the offset, and how many more bytes than units lie
    /// before it.
    surplus: Vec<(usize, usize)>,
}

impl<'a> Locator<'a> {
    pub fn new(file: Source<'a>) -> Self {
        let (mut surplus, mut total) = (Vec::new(), 0);
        for (offset, character) in file.text.char_indices() {
            if !character.is_ascii() {
                total += character.len_utf8() - character.len_utf16();
                surplus.push((offset + character.len_utf8(), total));
            }
        }
        Self { file_name: file.name, surplus }
    }

    /// Converts a range of bytes to UTF-16 units.
    pub fn range(&self, bytes: &Range<usize>) -> [usize; 2] {
        [bytes.start, bytes.end].map(|offset| {
            let known = self.surplus.partition_point(|&(end, _)| end <= offset);
            offset - self.surplus[..known].last().map_or(0, |&(_, surplus)| surplus)
        })
    }

    /// The line of `place`, unless it lies in a driver.
    pub fn line(&self, place: Option<&logoc::Place>) -> Option<usize> {
        place.filter(|place| place.file == self.file_name).map(|place| place.line)
    }

    pub fn messages(&self, diagnostics: &[Diagnostic]) -> Vec<Value> {
        diagnostics.iter().map(|diagnostic| self.message(diagnostic)).collect()
    }

    pub fn message(&self, diagnostic: &Diagnostic) -> Value {
        let line = self.line(diagnostic.place.as_ref());
        let fix = line.and(diagnostic.fix()).map(|fix| {
            let edits = fix.edits.iter().map(|(bytes, text)| self.edit(bytes, text));
            json!({ "title": fix.title, "edits": edits.collect::<Value>() })
        });
        json!({
            "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
            "code": diagnostic.code,
            "message": diagnostic.message,
            "help": diagnostic.help,
            "line": line,
            "range": line.and(diagnostic.range()).map(|bytes| self.range(&bytes)),
            "fix": fix,
        })
    }

    pub fn edit(&self, bytes: &Range<usize>, text: &str) -> Value {
        json!({ "range": self.range(bytes), "text": text })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_count_as_javascript_does() {
        let text = "; ö𝒜\nbeep";
        let locator = Locator::new(Source::new("test", text));
        assert_eq!(locator.range(&(2..4)), [2, 3]);
        assert_eq!(locator.range(&(text.len() - 4..text.len())), [6, 10]);
    }
}
