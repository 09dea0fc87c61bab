//! The errors for names that cannot be defined.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Sources};
use logoc_dialects::Dialect;

use crate::ast::{Meaning, Name};
use crate::codes;
use crate::scope::Refusal;
use crate::spelling::{is_name, is_name_char};

/// Says why the scope has refused `name`.
pub(crate) fn refused(
    name: &Name,
    refusal: &Refusal,
    dialect: &Dialect,
    sources: &Sources,
) -> Diagnostic {
    let written = sources.text(name.span);
    let subject = |word: &str| {
        if word == name.key {
            quote(written)
        } else {
            format!("the global {} needs the word {}, which", quote(written), quote(word))
        }
    };
    match refusal {
        Refusal::Malformed => malformed(name, sources),
        Refusal::Reserved { word } => {
            let message = format!("{} is already a word of the {}", subject(word), dialect.title);
            Diagnostic::new(codes::REDEFINED_PRIMITIVE, message)
                .at(name.span, "this name is taken")
                .help(format!("Choose another name, such as {}.", quote(format!("my-{written}"))))
        }
        Refusal::Duplicate { word, meaning, first } => {
            let label = match meaning {
                Meaning::SetGlobal(_) => "it is the word that changes this global",
                _ => "it was first used here",
            };
            let message = format!("{} is already defined", subject(word));
            let error = Diagnostic::new(codes::DUPLICATE_NAME, message)
                .at(name.span, "the second time")
                .at(*first, label)
                .help("A name can mean only one thing. Rename one of the two, or remove it.");
            suggest_separate_programs(error)
        }
    }
}

/// Adds a hint to the error for something that is defined twice, if that is in two files.
pub fn suggest_separate_programs(error: Diagnostic) -> Diagnostic {
    if error.labels.windows(2).all(|pair| pair[0].span.file == pair[1].span.file) {
        return error;
    }
    error.help(
        "Files that are given together make one program. If each is a program of its own, use \
         `logoc check --each`, or build them one at a time.",
    )
}

/// The error for a name that holds what names cannot.
pub(crate) fn malformed(name: &Name, sources: &Sources) -> Diagnostic {
    let label = match name.key.chars().find(|&character| !is_name_char(character)) {
        Some(character) => format!("a name cannot hold {}", quote(character.to_string())),
        None => "a name needs a letter".to_owned(),
    };
    let written = sources.text(name.span);
    let error = Diagnostic::new(codes::BAD_NAME, format!("{} cannot be a name", quote(written)))
        .at(name.span, label);
    match written.strip_suffix([':', ',', '.']).filter(|bare| is_name(bare)) {
        Some(bare) => {
            error.help(format!("Write just {}.", quote(bare))).fix(Fix::likely(name.span, bare))
        }
        None => error.help(
            "Make names from letters, digits and `-`, `_`, `?`, `!` or `#`, as in `turn-left`.",
        ),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_explains, assert_suggests};

    #[test]
    fn each_refusal_gets_one_message_however_often_the_name_is_used() {
        assert_explains(CRICKET, "to go.fast end to main go.fast end", "cannot be a name");
        assert_explains(CRICKET, "global [power] setpower power", "needs the word `setpower`");
        assert_explains(CRICKET, "global [x] to setx end", "already defined");
        assert_suggests(CRICKET, "to main:\nend", "to main\nend");
    }
}
