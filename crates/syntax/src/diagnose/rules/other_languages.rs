//! Words and operators from other programming languages, or from English.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{Form, Operation, Operator};

use super::definitions::continues_header;
use crate::diagnose::site::{Explanation, Site};
use crate::idioms::{Idiom, Remedy};
use crate::reported::Cause;
use crate::{Token, codes, spelling};

/// The words that people put between two values in place of an operator.
const SPELT_OPERATORS: [(&[&str], Operator); 8] = [
    (&["x", "times"], Operator::Multiply),
    (&["plus"], Operator::Add),
    (&["minus"], Operator::Subtract),
    (&["div", "over"], Operator::Divide),
    (&["mod", "modulo"], Operator::Remainder),
    (&["is", "equals", "eq"], Operator::Equal),
    (&["above", "gt"], Operator::Greater),
    (&["below", "under", "lt"], Operator::Less),
];

/// `!switcha`
pub(super) fn negated_value(site: &Site<'_>) -> Option<Explanation> {
    let value = site.key.strip_prefix(['!', '~'])?;
    let signature = site.context.scope.get(value).map(|(_, signature)| signature);
    let is_reporter = signature.is_some_and(|word| word.reports && word.form == Form::Prefix);
    if !is_reporter && !value.starts_with(':') {
        return None;
    }
    let meant = format!("(not {value})");
    let help = format!("Write {}. The parentheses keep `not` to that one value.", quote(&meant));
    Some(site.foreign(site.span).help(help).fix(Fix::likely(site.span, meant)).into())
}

/// `3 x 10`, `3x10` and `timer is 5`.
pub(super) fn spelt_operator(site: &Site<'_>) -> Option<Explanation> {
    let symbol = |spelt: &str| {
        let &(_, operator) = SPELT_OPERATORS.iter().find(|(words, _)| words.contains(&spelt))?;
        let word = site.context.dialect.word_for(Operation::Binary(operator))?;
        if word.form == Form::Infix { Some(&word.name) } else { None }
    };
    let is_number = |text: &str| spelling::number(text).is_some();
    let meant = match site.key.split_once('x') {
        Some((left, right)) if is_number(left) && is_number(right) => {
            format!("{left} {} {right}", symbol("x")?)
        }
        _ if site.is_between_values() && !site.cursor.next()?.is("not") => {
            symbol(site.key)?.clone()
        }
        _ => return None,
    };
    let error = site.foreign(site.span).help(format!("Write {}.", quote(&meant)));
    Some(error.fix(Fix::likely(site.span, meant)).into())
}

/// `setpower to 5` and `wait for switcha`.
pub(super) fn preposition(site: &Site<'_>) -> Option<Explanation> {
    let (context, taker, value) = (site.context, site.cursor.previous()?, site.cursor.next()?);
    let takes_value =
        context.signature(taker).is_some_and(|word| word.inputs > 0 && word.form == Form::Prefix);
    if !["to", "for", "by", "at"].contains(&site.key)
        || !takes_value
        || !context.starts_value(value)
    {
        return None;
    }
    let error =
        Diagnostic::new(codes::FOREIGN_SYNTAX, "no word goes between a command and its input")
            .at(site.span, "leave this out");
    let is_wait = context.operation(taker) == Some(Operation::Wait);
    let error = match context.dialect.word_for(Operation::WaitUntil) {
        Some(wait) if is_wait && context.primitive(value).is_some() => {
            let meant = quote(format!("{} [{}]", wait.name, context.text(value)));
            error.help(format!("To wait for something to happen, write it like {meant}."))
        }
        _ => {
            let meant = quote(format!("{} {}", context.text(taker), context.text(value)));
            error
                .help(format!("Write {meant}."))
                .fix(Fix::likely(site.span.to(value.span.before()), ""))
        }
    };
    Some(error.into())
}

/// `a.on` and `robot.beep`.
pub(super) fn method_call(site: &Site<'_>) -> Option<Explanation> {
    let (object, method) = site.key.rsplit_once('.')?;
    let context = site.context;
    if !spelling::is_name(object) || !context.scope.knows(method) || context.scope.knows(object) {
        return None;
    }
    let meant = match context.dialect.selector(object) {
        Some(selector) => format!("{} {method}", selector.name),
        None => method.to_owned(),
    };
    let error =
        site.foreign(site.span).help(format!("Words have no dots. Write {}.", quote(&meant)));
    Some(error.fix(Fix::likely(site.span, meant)).into())
}

/// `while`, `==`, `else:` and `time.sleep`.
pub(super) fn word(site: &Site<'_>) -> Option<Explanation> {
    let stem = || site.key.trim_end_matches(':').rsplit('.').next().unwrap_or_default();
    let Some(idiom) = Idiom::of(site.key) else {
        return Some(explain(Idiom::of(stem())?, site));
    };
    // In `to turn left`, the word is half a name.
    if continues_header(site) && site.cursor.next().is_none() && spelling::is_name(site.key) {
        return None;
    }
    let fix = match idiom.remedy {
        Remedy::Replace(word) => {
            Some(Fix::likely(site.span, word).unambiguous_if(is_inside_command(site)))
        }
        Remedy::Suggest(word) => Some(Fix::likely(site.span, word)),
        Remedy::Advice | Remedy::Define | Remedy::WholeLine => None,
    };
    let mut explanation = explain(idiom, site);
    explanation.error = explanation.error.map(|error| fix.into_iter().fold(error, Diagnostic::fix));
    Some(explanation)
}

/// Whether it stands between two values that some command takes. Elsewhere more may be wrong: `, on`
/// has lost its motor, and a line `n == 5` would turn into an assignment.
fn is_inside_command(site: &Site<'_>) -> bool {
    let (context, cursor) = (site.context, site.cursor);
    let may_be_value = |token: &Token| context.is_unknown(token);
    cursor
        .previous()
        .is_some_and(|left| !left.starts_line && (context.ends_value(left) || may_be_value(left)))
        && cursor.next().is_some_and(|right| context.starts_value(right) || may_be_value(right))
}

/// `x++`, `x+=1` and `x<=5`.
pub(super) fn glued_operator(site: &Site<'_>) -> Option<Explanation> {
    if site.key.ends_with("--") {
        return Some(explain(Idiom::of("++")?, site));
    }
    let pairs = site.key.as_bytes().windows(2);
    let mut operators = pairs.filter(|pair| pair.iter().all(u8::is_ascii_punctuation));
    let idiom = operators.find_map(|pair| Idiom::of(str::from_utf8(pair).ok()?))?;
    Some(explain(idiom, site))
}

fn explain(idiom: &Idiom, site: &Site<'_>) -> Explanation {
    let mut error = site.foreign(site.span).help(idiom.advice);
    if spelling::is_keyword(site.key) {
        error.message = format!("{} cannot stand here", quote(site.written));
    }
    match idiom.remedy {
        Remedy::Define => {
            error.message = format!("this robot does not know {} yet", quote(site.written));
            Explanation::from(error).because(Cause::Undefined(site.key.into()))
        }
        Remedy::WholeLine => Explanation::from(error).covering(site.phrase_length()),
        Remedy::Advice | Remedy::Replace(_) | Remedy::Suggest(_) => error.into(),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{BOARD, CRICKET, assert_explains, assert_fixes, assert_suggests};

    #[test]
    fn a_word_between_values_stands_for_an_operator() {
        assert_suggests(CRICKET, "wait 3 x 10", "wait 3 * 10");
        assert_suggests(CRICKET, "wait 3x10", "wait 3 * 10");
        assert_suggests(CRICKET, "if ir is 3 []", "if ir = 3 []");
        assert_suggests(BOARD, "wait timer mod 3", "wait timer \\ 3");
        assert_suggests(CRICKET, "repeat 3 times [beep]", "repeat 3  [beep]");
    }

    #[test]
    fn only_an_exact_equivalent_is_put_in() {
        assert_fixes(CRICKET, "if ir == 3 []", "if ir = 3 []");
        assert_suggests(CRICKET, "ir == 3", "ir = 3");
        assert_fixes(CRICKET, "note 60 , 5", "note 60  5");
        assert_suggests(CRICKET, "note 1 . 5", "note 1  5");
        assert_suggests(CRICKET, "wait 1 , on", "wait 1  on");
        assert_suggests(CRICKET, "delay 100", "wait 100");
        assert_suggests(CRICKET, "if !switcha []", "if (not switcha) []");
    }

    #[test]
    fn an_idiom_is_found_inside_a_word() {
        assert_explains(CRICKET, "time.sleep(1)", "`wait 10` is one second");
        assert_explains(CRICKET, "else:", "`ifelse");
        assert_explains(CRICKET, "if ir<=3 []", "at most");
        assert_explains(CRICKET, "wait ir//2", "Divide with `/`");
        assert_explains(CRICKET, "lap--", "`setx x + 1`");
    }

    #[test]
    fn a_foreign_line_or_a_turtle_word_is_one_error() {
        assert_explains(CRICKET, "for i in range(3):", "`repeat 10");
        assert_explains(CRICKET, "if switcha is pressed [beep]", "`if switcha");
        assert_explains(CRICKET, "when green flag clicked", "`main`");
        assert_explains(CRICKET, "while True:", "`waituntil");
        assert_explains(CRICKET, "forward 5\nforward 6", "not a turtle");
    }

    #[test]
    fn a_preposition_or_an_object_is_left_out() {
        assert_suggests(CRICKET, "setpower to 5", "setpower 5");
        assert_explains(CRICKET, "wait for switcha", "`waituntil [switcha]`");
        assert_suggests(CRICKET, "a.on", "a, on");
        assert_suggests(CRICKET, "robot.beep", "beep");
    }
}
