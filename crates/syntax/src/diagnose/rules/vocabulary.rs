//! Words that people guess for what the board has under another name.
//!
//! Any of them may as well be a procedure that is not written yet, so the error says that too.

use logoc_diagnostics::text::{list, quote};
use logoc_dialects::Operation;

use super::definitions::undefined;
use crate::diagnose::site::{Explanation, Site};
use crate::dialects::usages_where;

/// Some guesses at one thing, without any `-` or `_`.
struct Guesses {
    words: &'static [&'static str],
    /// A sentence that the board's own words complete.
    lead: &'static str,
    is_meant: fn(Operation) -> bool,
}

const GUESSES: &[Guesses] = &[
    Guesses {
        words: &["button", "touch", "touching", "bump", "bumper", "digitalread"],
        lead: "A switch is read with",
        is_meant: |operation| matches!(operation, Operation::Switch(_) | Operation::SwitchAt),
    },
    Guesses {
        words: &["light", "lightsensor", "distance", "temperature", "analogread"],
        lead: "A sensor of any kind is read with",
        is_meant: |operation| matches!(operation, Operation::Sensor(_) | Operation::SensorAt),
    },
    Guesses {
        words: &["motoron", "motorson", "turnon", "move", "digitalwrite"],
        lead: "Motors and lamps are switched on with",
        is_meant: |operation| matches!(operation, Operation::On | Operation::OnFor),
    },
    Guesses {
        words: &[
            "motoroff",
            "motorsoff",
            "turnoff",
            "alloff",
            "stopall",
            "stopmotor",
            "stopmotors",
        ],
        lead: "The selected motors are stopped with",
        is_meant: |operation| operation == Operation::Off,
    },
    Guesses {
        words: &["analogwrite"],
        lead: "The strength of the selected motors is set with",
        is_meant: |operation| operation == Operation::SetPower,
    },
    Guesses {
        words: &["resettimer", "cleartimer", "starttimer"],
        lead: "The timer is started from 0 with",
        is_meant: |operation| operation == Operation::ResetTimer,
    },
    Guesses {
        words: &["millis", "clock", "elapsed"],
        lead: "The time in milliseconds is read with",
        is_meant: |operation| operation == Operation::Timer,
    },
    Guesses {
        words: &["play", "playnote", "playtone", "playsound", "sound", "buzz", "buzzer"],
        lead: "Sounds are made with",
        is_meant: |operation| matches!(operation, Operation::Beep | Operation::Note),
    },
];

/// `button`, `stop-all` and `millis`.
pub(super) fn everyday_word(site: &Site<'_>) -> Option<Explanation> {
    let letters = || site.key.chars().filter(|letter| !matches!(letter, '-' | '_'));
    let guesses = GUESSES
        .iter()
        .find(|guesses| guesses.words.iter().any(|word| word.chars().eq(letters())))?;
    let usages = usages_where(site.context.dialect, guesses.is_meant);
    if usages.is_empty() {
        return None;
    }
    let mut explanation = undefined(site);
    explanation.error =
        explanation.error.map(|error| error.help(format!("{} {usages}.", guesses.lead)));
    Some(explanation)
}

/// `note c4 5`
pub(super) fn note_name(site: &Site<'_>) -> Option<Explanation> {
    let letter = site.key.trim_end_matches(|mark: char| mark.is_ascii_digit() || mark == '#');
    let is_note = matches!(letter.as_bytes(), [b'a'..=b'h'] | [b'a'..=b'h', b'b']);
    if !is_note || site.context.operation(site.cursor.previous()?) != Some(Operation::Note) {
        return None;
    }
    let notes = &site.context.dialect.notes;
    let help = if notes.is_empty() {
        "On this board a pitch is a number. `logoc explain note` says which.".to_owned()
    } else {
        let names = list(notes.keys().map(quote), "and");
        format!("The notes that have names are {names}. For any other, write its number.")
    };
    Some(site.unknown_word().help(help).into())
}

#[cfg(test)]
mod tests {
    use crate::testing::{BLUE_DOT, BOARD, CRICKET, assert_explains};

    #[test]
    fn a_guess_leads_to_the_words_of_this_board() {
        assert_explains(CRICKET, "if button [beep]", "`switcha` or `switchb`");
        assert_explains(BOARD, "wait analogRead(A0)", "`sensor port`");
        assert_explains(CRICKET, "stop-all stop-all", "with `off`");
        assert_explains(CRICKET, "reset_timer", "`to reset_timer ... end`");
        assert_explains(CRICKET, "move 10 steps", "`onfor tenths`");
    }

    #[test]
    fn a_note_that_has_no_name_here() {
        assert_explains(BLUE_DOT, "note c4 5", "`c2`");
        assert_explains(CRICKET, "note f#5 5", "a pitch is a number");
    }
}
