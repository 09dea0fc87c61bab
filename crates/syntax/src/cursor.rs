//! One token of a body, with a view of its neighbours.

use crate::Token;
use crate::token::rest_of_line;

/// The most tokens that a rule looks ahead, so that a long line costs no more than short ones.
const LOOKAHEAD: usize = 40;

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub tokens: &'a [Token],
    pub index: usize,
}

impl<'a> Cursor<'a> {
    pub fn token(self) -> &'a Token {
        &self.tokens[self.index]
    }

    /// The token and all that follow it.
    pub fn rest(self) -> &'a [Token] {
        &self.tokens[self.index..]
    }

    /// The place of the token before, if that is on the same line.
    pub fn back(self) -> Option<Self> {
        let index = self.index.checked_sub(1).filter(|_| !self.token().starts_line)?;
        Some(Self { index, ..self })
    }

    /// The token before, if it is on the same line.
    pub fn previous(self) -> Option<&'a Token> {
        self.back().map(Self::token)
    }

    /// The token after, if it is on the same line.
    pub fn next(self) -> Option<&'a Token> {
        self.tokens.get(self.index + 1).filter(|next| !next.starts_line)
    }

    /// The tokens after it on its line, as far as rules look.
    pub fn ahead(self) -> &'a [Token] {
        let later = &self.rest()[1..];
        rest_of_line(&later[..later.len().min(LOOKAHEAD)])
    }

    /// The tokens ahead, up to the first that passes `is_end`.
    pub fn ahead_until(self, is_end: impl Fn(&Token) -> bool) -> &'a [Token] {
        let ahead = self.ahead();
        &ahead[..ahead.iter().position(is_end).unwrap_or(ahead.len())]
    }
}
