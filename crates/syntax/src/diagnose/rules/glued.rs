//! Words that are several words with the spaces left out, or one word with stray punctuation.

use logoc_diagnostics::spelling::is_one_typo_from;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};

use crate::ast::Meaning;
use crate::codes;
use crate::diagnose::site::{Explanation, Site};
use crate::spelling::{self, is_name_char};

/// Longer words are not taken apart.
const LONGEST: usize = 80;
/// The most runs of letters, of digits or of marks in one part. `left-2-eye` has five.
const MOST_RUNS: usize = 8;
/// No procedure can have more variables, so a longer list is not worth searching.
const MOST_VARIABLES: usize = u8::MAX as usize;

/// Whether `character` can only be an operator. A `-` can also be a sign, or part of a name.
fn is_operator_char(character: char) -> bool {
    "+*/\\%=<>".contains(character)
}

/// Whether `part` would mean something by itself.
fn is_known(part: &str, site: &Site<'_>) -> bool {
    let key = spelling::key(part);
    if let Some(name) = key.strip_prefix(':') {
        return site.body.variables.contains(name);
    }
    let meaning = site.context.scope.get(&key).map(|(meaning, _)| meaning);
    meaning.is_some_and(|meaning| !matches!(meaning, Meaning::Note(_)))
        || spelling::number(&key).is_some()
}

/// `beep.` and `119,`.
pub(super) fn punctuation(site: &Site<'_>) -> Option<Explanation> {
    let bare = site.written.trim_end_matches([',', '.', ':', '!']);
    let marks = &site.written[bare.len()..];
    if marks.is_empty() || !is_known(bare, site) {
        return None;
    }
    let message = format!("{} does not belong after {}", quote(marks), quote(bare));
    let advice = if marks == ":" && site.cursor.next().is_none() {
        "Commands that belong together go between `[` and `]`."
    } else {
        "Only spaces go between commands and between inputs."
    };
    // A name may end in `!`, and `stop.` may be a typo for `stop!`.
    let may_be_typo = ["!", "?"].iter().any(|mark| is_known(&format!("{bare}{mark}"), site));
    // A number may have lost its last digits, unless a comma separates it from what comes next.
    let separates_words = marks == ","
        && site
            .cursor
            .next()
            .is_some_and(|next| !next.is_bracket() && !site.context.text(next).starts_with("00"));
    let may_be_cut = spelling::number(bare).is_some() && !separates_words;
    let has_one_reading = !marks.contains('!') && !may_be_cut && !may_be_typo;
    let error = Diagnostic::new(codes::PUNCTUATION, message)
        .at(site.span, "extra punctuation")
        .help(format!("Write just {}. {advice}", quote(bare)))
        .fix(Fix::likely(site.span, bare).unambiguous_if(has_one_reading));
    Some(error.into())
}

/// `ir=0`, `a,on` and `wait10`.
pub(super) fn known_parts(site: &Site<'_>) -> Option<Explanation> {
    if site.written.len() > LONGEST || site.written.chars().all(char::is_alphabetic) {
        return None;
    }
    let written = spelling::plain(site.written);
    let parts = split(&written, |part| is_known(part, site))?;
    // A name can hold `-` and digits, so `turn-2` may be a procedure that is not written yet.
    let may_be_name = spelling::is_name(&spelling::key(&written));
    let is_other_variable = |name: &String| {
        is_one_typo_from(site.key, name) && !parts.contains(&format!(":{name}").as_str())
    };
    let variables = site.body.variables;
    let may_be_typo = variables.len() > MOST_VARIABLES || variables.iter().any(is_other_variable);
    let is_doubtful = may_be_name
        || may_be_typo
        || has_ambiguous_minus(&written, &parts)
        || may_not_be_arithmetic(&parts);
    Some(spaced(&parts, !is_doubtful, site))
}

/// Whether a minus sign has a second reading: it may negate in `-x`, be a doubled key in `60--7`,
/// and be the sign of the next word in `=- 1`.
fn has_ambiguous_minus(written: &str, parts: &[&str]) -> bool {
    parts[0] == "-"
        || written.contains("--")
        || written.strip_suffix('-').is_some_and(|rest| rest.ends_with(is_operator_char))
}

/// Whether two numbers and their operator may be no arithmetic at all: `1=0` and `1+01` may be one
/// number with a stray key in it, and `1-6` may be a range.
fn may_not_be_arithmetic(parts: &[&str]) -> bool {
    let [left, operator, right] = parts else { return false };
    let (Some(first), Some(second)) = (spelling::number(left), spelling::number(right)) else {
        return false;
    };
    let is_range = *operator == "-" && 0 < first && first < second;
    is_range || ["=", "<", ">"].contains(operator) || right.starts_with('0')
}

/// `lap+1`, where some part is not known.
pub(super) fn operator(site: &Site<'_>) -> Option<Explanation> {
    if site.written.len() > LONGEST || !site.written.contains(is_operator_char) {
        return None;
    }
    let (mut parts, mut rest) = (Vec::new(), site.written);
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|next| is_operator_char(next) != is_operator_char(first));
        let (part, after) = rest.split_at(length.unwrap_or(rest.len()));
        parts.push(part);
        rest = after;
    }
    if parts.len() > 1 { Some(spaced(&parts, false, site)) } else { None }
}

fn spaced(parts: &[&str], has_one_reading: bool, site: &Site<'_>) -> Explanation {
    let mut meant = parts.join(" ");
    if parts[0] == "-" && !site.context.dialect.language.prefix_minus {
        meant = format!("(0 {meant})");
    }
    let is_operator = |part: &&str| *part == "-" || part.chars().all(is_operator_char);
    let need = if parts.iter().any(is_operator) {
        "spaces around its operator"
    } else {
        "a space between its parts"
    };
    Diagnostic::new(codes::SPACING, format!("{} needs {need}", quote(site.written)))
        .at(site.span, "logoc reads this as one word")
        .help(format!("Write {}.", quote(&meant)))
        .fix(Fix::likely(site.span, meant).unambiguous_if(has_one_reading))
        .into()
}

/// The fewest known parts that make up `word`. It is never cut between two letters.
fn split(word: &str, is_part: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    let characters: Vec<_> = word.char_indices().collect();
    let is_cut = |pair: &&[(usize, char)]| {
        let both = |test: fn(char) -> bool| test(pair[0].1) && test(pair[1].1);
        !both(char::is_alphabetic) && !both(char::is_numeric) && !both(|sign| "=<>+".contains(sign))
    };
    let inner_cuts = characters.windows(2).filter(is_cut).map(|pair| pair[1].0);
    let cuts: Vec<_> = [0].into_iter().chain(inner_cuts).chain([word.len()]).collect();
    // For each cut: the fewest parts before it, and the cut at which the last of those starts.
    let mut best: Vec<Option<(usize, usize)>> = vec![Some((0, 0))];
    for end in 1..cuts.len() {
        let ways = (end.saturating_sub(MOST_RUNS)..end).filter_map(|start| {
            let ((count, _), part) = (best[start]?, &word[cuts[start]..cuts[end]]);
            // In `x-1` the dash subtracts, but in `x=-1` and `x--1` the last is a sign.
            let ends_value = |last| is_name_char(last) && last != '-';
            let subtracts = part.starts_with('-') && word[..cuts[start]].ends_with(ends_value);
            let holds_operator = subtracts || part.contains(is_operator_char);
            let fits = (start + 1 == end || !holds_operator) && is_part(part);
            if fits { Some((count + 1, start)) } else { None }
        });
        best.push(ways.min());
    }
    let (mut parts, mut end) = (Vec::new(), cuts.len() - 1);
    while end > 0 {
        let (_, start) = best[end]?;
        parts.push(&word[cuts[start]..cuts[end]]);
        end = start;
    }
    parts.reverse();
    if parts.len() > 1 { Some(parts) } else { None }
}

#[cfg(test)]
mod tests {
    use crate::testing::{BOARD, CRICKET, assert_explains, assert_fixes, assert_suggests};

    #[test]
    fn punctuation_is_removed_unless_it_may_be_part_of_a_name() {
        assert_fixes(CRICKET, "note 60, 5", "note 60 5");
        assert_fixes(CRICKET, "to f :n wait :n. end", "to f :n wait :n end");
        assert_suggests(CRICKET, "note 1, 000", "note 1 000");
        assert_suggests(CRICKET, "beep!", "beep");
        assert_suggests(CRICKET, "wait 1.", "wait 1");
        assert_suggests(CRICKET, "stop.", "stop");
        assert_explains(CRICKET, "if switcha:\nbeep", "between `[` and `]`");
    }

    #[test]
    fn known_parts_are_spaced_unless_the_whole_may_be_a_name() {
        assert_fixes(CRICKET, "if ir=-1 []", "if ir = -1 []");
        assert_fixes(CRICKET, "wait 5-3", "wait 5 - 3");
        assert_fixes(CRICKET, "a,on", "a, on");
        assert_fixes(CRICKET, "to f :n wait :n-1 end", "to f :n wait :n - 1 end");
        assert_suggests(CRICKET, "wait10", "wait 10");
        assert_suggests(CRICKET, "send 1-6", "send 1 - 6");
        assert_suggests(BOARD, "wait 60--7", "wait 60 - -7");
        assert_suggests(BOARD, "wait 3 *- 7", "wait 3 * - 7");
        assert_suggests(CRICKET, "wait 1=5", "wait 1 = 5");
        assert_suggests(CRICKET, "wait 1+00", "wait 1 + 00");
        assert_suggests(CRICKET, "to f :n :n-2 wait :n-1 end", "to f :n :n-2 wait :n - 1 end");
    }

    #[test]
    fn a_negation_is_written_as_the_board_has_it() {
        assert_suggests(CRICKET, "wait -timer", "wait (0 - timer)");
        assert_suggests(BOARD, "wait -timer", "wait - timer");
    }

    #[test]
    fn an_operator_separates_even_unknown_words() {
        assert_suggests(CRICKET, "wait lap*2", "wait lap * 2");
    }
}
