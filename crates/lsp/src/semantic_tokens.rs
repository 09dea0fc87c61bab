//! Semantic colouring, in the protocol's encoding.

use logoc_diagnostics::Span;
use logoc_syntax::editing::{Highlight, highlights};
use lsp_types::{Position, Range, SemanticToken, SemanticTokenType as Type};

use crate::document::Document;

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
        let ast = &self.compilation.ast;
        for (span, highlight) in highlights(ast, &self.dialect, &self.sources, self.file) {
            let kind = token_type(highlight);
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
}

fn token_type(highlight: Highlight) -> Type {
    match highlight {
        Highlight::Keyword => Type::KEYWORD,
        Highlight::Procedure => Type::FUNCTION,
        Highlight::Primitive => Type::MACRO,
        Highlight::Operator => Type::OPERATOR,
        Highlight::Global => Type::VARIABLE,
        Highlight::Variable => Type::PARAMETER,
        Highlight::Number => Type::NUMBER,
        Highlight::Text => Type::STRING,
        Highlight::Comment => Type::COMMENT,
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
