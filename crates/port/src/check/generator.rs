//! Makes up the inputs of runs.

use std::ops::Range;

use fastrand::Rng;
use logoc_dialects::Dialect;
use logoc_sim::time::SECOND;
use logoc_sim::{Input, Milliseconds, Setting};

use super::Script;
use super::profile::Profile;
use super::script::TENTH;

/// How long a short press lasts. It is over before a beep is.
const TAP: Milliseconds = 60;
/// How far [`Generator::nudged`] moves a change. That is less than half of any gap between two.
const NUDGE: Range<Milliseconds> = 6..16;
/// In a long run an input changes in this many bursts, each of this many changes.
const BURSTS: u64 = 40;
const BURST: u64 = 25;

/// How often an input changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pace {
    /// Every few seconds.
    Steady,
    /// The same, but a switch is soon let go.
    Presses,
    /// The same, but it is let go at once.
    Taps,
    /// Several times a second.
    Rapid,
    /// So seldom that the program gets on undisturbed.
    Rare,
    /// Only at the start.
    Held,
}

impl Pace {
    const ALL: [Self; 6] =
        [Self::Steady, Self::Presses, Self::Taps, Self::Rapid, Self::Rare, Self::Held];

    /// How long a value lasts.
    fn hold(self, is_pressed: bool) -> Range<Milliseconds> {
        match (self, is_pressed) {
            (Self::Presses | Self::Rare, true) => 120..600,
            (Self::Taps, true) => 40..100,
            (Self::Steady | Self::Presses | Self::Taps, _) => 200..5 * SECOND,
            (Self::Rapid, _) => 60..400,
            (Self::Rare, false) => 5 * SECOND..40 * SECOND,
            (Self::Held, _) => Milliseconds::MAX / 2..Milliseconds::MAX,
        }
    }
}

/// Where changes fall within the tenth of a second, which is when programs act.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// They race with the programs as often as they would in life.
    Any,
    /// They provoke ties.
    OnTheTenth,
    /// They race only with a wait that an earlier change has begun.
    BetweenTenths,
}

impl Phase {
    /// The numbers of the scripts that have this phase, from `first` on.
    pub fn seeds(self, first: u64) -> impl Iterator<Item = u64> {
        (first..).filter(move |&seed| pace_and_phase(seed).1 == self)
    }
}

/// The pace of every input and the phase of script number `seed`. Half of the scripts have one
/// everyday pace throughout, and half have none, and draw one for each input.
fn pace_and_phase(seed: u64) -> (Option<Pace>, Phase) {
    let common_pace = [None, Some(Pace::Presses), None, Some(Pace::Steady)][seed as usize % 4];
    let phase = match common_pace {
        _ if seed % 5 == 3 => Phase::OnTheTenth,
        Some(_) => Phase::Any,
        None => Phase::BetweenTenths,
    };
    (common_pace, phase)
}

/// Makes up scripts for one program. It gives the same ones every time.
pub(super) struct Generator<'a> {
    profile: &'a Profile,
    dialect: &'a Dialect,
    random: Rng,
}

impl<'a> Generator<'a> {
    pub fn new(profile: &'a Profile, dialect: &'a Dialect) -> Self {
        Self { profile, dialect, random: Rng::with_seed(0) }
    }

    /// Script number `seed`. Number 0 sets nothing, and the others drive every input of the board.
    pub fn script(&mut self, start_line: usize, seed: u64, length: Milliseconds) -> Script {
        let quiet = Script { start_line, seed, length, settings: Vec::new() };
        if seed == 0 { quiet } else { self.drive(&quiet, Input::all(self.dialect)) }
    }

    /// The same, but it drives only the inputs that the program is thought to read.
    pub fn focused_script(&mut self, start_line: usize, seed: u64, length: Milliseconds) -> Script {
        let quiet = Script { start_line, seed, length, settings: Vec::new() };
        self.drive(&quiet, self.profile.inputs.iter().copied())
    }

    /// The `quiet` script, with changes of `inputs`.
    fn drive(&mut self, quiet: &Script, inputs: impl Iterator<Item = Input>) -> Script {
        let Script { seed, length, .. } = *quiet;
        let (common_pace, phase) = pace_and_phase(seed);
        let mut settings = Vec::new();
        for input in inputs {
            let pace = if self.profile.inputs.contains(&input) {
                common_pace.unwrap_or_else(|| Pace::ALL[self.random.usize(..Pace::ALL.len())])
            } else {
                Pace::Rare
            };
            settings.extend(self.changes(input, pace, length, phase));
        }
        quiet.with(settings)
    }

    /// A script that begins like `parent`, and goes on like script number `seed`.
    pub fn offspring(&mut self, parent: &Script, seed: u64) -> Script {
        // It parts from its parent just after one of the changes that the program can notice.
        let is_read = |setting: &&Setting| self.profile.inputs.contains(&setting.input);
        let moments = parent.settings.iter().filter(is_read).map(|setting| setting.ms + 1);
        let fork = self.random.choice(moments.collect::<Vec<_>>()).unwrap_or(0);
        let rest = self
            .focused_script(parent.start_line, seed, parent.length.saturating_sub(fork))
            .settings;
        let rest = rest.into_iter().map(|setting| Setting { ms: setting.ms + fork, ..setting });
        parent.with(parent.until(fork).settings.into_iter().chain(rest))
    }

    /// `script` up to `moment`, when `input` changes for an instant, and for `sequel` after that.
    pub fn tapped(
        &mut self,
        script: &Script,
        input: Input,
        moment: Milliseconds,
        sequel: Milliseconds,
    ) -> Script {
        let mut settings = script.until(moment).settings;
        let before = settings
            .iter()
            .rfind(|setting| setting.input == input)
            .map_or(0, |setting| setting.value);
        let value = match input {
            Input::Sensor(_) if before < 128 => 255,
            Input::Sensor(_) => 0,
            _ => self.next_value(input, before),
        };
        settings.push(Setting { ms: moment, input, value });
        if input != Input::Infrared {
            settings.push(Setting { ms: moment + TAP, input, value: before });
        }
        Script { length: moment + sequel, ..script.with(settings) }
    }

    /// `script` with each change from number `first` on a few milliseconds earlier or later.
    pub fn nudged(&mut self, script: &Script, first: usize) -> Script {
        let (kept, moved) = script.settings.split_at(first);
        let moved = moved.iter().map(|&setting| {
            let distance = self.random.u64(NUDGE);
            let ms = match setting.ms {
                0 => 0,
                ms if self.random.bool() => ms + distance,
                ms => ms.saturating_sub(distance),
            };
            Setting { ms, ..setting }
        });
        script.with(kept.iter().copied().chain(moved))
    }

    /// One of `corpus`. Half of the time it is the last, which has got furthest.
    pub fn choose_parent<'c>(&mut self, corpus: &'c [Script]) -> Option<&'c Script> {
        if self.random.bool() { corpus.last() } else { self.random.choice(corpus) }
    }

    fn changes(
        &mut self,
        input: Input,
        pace: Pace,
        length: Milliseconds,
        phase: Phase,
    ) -> Vec<Setting> {
        let (mut changes, mut value) = (Vec::new(), 0);
        if input == Input::Infrared {
            changes.extend(self.early_code(pace));
        }
        let is_set_at_once = match input {
            Input::Infrared => false,
            Input::Switch(_) => self.random.u8(..if pace == Pace::Held { 2 } else { 8 }) == 0,
            Input::Sensor(_) | Input::Custom(_) => pace == Pace::Held || self.random.bool(),
        };
        let mut ms = if is_set_at_once { 0 } else { self.later(0, pace.hold(false), phase) };
        let mut burst_start = 0;
        while ms < length {
            value = self.next_value(input, value);
            changes.push(Setting { ms, input, value });
            if (changes.len() as u64).is_multiple_of(BURST) {
                ms = ms.max(burst_start + length / BURSTS);
                burst_start = ms;
            }
            let is_pressed = matches!(input, Input::Switch(_)) && value != 0;
            ms = self.later(ms, pace.hold(is_pressed), phase);
        }
        changes
    }

    /// Now and then, a byte that has arrived before the program starts.
    fn early_code(&mut self, pace: Pace) -> Option<Setting> {
        let value = *self.random.choice(&self.profile.early_codes)?;
        let is_sent = pace == Pace::Held || self.random.u8(..4) == 0;
        is_sent.then_some(Setting { ms: 0, input: Input::Infrared, value })
    }

    /// A moment in `phase` that is about `hold` after `ms`.
    fn later(&mut self, ms: Milliseconds, hold: Range<Milliseconds>, phase: Phase) -> Milliseconds {
        let ms = ms + self.random.u64(hold).min(Milliseconds::MAX / 2);
        match (phase, ms % TENTH) {
            (Phase::OnTheTenth, _) => ms.next_multiple_of(TENTH),
            (Phase::BetweenTenths, 0..25) => ms + 25,
            (Phase::BetweenTenths, 90..) => ms + 35,
            (Phase::BetweenTenths | Phase::Any, _) => ms,
        }
    }

    fn next_value(&mut self, input: Input, before: i16) -> i16 {
        let range = input.range();
        let threshold = self.random.choice(&self.profile.thresholds).copied();
        match (input, self.random.u8(..8)) {
            (Input::Switch(_), _) => 1 - before,
            (Input::Infrared, _) => self.random.choice(&self.profile.codes).copied().unwrap_or(0),
            (_, 0..3) if let Some(threshold) = threshold.filter(|value| range.contains(value)) => {
                threshold
            }
            (_, 3) => [0, 255][self.random.usize(..2)],
            _ => self.random.i16(0..=255),
        }
    }
}
