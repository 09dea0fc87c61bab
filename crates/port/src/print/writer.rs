//! Lines of new source, each with the places in the old source that it stands for.

use logoc_diagnostics::Span;

/// No line that a port makes is longer.
pub(super) const WIDTH: usize = 100;
pub(super) const INDENT: &str = "  ";

/// Where each part of a ported program comes from.
#[derive(Clone, Debug, Default)]
pub struct Origins(Vec<(usize, Option<Span>)>);

impl Origins {
    /// The statement of the old source from which the byte at `offset` of the new one comes.
    /// There is none for a helper that the port has added.
    pub fn origin(&self, offset: usize) -> Option<Span> {
        let after = self.0.partition_point(|&(start, _)| start <= offset);
        self.0[..after].last()?.1
    }

    /// Notes that `length` bytes have been put into the new source at `offset`.
    pub(crate) fn insert(&mut self, offset: usize, length: usize) {
        self.0
            .iter_mut()
            .filter(|(start, _)| *start >= offset)
            .for_each(|(start, _)| *start += length);
    }
}

#[derive(Debug, Default)]
struct Line {
    text: String,
    /// Offsets in the text, and what the text stands for from there on.
    marks: Vec<(usize, Option<Span>)>,
    /// Whether a statement has left it. It is dropped if nothing else is on it.
    is_vacated: bool,
    ends_in_comment: bool,
    /// Comments that go above it.
    remarks: Vec<String>,
}

impl Line {
    fn indent(&self) -> &str {
        &self.text[..self.text.len() - self.text.trim_start().len()]
    }
}

/// `remark` as comments that start with `indent`, and fit the width.
pub(crate) fn comment_lines(remark: &str, indent: &str) -> Vec<String> {
    let lead = format!("{indent}; ");
    let options = textwrap::Options::new(WIDTH)
        .initial_indent(&lead)
        .subsequent_indent(&lead)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    let lines = remark.split(['\n', '\r']).filter(|line| remark.is_empty() || !line.is_empty());
    lines.flat_map(|line| textwrap::wrap(line, &options)).map(String::from).collect()
}

#[derive(Debug, Default)]
pub(super) struct Writer {
    done: Vec<Line>,
    line: Line,
    /// How many brackets may have to be closed at the end of this line.
    pub pending_brackets: usize,
}

impl Writer {
    /// Whether there is room for `text` on this line.
    pub fn fits(&self, text: &str) -> bool {
        self.line.text.chars().count() + text.chars().count() + self.pending_brackets <= WIDTH
    }

    /// The white space with which this line starts.
    pub fn indent(&self) -> String {
        self.line.indent().to_owned()
    }

    pub fn is_line_blank(&self) -> bool {
        self.line.text.trim().is_empty()
    }

    /// Whether a statement that was first on this line, or in its brackets, has just gone.
    pub fn is_after_vacancy(&self) -> bool {
        self.line.is_vacated && (self.is_line_blank() || self.line.text.ends_with('['))
    }

    /// Adds text that has no line end. After a comment it goes on a new line.
    pub fn push(&mut self, text: &str) {
        if self.line.ends_in_comment && !text.trim().is_empty() {
            self.new_line(&self.indent());
        }
        self.line.text += text;
    }

    /// Adds a comment, with its `;`.
    pub fn push_comment(&mut self, comment: &str) {
        self.push(comment);
        self.line.ends_in_comment = true;
    }

    /// Adds text with any kind of line end.
    pub fn copy(&mut self, text: &str) {
        for (index, line) in text.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
            if index > 0 {
                self.end_line();
            }
            self.push(line);
        }
    }

    /// Adds words, and goes on to a line that starts with `indent` where one has no room.
    pub fn push_words(&mut self, words: &str, indent: &str) {
        for (index, word) in words.split(' ').enumerate() {
            if index > 0 && self.fits(&format!(" {word}")) {
                self.push(" ");
            } else if index > 0 {
                self.new_line(indent);
            }
            self.push(word);
        }
    }

    /// Whether the next word needs no space before it.
    pub fn is_separated(&self) -> bool {
        self.is_line_blank() || self.line.text.ends_with(['[', ' ', '\t'])
    }

    /// Makes sure that the next word does not run into the last.
    pub fn separate(&mut self) {
        if !self.is_separated() {
            self.push(" ");
        }
    }

    /// Goes to a line with nothing on it but `indent`. A blank line will do.
    pub fn new_line(&mut self, indent: &str) {
        if !self.is_line_blank() {
            self.line.text.truncate(self.line.text.trim_end().len());
            self.end_line();
        }
        self.line.text = indent.to_owned();
    }

    /// Goes to the start of a line that has a blank one above it.
    pub fn new_paragraph(&mut self) {
        if !self.line.remarks.is_empty() {
            self.end_line();
        }
        self.new_line("");
        if self
            .done
            .last()
            .is_some_and(|line| !line.text.trim().is_empty() || !line.remarks.is_empty())
        {
            self.end_line();
        }
    }

    pub fn end_line(&mut self) {
        self.done.push(std::mem::take(&mut self.line));
    }

    /// Notes that a statement which stood here is gone.
    pub fn vacate(&mut self) {
        self.line.is_vacated = true;
    }

    /// Puts a comment above this line.
    pub fn remark(&mut self, remark: &str) {
        self.line.remarks.push(remark.to_owned());
    }

    /// Notes what the text from here on stands for.
    pub fn mark(&mut self, origin: Option<Span>) {
        self.line.marks.push((self.line.text.len(), origin));
    }

    /// Puts each of the old `comments` above the line that stands for the code nearest to it. A
    /// comment is given with the offset of that code in the old source.
    pub fn rescue<'a>(&mut self, comments: impl IntoIterator<Item = (usize, &'a str)>) {
        self.end_line();
        let mut marks = Vec::new();
        for (index, line) in self.done.iter().enumerate() {
            let origins = line.marks.iter().filter_map(|&(_, origin)| origin);
            marks.extend(origins.map(|origin| (origin.start(), index)));
        }
        marks.sort_unstable();
        for (offset, comment) in comments {
            let nearest = marks.get(marks.partition_point(|&(start, _)| start < offset));
            let line = nearest.or(marks.last()).map_or(self.done.len() - 1, |&(_, line)| line);
            self.done[line].remarks.push(comment.trim_start_matches(';').trim().to_owned());
        }
    }

    /// The text, with `line_end` after each line, and where its parts come from.
    pub fn finish(mut self, line_end: &str) -> (String, Origins) {
        self.end_line();
        let (mut text, mut origins) = (String::new(), Vec::new());
        for line in &self.done {
            for remark in
                line.remarks.iter().flat_map(|remark| comment_lines(remark, line.indent()))
            {
                text += remark.trim_end();
                text += line_end;
            }
            origins.extend(line.marks.iter().map(|&(at, origin)| (text.len() + at, origin)));
            let is_needless = line.is_vacated || !line.remarks.is_empty();
            if !(is_needless && line.text.trim().is_empty()) {
                text += &line.text;
                text += line_end;
            }
        }
        origins.sort_by_key(|&(offset, _)| offset);
        text.truncate(text.trim_end().len());
        (text + line_end, Origins(origins))
    }
}
