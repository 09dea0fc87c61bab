//! Cuts text into tokens and comments. Any text at all can be cut.

use chumsky::prelude::*;
use logoc_diagnostics::encoding::DOS_END_MARK;
use logoc_diagnostics::{FileId, Span};

use crate::spelling::{self, is_invisible, plain_char};
use crate::{Bracket, Keyword, Token, TokenKind};

/// A file's tokens and comments, each in order.
#[derive(Debug, Default)]
pub struct Lexed {
    /// The words and brackets.
    pub tokens: Vec<Token>,
    /// Each from its `;` to the end of its line.
    pub comments: Vec<Span>,
}

#[derive(Clone)]
enum Piece {
    LineEnd,
    Comment,
    Token(TokenKind),
}

/// Cuts the `text` of `file`.
pub fn lex(text: &str, file: FileId) -> Lexed {
    let text = text.split(DOS_END_MARK).next().unwrap_or_default();
    let pieces = pieces().parse(text).into_output().expect("every character fits some piece");
    let mut lexed = Lexed::default();
    let mut starts_line = true;
    for (piece, span) in pieces {
        let span = Span::new(file, span.into_range());
        match piece {
            Piece::LineEnd => starts_line = true,
            Piece::Comment => lexed.comments.push(span),
            Piece::Token(kind) => {
                lexed.tokens.push(Token { kind, span, starts_line, list_length: None });
                starts_line = false;
            }
        }
    }
    measure_lists(&mut lexed.tokens);
    lexed
}

fn pieces<'a>() -> impl Parser<'a, &'a str, Vec<(Piece, SimpleSpan)>> {
    let is_line_end = |character: char| matches!(character, '\r' | '\n');
    let is_space = |character: char| character.is_whitespace() || character == '\0';
    let ends_word = move |character: char| {
        is_space(character) || matches!(character, '[' | ']' | '(' | ')' | ';')
    };
    let run = |ends: fn(char) -> bool| any().filter(move |&character| !ends(character)).repeated();

    let gap = any()
        .filter(move |&next| (is_space(next) || is_invisible(next)) && !is_line_end(next))
        .repeated();
    let line_end = any().filter(move |&next| is_line_end(next)).to(Piece::LineEnd);
    let comment = just(';').then(run(is_line_end)).to(Piece::Comment);
    let bracket = select! {
        '[' => TokenKind::Open(Bracket::Square),
        ']' => TokenKind::Close(Bracket::Square),
        '(' => TokenKind::Open(Bracket::Round),
        ')' => TokenKind::Close(Bracket::Round),
        '{' => TokenKind::Open(Bracket::Curly),
        '}' => TokenKind::Close(Bracket::Curly),
    };
    let quoted = any()
        .filter(|&first| plain_char(first) == '"')
        .ignore_then(any().filter(move |&next| !ends_word(next)).repeated().to_slice())
        .map(|text| TokenKind::Quoted(spelling::plain(text).into_owned()));
    let word = any()
        .filter(move |&next| !ends_word(next) && !matches!(next, '{' | '}'))
        .repeated()
        .at_least(1)
        .to_slice()
        .map(classify);

    let piece = choice((choice((quoted, word, bracket)).map(Piece::Token), line_end, comment));
    gap.ignore_then(
        piece.map_with(|piece, extra| (piece, extra.span())).then_ignore(gap).repeated().collect(),
    )
}

fn classify(text: &str) -> TokenKind {
    let key = spelling::key(text);
    match (spelling::number(&key), key.strip_prefix(':')) {
        (Some(number), _) => TokenKind::Number(number),
        (None, Some(name)) if !name.is_empty() && name != "=" => TokenKind::Variable(name.into()),
        (None, _) => TokenKind::Word(key),
    }
}

/// Pairs the square brackets, so that a list of text can be stepped over whatever it holds.
fn measure_lists(tokens: &mut [Token]) {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        let is_alone =
            tokens[index].starts_line && tokens.get(index + 1).is_none_or(|next| next.starts_line);
        if tokens[index].opens_list() {
            open.push(index);
        } else if tokens[index].closes_list() {
            if let Some(opener) = open.pop() {
                tokens[opener].list_length = Some(index - opener + 1);
            }
        } else if is_alone && tokens[index].is_keyword(Keyword::End) {
            // A bracket left open must not swallow the procedures after it.
            open.clear();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_and_comments_end_words() {
        let file = logoc_diagnostics::Sources::default().add("", "");
        let Lexed { tokens, comments } = lex("If(:X)[\u{201c}Hi;c\r\u{200b}-5]\u{1a}junk", file);
        let kinds: Vec<_> =
            tokens.iter().filter(|token| !token.is_bracket()).map(|token| &token.kind).collect();
        let expected = [
            &TokenKind::Word("if".into()),
            &TokenKind::Variable("x".into()),
            &TokenKind::Quoted("Hi".into()),
            &TokenKind::Number(-5),
        ];
        assert_eq!(kinds, expected);
        assert_eq!(
            (tokens[4].list_length, tokens[6].starts_line, comments.len()),
            (Some(4), true, 1)
        );
    }
}
