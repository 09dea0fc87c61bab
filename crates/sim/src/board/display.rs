//! The two-line display.

/// A line keeps this many characters, so that endless typing needs no more memory.
const LINE_LENGTH: usize = 255;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Line {
    text: String,
    /// The next text replaces this one, rather than joining it.
    is_ended: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Display {
    lines: [Line; 2],
    pub writes_bottom: bool,
}

impl Display {
    pub fn write(&mut self, text: &str, ends_line: bool) {
        let line = &mut self.lines[usize::from(self.writes_bottom)];
        let kept = if line.is_ended { "" } else { &line.text };
        let text = kept.chars().chain(text.chars()).take(LINE_LENGTH).collect();
        *line = Line { text, is_ended: ends_line };
    }

    pub fn texts(&self) -> [&str; 2] {
        self.lines.each_ref().map(|line| line.text.as_str())
    }
}
