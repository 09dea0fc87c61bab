//! Pitches, between MIDI steps and delay counts.

use std::ops::RangeInclusive;

use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operation, Operator, Pass, Pitch, Sound};

use super::Porter;
use super::phrase::Phrase;
use super::words::Port;
use crate::codes;

/// The pitch on `to` that sounds most like `pitch` does on `from`.
pub(crate) fn nearest_pitch(pitch: i16, from: &Dialect, to: &Dialect) -> i16 {
    if from.sound.pitch == to.sound.pitch {
        pitch
    } else {
        to.sound.pitch_of_step(from.sound.step_of_pitch(pitch))
    }
}

impl Porter<'_> {
    pub(super) fn note(&mut self, inputs: &[Phrase], span: Span) -> Option<Port> {
        let (from, to) = (self.from, self.to);
        let [pitch, tenths] = inputs else { return None };
        match (from.sound.pitch, to.sound.pitch) {
            (Pitch::Midi, Pitch::Delay) => {
                self.changed("Pitches were MIDI steps, and are now delay counts.")
            }
            (Pitch::Delay, Pitch::Midi) => {
                self.changed("Pitches were delay counts, and are now the nearest MIDI steps.")
            }
            _ => return None,
        }
        let known = self.survey.values.of_first_input(span).and_then(|numbers| numbers.each);
        if known.iter().flatten().any(|&it| nearest_pitch(it, from, to) > u8::MAX.into()) {
            let message = format!(
                "this note is so low that its delay count is over 255, which the {} may not play",
                to.title
            );
            self.warn(codes::PORT_CHANGES, span, message, "Play it an octave higher.");
        }
        let pitch = match pitch.as_number() {
            Some(number) => Phrase::atom(nearest_pitch(number, from, to)),
            None => Phrase::prefix(&self.pitch_helper(), [pitch.clone()]).enclosed(),
        };
        Some(Port::Word(self.word(Operation::Note), vec![pitch, tenths.clone()]))
    }

    /// A table of just the pitches that are played, if those are known, and else a formula.
    fn pitch_helper(&mut self) -> String {
        let (from, to, survey) = (self.from, self.to, self.survey);
        let computed = survey
            .uses(Operation::Note)
            .iter()
            .filter(|note| note.operands[0].as_number().is_none());
        let known = || {
            let mut each = computed.map(|note| survey.values.of_first_input(note.span));
            let first = each.next()??;
            each.try_fold(first, |all, next| all.union(next?))
        };
        let (header, purpose) = match to.sound.pitch {
            Pitch::Delay => ("delay-count :pitch", "The delay count that plays a MIDI step."),
            Pitch::Midi => ("midi-step :pitch", "The MIDI step that is nearest to a delay count."),
        };
        self.helper(header, purpose, |porter| {
            let known = known();
            let range = known.as_ref().map_or(i32::MIN..=i32::MAX, |it| it.low..=it.high);
            let few = known.and_then(|it| it.each).filter(|pitches| pitches.len() <= 16);
            match (few, to.sound.pitch) {
                (Some(pitches), _) => {
                    table(pitches.into_iter().map(|it| (it, nearest_pitch(it, from, to))).collect())
                }
                (None, Pitch::Delay) => porter.delay_count(&to.sound, range),
                (None, Pitch::Midi) => porter.nearest_step(&from.sound),
            }
        })
    }

    /// A variable for a helper's own use: how to declare it, to read it, and to set it.
    fn scratch(&mut self, name: &str) -> [String; 3] {
        if self.to.uses(Pass::Locals) {
            return [format!("let [{name} 0]"), format!(":{name}"), format!("make \"{name}")];
        }
        let global = self.global(name);
        [format!("set{global} 0"), global.clone(), format!("set{global}")]
    }

    /// As [`Sound::pitch_of_step`] does it, for MIDI steps among `pitches`.
    fn delay_count(&mut self, sound: &Sound, pitches: RangeInclusive<i32>) -> Vec<String> {
        let steps =
            (Sound::MIDDLE_C..=Sound::MIDDLE_C + 12).map(|step| (step, sound.pitch_of_step(step)));
        let purpose = "The delay count of a MIDI step from middle C (60) to the C above.";
        let middle = self.helper("middle-count :pitch", purpose, |_| table(steps.collect()));
        let [declare, count, set] = self.scratch("count");
        let (low, high) = (*pitches.start(), *pitches.end());
        let below = (low < 0).then(|| format!("if :pitch < 0 [output {}]", sound.pitch_of_step(0)));
        let above =
            (high > 127).then(|| format!("if :pitch > 127 [output {}]", sound.pitch_of_step(127)));
        let within = |value: &str| self.binary(Operator::Remainder, value, "12").enclosed();
        vec![
            below.unwrap_or_default(),
            above.unwrap_or_default(),
            declare,
            format!(
                "ifelse :pitch < 61 [{set} {middle} {} + 60] [{set} {middle} {} + 61]",
                within(":pitch"),
                within("(:pitch - 61)")
            ),
            "; It doubles for each octave down, and halves for each octave up.".to_owned(),
            format!("if :pitch < 60 [repeat (71 - :pitch) / 12 [{set} {count} * 2]]"),
            format!("if :pitch > 72 [repeat (:pitch - 61) / 12 [{set} {count} / 2]]"),
            format!("output {count}"),
        ]
    }

    /// As [`Sound::step_of_pitch`] does it.
    fn nearest_step(&mut self, sound: &Sound) -> Vec<String> {
        let count =
            self.helper("delay-count :pitch", "The delay count that plays a MIDI step.", |it| {
                it.delay_count(sound, 0..=127)
            });
        let [declare, step, set] = self.scratch("step");
        vec![
            declare,
            format!("repeat {} [", sound.step_of_pitch(0)),
            format!(
                "  if (:pitch + :pitch) < (({count} {step}) + ({count} {step} + 1)) [{set} {step} \
                 + 1]"
            ),
            "]".to_owned(),
            format!("output {step}"),
        ]
    }
}

/// Lines that output the second of the pair whose first is `:pitch`. The last pair is the default.
fn table(mut pairs: Vec<(i16, i16)>) -> Vec<String> {
    let last = pairs.pop().map_or(0, |(_, new)| new);
    let lines = pairs.into_iter().map(|(old, new)| format!("if :pitch = {old} [output {new}]"));
    lines.chain([format!("output {last}")]).collect()
}
