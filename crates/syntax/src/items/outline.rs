//! Finds the items of a file, without reading their insides.
//!
//! The grammar accepts any tokens. What is missing from an item is reported by later steps.

use chumsky::prelude::*;
use logoc_dialects::Dialect;

use super::combinators::{Tokens, closed_list, keyword, token};
use crate::scope::takes_text;
use crate::spelling::is_foreign_comment_mark;
use crate::{Bracket, Keyword, Token, TokenKind};

/// One item, or one run of the text between items.
#[derive(Clone, Copy)]
pub(crate) enum Item<'a> {
    /// `global` or `array`, and all that belongs to it.
    Declaration(Tokens<'a>),
    /// `menu`, and all that belongs to it.
    Menu(Tokens<'a>),
    /// `to`, and all up to but not including the `end`.
    Procedure(Tokens<'a>, Option<&'a Token>),
    Text(Tokens<'a>),
}

/// The items of a file.
pub(crate) fn outline<'a>(tokens: Tokens<'a>, dialect: &'a Dialect) -> Vec<Item<'a>> {
    let in_item = token(|next| !starts_item(next));
    let to_line_end = token(|next| !next.starts_line).repeated();

    let names = token(Token::opens_list)
        .then(token(|next| !next.closes_list() && !starts_item(next)).repeated())
        .then(token(Token::closes_list).or_not());
    let declaration =
        keyword(Keyword::Global).or(keyword(Keyword::Array)).then(names.ignored().or(to_line_end));

    let unclosed = token(Token::opens_list).then(in_item.repeated()).ignored();
    let number = token(|next| !next.is_bracket() && !next.starts_line);
    let menu = keyword(Keyword::Menu).then(number.or_not()).then(choice((
        closed_list().ignored(),
        unclosed,
        to_line_end,
    )));

    // In `[end]` the word stands for `stop`, and the procedure goes on.
    let end = keyword(Keyword::End).then_ignore(token(Token::closes_list).not());
    let printed = token(move |next| next.word().is_some_and(|word| takes_text(word, dialect)))
        .then(closed_list());
    // Before a value, `//` divides.
    let operand = token(|next| {
        matches!(
            next.kind,
            TokenKind::Number(_) | TokenKind::Variable(_) | TokenKind::Open(Bracket::Round)
        )
    });
    let mark = token(|next| next.word().is_some_and(is_foreign_comment_mark));
    let foreign_comment = mark.then(operand.not()).then(to_line_end);
    let plain = token(|next| !(next.starts_line && next.is_keyword(Keyword::To))).and_is(end.not());
    let inside = choice((printed.ignored(), foreign_comment.ignored(), plain.ignored()));
    // `to end` has a bad name rather than an empty body, unless nothing follows it.
    let named_end =
        token(|next| next.is_keyword(Keyword::End) && !next.starts_line).then(in_item.rewind());
    let header = keyword(Keyword::To).then(named_end.or_not());
    // A declaration before the `end` is misplaced, but with no `end` the procedure stops there.
    // `] to` may start another procedure, so the search for an `end` gives up at it.
    let searched =
        inside.clone().and_is(token(Token::closes_list).then(keyword(Keyword::To)).not());
    let ended = header.then(searched.repeated()).to_slice().then(end.map(Some));
    let unended = header.then(inside.and_is(in_item).repeated()).to_slice().then(end.or_not());
    let procedure = ended.or(unended);

    // Text runs on to a keyword that starts a line, so only straight after an item can a keyword
    // count in the middle of one.
    let item = choice((
        procedure.map(|(tokens, end)| Item::Procedure(tokens, end)),
        declaration.to_slice().map(Item::Declaration),
        menu.to_slice().map(Item::Menu),
        any_ref().then(in_item.repeated()).to_slice().map(Item::Text),
    ));
    item.repeated().collect().parse(tokens).into_output().expect("any tokens are at least text")
}

/// How many of `tokens` belong to a declaration or a menu that starts with the first, if one does.
pub(crate) fn inner_item_length(tokens: Tokens<'_>) -> Option<usize> {
    let list = match tokens {
        [first, ..] if first.is_keyword(Keyword::Global) || first.is_keyword(Keyword::Array) => 1,
        [first, Token { kind: TokenKind::Number(_), .. }, ..]
            if first.is_keyword(Keyword::Menu) && first.starts_line =>
        {
            2
        }
        _ => return None,
    };
    Some(list + tokens.get(list)?.list_length?).filter(|&length| length <= tokens.len())
}

fn starts_item(token: &Token) -> bool {
    token.starts_line && token.keyword().is_some_and(Keyword::starts_item)
}
