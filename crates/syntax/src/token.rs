//! Tokens.

use logoc_diagnostics::Span;

use crate::Keyword;

/// A kind of bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `[ ]`
    Square,
    /// `( )`
    Round,
    /// `{ }`, which Logo does not use but beginners do.
    Curly,
}

impl Bracket {
    /// The opening and the closing character.
    pub fn characters(self) -> (char, char) {
        match self {
            Self::Square => ('[', ']'),
            Self::Round => ('(', ')'),
            Self::Curly => ('{', '}'),
        }
    }
}

/// What a token is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An opening bracket.
    Open(Bracket),
    /// A closing bracket.
    Close(Bracket),
    /// A number that fits in 16 bits.
    Number(i16),
    /// `:name`, as the name's [key](crate::spelling::key).
    Variable(String),
    /// `"word`, in its own letter case and without the mark.
    Quoted(String),
    /// Anything else, as its [key](crate::spelling::key).
    Word(String),
}

/// A word or a bracket.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub span: Span,
    /// Whether it is the first token on its line.
    pub starts_line: bool,
    /// For a `[` that is closed: how many tokens it takes up to and including the `]`.
    pub(crate) list_length: Option<usize>,
}

impl Token {
    /// Its key, if it is a word.
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// Whether it is the word `key`.
    pub fn is(&self, key: &str) -> bool {
        self.word() == Some(key)
    }

    /// The key of its name, if it is a variable.
    pub fn variable(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// The keyword that it is, if it is one.
    pub fn keyword(&self) -> Option<Keyword> {
        Keyword::of(self.word()?)
    }

    /// Whether it is `keyword`.
    pub fn is_keyword(&self, keyword: Keyword) -> bool {
        self.is(keyword.name())
    }

    /// Whether `next` follows it with no space between.
    pub fn touches(&self, next: &Self) -> bool {
        self.span.after() == next.span.before()
    }

    /// Whether it is a bracket of any kind.
    pub fn is_bracket(&self) -> bool {
        matches!(self.kind, TokenKind::Open(_) | TokenKind::Close(_))
    }

    /// Whether it is `[`.
    pub fn opens_list(&self) -> bool {
        self.kind == TokenKind::Open(Bracket::Square)
    }

    /// Whether it is `]`.
    pub fn closes_list(&self) -> bool {
        self.kind == TokenKind::Close(Bracket::Square)
    }
}

/// The span of all of `tokens`, if there are any.
pub(crate) fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}

/// The leading `tokens`, up to the first that starts a line.
pub(crate) fn rest_of_line(tokens: &[Token]) -> &[Token] {
    &tokens[..tokens.iter().take_while(|token| !token.starts_line).count()]
}

/// If `tokens` start with `(`: those up to and including its `)`.
pub(crate) fn parenthesised(tokens: &[Token]) -> Option<&[Token]> {
    if tokens.first()?.kind != TokenKind::Open(Bracket::Round) {
        return None;
    }
    let mut depth = 0;
    let closer = tokens.iter().position(|token| {
        match token.kind {
            TokenKind::Open(Bracket::Round) => depth += 1,
            TokenKind::Close(Bracket::Round) => depth -= 1,
            _ => {}
        }
        depth == 0
    })?;
    Some(&tokens[..=closer])
}
