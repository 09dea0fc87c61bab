//! Explains each name that has no meaning. The rules, in the order they are tried, are in `rules`.

mod budget;
mod evidence;
mod rules;
mod site;

use self::budget::SearchBudget;
use self::evidence::{BodyEvidence, ProgramEvidence};
pub use self::rules::missing_comma;
use self::site::{Explanation, Site};
use crate::Token;
use crate::context::Context;
use crate::cursor::Cursor;
use crate::items::header::UnparsedProcedure;
use crate::reported::Reported;
use crate::resolve::{Text, Unresolved, Use};

/// Explains the unresolved names of one program.
pub(crate) struct Explainer<'a> {
    context: Context<'a>,
    program: ProgramEvidence,
    budget: SearchBudget,
}

impl<'a> Explainer<'a> {
    pub fn new<'p>(
        context: Context<'a>,
        procedures: impl Iterator<Item = &'p UnparsedProcedure<'p>>,
        texts: &[Text<'_>],
    ) -> Self {
        Self {
            context,
            program: ProgramEvidence::new(procedures, texts, context),
            budget: SearchBudget::default(),
        }
    }

    /// Reports what is `unresolved` in the body that is made of `tokens`.
    pub fn explain(
        &self,
        unresolved: &Unresolved,
        tokens: &[Token],
        owner: Option<&UnparsedProcedure<'_>>,
        reported: &mut Reported,
    ) {
        if unresolved.uses.is_empty() {
            return;
        }
        let (context, program, budget) = (self.context, &self.program, &self.budget);
        let body = &BodyEvidence::new(tokens, owner, &unresolved.variables, context);
        for &Use { token: index, role } in &unresolved.uses {
            let token = &tokens[index];
            let Some(key) = token.word().or(token.variable()) else { continue };
            if reported.has_token(token) {
                continue;
            }
            let (cursor, span, written) =
                (Cursor { tokens, index }, token.span, context.text(token));
            let site =
                Site { cursor, key, written, span, role, context, body, program, reported, budget };
            let Explanation { error, causes, covered } = rules::explain(&site);
            reported.add(error, causes);
            reported.cover(&tokens[index + 1..][..covered]);
        }
    }
}
