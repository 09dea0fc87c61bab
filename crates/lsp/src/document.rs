//! An open file, what the compiler has made of it, and its positions as editors count them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use logoc_compiler::{Compilation, Footprint, Level, Part, compile};
use logoc_diagnostics::render::keep_shown;
use logoc_diagnostics::{FileId, SourceFile, Sources, Span};
use logoc_dialects::{Dialect, LIBRARIES};
use logoc_syntax::Unit;
use logoc_syntax::ast::Procedure;
use logoc_syntax::editing::{Occurrence, occurrences};
use lsp_types::{Position, Range, TextEdit};
use serde::Serialize;

use crate::target;
use crate::uri::Uri;

/// The protocol's `Location`, with a URI as the client wrote it.
#[derive(Serialize)]
pub(crate) struct Location<'a> {
    uri: &'a Uri,
    range: Range,
}

/// The protocol's `WorkspaceEdit`, likewise.
#[derive(Serialize)]
pub(crate) struct WorkspaceEdit<'a> {
    pub changes: BTreeMap<&'a Uri, Vec<TextEdit>>,
}

pub(crate) struct Document {
    pub uri: Uri,
    pub sources: Sources,
    pub file: FileId,
    pub dialect: Cow<'static, Dialect>,
    /// It has only the diagnostics that are shown.
    pub compilation: Compilation,
    /// In source order.
    pub occurrences: Vec<Occurrence>,
    /// The compiled procedures, in source order.
    parts: Vec<Part>,
    /// After each character that is not ASCII: the offset, and how many more bytes than UTF-16
    /// units lie before it.
    surplus: Vec<(usize, usize)>,
}

impl Document {
    pub fn new(uri: Uri, text: &str, default: Option<&'static Dialect>) -> Self {
        let mut sources = Sources::default();
        let file = sources.add(&uri.0, text);
        let named = target::of(&sources, file, &uri);
        let has_default_target = named.is_none() && default.is_none();
        let default = default.unwrap_or_else(logoc_dialects::default_dialect);
        let (dialect, target_error) = match named {
            Some(Ok(dialect)) => (dialect, None),
            Some(Err(error)) => (Cow::Borrowed(default), Some(error)),
            None => (Cow::Borrowed(default), None),
        };
        // An editor has no `--lib`, so every library counts.
        let libraries = LIBRARIES.iter().filter(|library| library.works_on(&dialect));
        let libraries = libraries.map(|library| sources.add(library.name, library.text)).collect();
        let unit = Unit { libraries, has_default_target, ..Unit::from(file) };
        let mut compilation = compile(&sources, &unit, &dialect, Level::Literal);
        if let Some(error) = target_error {
            // With the wrong dialect, the other messages would mislead.
            compilation.diagnostics = vec![error];
        }
        keep_shown(&mut compilation.diagnostics);
        compilation.diagnostics.shrink_to_fit();
        let occurrences = occurrences(&compilation.ast, &dialect, file);
        let mut parts = compilation
            .footprint
            .iter()
            .flat_map(Footprint::procedures)
            .cloned()
            .collect::<Vec<_>>();
        parts.sort_by_key(|part| part.span);
        let surplus = surplus_bytes(text);
        Self { uri, sources, file, dialect, compilation, occurrences, parts, surplus }
    }

    pub fn source(&self) -> &SourceFile {
        &self.sources[self.file]
    }

    /// How many UTF-16 units lie before the byte at `offset`.
    fn units_before(&self, offset: usize) -> usize {
        let known = self.surplus.partition_point(|&(end, _)| end <= offset);
        offset - self.surplus[..known].last().map_or(0, |&(_, surplus)| surplus)
    }

    pub fn position(&self, offset: usize) -> Position {
        let column =
            self.units_before(offset) - self.units_before(self.source().line_start(offset));
        Position::new(self.source().line_at(offset) as u32 - 1, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn location(&self, span: Span) -> Location<'_> {
        Location { uri: &self.uri, range: self.range(span) }
    }

    pub fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit<'_> {
        WorkspaceEdit { changes: BTreeMap::from([(&self.uri, edits)]) }
    }

    /// The offset of `position`. One past the end of its line or of the file counts as that end.
    pub fn offset(&self, position: Position) -> usize {
        let line = self.source().line_range(position.line as usize + 1);
        let mut units = 0;
        let mut characters = self.source().text()[line.clone()].char_indices();
        let found = characters.find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        found.map_or(line.end, |(offset, _)| line.start + offset)
    }

    /// The name under the cursor, or just before it.
    pub fn occurrence_at(&self, position: Position) -> Option<&Occurrence> {
        let offset = self.offset(position);
        let before = self.occurrences.partition_point(|other| other.span.start() <= offset);
        self.occurrences[..before].last().filter(|last| offset <= last.span.end())
    }

    /// The procedures that this file defines and names.
    pub fn own_procedures(&self) -> impl Iterator<Item = &Procedure> {
        let all = self.compilation.ast.procedures.iter();
        all.filter(|procedure| procedure.header.file == self.file && !procedure.name.key.is_empty())
    }

    /// No edits if it is formatted already, and nothing if it has syntax errors.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let old = self.source().text();
        let new = logoc_syntax::format(&self.sources, self.file, &self.dialect).ok()?;
        if new == old {
            return Some(Vec::new());
        }
        Some(vec![TextEdit::new(self.range(Span::new(self.file, 0..old.len())), new)])
    }

    /// The bytes of `procedure`, with the parts that its long blocks are split into, if the program
    /// is whole enough to say.
    pub fn bytes_of(&self, procedure: &Procedure) -> Option<usize> {
        let whole = procedure.header.to(procedure.end);
        let first = self.parts.partition_point(|part| part.span < whole.before());
        let inside = self.parts[first..].iter().take_while(|part| whole.contains(part.span));
        inside.map(|part| part.bytes).reduce(|sum, bytes| sum + bytes)
    }
}

/// The table for [`Document::surplus`].
fn surplus_bytes(text: &str) -> Vec<(usize, usize)> {
    let (mut table, mut surplus) = (Vec::new(), 0);
    for (offset, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
        surplus += character.len_utf8() - character.len_utf16();
        table.push((offset + character.len_utf8(), surplus));
    }
    table
}

#[cfg(test)]
impl Document {
    /// An unsaved file that holds `text`.
    pub fn of(text: &str) -> Self {
        Self::new(Uri("untitled:1".into()), text, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units_after_any_line_end() {
        let document = Document::of("; ö\r; 𝒜ö x\r\nbeep");
        for (offset, line, column) in [(4, 0, 3), (7, 1, 2), (11, 1, 4), (14, 1, 6), (17, 2, 0)] {
            assert_eq!(document.position(offset), Position::new(line, column));
            assert_eq!(document.offset(Position::new(line, column)), offset);
        }
    }

    #[test]
    fn a_position_that_does_not_exist_counts_as_the_nearest_before_it() {
        let document = Document::of("; 𝒜\nbeep");
        let offsets = [(0, 3), (0, 99), (u32::MAX, u32::MAX)]
            .map(|(line, column)| document.offset(Position::new(line, column)));
        assert_eq!(offsets, [2, 6, 11]);
    }

    #[test]
    fn formatting_edits_only_a_file_that_needs_it_and_parses() {
        let edits = |text| Document::of(text).formatting().map(|edits| edits.len());
        assert_eq!(["wait   1", "wait 1\n", "loop ["].map(edits), [Some(1), Some(0), None]);
    }
}
