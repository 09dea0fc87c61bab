//! Words whose definition is missing, wrong or somewhere else.

use std::sync::LazyLock;

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::{InputKind, LIBRARIES, Library, Operation};
use rustc_hash::FxHashMap;

use crate::diagnose::site::{Explanation, Site};
use crate::items::misread::missing_to;
use crate::reported::Cause;
use crate::spelling::is_name;
use crate::token::span_of;
use crate::{TokenKind, codes};

/// A use of a name whose definition has an error, such as `turn left` after `to turn left`.
pub(super) fn broken(site: &Site<'_>) -> Option<Explanation> {
    let first = site.cursor.previous().and_then(|previous| previous.word());
    let seconds = first.and_then(|first| site.program.two_word_names.get(first));
    let is_second_word = seconds.is_some_and(|all| all.iter().any(|(word, _)| word == site.key));
    (site.context.scope.is_poisoned(site.key) || is_second_word).then(Explanation::silent)
}

/// One missing definition is one mistake, however often it is used.
pub(super) fn already_reported(site: &Site<'_>) -> Option<Explanation> {
    site.reported.has(&Cause::Undefined(site.key.into())).then(Explanation::silent)
}

/// A call of `dance`, where some text reads `dance beep end`.
pub(super) fn procedure_without_to(site: &Site<'_>) -> Option<Explanation> {
    let &first_word = site.program.without_to.get(site.key)?;
    Some(Explanation::from(missing_to(first_word, site.written)).because(Cause::Token(first_word)))
}

/// `speed = 3`, or both `setspeed` and `speed`, with no `global [speed]`.
pub(super) fn assigned_but_undeclared(site: &Site<'_>) -> Option<Explanation> {
    let is_used = |word: &str| site.context.mentions.of_word(word) > 0;
    let is_unknown = |word: &str| !site.context.scope.knows(word);
    let is_set_and_read = |name: &str| {
        let setter = format!("set{name}");
        is_used(&setter) && is_used(name) && is_unknown(&setter) && is_unknown(name)
    };
    if let Some(name) = site.key.strip_prefix("set").filter(|name| is_name(name))
        && is_set_and_read(name)
    {
        return Some(undeclared_global(name, site));
    }
    let is_assigned =
        site.cursor.token().starts_line && site.cursor.next().is_some_and(|next| next.is("="));
    if is_name(site.key) && (is_assigned || is_set_and_read(site.key)) {
        return Some(undeclared_global(site.key, site));
    }
    None
}

/// `settimer 0`
pub(super) fn set_word_of_primitive(site: &Site<'_>) -> Option<Explanation> {
    let dialect = site.context.dialect;
    let word = dialect.word(site.key.strip_prefix("set")?).filter(|word| word.reports())?;
    let help = match dialect.word_for(Operation::ResetTimer) {
        Some(reset) if word.operation() == Some(Operation::Timer) => {
            format!("The timer can only be started from 0 again, with `{}`.", reset.name)
        }
        _ => format!("`{}` can only be read. Only a global has a `set` word.", word.name),
    };
    Some(site.unknown_word().help(help).into())
}

/// `setspeed`, if it is no typo for anything.
pub(super) fn set_word_of_undeclared(site: &Site<'_>) -> Option<Explanation> {
    let name = site.key.strip_prefix("set").filter(|name| is_name(name))?;
    Some(undeclared_global(name, site))
}

fn undeclared_global(name: &str, site: &Site<'_>) -> Explanation {
    let message = format!("there is no global called {}", quote(name));
    let error = Diagnostic::new(codes::UNDECLARED_GLOBAL, message)
        .at(site.span, "it is used here")
        .help(format!(
            "Declare it with {} at the top of the file. Then {} changes it.",
            quote(format!("global [{name}]")),
            quote(format!("set{name} 5"))
        ));
    Explanation::from(error)
        .because(Cause::Undefined(name.into()))
        .because(Cause::Undefined(format!("set{name}")))
}

/// `display`, without `--lib display`.
pub(super) fn in_library(site: &Site<'_>) -> Option<Explanation> {
    static OWNERS: LazyLock<FxHashMap<&str, &Library>> = LazyLock::new(|| {
        let names =
            |library: &'static Library| library.procedures().map(move |name| (name, library));
        LIBRARIES.iter().flat_map(names).collect()
    });
    let (library, dialect) = (OWNERS.get(site.key)?, site.context.dialect);
    let help = if library.works_on(dialect) {
        format!(
            "It is in the library for that bus device. Add `--lib {}` to the command.",
            library.name
        )
    } else {
        format!(
            "It is in the library for a bus device, but the {} has no bus. Do without it, or \
             define it yourself.",
            dialect.title
        )
    };
    Some(site.unknown_word().help(help).into())
}

/// `print hello`
pub(super) fn unmarked_text(site: &Site<'_>) -> Option<Explanation> {
    if !site.is_printed() || !is_name(site.key) {
        return None;
    }
    let (word, list) = (quote(format!("\"{}", site.written)), quote(format!("[{}]", site.written)));
    Some(once(format!("To show the word itself, write {word} or {list}."), site))
}

/// `print "hello world`
pub(super) fn rest_of_text(site: &Site<'_>) -> Option<Explanation> {
    let TokenKind::Quoted(first) = &site.cursor.previous()?.kind else { return None };
    let taker = site.cursor.back()?.previous()?;
    if site.context.first_input(taker) != Some(InputKind::Printable) {
        return None;
    }
    let later = site.cursor.ahead_until(|token| !site.context.is_unknown(token));
    let rest = site.context.sources.text(site.span.to(span_of(later).unwrap_or(site.span)));
    let help = format!(
        "A quotation mark covers only one word. Put several in square brackets: {}.",
        quote(format!("[{first} {rest}]"))
    );
    Some(Explanation::from(site.unknown_word().help(help)).covering(later.len()))
}

/// Whether the word follows the name of a procedure that has no inputs, on the header's line.
pub(super) fn continues_header(site: &Site<'_>) -> bool {
    let has_no_inputs = site.body.owner.is_some_and(|owner| owner.inputs.is_empty());
    has_no_inputs && site.cursor.index == 0 && !site.cursor.token().starts_line
}

/// `to turn left`
pub(super) fn second_word_of_name(site: &Site<'_>) -> Option<Explanation> {
    if !continues_header(site) || !is_name(site.key) {
        return None;
    }
    let (name, written) = (site.context.sources.text(site.body.owner?.name.span), site.written);
    let help = format!(
        "A name is one word, as in {}, and an input has a colon, as in {}.",
        quote(format!("to {name}-{written}")),
        quote(format!("to {name} :{written}"))
    );
    Some(once(help, site))
}

/// What is left to say if no rule applies.
pub(super) fn undefined(site: &Site<'_>) -> Explanation {
    if !is_name(site.key) {
        return once("Check it for characters that do not belong.".into(), site);
    }
    let help = format!(
        "If it is a procedure, define it with {}. If it is a variable, declare it with {}.",
        quote(format!("to {} ... end", site.written)),
        quote(format!("global [{}]", site.written))
    );
    once(help, site)
}

/// An error that stands for every use of the word.
pub(super) fn once(help: String, site: &Site<'_>) -> Explanation {
    Explanation::from(site.unknown_word().help(help)).because(Cause::Undefined(site.key.into()))
}

#[cfg(test)]
mod tests {
    use crate::testing::{BLUE_DOT, BOARD, CRICKET, assert_explains};

    #[test]
    fn a_missing_definition_is_reported_once() {
        assert_explains(CRICKET, "dance dance\ndance", "`to dance ... end`");
        assert_explains(CRICKET, "be@ep@@ be@ep@@", "characters that do not belong");
    }

    #[test]
    fn a_global_that_is_not_declared_is_reported_once() {
        for text in
            ["setlap 1 wait lap setlap 2", "wait lap setlap 1", "lap = 1\nwait lap", "setlap 1"]
        {
            assert_explains(CRICKET, text, "`global [lap]`");
        }
    }

    #[test]
    fn a_procedure_without_to_is_reported_where_it_starts() {
        for header in ["dance", "todance", "ot dance", "def dance"] {
            let text = format!("to main dance dance end\n{header}\nbeep\nend");
            assert_explains(CRICKET, &text, "`to dance`");
        }
    }

    #[test]
    fn a_name_of_two_words_is_reported_in_its_header_alone() {
        assert_explains(CRICKET, "to main turn left end\nto turn left\nend", "`to turn-left`");
    }

    #[test]
    fn a_word_of_a_library_names_it() {
        assert_explains(CRICKET, "display 5", "`--lib display`");
        assert_explains(BLUE_DOT, "display 5", "has no bus");
    }

    #[test]
    fn words_after_print_are_one_mistake() {
        assert_explains(BOARD, "print Hello big world", "`[Hello]`");
        assert_explains(BOARD, "print \"Hello big world", "`[Hello big world]`");
    }

    #[test]
    fn a_primitive_has_no_set_word() {
        assert_explains(CRICKET, "settimer 0", "`resett`");
        assert_explains(CRICKET, "setsensora 0", "can only be read");
    }
}
