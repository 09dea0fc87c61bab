//! What the rules know beyond the tokens around a name. It is gathered once, not for each name.

use std::cell::OnceCell;

use logoc_diagnostics::Span;
use logoc_dialects::{InputKind, Operation, built_ins};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::Context;
use crate::dialects::resembles_word_taking;
use crate::items::header::UnparsedProcedure;
use crate::keyword::may_mean_to;
use crate::resolve::Text;
use crate::token::span_of;
use crate::{Keyword, Token, TokenKind, spelling};

/// Definitions that have gone wrong without an error so far.
#[derive(Default)]
pub(super) struct ProgramEvidence {
    /// Where each ignored text starts that finishes with `end`, by the name that it may define.
    pub without_to: FxHashMap<String, Span>,
    /// For each header such as `to turn left`: the second word and its place, by the first.
    pub two_word_names: FxHashMap<String, Vec<(String, Span)>>,
}

impl ProgramEvidence {
    pub fn new<'p>(
        procedures: impl Iterator<Item = &'p UnparsedProcedure<'p>>,
        texts: &[Text<'_>],
        context: Context<'_>,
    ) -> Self {
        let mut evidence = Self::default();
        for procedure in procedures {
            evidence.add_header(procedure, context);
        }
        for text in texts {
            evidence.add_text(text.tokens);
        }
        evidence
    }

    fn add_header(&mut self, procedure: &UnparsedProcedure<'_>, context: Context<'_>) {
        if let [second, rest @ ..] = procedure.body
            && let Some(word) = second.word().filter(|_| context.is_unknown(second))
            && procedure.inputs.is_empty()
            && !second.starts_line
            && rest.first().is_none_or(|next| next.starts_line)
        {
            let known = self.two_word_names.entry(procedure.name.key.clone()).or_default();
            known.push((word.to_owned(), second.span));
        }
    }

    /// `dance`, `todance` or `ot dance`, and later `end`.
    fn add_text(&mut self, text: &[Token]) {
        let [first, .., last] = text else { return };
        let Some(word) = first.word().filter(|_| last.is_keyword(Keyword::End)) else { return };
        let second = if may_mean_to(word) { text[1].word() } else { None };
        for name in
            [Some(word), word.strip_prefix(Keyword::To.name()), second].into_iter().flatten()
        {
            self.without_to.insert(name.to_owned(), first.span);
        }
    }
}

/// The body in which a name stands.
pub(super) struct BodyEvidence<'a> {
    pub span: Span,
    pub owner: Option<&'a UnparsedProcedure<'a>>,
    /// Its inputs and local variables.
    pub variables: &'a FxHashSet<String>,
    /// The length of all their names together.
    pub variable_letters: usize,
    /// The names that stand after a colon in it.
    read: FxHashSet<&'a str>,
    /// Whether it reads each of its variables.
    pub reads_all: bool,
    /// The names that it tries to give a value.
    assigned: FxHashSet<String>,
    tokens: &'a [Token],
    has_failed_let: OnceCell<bool>,
}

impl<'a> BodyEvidence<'a> {
    /// There must be some `tokens`.
    pub fn new(
        tokens: &'a [Token],
        owner: Option<&'a UnparsedProcedure<'a>>,
        variables: &'a FxHashSet<String>,
        context: Context<'_>,
    ) -> Self {
        let read: FxHashSet<_> = tokens.iter().filter_map(Token::variable).collect();
        let assigned_name = |pair: &[Token]| match &pair[1].kind {
            TokenKind::Word(name) | TokenKind::Quoted(name)
                if context.operation(&pair[0]) == Some(Operation::SetInput) =>
            {
                Some(spelling::key(name))
            }
            _ => None,
        };
        Self {
            span: span_of(tokens).expect("a body with an unresolved name has tokens"),
            owner,
            variables,
            variable_letters: variables.iter().map(String::len).sum(),
            reads_all: variables.iter().all(|name| read.contains(name.as_str())),
            read,
            assigned: tokens.windows(2).filter_map(assigned_name).collect(),
            tokens,
            has_failed_let: OnceCell::new(),
        }
    }

    /// Whether it has `name` with a colon.
    pub fn reads(&self, name: &str) -> bool {
        self.read.contains(name)
    }

    /// Whether it may try to make the variable `name`, in a way that has an error of its own.
    pub fn fails_to_bind(&self, name: &str, context: Context<'_>) -> bool {
        let is_failed_let = |pair: &[Token]| {
            let Some(word) = pair[0].word().filter(|_| context.is_unknown(&pair[0])) else {
                return false;
            };
            // `set x 5` is as near to `let` as `lte [x 5]` is, so what follows has to fit too.
            let fits = pair[1].opens_list()
                || matches!(pair[1].kind, TokenKind::Quoted(_))
                || built_ins().any(|other| other.word(word).is_some());
            fits && resembles_word_taking(word, [InputKind::Bindings, InputKind::Variable])
        };
        self.assigned.contains(name)
            || *self.has_failed_let.get_or_init(|| self.tokens.windows(2).any(is_failed_let))
    }
}
