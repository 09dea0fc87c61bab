//! Source files, and places in them.

use std::ops::{Index, Range};

/// The most source text that one program may have, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 1 << 20;

/// Names one file in a [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A range of bytes in one file. Both ends lie between characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The file that holds the range.
    pub file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    /// The span of `range` in `file`.
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { file, start: narrow(range.start), end: narrow(range.end) }
    }

    /// The offset of the first byte.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset just past the last byte.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// Both offsets.
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that covers both, which must be in one file.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end), ..self }
    }

    /// The empty span at the start of this one.
    pub fn before(self) -> Self {
        Self { end: self.start, ..self }
    }

    /// The empty span at the end of this one.
    pub fn after(self) -> Self {
        Self { start: self.end, ..self }
    }

    /// Whether `other` lies wholly inside this span.
    pub fn contains(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// A place as an editor shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
}

/// The decoded text of one file, with its line ends (LF, CRLF or CR) as they were.
#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

impl SourceFile {
    fn new(name: String, text: String) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |&offset: &usize| match bytes[offset] {
            b'\r' => bytes.get(offset + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let later_starts = (0..bytes.len()).filter(ends_line).map(|offset| offset + 1);
        let line_starts = std::iter::once(0).chain(later_starts).collect();
        Self { name, text, line_starts }
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// How many lines there are. Text that ends in a line end has an empty last line.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line, from 1, that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// Where the line that holds the byte at `offset` starts.
    pub fn line_start(&self, offset: usize) -> usize {
        self.line_starts[self.line_at(offset) - 1]
    }

    /// The bytes of `line` (from 1), without its line end. Past the last line the range is empty.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let start_of = |index| self.line_starts.get(index).copied().unwrap_or(self.text.len());
        let start = start_of(line.saturating_sub(1));
        start..start + self.text[start..start_of(line)].trim_end_matches(['\r', '\n']).len()
    }

    /// The text of `line` (from 1), without its line end.
    pub fn line(&self, line: usize) -> &str {
        &self.text[self.line_range(line)]
    }

    /// The line and column of the byte at `offset`.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_at(offset);
        Position { line, column: self.text[self.line_starts[line - 1]..offset].chars().count() + 1 }
    }

    /// The line end that the file uses, judged by its first line.
    pub fn line_end(&self) -> &str {
        match self.line_starts.get(1) {
            Some(&second) => &self.text[self.line_range(1).end..second],
            None => "\n",
        }
    }
}

/// Every file that a run of logoc has read.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// Adds a file.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.files.push(SourceFile::new(name.into(), text.into()));
        FileId(self.files.len() as u32 - 1)
    }

    /// Gives `file` another text. Spans into the old one no longer hold.
    pub fn replace(&mut self, file: FileId, text: String) {
        let old = &mut self.files[file.0 as usize];
        *old = SourceFile::new(std::mem::take(&mut old.name), text);
    }

    /// The text under `span`.
    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// The line, from 1, on which `span` starts.
    pub fn line(&self, span: Span) -> usize {
        self[span.file].line_at(span.start())
    }

    /// The line and column at which `span` starts.
    pub fn position(&self, span: Span) -> Position {
        self[span.file].position(span.start())
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let file = SourceFile::new("mixed".into(), "a\r\nb\rc\nd".into());
        assert_eq!(
            (1..=5).map(|line| file.line(line)).collect::<Vec<_>>(),
            ["a", "b", "c", "d", ""]
        );
        assert_eq!(file.position(7), Position { line: 4, column: 1 });
        assert_eq!(file.line_end(), "\r\n");
    }

    #[test]
    fn columns_count_characters() {
        let file = SourceFile::new("wide".into(), "größe x".into());
        assert_eq!(file.position(8), Position { line: 1, column: 7 });
    }
}
