//! An open file, what the compiler has made of it, and its positions as editors count them.

use std::borrow::Cow;

use logoc_compiler::{Compilation, Level, Part, compile};
use logoc_diagnostics::{FileId, SourceFile, Sources, Span};
use logoc_dialects::{Dialect, LIBRARIES};
use logoc_syntax::Unit;
use logoc_syntax::ast::Procedure;
use lsp_types::{Position, Range, Uri};

use crate::names::{self, Occurrence};

pub(crate) struct Document {
    pub uri: Uri,
    pub sources: Sources,
    pub file: FileId,
    pub dialect: Cow<'static, Dialect>,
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
    pub fn new(uri: Uri, text: String, default: &'static Dialect) -> Self {
        let wide = text.char_indices().filter(|(_, character)| !character.is_ascii());
        let surplus = wide.scan(0, |surplus, (offset, character)| {
            *surplus += character.len_utf8() - character.len_utf16();
            Some((offset + character.len_utf8(), *surplus))
        });
        let (surplus, mut sources) = (surplus.collect(), Sources::default());
        let file = sources.add(uri.as_str(), text);
        let (dialect, trouble) = match crate::target::of(&sources, file, &uri) {
            Some(Ok(dialect)) => (dialect, None),
            other => (Cow::Borrowed(default), other.and_then(Result::err)),
        };
        // An editor has no `--lib`, so every library counts.
        let libraries = LIBRARIES.iter().filter(|library| library.works_on(&dialect));
        let libraries = libraries.map(|library| sources.add(library.name, library.text)).collect();
        let mut compilation =
            compile(&sources, &Unit { libraries, ..Unit::from(file) }, &dialect, Level::Literal);
        if let Some(trouble) = trouble {
            // With the wrong dialect, the other messages would mislead.
            compilation.diagnostics = vec![trouble];
        }
        let occurrences = names::occurrences(&compilation.ast, &dialect, file);
        let mut parts =
            compilation.footprint.as_ref().map(|it| it.procedures().to_vec()).unwrap_or_default();
        parts.sort_by_key(|part| part.span);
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
        let before = self.occurrences.partition_point(|it| it.span.start() <= offset);
        self.occurrences[..before].last().filter(|it| offset <= it.span.end())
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
