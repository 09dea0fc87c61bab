//! Semantic colouring. What a word is depends on the dialect, so an editor cannot know by itself.

use logoc_diagnostics::Span;
use logoc_dialects::Form;
use logoc_syntax::ast::{ExpressionKind, Meaning};
use logoc_syntax::spelling::KEYWORDS;
use logoc_syntax::{TokenKind, lex};
use lsp_types::{SemanticToken, SemanticTokenType as Type};

use crate::document::Document;
use crate::names::Symbol;

pub(crate) const LEGEND: [Type; 9] = [
    Type::KEYWORD,
    Type::FUNCTION,
    Type::MACRO,
    Type::OPERATOR,
    Type::VARIABLE,
    Type::PARAMETER,
    Type::NUMBER,
    Type::STRING,
    Type::COMMENT,
];

impl Document {
    pub fn semantic_tokens(&self) -> Vec<SemanticToken> {
        let (mut tokens, mut last) = (Vec::new(), lsp_types::Position::default());
        for (span, kind) in self.coloured_spans() {
            // A token may not run over a line end.
            for line in self.source().line_at(span.start())..=self.source().line_at(span.end()) {
                let line = self.source().line_range(line);
                let [start, end] = [span.start().max(line.start), span.end().min(line.end)]
                    .map(|it| self.position(it));
                if start < end {
                    tokens.push(SemanticToken {
                        delta_line: start.line - last.line,
                        delta_start: start.character
                            - if start.line == last.line { last.character } else { 0 },
                        length: end.character - start.character,
                        token_type: LEGEND.iter().position(|known| *known == kind).unwrap_or(0)
                            as u32,
                        token_modifiers_bitset: 0,
                    });
                    last = start;
                }
            }
        }
        tokens
    }

    /// In order, and not overlapping.
    fn coloured_spans(&self) -> Vec<(Span, Type)> {
        let (ast, lexed) = (&self.compilation.ast, lex(self.source().text(), self.file));
        let mut spans: Vec<_> = ast
            .prose
            .iter()
            .map(|it| it.span)
            .chain(lexed.comments)
            .map(|span| (span, Type::COMMENT))
            .collect();
        for body in ast.bodies() {
            body.walk(&mut |it| {
                let is_text =
                    matches!(it.kind, ExpressionKind::Text(_)) && it.span.file == self.file;
                spans.extend(is_text.then_some((it.span, Type::STRING)));
            });
        }
        spans.extend(self.occurrences.iter().map(|it| (it.span, self.kind_of(&it.symbol))));
        spans.extend(lexed.tokens.into_iter().filter_map(|token| {
            let kind = match &token.kind {
                TokenKind::Number(_) => Type::NUMBER,
                TokenKind::Quoted(_) => Type::STRING,
                TokenKind::Variable(_) => Type::PARAMETER,
                TokenKind::Word(word) if KEYWORDS.contains(&word.as_str()) || word == "menu" => {
                    Type::KEYWORD
                }
                _ => return None,
            };
            Some((token.span, kind))
        }));
        // The sort is stable, so what was found first wins.
        spans.sort_by_key(|(span, _)| span.start());
        spans.dedup_by(|later, earlier| later.0.start() < earlier.0.end());
        spans
    }

    fn kind_of(&self, symbol: &Symbol) -> Type {
        match *symbol {
            Symbol::Variable(..) => Type::PARAMETER,
            Symbol::Word(Meaning::Procedure(_)) => Type::FUNCTION,
            Symbol::Word(Meaning::Global(_) | Meaning::SetGlobal(_) | Meaning::Array(_)) => {
                Type::VARIABLE
            }
            Symbol::Word(Meaning::Note(_)) => Type::NUMBER,
            Symbol::Word(Meaning::Primitive(word)) => {
                let word = &self.dialect[word];
                let steers = word.operation().is_some_and(|it| {
                    it.never_continues()
                        || it.operands().iter().any(|&it| it != logoc_dialects::Operand::Value)
                });
                match word.form {
                    Form::Infix => Type::OPERATOR,
                    _ if steers => Type::KEYWORD,
                    _ => Type::MACRO,
                }
            }
        }
    }
}
