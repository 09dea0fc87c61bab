//! Edits that mend a diagnostic, and applying them.

use crate::text::{mask, quote};
use crate::{Sources, Span};

/// Replaces the text under a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes. An empty span inserts.
    pub span: Span,
    /// What comes in its place.
    pub replacement: String,
}

/// Edits in one file that belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The edits, which do not overlap.
    pub edits: Vec<Edit>,
    /// Whether nothing else can have been meant. Only then does `check --fix` apply it.
    pub is_certain: bool,
}

impl Fix {
    /// A fix that is safe to apply unseen.
    pub fn certain(span: Span, replacement: impl Into<String>) -> Self {
        Self { is_certain: true, ..Self::likely(span, replacement) }
    }

    /// A fix that an editor offers, for the author to judge.
    pub fn likely(span: Span, replacement: impl Into<String>) -> Self {
        Self { edits: Vec::new(), is_certain: false }.and(span, replacement)
    }

    /// Adds another edit.
    #[must_use]
    pub fn and(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.edits.push(Edit { span, replacement: replacement.into() });
        self
    }

    /// What an editor calls it, as the cure of the diagnostic with this `message`.
    pub fn title(&self, message: &str, sources: &Sources) -> String {
        let [edit] = &self.edits[..] else { return format!("Fix: {}", mask(message)) };
        match (sources.text(edit.span).trim(), edit.replacement.trim()) {
            ("", "") => "Fix the spacing".to_owned(),
            (old, "") => format!("Remove {}", quote(old)),
            ("", new) => format!("Insert {}", quote(new)),
            (_, new) => format!("Change to {}", quote(new)),
        }
    }

    /// Those of `fixes`, all in one file, that can be applied together. Half a fix is no fix, so
    /// one that touches an earlier one is left out whole.
    pub fn apart<'a>(fixes: impl Iterator<Item = &'a Self>) -> Vec<&'a Self> {
        let mut ends_by_start = std::collections::BTreeMap::new();
        let is_apart = |fix: &&Self| {
            let is_free = fix.edits.iter().all(|Edit { span, .. }| {
                ends_by_start
                    .range(..=span.end())
                    .next_back()
                    .is_none_or(|(_, &end)| end < span.start())
            });
            if is_free {
                ends_by_start.extend(fix.edits.iter().map(|it| (it.span.start(), it.span.end())));
            }
            is_free
        };
        fixes.filter(is_apart).collect()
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
