//! What an editor shows about a program: hover help, completions, the outline and sizes.

use logoc_diagnostics::Span;
use logoc_diagnostics::text::count;
use logoc_syntax::ast::{Meaning, Procedure};
use lsp_types::{
    CompletionItem, CompletionItemKind as ItemKind, DocumentSymbol, Documentation, Hover,
    HoverContents, InlayHint, InlayHintLabel, MarkupContent, MarkupKind, Position, SymbolKind,
};

use crate::document::Document;
use crate::names::Symbol;

impl Document {
    /// How a word is used, and what it does.
    fn explain(&self, meaning: Meaning) -> (String, String) {
        let (ast, text) = (&self.compilation.ast, |span| self.sources.text(span));
        match meaning {
            Meaning::Primitive(word) => {
                (self.dialect[word].usage(), self.dialect[word].help.clone())
            }
            Meaning::Procedure(id) => {
                let procedure = &ast.procedures[id.0];
                let library = procedure.is_from_library.then(|| {
                    format!("It needs `--lib {}`.", self.sources[procedure.header.file].name())
                });
                let size = self.size_of(procedure).map(|size| format!("It takes {size}."));
                let sentences: Vec<_> = self
                    .comment_above(procedure.header)
                    .into_iter()
                    .chain(library)
                    .chain(size)
                    .collect();
                (text(procedure.header).to_owned(), sentences.join("\n\n"))
            }
            Meaning::Global(id) | Meaning::SetGlobal(id) => {
                let name = text(ast.globals[id.0].span);
                (
                    format!("global [{name}]"),
                    format!("`{name}` reads it, and `set{name} value` changes it."),
                )
            }
            Meaning::Array(id) => {
                let array = &ast.arrays[id.0];
                (
                    format!("array [{} {}]", text(array.name.span), array.length),
                    "Its first element has index 0.".to_owned(),
                )
            }
            Meaning::Note(pitch) => {
                (pitch.to_string(), "The name of a pitch, for `note`.".to_owned())
            }
        }
    }

    /// The comment lines straight above `span`, as one paragraph.
    fn comment_above(&self, span: Span) -> Option<String> {
        let source = &self.sources[span.file];
        let lines = (1..source.line_at(span.start()))
            .rev()
            .map_while(|line| source.line(line).trim().strip_prefix(';'));
        let mut lines: Vec<_> =
            lines.map(str::trim).filter(|line| !line.starts_with("target:")).collect();
        lines.reverse();
        let escape = |it: char| "\\*_[]<>#!&".contains(it).then_some('\\').into_iter().chain([it]);
        (!lines.is_empty()).then(|| lines.join(" ").chars().flat_map(escape).collect())
    }

    fn size_of(&self, procedure: &Procedure) -> Option<String> {
        self.bytes_of(procedure).map(|bytes| count(bytes, "byte"))
    }

    pub fn hover(&self, position: Position) -> Option<Hover> {
        let occurrence = self.occurrence_at(position)?;
        let (usage, help) = match &occurrence.symbol {
            Symbol::Word(meaning) => self.explain(*meaning),
            Symbol::Variable(_, name) => {
                (format!(":{name}"), "An input or a local variable of this procedure.".to_owned())
            }
        };
        let contents = HoverContents::Markup(markdown(format!(
            "```logo\n{}\n```\n{help}",
            usage.replace('`', "'")
        )));
        Some(Hover { contents, range: Some(self.range(occurrence.span)) })
    }

    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let (ast, offset) = (&self.compilation.ast, self.offset(position));
        let start = self.source().text()[..offset]
            .trim_end_matches(|it: char| !it.is_whitespace() && !"[]();".contains(it))
            .len();
        let range = self.range(Span::new(self.file, start..offset));
        // Editors end a word at `-` or `:`, so each item says what it replaces.
        let item = |label: String, kind| CompletionItem {
            text_edit: Some(lsp_types::TextEdit::new(range, label.clone()).into()),
            label,
            kind: Some(kind),
            ..CompletionItem::default()
        };
        let words = ast.scope.spellings(&self.sources).into_iter().map(|(word, meaning)| {
            let kind = match meaning {
                Meaning::Primitive(_) | Meaning::Procedure(_) => ItemKind::FUNCTION,
                Meaning::Global(_) | Meaning::SetGlobal(_) | Meaning::Array(_) => {
                    ItemKind::VARIABLE
                }
                Meaning::Note(_) => ItemKind::CONSTANT,
            };
            let (usage, help) = self.explain(meaning);
            CompletionItem {
                detail: Some(usage),
                documentation: Some(Documentation::MarkupContent(markdown(help))),
                ..item(word, kind)
            }
        });
        let own = ast
            .procedures
            .iter()
            .rfind(|it| it.header.file == self.file && it.header.start() <= offset);
        let variables = self.occurrences.iter().filter_map(|it| match &it.symbol {
            Symbol::Variable(body, _) if it.is_definition && *body == own?.body.span => Some(item(
                format!(":{}", self.sources.text(it.span).trim_start_matches(':')),
                ItemKind::VARIABLE,
            )),
            _ => None,
        });
        let keywords = ["to", "end", "global", "array", "menu"]
            .map(|word| item(word.to_owned(), ItemKind::KEYWORD));
        variables.chain(words).chain(keywords).collect()
    }

    fn own_procedures(&self) -> impl Iterator<Item = &Procedure> {
        self.compilation
            .ast
            .procedures
            .iter()
            .filter(|it| it.header.file == self.file && !it.name.key.is_empty())
    }

    pub fn outline(&self) -> Vec<DocumentSymbol> {
        let ast = &self.compilation.ast;
        #[expect(deprecated, reason = "the field has to be given, though it is not used")]
        let symbol = |name: Span, whole: Span, kind, detail| DocumentSymbol {
            name: self.sources.text(name).to_owned(),
            detail,
            kind,
            tags: None,
            deprecated: None,
            range: self.range(whole.to(name)),
            selection_range: self.range(name),
            children: None,
        };
        let globals =
            ast.globals.iter().map(|it| symbol(it.span, it.span, SymbolKind::VARIABLE, None));
        let arrays = ast.arrays.iter().map(|it| {
            symbol(it.name.span, it.name.span, SymbolKind::ARRAY, Some(count(it.length, "element")))
        });
        let procedures = self
            .own_procedures()
            .map(|it| symbol(it.name.span, it.span(), SymbolKind::FUNCTION, self.size_of(it)));
        let menus = ast.menus.iter().map(|it| {
            symbol(it.span.before().to(it.number_span), it.span, SymbolKind::EVENT, None)
        });
        let mut symbols: Vec<_> = globals.chain(arrays).chain(procedures).chain(menus).collect();
        symbols.sort_by_key(|symbol| symbol.range.start);
        symbols
    }

    /// Each procedure's bytes, after its header.
    pub fn sizes(&self) -> Vec<InlayHint> {
        let hint = |procedure: &Procedure| {
            Some(InlayHint {
                position: self.position(procedure.header.end()),
                label: InlayHintLabel::String(self.size_of(procedure)?),
                kind: None,
                text_edits: None,
                tooltip: None,
                padding_left: Some(true),
                padding_right: None,
                data: None,
            })
        };
        self.own_procedures().filter_map(hint).collect()
    }
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}
