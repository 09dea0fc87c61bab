//! Words that are several words with the spaces left out, or one word with stray punctuation.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};

use crate::codes;
use crate::spelling::{self, is_name_char};

/// Longer words are not taken apart.
const LONGEST: usize = 80;
const OPERATORS: &str = "+*/\\%=<>";

/// Explains `written` if it falls into parts, which `is_known` judges by their keys.
pub(super) fn diagnose(
    written: &str,
    span: Span,
    has_prefix_minus: bool,
    is_known: &dyn Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let written = &*spelling::plain(written);
    let is_part = |part: &str| {
        let key = spelling::key(part);
        is_known(&key) || spelling::number(&key).is_some()
    };
    if written.len() > LONGEST {
        return None;
    }
    let bare = written.trim_end_matches([',', '.', ':', '!']);
    if bare != written && is_part(bare) {
        let mark = quote(&written[bare.len()..]);
        return Some(
            Diagnostic::new(
                codes::PUNCTUATION,
                format!("{mark} does not belong after {}", quote(bare)),
            )
            .at(span, "extra punctuation")
            .help(format!(
                "Write just {}. Only spaces go between commands and between inputs.",
                quote(bare)
            ))
            .fix(Fix::certain(span, bare)),
        );
    }
    let (parts, is_certain) = match split(written, &is_part) {
        Some(parts) => (parts, true),
        None => (split_at_operators(written)?, false),
    };
    let spaced = match parts.join(" ") {
        negation if parts[0] == "-" && !has_prefix_minus => format!("(0 {negation})"),
        spaced => spaced,
    };
    let has_operator =
        parts.iter().any(|part| part.chars().all(|it| it == '-' || OPERATORS.contains(it)));
    let message = match has_operator {
        true => format!("{} needs spaces around its operator", quote(written)),
        false => format!("{} needs a space between its parts", quote(written)),
    };
    // A name can hold `-` and digits, so `turn-2` may be a procedure that is not written yet.
    let is_certain = is_certain && !spelling::is_name(&spelling::key(written)) && parts[0] != "-";
    Some(
        Diagnostic::new(codes::SPACING, message)
            .at(span, "logoc reads this as one word")
            .help(format!("Write {}.", quote(&spaced)))
            .fix(Fix { is_certain: is_certain || is_sum(&parts), ..Fix::likely(span, spaced) }),
    )
}

/// `5-3` cannot be a name.
fn is_sum(parts: &[&str]) -> bool {
    let is_number = |part: &str| spelling::number(part).is_some();
    matches!(parts, [left, "-", right] if is_number(left) && is_number(right))
}

/// The fewest known parts that make up `word`. Letters are never parted from letters.
fn split<'a>(word: &'a str, is_part: &dyn Fn(&str) -> bool) -> Option<Vec<&'a str>> {
    let characters: Vec<_> = word.char_indices().collect();
    let is_cut = |pair: &&[(usize, char)]| {
        let both = |test: fn(char) -> bool| test(pair[0].1) && test(pair[1].1);
        !both(char::is_alphabetic) && !both(char::is_numeric) && !both(|it| "=<>+".contains(it))
    };
    let inner_cuts = characters.windows(2).filter(is_cut).map(|pair| pair[1].0);
    let cuts: Vec<_> = [0].into_iter().chain(inner_cuts).chain([word.len()]).collect();
    let mut best: Vec<Option<Vec<&str>>> = vec![Some(Vec::new())];
    for &end in &cuts[1..] {
        let ways = best.iter().zip(&cuts).filter_map(|(before, &start)| {
            let (before, part) = (before.as_ref()?, &word[start..end]);
            // In `x-1` the dash subtracts, but in `x=-1` it is a sign.
            let follows_value = word[..start].ends_with(is_name_char);
            let fits = is_part(part) && !(follows_value && part.len() > 1 && part.starts_with('-'));
            fits.then(|| [before.as_slice(), &[part]].concat())
        });
        best.push(ways.min_by_key(Vec::len));
    }
    best.pop().flatten().filter(|parts| parts.len() > 1)
}

/// Parts `word` at operators that no name can hold, whether or not the parts are known.
fn split_at_operators(word: &str) -> Option<Vec<&str>> {
    let is_operator = |character| OPERATORS.contains(character);
    let mut parts = Vec::new();
    let mut rest = word;
    while let Some(first) = rest.chars().next() {
        let (part, after) = rest
            .split_at(rest.find(|it| is_operator(it) != is_operator(first)).unwrap_or(rest.len()));
        parts.push(part);
        rest = after;
    }
    (parts.len() > 1).then_some(parts)
}
