//! Names that are nearly those of something known.

use logoc_diagnostics::spelling::{closest, is_one_typo_from};
use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Form, Operation};

use super::variables::unknown_input;
use crate::Signature;
use crate::ast::Meaning;
use crate::context::Context;
use crate::diagnose::site::{Explanation, Site};
use crate::reported::Cause;
use crate::resolve::Role;

fn did_you_mean(error: Diagnostic, meant: &str, site: &Site<'_>) -> Diagnostic {
    error.help(format!("Did you mean {}?", quote(meant))).fix(Fix::likely(site.span, meant))
}

/// `sensor2`, on a board whose ports have letters.
pub(super) fn numbered_port(site: &Site<'_>) -> Option<Explanation> {
    let stem = site.key.trim_end_matches(|character: char| character.is_ascii_digit());
    let number: usize = site.key[stem.len()..].parse().ok()?;
    let stem = stem.trim_end_matches(['-', '_']);
    let words = site.context.dialect.words().map(|(_, word)| word);
    let readers = words.filter(|word| {
        matches!(word.operation(), Some(Operation::Sensor(_) | Operation::Switch(_)))
            && word.name.strip_prefix(stem).is_some_and(|port| port.chars().count() == 1)
    });
    let readers: Vec<_> = readers.map(|word| word.name.as_str()).collect();
    if readers.is_empty() {
        return None;
    }
    // People count ports from 1, and nobody who writes 0 means any but the first.
    let error = match readers.get(number.saturating_sub(1)) {
        Some(reader) => did_you_mean(site.unknown_word(), reader, site),
        None => {
            let readers = list(readers.iter().map(quote), "and");
            site.unknown_word().help(format!("This board has only {readers}."))
        }
    };
    Some(error.into())
}

/// `forward`, where nothing calls the procedure `forwrd`. This is better evidence than that the
/// word exists in another language, so the rule comes before those.
pub(super) fn unused_name(site: &Site<'_>) -> Option<Explanation> {
    if site.key.len() < 4 || !site.may_search() {
        return None;
    }
    let fits = |signature: Signature| signature.reports == (site.role == Role::Operand);
    let words = site.known_words().filter(|&(_, signature)| fits(signature)).map(|(word, _)| word);
    let near = words.filter(|word| is_one_typo_from(site.key, word));
    let meant = near.filter(|word| unused_definition(word, site).is_some()).min()?;
    Some(misspelling_of(meant, site))
}

/// Where `word` is defined, if nothing uses it.
fn unused_definition(word: &str, site: &Site<'_>) -> Option<Span> {
    let Context { scope, mentions, .. } = site.context;
    let is_setter = matches!(scope.get(word), Some((Meaning::SetGlobal(_), _)));
    scope.definition(word).filter(|_| !is_setter && mentions.of_word(word) == 1)
}

/// `power 5`
pub(super) fn missing_set(site: &Site<'_>) -> Option<Explanation> {
    let takes_value = site.cursor.next().is_some_and(|next| site.context.starts_value(next));
    if site.role != Role::Statement || !takes_value {
        return None;
    }
    let setter = site.context.dialect.word(&format!("set{}", site.key))?;
    Some(did_you_mean(site.unknown_word(), &setter.name, site).into())
}

/// `beeep`
pub(super) fn word(site: &Site<'_>) -> Option<Explanation> {
    if !site.may_search() {
        return None;
    }
    let meant = nearest_word(site)?;
    if !site.context.scope.knows(meant) {
        return Some(did_you_mean(site.unknown_word(), &format!(":{meant}"), site).into());
    }
    Some(misspelling_of(meant, site))
}

fn misspelling_of(meant: &str, site: &Site<'_>) -> Explanation {
    let error = did_you_mean(site.unknown_word(), meant, site);
    // If nothing else uses the name, the typo may as well be where it is defined.
    match unused_definition(meant, site) {
        Some(definition) => Explanation::from(error.at(definition, "it is spelt otherwise here"))
            .because(Cause::Undefined(site.key.into())),
        None => error.into(),
    }
}

/// The nearest word or variable, of the kind that can stand there if there is one.
fn nearest_word<'a>(site: &Site<'a>) -> Option<&'a str> {
    let nearest = |fits: fn(Signature) -> bool| {
        let value = Signature { reports: true, ..Signature::default() };
        let variables = site.body.variables.iter().map(|name| (name.as_str(), value));
        let all = site.known_words().chain(variables);
        let fitting =
            all.filter(|&(word, signature)| fits(signature) && has_similar_stem(word, site));
        closest(site.key, fitting.map(|(word, _)| word))
    };
    let is_value = |signature: Signature| signature.reports && signature.form == Form::Prefix;
    let neighbours = [site.cursor.previous(), site.cursor.next()];
    if neighbours.into_iter().flatten().any(|token| site.context.is_operator(token)) {
        return nearest(is_value).or_else(|| nearest(|signature| signature.inputs > 0));
    }
    let operator = if site.is_between_values() {
        nearest(|signature| signature.form == Form::Infix)
    } else {
        None
    };
    let fitting = operator.or_else(|| match site.role {
        Role::Operand => nearest(is_value),
        Role::Statement => nearest(|signature| !signature.reports),
    });
    // A misspelt command stands where a value should if an input is missing before it. But a short
    // word is close to too many commands for that to be a fair guess.
    let may_be_any = site.role == Role::Statement || site.key.len() > 4;
    if may_be_any { fitting.or_else(|| nearest(|_| true)) } else { fitting }
}

/// Two words that both start with `set` are only as alike as the rest of them.
fn has_similar_stem(word: &str, site: &Site<'_>) -> bool {
    match (site.key.strip_prefix("set"), word.strip_prefix("set")) {
        (Some(written), Some(stem)) => {
            closest(written, [stem]).is_some() || is_one_typo_from(written, stem)
        }
        _ => true,
    }
}

/// `:lenght`
pub(super) fn variable(site: &Site<'_>) -> Option<Explanation> {
    if !site.may_search() {
        return None;
    }
    let meant = closest(site.key, site.body.variables.iter().map(String::as_str))?;
    let explanation =
        Explanation::from(did_you_mean(unknown_input(site), &format!(":{meant}"), site));
    if site.body.reads(meant) {
        return Some(explanation);
    }
    // The input is never used as it is spelt, so the typo may as well be in the header.
    Some(explanation.because(Cause::Unbound(site.body.span, site.key.into())))
}

#[cfg(test)]
mod tests {
    use crate::testing::{BOARD, CRICKET, assert_explains, assert_suggests, messages};

    #[test]
    fn a_port_with_a_number_gets_its_letter() {
        assert_suggests(CRICKET, "wait sensor2", "wait sensorb");
        assert_suggests(CRICKET, "wait switch_1", "wait switcha");
        assert_suggests(CRICKET, "wait sensor0", "wait sensora");
        assert_explains(CRICKET, "wait sensor3", "only `sensora` and `sensorb`");
        assert_suggests(BOARD, "wait sensor2", "wait sensor 2");
    }

    #[test]
    fn the_suggestion_can_stand_where_the_word_does() {
        let program = |text: &str| format!("global [bark] to park end to main {text} end");
        assert_suggests(CRICKET, &program("dark"), &program("park"));
        assert_suggests(CRICKET, &program("wait dark"), &program("wait bark"));
        assert_explains(CRICKET, "wait abc", "`global [abc]`");
        assert_suggests(CRICKET, "power 5", "setpower 5");
        assert_suggests(CRICKET, "setpwoer 5", "setpower 5");
        assert_suggests(CRICKET, "if switcha ro switchb []", "if switcha or switchb []");
        assert_suggests(CRICKET, "to f :far wait fra end", "to f :far wait :far end");
    }

    #[test]
    fn a_typo_that_may_be_in_the_definition_is_reported_once() {
        assert_explains(CRICKET, "to main dance dance end to danse end", "`danse`?");
        assert_explains(CRICKET, "to main forward end to forwrd end", "`forwrd`?");
        assert_explains(CRICKET, "to main go-a go-b end to go-a end to gob end", "`gob`?");
        assert_explains(CRICKET, "to f :lenght note :length :length end", "`:lenght`?");
        assert_eq!(messages(CRICKET, "beeep beeep").len(), 2);
        assert_eq!(messages(CRICKET, "to f :far note :fra :fra wait :far end").len(), 2);
    }
}
