//! The parser's first step: finds the items of a file, without reading their insides.
//!
//! The grammar accepts any tokens. What is missing from an item is reported by later steps.

use chumsky::prelude::*;
use logoc_dialects::Dialect;

use crate::mistakes::is_foreign_comment_mark;
use crate::scope::takes_text;
use crate::{Token, TokenKind};

type Tokens<'a> = &'a [Token];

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
    let keyword = |word| token(move |it| it.is(word));
    let in_item = token(|it| !starts_item(it));
    let to_line_end = token(|it| !it.starts_line).repeated();

    let names = token(Token::opens_list)
        .then(token(|it| !it.closes_list() && !starts_item(it)).repeated())
        .then(token(Token::closes_list).or_not());
    let declaration = keyword("global").or(keyword("array")).then(names.ignored().or(to_line_end));

    let unclosed = token(Token::opens_list).then(in_item.repeated()).ignored();
    let number = token(|it| !it.is_bracket() && !it.starts_line);
    let menu =
        keyword("menu").then(number.or_not()).then(choice((closed_list(), unclosed, to_line_end)));

    // In `[end]` the word stands for `stop`, and the procedure goes on.
    let end = keyword("end").then_ignore(token(Token::closes_list).not());
    let printed = token(move |it| it.word().is_some_and(|word| takes_text(word, dialect)))
        .then(closed_list());
    let foreign_comment =
        token(|it| it.word().is_some_and(is_foreign_comment_mark)).then(to_line_end);
    let plain = token(|it| !(it.starts_line && it.is("to"))).and_is(end.not());
    let inside = choice((printed.ignored(), foreign_comment.ignored(), plain.ignored()));
    // `to end` has a bad name rather than an empty body, unless nothing follows it.
    let named_end = token(|it| it.is("end") && !it.starts_line).then(in_item.rewind());
    let header = keyword("to").then(named_end.or_not());
    // A declaration before the `end` is misplaced, but with no `end` the procedure stops there.
    // `] to` may start another procedure, so the search for an `end` gives up at it.
    let searched = inside.clone().and_is(token(Token::closes_list).then(keyword("to")).not());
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
        [first, ..] if first.is("global") || first.is("array") => 1,
        [first, Token { kind: TokenKind::Number(_), .. }, ..]
            if first.is("menu") && first.starts_line =>
        {
            2
        }
        _ => return None,
    };
    Some(list + tokens.get(list)?.list_length?).filter(|&length| length <= tokens.len())
}

fn starts_item(token: &Token) -> bool {
    token.starts_line && matches!(token.word(), Some("to" | "global" | "array" | "menu"))
}

fn token<'a>(
    test: impl Fn(&Token) -> bool + Copy,
) -> impl Parser<'a, Tokens<'a>, &'a Token> + Copy {
    any_ref().filter(move |token: &&Token| test(token))
}

/// Everything from a `[` to its `]`.
fn closed_list<'a>() -> impl Parser<'a, Tokens<'a>, ()> + Clone {
    let opener = select_ref! { Token { list_length: Some(length), .. } => *length };
    opener.ignore_with_ctx(
        any_ref().repeated().configure(|config, length: &usize| config.exactly(length - 1)),
    )
}
