//! Pitches, between MIDI steps and delay counts.

use logoc_compiler::analysis::Values;
use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Pitch, Sound};

use crate::codes;
use crate::job::{DeferredWarning, Job, Report, Trigger};
use crate::tree::build::{
    call, if_else, if_then, let_variable, output, repeat, set_variable, variable,
};
use crate::tree::{Helper, Name, Program, Term};

/// Up to this many computed pitches, a table is shorter than the formula.
const LONGEST_TABLE: usize = 16;
/// Below this, neighbouring delay counts are more than a semitone apart, which is one part in 17.
const LEAST_FINE_COUNT: i16 = 17;
const PLAY_LOWER: &str = "Play the tune an octave or two lower.";
const STEPS: std::ops::RangeInclusive<i16> = 0..=127;

const DELAY_COUNT: Helper<'_> = Helper {
    name: "delay-count",
    inputs: &["pitch"],
    purpose: "The delay count that plays a MIDI step.",
};
const MIDI_STEP: Helper<'_> = Helper {
    name: "midi-step",
    inputs: &["pitch"],
    purpose: "The MIDI step that is nearest to a delay count.",
};

pub(super) fn convert(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let notes = program.uses(Operation::Note);
    if job.from.sound.pitch == job.to.sound.pitch || notes.is_empty() {
        return;
    }
    report.changed(match job.to.sound.pitch {
        Pitch::Delay => "Pitches were MIDI steps, and are now delay counts.",
        Pitch::Midi => "Pitches were delay counts, and are now the nearest MIDI steps.",
    });
    check(&notes, job, report);
    let pitches = notes.iter().map(|note| &note.operands[0]);
    let computed = pitches.filter(|pitch| pitch.number().is_none()).map(Term::values);
    let computed = computed.reduce(|all, next| all.union(&next)).unwrap_or(Values::ANY);
    program.rewrite(|term, program| {
        if term.is(Operation::Note) {
            term.operands[0].replace_with(|pitch| match pitch.number() {
                Some(number) => nearest(number, job).into(),
                None => call(&converter(program, job, &computed), [pitch]),
            });
        }
    });
}

/// The pitch on the new board that sounds most like `pitch` does on the old.
fn nearest(pitch: i16, job: &Job<'_>) -> i16 {
    job.to.sound.pitch_of_step(job.from.sound.step_of_pitch(pitch))
}

/// Warns of notes that the new board cannot play, or cannot tell apart.
fn check(notes: &[&Term], job: &Job<'_>, report: &mut Report) {
    let title = &job.to.title;
    let mut played = std::collections::HashMap::new();
    for note in notes {
        let values = note.operands[0].values();
        let Some(pitches) = values.each() else {
            report.deferred.extend(may_run_together(note, job));
            continue;
        };
        for &pitch in pitches {
            let new = nearest(pitch, job);
            if job.to.sound.pitch == Pitch::Midi {
                if *played.entry(new).or_insert(pitch) != pitch {
                    let message =
                        format!("pitches less than a semitone apart are one on the {title}");
                    report.warn(note.span(), message, "Move them further apart.");
                }
            } else if new > u8::MAX.into() {
                let message = format!(
                    "this note is so low that its delay count is over 255, which the {title} may \
                     not play"
                );
                report.warn(note.span(), message, "Play it an octave higher.");
            } else if new < LEAST_FINE_COUNT {
                report.warn(note.span(), running_together(job), PLAY_LOWER);
            }
        }
    }
}

fn running_together(job: &Job<'_>) -> String {
    format!(
        "notes as high as this run together on the {}: from one delay count to the next is more \
         than a semitone",
        job.to.title
    )
}

/// The warning for a `note` whose pitch is not known, in case a run shows it to be too high.
fn may_run_together(note: &Term, job: &Job<'_>) -> Option<DeferredWarning> {
    if job.to.sound.pitch != Pitch::Delay {
        return None;
    }
    let lowest = STEPS.into_iter().find(|&step| nearest(step, job) < LEAST_FINE_COUNT)?;
    if note.operands[0].values().high < lowest {
        return None;
    }
    let warning = Diagnostic::new(codes::PORT_CHANGES, running_together(job))
        .at(note.span()?, format!("this can play {lowest} or higher"))
        .help(PLAY_LOWER);
    Some(DeferredWarning { trigger: Trigger::HighNote(lowest), warning })
}

/// A table of just the `pitches` that are played, if those are few, and else a formula.
fn converter(program: &mut Program, job: &Job<'_>, pitches: &Values) -> Name {
    let is_to_delay = job.to.sound.pitch == Pitch::Delay;
    program.helper(if is_to_delay { DELAY_COUNT } else { MIDI_STEP }, |program| {
        match pitches.each().filter(|each| each.len() <= LONGEST_TABLE) {
            Some(each) => table(each.iter().map(|&pitch| (pitch, nearest(pitch, job))).collect()),
            None if is_to_delay => delay_count(program, &job.to.sound, pitches),
            None => nearest_step(program, &job.from.sound),
        }
    })
}

fn pitch() -> Term {
    variable("pitch")
}

/// Outputs the second of the pair whose first is `:pitch`. The last pair is the default.
fn table(mut pairs: Vec<(i16, i16)>) -> Vec<Term> {
    let default = pairs.pop().map_or(0, |(_, new)| new);
    let cases = pairs.into_iter().map(|(old, new)| if_then(pitch().equals(old), [output(new)]));
    cases.chain([output(default)]).collect()
}

/// [`Sound::pitch_of_step`] in Logo, for the MIDI steps among `pitches`.
fn delay_count(program: &mut Program, sound: &Sound, pitches: &Values) -> Vec<Term> {
    const C: i16 = Sound::MIDDLE_C;
    let purpose = "The delay count of a MIDI step from middle C (60) to the C above.";
    let middle = program.helper(Helper { name: "middle-count", purpose, ..DELAY_COUNT }, |_| {
        table((C..=C + 12).map(|step| (step, sound.pitch_of_step(step))).collect())
    });
    let (count, set_count) = (|| variable("count"), |value| set_variable("count", value));
    let (lowest, highest) = STEPS.into_inner();

    let mut body = Vec::new();
    if pitches.low < lowest {
        body.push(if_then(pitch().below(lowest), [output(sound.pitch_of_step(lowest))]));
    }
    if pitches.high > highest {
        body.push(if_then(pitch().above(highest), [output(sound.pitch_of_step(highest))]));
    }
    let downward = [
        set_count(call(&middle, [pitch().modulo(12).plus(C)])),
        repeat(Term::from(C + 11).minus(pitch()).over(12), [set_count(count().times(2))]),
    ];
    let upward = [
        set_count(call(&middle, [pitch().minus(C + 1).modulo(12).plus(C + 1)]).times(2)),
        repeat(pitch().minus(C + 1).over(12), [set_count(count().over(2))]),
        set_count(count().plus(1).over(2)),
    ];
    let remark = "It doubles for each octave down. For each octave up it halves, and is rounded.";
    body.extend([
        let_variable("count", 0),
        if_else(pitch().below(C + 1), downward, upward).with_remark(remark),
        output(count()),
    ]);
    body
}

/// [`Sound::step_of_pitch`] in Logo.
fn nearest_step(program: &mut Program, sound: &Sound) -> Vec<Term> {
    let all = Values::within(STEPS);
    let count = program.helper(DELAY_COUNT, |program| delay_count(program, sound, &all));
    let step = || variable("step");
    let twice_the_border = call(&count, [step()]).plus(call(&count, [step().plus(1)]));
    let is_higher = pitch().plus(pitch()).below(twice_the_border);
    vec![
        let_variable("step", 0),
        repeat(
            sound.step_of_pitch(0),
            [if_then(is_higher, [set_variable("step", step().plus(1))])],
        ),
        output(step()),
    ]
}

#[cfg(test)]
mod tests {
    use crate::testing::{best_for_blue_dot, dialect, for_blue_dot, translated};
    use logoc_dialects::Sound;
    use logoc_sim::{EventKind, Machine, Options};

    /// The pitches that the port of a program plays, which counts from 0 to `last`.
    fn played(boards: [&str; 2], last: i16) -> Vec<i16> {
        let text = format!("global [n] to main repeat {last} + 1 [note n 1 setn n + 1] end");
        let code = translated(&text, boards).code.unwrap();
        let mut machine = Machine::running(&code.image, 0, dialect(boards[1]), Options::default());
        let events = std::iter::from_fn(|| machine.next_event(60_000));
        let pitch =
            |kind| if let EventKind::Note { pitch, .. } = kind { Some(pitch) } else { None };
        events.filter_map(|event| pitch(event.kind)).collect()
    }

    #[test]
    fn the_formulas_give_what_a_constant_would_get() {
        let sound: &Sound = &dialect("bluedot").sound;
        let counts = Vec::from_iter((0..=130).map(|step| sound.pitch_of_step(step)));
        assert_eq!(played(["handylogo", "bluedot"], 130), counts);
        let steps = Vec::from_iter((0..=300).map(|count| sound.step_of_pitch(count)));
        assert_eq!(played(["bluedot", "handylogo"], 300), steps);
    }

    #[test]
    fn a_computed_pitch_gets_the_warning_once_a_run_has_played_it_too_high() {
        let warns = |text| {
            let ported = best_for_blue_dot(text);
            ported.diagnostics.iter().any(|found| found.message.contains("run together"))
        };
        assert!(warns("loop [note (sensor 0) / 4 + 60 1]"));
        assert!(!warns("global [n] to main repeat 9 [note 60 + n 1 setn n + 1] end"));
    }

    #[test]
    fn pitches_are_rounded_and_those_that_run_together_get_a_warning() {
        let new = for_blue_dot("note 84 1");
        assert!(
            new.text.contains("note 30 1") && new.report.diagnostics.is_empty(),
            "{}",
            new.text
        );
        assert!(for_blue_dot("note 100 1").warns_of("run together"));
        assert!(for_blue_dot("note 40 1").warns_of("over 255"));
    }
}
