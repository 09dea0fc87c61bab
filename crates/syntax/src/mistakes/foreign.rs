//! Words that belong to another dialect: where they come from, and what to write here.

use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Dialect, Form, InputKind, Operation, Operator, Template, Word, built_ins};

use crate::{Token, codes};

/// The built-in dialects of which `test` holds.
pub fn dialects_where(test: impl Fn(&Dialect) -> bool) -> Vec<&'static Dialect> {
    built_ins().filter(|dialect| test(dialect)).collect()
}

/// The names of `dialects` for a message, such as "`bluedot` and `handycricket`".
pub fn titles(dialects: &[&Dialect]) -> String {
    list(dialects.iter().map(|dialect| quote(&dialect.name)), "and")
}

/// Whether another dialect's word of this spelling takes a list that is not commands.
pub(crate) fn takes_words_elsewhere(token: &Token) -> bool {
    token.word().is_some_and(|key| {
        resembles(key, |kind| matches!(kind, InputKind::Printable | InputKind::Bindings))
    })
}

/// Whether `key` is, or is a slip for, some dialect's word whose first input passes `test`.
fn resembles(key: &str, test: impl Fn(InputKind) -> bool) -> bool {
    let words = built_ins().flat_map(Dialect::words).map(|(_, word)| word);
    let fitting = words.filter(|word| word.inputs.first().is_some_and(|input| test(input.kind)));
    logoc_diagnostics::spelling::closest(key, fitting.map(|word| word.name.as_str())).is_some()
}

/// Whether another dialect's word of this spelling gives a procedure local variables.
pub(super) fn declares_locals_elsewhere(key: &str) -> bool {
    resembles(key, |kind| matches!(kind, InputKind::Bindings | InputKind::Variable))
}

pub(crate) fn no_arrays(span: Span, dialect: &Dialect) -> Diagnostic {
    let owners = titles(&dialects_where(Dialect::has_arrays));
    Diagnostic::new(codes::OTHER_DIALECT, format!("the {} has no arrays", dialect.title))
        .at(span, format!("this is for {owners}"))
        .help(format!(
            "Arrays come from {owners}. Here, keep the numbers in globals, or store them with \
             `record`."
        ))
}

/// Explains the word `key` if a built-in dialect has it.
pub(super) fn diagnose(key: &str, span: Span, dialect: &Dialect) -> Option<Diagnostic> {
    let owners = dialects_where(|other| other.word(key).is_some());
    let word = owners.first()?.word(key)?;
    let error = not_here(key, span, &owners, dialect);
    let twin = word.operation().and_then(|operation| dialect.word_for(operation));
    Some(match twin {
        Some(twin) => {
            let error = error.help(format!("Here it is written {}.", quote(twin.usage())));
            if twin.form == word.form { error.fix(Fix::certain(span, &twin.name)) } else { error }
        }
        None => error.help(advice(word, dialect)),
    })
}

/// Explains `key` if a built-in dialect has a note of that name.
pub(super) fn diagnose_note(key: &str, span: Span, dialect: &Dialect) -> Option<Diagnostic> {
    let owners = dialects_where(|other| other.notes.contains_key(key));
    let owner = owners.first()?;
    let pitch = dialect.sound.pitch_of_step(owner.sound.step_of_pitch(owner.notes[key]));
    let error = not_here(key, span, &owners, dialect)
        .help(format!("Here that note is the number `{pitch}`."));
    Some(error.fix(Fix::likely(span, pitch.to_string())))
}

/// Explains `random % 10` where `random` takes the limit as its input.
pub(super) fn diagnose_random(
    tokens: [&Token; 3],
    limit: &str,
    dialect: &Dialect,
) -> Option<Diagnostic> {
    let [random, operator, last] = tokens;
    let word =
        dialect.word(random.word()?).filter(|it| it.operation() == Some(Operation::RandomBelow))?;
    let is_remainder =
        |word: &Word| word.operation() == Some(Operation::Binary(Operator::Remainder));
    let owners = dialects_where(|other| {
        operator.word().and_then(|it| other.word(it)).is_some_and(is_remainder)
    });
    let (span, right) = (random.span.to(last.span), format!("({} {limit})", word.name));
    (!owners.is_empty() && !last.is_bracket()).then(|| {
        Diagnostic::new(
            codes::OTHER_DIALECT,
            format!("here {} takes the limit as its input", quote(&word.name)),
        )
        .at(span, format!("this is how {} do it", titles(&owners)))
        .help(format!("That form comes from {}. Here write {}.", titles(&owners), quote(&right)))
        .fix(Fix::likely(span, right))
    })
}

fn not_here(key: &str, span: Span, owners: &[&Dialect], dialect: &Dialect) -> Diagnostic {
    Diagnostic::new(
        codes::OTHER_DIALECT,
        format!("the {} does not have {}", dialect.title, quote(key)),
    )
    .at(span, "from another dialect")
    .help(format!("It comes from {}.", titles(owners)))
}

/// What to write in `dialect`, which has no word for what `word` does.
fn advice(word: &Word, dialect: &Dialect) -> String {
    use Operation as Does;
    let words_that = |test: fn(Operation) -> bool| {
        let words = dialect.words().filter(|(_, word)| word.operation().is_some_and(test));
        list(words.map(|(_, word)| quote(word.usage())), "or")
    };
    let Some(Template::Operation(operation, _)) = word.code.last() else { return String::new() };
    let (lead, instead) = match operation {
        Does::Select(_) => {
            ("Here you can select motors with", words_that(|it| matches!(it, Does::Select(_))))
        }
        Does::SensorAt | Does::Sensor(_) => (
            "Here a sensor is read with",
            words_that(|it| matches!(it, Does::Sensor(_) | Does::SensorAt)),
        ),
        Does::SwitchAt | Does::Switch(_) => (
            "Here a switch is read with",
            words_that(|it| matches!(it, Does::Switch(_) | Does::SwitchAt)),
        ),
        Does::Forever => ("Here, make the last command", words_that(|it| it == Does::Loop)),
        Does::Every => ("Here, put a `wait` inside", words_that(|it| it == Does::Loop)),
        Does::Launch => (
            "Only one thing can go on in the background here, with",
            words_that(Operation::starts_task),
        ),
        Does::StopRules | Does::WhenOff => (
            "Here rules are ended with",
            words_that(|it| matches!(it, Does::StopRules | Does::WhenOff)),
        ),
        Does::Brake => ("Here motors are stopped with", words_that(|it| it == Does::Off)),
        Does::Toggle => (
            "Keep track of the motor in a global, and use",
            words_that(|it| matches!(it, Does::On | Does::Off)),
        ),
        Does::Halt => ("Here, leave each procedure with", words_that(|it| it == Does::Stop)),
        Does::FastSend => ("Here, use", words_that(|it| it == Does::SendInfrared)),
        Does::NewInfrared => ("Here, watch for a change in", words_that(|it| it == Does::Infrared)),
        Does::ResetDataPointer | Does::ResetRecallPointer | Does::SetDataPointer => (
            "Here the data pointer is moved with",
            words_that(|it| {
                matches!(
                    it,
                    Does::SetDataPointer | Does::ResetRecallPointer | Does::ResetRecordPointer
                )
            }),
        ),
        Does::Print | Does::Type | Does::Say | Does::Top | Does::Bottom => (
            "This board cannot show text. It can signal with",
            words_that(|it| matches!(it, Does::Beep | Does::SendInfrared)),
        ),
        Does::SetInput if word.form == Form::Bindings => {
            ("There are no local variables here. Declare", "`global [x]`".into())
        }
        Does::SetInput => ("Here, declare `global [x]` and change it with", "`setx 5`".into()),
        Does::RecordPointer | Does::RecallPointer => {
            ("Here, count the points yourself in a", "`global`".into())
        }
        Does::Binary(Operator::Xor) => {
            ("Here, take the `and` of the two numbers away from their", "`or`".into())
        }
        Does::LowByte => ("Here, take the `and` of the number and", "`255`".into()),
        Does::HighByte => ("Here, divide the number by", "`256`".into()),
        _ => ("", String::new()),
    };
    if instead.is_empty() {
        "This board has nothing like it.".into()
    } else {
        format!("{lead} {instead}.")
    }
}
