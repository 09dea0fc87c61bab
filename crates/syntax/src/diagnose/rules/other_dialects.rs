//! Words that belong to another dialect: where they come from, and what to write here.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{Dialect, Form, Operation, Operator, Template, Word};

use super::definitions::once;
use crate::codes;
use crate::diagnose::site::{Explanation, Site};
use crate::dialects::{dialects_where, titles, usages_where};
use crate::resolve::Role;

/// `note c 5`, on a board whose notes have no names.
pub(super) fn note(site: &Site<'_>) -> Option<Explanation> {
    if site.context.operation(site.cursor.previous()?) != Some(Operation::Note) {
        return None;
    }
    let (owners, pitch) = as_note(site)?;
    let error = not_here(&owners, site).help(format!("Here that note is the number `{pitch}`."));
    Some(error.fix(Fix::likely(site.span, pitch.to_string())).into())
}

/// `play g 4`, in a program that has notes. The letter may still be a variable.
pub(super) fn note_as_value(site: &Site<'_>) -> Option<Explanation> {
    let note = site.context.dialect.word_for(Operation::Note)?;
    if site.role != Role::Operand || site.context.mentions.of_word(&note.name) == 0 {
        return None;
    }
    let (owners, pitch) = as_note(site)?;
    let help = format!(
        "If it is a note, as on {}, write its number: `{pitch}`. If it is a variable, declare it \
         with {}.",
        titles(&owners),
        quote(format!("global [{}]", site.written))
    );
    Some(once(help, site))
}

/// The dialects in which the name is a note, and its pitch in this one.
fn as_note(site: &Site<'_>) -> Option<(Vec<&'static Dialect>, i16)> {
    let owners = dialects_where(|other| other.notes.contains_key(site.key));
    let owner = owners.first()?;
    let step = owner.sound.step_of_pitch(owner.notes[site.key]);
    Some((owners, site.context.dialect.sound.pitch_of_step(step)))
}

/// `random % 10`, where `random` takes the limit as its input.
pub(super) fn random_remainder(site: &Site<'_>) -> Option<Explanation> {
    let (random, limit) = (site.cursor.previous()?, site.cursor.next()?);
    let word = site.context.primitive(random)?;
    if word.operation() != Some(Operation::RandomBelow) || limit.is_bracket() {
        return None;
    }
    let remainder = Some(Operation::Binary(Operator::Remainder));
    let owners =
        dialects_where(|other| other.word(site.key).and_then(Word::operation) == remainder);
    if owners.is_empty() {
        return None;
    }
    let (span, owners) = (random.span.to(limit.span), titles(&owners));
    let meant = format!("({} {})", word.name, site.context.text(limit));
    let message = format!("here {} takes the limit as its input", quote(&word.name));
    let error = Diagnostic::new(codes::OTHER_DIALECT, message)
        .at(span, format!("this is how {owners} do it"))
        .help(format!("That form comes from {owners}. Here write {}.", quote(&meant)))
        .fix(Fix::likely(span, meant));
    Some(error.into())
}

/// Any word of another built-in dialect.
pub(super) fn word(site: &Site<'_>) -> Option<Explanation> {
    let dialect = site.context.dialect;
    let owners = dialects_where(|other| other.word(site.key).is_some());
    let word = owners.first()?.word(site.key)?;
    let error = not_here(&owners, site);
    let error = match word.operation().and_then(|operation| dialect.word_for(operation)) {
        Some(equivalent) => with_equivalent(error, word, equivalent, site),
        None => error.help(advice(word, dialect)),
    };
    Some(dialect.hints.get(site.key).into_iter().fold(error, Diagnostic::help).into())
}

fn with_equivalent(
    error: Diagnostic,
    word: &Word,
    equivalent: &Word,
    site: &Site<'_>,
) -> Diagnostic {
    let error = error.help(format!("Here it is written {}.", quote(equivalent.usage())));
    if equivalent.form != word.form {
        return error;
    }
    let fix = Fix::likely(site.span, &equivalent.name);
    if site.key == "\\" {
        return error.help("To divide, write `/`.").fix(fix);
    }
    error.fix(fix.unambiguous_if(!site.may_be_typo(|other, _| other != equivalent.name)))
}

fn not_here(owners: &[&Dialect], site: &Site<'_>) -> Diagnostic {
    let message = format!("the {} does not have {}", site.context.dialect.title, quote(site.key));
    Diagnostic::new(codes::OTHER_DIALECT, message)
        .at(site.span, "from another dialect")
        .help(format!("It comes from {}.", titles(owners)))
}

/// What to write in `dialect`, which has no word for what `word` does.
fn advice(word: &Word, dialect: &Dialect) -> String {
    let words_that = |test| usages_where(dialect, test);
    let Some(Template::Operation(operation, _)) = word.code.last() else { return String::new() };
    let (lead, instead) = match operation {
        Operation::Select(_) => (
            "Here you can select motors with",
            words_that(|other| matches!(other, Operation::Select(_))),
        ),
        Operation::SensorAt | Operation::Sensor(_) => (
            "Here a sensor is read with",
            words_that(|other| matches!(other, Operation::Sensor(_) | Operation::SensorAt)),
        ),
        Operation::SwitchAt | Operation::Switch(_) => (
            "Here a switch is read with",
            words_that(|other| matches!(other, Operation::Switch(_) | Operation::SwitchAt)),
        ),
        Operation::Forever => {
            ("Here, make the last command", words_that(|other| other == Operation::Loop))
        }
        Operation::Every => {
            ("Here, put a `wait` inside", words_that(|other| other == Operation::Loop))
        }
        Operation::Launch => (
            "Only one thing can go on in the background here, with",
            words_that(Operation::starts_task),
        ),
        Operation::StopRules | Operation::WhenOff => (
            "Here rules are ended with",
            words_that(|other| matches!(other, Operation::StopRules | Operation::WhenOff)),
        ),
        Operation::Brake => {
            ("Here motors are stopped with", words_that(|other| other == Operation::Off))
        }
        Operation::Toggle => (
            "Keep track of the motor in a global, and use",
            words_that(|other| matches!(other, Operation::On | Operation::Off)),
        ),
        Operation::Halt => {
            ("Here, leave each procedure with", words_that(|other| other == Operation::Stop))
        }
        Operation::FastSend => ("Here, use", words_that(|other| other == Operation::SendInfrared)),
        Operation::NewInfrared => {
            ("Here, watch for a change in", words_that(|other| other == Operation::Infrared))
        }
        Operation::ResetDataPointer | Operation::ResetRecallPointer | Operation::SetDataPointer => {
            (
                "Here the data pointer is moved with",
                words_that(|other| {
                    matches!(
                        other,
                        Operation::SetDataPointer
                            | Operation::ResetRecallPointer
                            | Operation::ResetRecordPointer
                    )
                }),
            )
        }
        Operation::Print
        | Operation::Type
        | Operation::Say
        | Operation::Top
        | Operation::Bottom => (
            "This board cannot show text. It can signal with",
            words_that(|other| matches!(other, Operation::Beep | Operation::SendInfrared)),
        ),
        Operation::SetInput if word.form == Form::Bindings => {
            ("There are no local variables here. Declare", "`global [x]`".into())
        }
        Operation::SetInput => ("Here, declare `global [x]` and change it with", "`setx 5`".into()),
        Operation::RecordPointer | Operation::RecallPointer => {
            ("Here, count the points yourself in a", "`global`".into())
        }
        Operation::Binary(Operator::Xor) => {
            ("Here, take the `and` of the two numbers away from their", "`or`".into())
        }
        Operation::LowByte => ("Here, take the `and` of the number and", "`255`".into()),
        Operation::HighByte => ("Here, divide the number by", "`256`".into()),
        _ => ("", String::new()),
    };
    if instead.is_empty() {
        "This board has nothing like it.".into()
    } else {
        format!("{lead} {instead}.")
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{
        BLUE_DOT, BOARD, CRICKET, assert_explains, assert_fixes, assert_suggests,
    };

    #[test]
    fn an_equivalent_is_put_in_unless_a_typo_may_be_meant() {
        assert_fixes(BOARD, "send 7 % 2", "send 7 \\ 2");
        assert_fixes(CRICKET, "irsend 1", "send 1");
        assert_suggests(CRICKET, "send 7 \\ 2", "send 7 % 2");
        assert_suggests(CRICKET, "to irsent irsend 1 irsent end", "to irsent send 1 irsent end");
    }

    #[test]
    fn notes_and_random_are_translated() {
        assert_suggests(BOARD, "note c 5", "note 60 5");
        assert_suggests(BOARD, "wait random % 10", "wait (random 10)");
    }

    #[test]
    fn a_letter_may_be_a_note_only_in_a_program_that_plays_some() {
        let tune = "to main play g play g end to play :pitch note :pitch 2 end";
        assert_explains(CRICKET, tune, "write its number: `79`");
        assert_explains(CRICKET, &tune.replace("note :pitch 2", "wait :pitch"), "`to g ... end`");
    }

    #[test]
    fn a_word_without_an_equivalent_gets_advice() {
        assert_explains(CRICKET, "forever [beep]", "`loop");
        assert_explains(BLUE_DOT, "c, on", "`ab,`");
        assert_explains(BLUE_DOT, "resetdp", "the edition with 1024 data points");
    }
}
