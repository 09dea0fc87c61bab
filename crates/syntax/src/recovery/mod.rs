//! Error recovery: reports the mistakes that span several tokens, and sets them aside, so that the
//! grammar reads what is around them as it was meant.

mod calls;
mod comments;
mod phrases;
mod split_words;
mod step;
mod text;

use logoc_dialects::Form;

use self::step::{Recovery, Rule};
use crate::context::Context;
use crate::cursor::Cursor;
use crate::reported::Reported;
use crate::resolve::{Term, TermKind};
use crate::{Bracket, Signature, Token, TokenKind};

/// The first rule that applies wins.
const RULES: &[Rule] = &[
    comments::misplaced_item,
    comments::whole_number_division,
    text::string,
    comments::foreign_comment,
    phrases::assignment,
    phrases::comparison,
    split_words::operator,
    split_words::selectors,
    split_words::word,
    split_words::misplaced_space,
    calls::printed_string,
    calls::argument_list,
    calls::arguments_of_unknown_word,
    text::list_of_unknown_word,
    text::unclosed_list,
];

/// The `terms` of `tokens`, without those that a rule has explained.
pub(crate) fn recover(
    terms: Vec<Term>,
    tokens: &[Token],
    context: Context<'_>,
    reported: &mut Reported,
) -> Vec<Term> {
    let mut kept = Vec::with_capacity(terms.len());
    let (mut resume, mut bindings_end) = (0, 0);
    for term in terms {
        let cursor = Cursor { tokens, index: term.token };
        if cursor.index < resume {
            continue;
        }
        // The names in a `let` are unknown words too, but no mistakes.
        let is_checked = cursor.index >= bindings_end && is_suspect(&term, cursor, context);
        let rules = if is_checked { RULES } else { &[] };
        let Some(recovery) = rules.iter().find_map(|rule| rule(cursor, context)) else {
            if let TermKind::Word(_, Signature { form: Form::Bindings, .. }) = term.kind {
                let list = cursor.rest().get(1).and_then(|opener| opener.list_length);
                bindings_end = bindings_end.max(cursor.index + list.unwrap_or(0));
            }
            kept.push(term);
            continue;
        };
        let Recovery { length, replacement, error } = recovery;
        kept.extend(replacement.map(|kind| Term::new(kind, tokens, cursor.index, length)));
        reported.diagnostics.extend(error);
        reported.cover(&cursor.rest()[..length]);
        resume = cursor.index + length;
    }
    kept
}

/// Whether any rule could apply. This spares ordinary code the cost of trying them.
fn is_suspect(term: &Term, cursor: Cursor<'_>, context: Context<'_>) -> bool {
    match term.kind {
        TermKind::Unknown | TermKind::Quoted(_) => true,
        TermKind::Open(_) => cursor.previous().is_some_and(|word| context.is_unknown(word)),
        TermKind::Word(_, Signature { form: Form::Infix, .. })
            if cursor.next().is_some_and(|next| context.is_operator(next)) =>
        {
            true
        }
        TermKind::Word(..) => cursor.rest().get(1).is_some_and(|next| match next.kind {
            TokenKind::Open(Bracket::Round) => true,
            TokenKind::Open(Bracket::Square) => next.list_length.is_none(),
            _ => context.is_unknown(next),
        }),
        _ => false,
    }
}
