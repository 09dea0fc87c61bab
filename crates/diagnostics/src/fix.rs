//! Edits that fix a diagnostic, and applying them.

use std::collections::BTreeMap;

use crate::text::{mask, quote};
use crate::{FileId, Sources, Span};

/// Replaces the text under a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes. An empty span inserts.
    pub span: Span,
    /// What comes in its place.
    pub replacement: String,
}

/// How far a fix can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Applicability {
    /// Something else may have been meant, so the author has to judge it.
    Likely,
    /// No other reading is plausible, but the result has not been checked.
    Unambiguous,
    /// It is unambiguous, and the compiler has tried it and found no error left in its statement.
    Certain,
}

/// Edits in one file that belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The edits, which do not overlap.
    pub edits: Vec<Edit>,
    /// How far it can be trusted.
    pub applicability: Applicability,
}

impl Fix {
    /// A fix that an editor offers, for the author to judge.
    pub fn likely(span: Span, replacement: impl Into<String>) -> Self {
        Self { edits: Vec::new(), applicability: Applicability::Likely }.and(span, replacement)
    }

    /// A fix for text that has no other plausible reading.
    pub fn unambiguous(span: Span, replacement: impl Into<String>) -> Self {
        Self::likely(span, replacement).unambiguous_if(true)
    }

    /// Makes it unambiguous if `has_one_reading`, and else only likely.
    #[must_use]
    pub fn unambiguous_if(self, has_one_reading: bool) -> Self {
        let applicability =
            if has_one_reading { Applicability::Unambiguous } else { Applicability::Likely };
        Self { applicability, ..self }
    }

    /// Adds another edit.
    #[must_use]
    pub fn and(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.edits.push(Edit { span, replacement: replacement.into() });
        self
    }

    /// What an editor calls it, as the fix for the diagnostic with this `message`.
    pub fn title(&self, message: &str, sources: &Sources) -> String {
        let mut edits: Vec<_> = self.edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let whole = edits.iter().fold(edits[0].span, |whole, edit| whole.to(edit.span));
        let (mut new, mut done) = (String::new(), whole.start());
        for Edit { span, replacement } in &edits {
            new += sources.text(Span::new(span.file, done..span.start().max(done)));
            new += replacement;
            done = span.end();
        }
        if edits.len() > 1 && new.contains(['\n', '\r']) {
            return format!("Fix: {}", mask(message));
        }
        match (sources.text(whole).trim(), new.trim()) {
            ("", "") => "Fix the spacing".to_owned(),
            (old, "") => format!("Remove {}", quote(old)),
            ("", new) => format!("Insert {}", quote(new)),
            (_, new) => format!("Change to {}", quote(new)),
        }
    }

    /// Whether `check --fix` applies it.
    pub fn is_certain(&self) -> bool {
        self.applicability == Applicability::Certain
    }

    /// The file that it changes.
    pub fn file(&self) -> FileId {
        self.edits[0].span.file
    }
}

/// Applies `edits` to `text`. An edit that overlaps an earlier one is left out.
pub fn apply_edits<'a>(text: &str, edits: impl IntoIterator<Item = &'a Edit>) -> String {
    let mut edits: Vec<_> = edits.into_iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        if edit.span.start() >= done {
            result.push_str(&text[done..edit.span.start()]);
            result.push_str(&edit.replacement);
            done = edit.span.end();
        }
    }
    result + &text[done..]
}

/// Fixes that can be applied together, because none touches another.
#[derive(Debug, Default)]
pub struct Patch {
    edits: BTreeMap<Span, Edit>,
}

impl Patch {
    /// Adds `fix`, and says so. One that touches an earlier one is left out whole.
    pub fn add(&mut self, fix: &Fix) -> bool {
        let is_free = !fix.edits.iter().any(|edit| self.touches(edit.span));
        if is_free {
            self.edits.extend(fix.edits.iter().map(|edit| (edit.span, edit.clone())));
        }
        is_free
    }

    fn touches(&self, span: Span) -> bool {
        let last_that_could = Span::new(span.file, span.end()..usize::MAX);
        let nearest = self.edits.range(..=last_that_could).next_back();
        nearest.is_some_and(|(other, _)| other.file == span.file && other.end() >= span.start())
    }

    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty()
    }

    /// The `text` of `file` with its edits made.
    pub fn apply(&self, file: FileId, text: &str) -> String {
        apply_edits(text, self.edits.values().filter(|edit| edit.span.file == file))
    }

    /// Moves each of `spans` to where its text is afterwards. One that touches an edit grows to
    /// take in the replacement.
    pub fn relocate<'a>(&self, spans: impl IntoIterator<Item = &'a mut Span>) {
        let mut moves: Vec<(Span, Span)> = Vec::with_capacity(self.edits.len());
        for (&old, Edit { replacement, .. }) in &self.edits {
            let start = shifted(old.before(), moves.last());
            moves.push((old, Span::new(old.file, start..start + replacement.len())));
        }
        for span in spans {
            let (start, end) = (span.before(), span.after());
            let first = moves.partition_point(|(old, _)| old.after() < start);
            let last = moves.partition_point(|(old, _)| old.before() <= end);
            let new_start = match moves.get(first) {
                Some((old, new)) if old.contains(start) => new.start(),
                _ => shifted(start, moves[..first].last()),
            };
            *span = Span::new(span.file, new_start..shifted(end, moves[..last].last()));
        }
    }
}

/// The new offset of `place`, given the old and the new span of the last edit before it.
fn shifted(place: Span, last_edit: Option<&(Span, Span)>) -> usize {
    match last_edit {
        Some((old, new)) if old.file == place.file => {
            new.end() + place.start().saturating_sub(old.end())
        }
        _ => place.start(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sources;

    fn two_files() -> [FileId; 2] {
        let mut sources = Sources::default();
        [sources.add("", ""), sources.add("", "")]
    }

    #[test]
    fn a_fix_that_touches_another_is_left_out_whole() {
        let [file, other] = two_files();
        let at = |range| Span::new(file, range);
        let mut patch = Patch::default();
        assert!(patch.add(&Fix::likely(at(2..4), "X")));
        assert!(!patch.add(&Fix::likely(at(0..1), "Y").and(at(4..4), "Z")));
        assert!(!patch.add(&Fix::likely(at(1..2), "Y")));
        assert!(patch.add(&Fix::likely(at(5..6), "")));
        assert!(patch.add(&Fix::likely(Span::new(other, 2..4), "W")));
        assert_eq!(patch.apply(file, "abcdefg"), "abXeg");
    }

    #[test]
    fn spans_follow_their_text() {
        let [file, other] = two_files();
        let at = |range| Span::new(file, range);
        let mut patch = Patch::default();
        patch.add(&Fix::likely(at(5..8), "3 + 4").and(at(14..14), "["));
        let mut spans = [at(0..4), at(5..8), at(6..7), at(9..13), at(14..14)];
        patch.relocate(&mut spans);
        let text = patch.apply(file, "wait 3+4 loop on");
        assert_eq!(spans.map(|span| &text[span.range()]), ["wait", "3 + 4", "3 + 4", "loop", "["]);

        let mut elsewhere = [Span::new(other, 9..13)];
        patch.relocate(&mut elsewhere);
        assert_eq!(elsewhere[0].range(), 9..13);
    }
}
