//! A program as one file that stands alone: its files joined, with `--run` as its `menu 1`.

use std::ops::Range;

use logoc_diagnostics::encoding::DOS_END_MARK;
use logoc_diagnostics::{Diagnostic, FileId, Sources, Span};
use logoc_dialects::Dialect;
use logoc_syntax::Unit;

/// The one file, and the way back from it to those that it was made of.
#[derive(Debug)]
pub struct Standalone {
    /// The file, with the program's libraries.
    pub unit: Unit,
    /// Where each piece that was copied starts in the file, and where it has come from.
    pieces: Vec<(usize, Span)>,
}

/// The text of the file so far.
#[derive(Default)]
struct Draft {
    text: String,
    pieces: Vec<(usize, Span)>,
}

impl Draft {
    fn copy(&mut self, file: FileId, range: Range<usize>, sources: &Sources) {
        let span = Span::new(file, range);
        self.pieces.push((self.text.len(), span));
        self.text += sources.text(span);
    }

    fn add_menu(&mut self, run: FileId, line_end: &str, sources: &Sources) {
        let commands = sources[run].text();
        self.text += "menu 1 [";
        self.copy(run, 0..commands.len(), sources);
        if commands.contains(';') {
            self.text += line_end;
        }
        self.text += "]";
    }
}

impl Standalone {
    /// Adds the file to `sources`, unless `unit` is one file already. `unit` must not be empty, and
    /// should have no mistakes in `dialect`.
    pub fn of(sources: &mut Sources, unit: &Unit, dialect: &Dialect) -> Self {
        let first = match (&unit.files[..], unit.run) {
            ([first, _, ..], _) | ([first], Some(_)) => *first,
            ([], Some(run)) => run,
            ([] | [_], None) => return Self { unit: unit.clone(), pieces: Vec::new() },
        };
        let (program, _) = logoc_syntax::parse(sources, unit, dialect);
        let old_menu = program.menus.iter().find(|menu| menu.number == 1).map(|menu| menu.span);
        let (mut draft, mut run, line_end) =
            (Draft::default(), unit.run, sources[first].line_end());
        for &file in &unit.files {
            let text = sources[file].text();
            let (mut start, end) = (0, text.find(DOS_END_MARK).unwrap_or(text.len()));
            if let Some(replaced) = old_menu.filter(|menu| menu.file == file)
                && let Some(run) = run.take()
            {
                draft.copy(file, 0..replaced.start(), sources);
                draft.add_menu(run, line_end, sources);
                start = replaced.end();
            }
            draft.copy(file, start..end, sources);
            if !draft.text.ends_with(['\n', '\r']) {
                draft.text += line_end;
            }
        }
        if let Some(run) = run {
            draft.add_menu(run, line_end, sources);
            draft.text += line_end;
        }
        let file = sources.add(sources[first].name().to_owned(), draft.text);
        Self { unit: Unit { files: vec![file], run: None, ..unit.clone() }, pieces: draft.pieces }
    }

    /// Where `span` was before the files were joined.
    pub fn original(&self, span: Span) -> Span {
        if self.pieces.is_empty() || span.file != self.unit.files[0] {
            return span;
        }
        let index = self.pieces.partition_point(|&(start, _)| start <= span.start());
        let (start, piece) = self.pieces[index.saturating_sub(1)];
        let moved = |offset: usize| (piece.start() + offset.saturating_sub(start)).min(piece.end());
        Span::new(piece.file, moved(span.start())..moved(span.end()))
    }

    /// `diagnostic` at its original places.
    pub fn restore(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        for label in &mut diagnostic.labels {
            label.span = self.original(label.span);
        }
        Diagnostic { fix: None, ..diagnostic }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_leads_back_to_its_own_file() {
        let mut sources = Sources::default();
        let files = [("a", "menu 1 [on]\nto go beep end"), ("b", "to halt off end\u{1a}junk")];
        let files = files.map(|(name, text)| sources.add(name, text)).to_vec();
        let run = Some(sources.add("--run", "go halt ; both"));
        let unit = Unit { files, run, ..Unit::default() };
        let joined = Standalone::of(&mut sources, &unit, logoc_dialects::default_dialect());
        let file = joined.unit.files[0];
        let text = sources[file].text();
        assert_eq!(text, "menu 1 [go halt ; both\n]\nto go beep end\nto halt off end\n");
        for (word, name) in [("both", "--run"), ("beep", "a"), ("off", "b")] {
            let start = text.find(word).unwrap();
            let original = joined.original(Span::new(file, start..start + word.len()));
            assert_eq!((sources.text(original), sources[original.file].name()), (word, name));
        }
    }
}
