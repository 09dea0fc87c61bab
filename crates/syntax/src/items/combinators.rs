//! The small parsers that the grammars of items share.

use chumsky::prelude::*;

use crate::{Keyword, Token};

pub(super) type Tokens<'a> = &'a [Token];

/// One token that passes `test`.
pub(super) fn token<'a>(
    test: impl Fn(&Token) -> bool + Copy,
) -> impl Parser<'a, Tokens<'a>, &'a Token> + Copy {
    any_ref().filter(move |token: &&Token| test(token))
}

pub(super) fn keyword<'a>(keyword: Keyword) -> impl Parser<'a, Tokens<'a>, &'a Token> + Copy {
    token(move |token| token.is_keyword(keyword))
}

/// All the tokens that are left.
pub(super) fn remainder<'a>() -> impl Parser<'a, Tokens<'a>, Tokens<'a>> + Copy {
    any_ref().repeated().to_slice()
}

/// Everything from a `[` to its `]`.
pub(super) fn closed_list<'a>() -> impl Parser<'a, Tokens<'a>, Tokens<'a>> + Clone {
    let opener = select_ref! { Token { list_length: Some(length), .. } => *length };
    let others =
        any_ref().repeated().configure(|config, length: &usize| config.exactly(length - 1));
    opener.ignore_with_ctx(others).to_slice()
}
