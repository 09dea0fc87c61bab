//! The rules that explain a name without a meaning. The first that applies wins, so the surer a
//! rule is of the cause, the earlier it stands.

mod definitions;
mod glued;
mod motors;
mod numbers;
mod other_dialects;
mod other_languages;
mod typos;
mod variables;
mod vocabulary;

pub use self::motors::missing_comma;
use super::site::{Explanation, Rule, Site};
use crate::Token;

/// For a word.
const WORD_RULES: &[Rule] = &[
    definitions::broken,
    variables::missing_colon,
    variables::set_word_of_input,
    definitions::already_reported,
    definitions::procedure_without_to,
    definitions::assigned_but_undeclared,
    other_dialects::note,
    motors::selector_without_comma,
    motors::named_as_motor,
    numbers::out_of_range,
    numbers::hexadecimal,
    numbers::plus_sign,
    numbers::comma,
    numbers::fraction,
    numbers::common_fraction,
    numbers::with_unit,
    other_dialects::random_remainder,
    typos::unused_name,
    other_dialects::word,
    motors::missing_selector,
    definitions::in_library,
    variables::unmarked_name,
    other_languages::negated_value,
    other_languages::spelt_operator,
    numbers::unit,
    other_languages::preposition,
    other_languages::word,
    other_languages::method_call,
    other_languages::glued_operator,
    typos::numbered_port,
    typos::missing_set,
    glued::punctuation,
    glued::known_parts,
    numbers::letter_for_digit,
    glued::operator,
    definitions::set_word_of_primitive,
    typos::word,
    definitions::set_word_of_undeclared,
    definitions::unmarked_text,
    definitions::rest_of_text,
    definitions::second_word_of_name,
    vocabulary::note_name,
    other_dialects::note_as_value,
    vocabulary::everyday_word,
];

/// For a name with a colon.
const VARIABLE_RULES: &[Rule] = &[
    variables::failed_binding,
    variables::global_with_colon,
    variables::number_with_colon,
    glued::punctuation,
    glued::known_parts,
    glued::operator,
    typos::variable,
];

pub(super) fn explain(site: &Site<'_>) -> Explanation {
    let first_of = |rules: &[Rule]| rules.iter().find_map(|rule| rule(site));
    if site.cursor.token().variable().is_some() {
        return first_of(VARIABLE_RULES).unwrap_or_else(|| variables::missing_input(site));
    }
    let explanation = first_of(WORD_RULES).unwrap_or_else(|| definitions::undefined(site));
    if site.is_printed() {
        // The words after it were probably meant as text too.
        return explanation.covering(site.cursor.ahead_until(Token::is_bracket).len());
    }
    explanation
}
