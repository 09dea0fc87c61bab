//! Inputs and local variables that are written wrongly, or were never made.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{InputKind, Operation};

use crate::ast::Meaning;
use crate::diagnose::site::{Explanation, Site};
use crate::reported::Cause;
use crate::resolve::Role;
use crate::{codes, spelling};

/// `time` or `time:` for `:time`.
pub(super) fn missing_colon(site: &Site<'_>) -> Option<Explanation> {
    let name = site.key.trim_end_matches(':');
    if !site.body.variables.contains(name) {
        return None;
    }
    let names_variable = |taker| site.context.first_input(taker) == Some(InputKind::Variable);
    let is_selector = site.role == Role::Statement
        && site.context.dialect.selector(name).is_some()
        && site.cursor.next().is_some_and(|next| site.context.is_command(next));
    if is_selector || site.cursor.previous().is_some_and(names_variable) {
        return None;
    }
    let bare = site.written.trim_end_matches(':');
    let meant = format!(":{bare}");
    let message = format!("the input {} needs a colon before it", quote(name));
    let mut error =
        Diagnostic::new(codes::MISSING_COLON, message).at(site.span, "no colon").help(format!(
            "Write {}. Without the colon, Logo looks for a procedure of that name.",
            quote(&meant)
        ));
    if site.is_printed() {
        error =
            error.help(format!("To show the word itself, write {}.", quote(format!("\"{bare}"))));
    }
    // Where `:time` is written properly too, `time` may as well be a typo for `timer`.
    let may_be_typo = site.body.reads(name) && site.may_be_typo(|_, signature| signature.reports);
    let has_one_reading = !site.is_printed() && !may_be_typo;
    Some(error.fix(Fix::likely(site.span, meant).unambiguous_if(has_one_reading)).into())
}

/// `settime 5`, where `:time` is an input.
pub(super) fn set_word_of_input(site: &Site<'_>) -> Option<Explanation> {
    let name = site.key.strip_prefix("set").filter(|name| site.body.variables.contains(*name))?;
    let help = match site.context.dialect.word_for(Operation::SetInput) {
        Some(make) => format!("Change it with {}.", quote(format!("{} \"{name} 5", make.name))),
        None => "An input cannot be changed on this board. Copy it into a global, and change that."
            .into(),
    };
    let message = format!("{} is not a global, so it has no `set` word", quote(format!(":{name}")));
    let error =
        Diagnostic::new(codes::UNKNOWN_WORD, message).at(site.span, "only a `global` has one");
    Some(error.help(help).into())
}

/// `make x 5` and `let x 5`.
pub(super) fn unmarked_name(site: &Site<'_>) -> Option<Explanation> {
    let taker = site.context.primitive(site.cursor.previous()?)?;
    let (word, written) = (&taker.name, site.written);
    let error = |message: String| {
        Diagnostic::new(codes::UNKNOWN_WORD, message)
            .at(site.span, "Logo looks for a procedure of this name")
    };
    let error = match taker.inputs.first().filter(|_| spelling::is_name(site.key))?.kind {
        InputKind::Variable => {
            error(format!("`{word}` needs a quotation mark before the name {}", quote(written)))
                .help(format!(
                    "Write {}. Only inputs, and the variables that `let` has made, can be changed \
                     so.",
                    quote(format!("{word} \"{written}"))
                ))
                .fix(Fix::likely(site.span.before(), "\""))
        }
        InputKind::Bindings => error(format!("`{word}` needs its variables in square brackets"))
            .help(format!("Write it like {}.", quote(format!("{word} [{written} 5]")))),
        _ => return None,
    };
    Some(error.into())
}

/// `:x` after `make x 5`, or after a `let` that is misspelt or that the board lacks.
pub(super) fn failed_binding(site: &Site<'_>) -> Option<Explanation> {
    let is_reported = site.reported.has(&Cause::Unbound(site.body.span, site.key.into()));
    (is_reported || site.body.fails_to_bind(site.key, site.context)).then(Explanation::silent)
}

/// `:speed` for the global `speed`.
pub(super) fn global_with_colon(site: &Site<'_>) -> Option<Explanation> {
    let (Meaning::Global(_), _) = site.context.scope.get(site.key)? else { return None };
    let bare: String = site.written.chars().skip(1).collect();
    let mut error = unknown_input(site)
        .help(format!("It is a global, and globals have no colon. Write {}.", quote(&bare)));
    let variables = site.body.variables.iter().map(String::as_str);
    let may_search = site.may_search();
    let similar = if may_search { closest(site.key, variables) } else { None };
    if let Some(similar) = similar {
        error = error.help(format!("Or did you mean the input {}?", quote(format!(":{similar}"))));
    }
    // An input that is never read may be the one that is meant, whatever its name. And a global
    // that nothing sets is not worth reading.
    let is_set = site.context.mentions.of_word(&format!("set{}", site.key)) > 0;
    let has_one_reading = may_search && similar.is_none() && site.body.reads_all && is_set;
    Some(error.fix(Fix::likely(site.span, bare).unambiguous_if(has_one_reading)).into())
}

/// `blink :3`
pub(super) fn number_with_colon(site: &Site<'_>) -> Option<Explanation> {
    spelling::number(site.key)?;
    let help = format!("A number has no colon. Write {}.", quote(site.key));
    Some(unknown_input(site).help(help).fix(Fix::likely(site.span, site.key)).into())
}

/// What is left to say of a variable if no rule applies.
pub(super) fn missing_input(site: &Site<'_>) -> Explanation {
    let help = match site.body.owner {
        Some(owner) => format!(
            "To make it an input, write {}. A procedure sees only its own inputs.",
            quote(format!("{} {}", site.context.sources.text(owner.header), site.written))
        ),
        None => "Only procedures have inputs. Write a number or a global here.".into(),
    };
    Explanation::from(unknown_input(site).help(help))
        .because(Cause::Unbound(site.body.span, site.key.into()))
        .because(Cause::MissingInput(site.body.span))
}

/// The start of the error for a variable that is not bound.
pub(super) fn unknown_input(site: &Site<'_>) -> Diagnostic {
    let written = quote(site.written);
    let message = match site.body.owner {
        Some(owner) => {
            let owner = quote(site.context.sources.text(owner.name.span));
            format!("{owner} has no input called {written}")
        }
        None => format!("there is no input called {written} here"),
    };
    Diagnostic::new(codes::UNKNOWN_INPUT, message).at(site.span, "unknown input")
}

#[cfg(test)]
mod tests {
    use crate::testing::{
        BOARD, CRICKET, assert_explains, assert_fixes, assert_suggests, messages,
    };

    #[test]
    fn a_colon_is_supplied_unless_a_label_or_a_typo_may_be_meant() {
        assert_fixes(CRICKET, "to f :time wait time end", "to f :time wait :time end");
        assert_fixes(CRICKET, "to f :n note :n n: end", "to f :n note :n :n end");
        assert_suggests(BOARD, "to f :n type n end", "to f :n type :n end");
        assert_suggests(
            CRICKET,
            "to f :time note :time time end",
            "to f :time note :time :time end",
        );
        assert_explains(CRICKET, "to f :a a onfor :a end", "`a,`");
    }

    #[test]
    fn a_colon_is_removed_unless_an_input_may_be_meant() {
        let program = |header: &str, value: &str| {
            format!("global [speed] to main setspeed 1 end to f {header} wait {value} end")
        };
        assert_fixes(CRICKET, &program("", ":speed"), &program("", "speed"));
        for header in [":sped", ":fast", ":speeds wait :speeds"] {
            assert_suggests(CRICKET, &program(header, ":speed"), &program(header, "speed"));
        }
        assert_suggests(CRICKET, "wait :3", "wait 3");
        assert_suggests(CRICKET, "global [n] wait :n", "global [n] wait n");
    }

    #[test]
    fn changing_an_input_is_explained_for_each_board() {
        assert_explains(CRICKET, "to f :n setn 1 end", "Copy it into a global");
        assert_explains(BOARD, "to f :n setn 1 end", "`make \"n 5`");
        assert_suggests(BOARD, "to f :n make n 1 end", "to f :n make \"n 1 end");
    }

    #[test]
    fn a_variable_that_was_never_made_is_one_error() {
        assert_explains(CRICKET, "to f note :n :n end", "`to f :n`");
        assert_explains(CRICKET, "wait :n", "Only procedures have inputs");
        assert_explains(BOARD, "to f let n 1 wait :n end", "`let [n 5]`");
        assert_explains(BOARD, "to f lte [n 1] wait :n end", "`let`?");
        assert_eq!(messages(CRICKET, "to f left 1 wait :n end").len(), 2);
    }
}
