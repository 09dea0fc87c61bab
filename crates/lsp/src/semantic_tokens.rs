//! Semantic colouring. What a word is depends on the dialect, so an editor cannot know by itself.

use logoc_diagnostics::Span;
use logoc_dialects::{Form, Operand};
use logoc_syntax::ast::{ExpressionKind, Meaning};
use logoc_syntax::spelling::KEYWORDS;
use logoc_syntax::{TokenKind, lex};
use lsp_types::{Position, Range, SemanticToken, SemanticTokenType as Type};

use crate::document::Document;
use crate::occurrences::Symbol;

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
        let (mut tokens, mut previous) = (Vec::new(), Position::default());
        for (span, kind) in self.coloured_spans() {
            let token_type = LEGEND.iter().position(|known| *known == kind).unwrap_or(0) as u32;
            for Range { start, end } in self.lines_of(span) {
                let origin = if start.line == previous.line { previous.character } else { 0 };
                tokens.push(SemanticToken {
                    delta_line: start.line - previous.line,
                    delta_start: start.character - origin,
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                previous = start;
            }
        }
        tokens
    }

    /// The part of `span` on each of its lines, because a token may not run over a line end.
    fn lines_of(&self, span: Span) -> impl Iterator<Item = Range> {
        let source = self.source();
        (source.line_at(span.start())..=source.line_at(span.end()))
            .map(|line| source.line_range(line))
            .map(move |line| span.start().max(line.start)..span.end().min(line.end))
            .filter(|part| !part.is_empty())
            .map(|part| self.range(Span::new(self.file, part)))
    }

    /// In order, and not overlapping.
    fn coloured_spans(&self) -> Vec<(Span, Type)> {
        let (ast, lexed) = (&self.compilation.ast, lex(self.source().text(), self.file));
        let comments = ast.prose.iter().map(|prose| prose.span).chain(lexed.comments);
        let mut spans: Vec<_> = comments.map(|span| (span, Type::COMMENT)).collect();
        for body in ast.bodies() {
            body.walk(&mut |expression| {
                if matches!(expression.kind, ExpressionKind::Text(_))
                    && expression.span.file == self.file
                {
                    spans.push((expression.span, Type::STRING));
                }
            });
        }
        spans.extend(self.occurrences.iter().map(|name| (name.span, self.kind_of(&name.symbol))));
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
                let is_control_flow = word.operation().is_some_and(|operation| {
                    operation.never_continues()
                        || operation.operands().iter().any(|&operand| operand != Operand::Value)
                });
                match word.form {
                    Form::Infix => Type::OPERATOR,
                    _ if is_control_flow => Type::KEYWORD,
                    _ => Type::MACRO,
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printed_text_is_a_string_on_each_of_its_lines() {
        let tokens = Document::of("; target: handylogo\nprint [to 5\n\n now]").semantic_tokens();
        let describe = |token: &SemanticToken| {
            let kind = LEGEND[token.token_type as usize].clone();
            (token.delta_line, token.delta_start, token.length, kind)
        };
        assert_eq!(
            tokens.iter().skip(1).map(describe).collect::<Vec<_>>(),
            [(1, 0, 5, Type::MACRO), (0, 6, 5, Type::STRING), (2, 0, 5, Type::STRING)]
        );
    }
}
