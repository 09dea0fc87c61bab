//! Chooses the runs: random ones, then those that reach more statements, then short presses inside
//! each action, and then many of the first seconds alone.

mod races;

use std::collections::{BTreeMap, BTreeSet};

use logoc_sim::time::{HOUR, SECOND};
use logoc_sim::{EventKind, Input, Milliseconds};

use super::agreement::{Mismatch, first_overlap, mismatches, sound_length};
use super::caveat::{Evidence, caveats};
use super::coverage::Coverage;
use super::generator::{Generator, Phase};
use super::profile::Profile;
use super::shrink::{Example, shrink};
use super::trace::{Channel, Effort, Runner, Trace};
use super::{Connections, Difference, Pair, Plan, Script, Verdict};

/// The length of most runs. The timer wraps twice in it.
const USUAL_LENGTH: Milliseconds = 70 * SECOND;
const LONGEST: Milliseconds = 7 * 24 * HOUR;
/// How long a run goes on after a short press.
const AFTER_A_TAP: Milliseconds = 10 * SECOND;
/// An action must last this long for a press to fit inside it.
const SHORTEST_ACTION: Milliseconds = 100;

/// The random runs of each start line, and how many of them have to be followed to their end.
const RANDOM_RUNS: u64 = 32;
const FEWEST_RUNS: u64 = 8;
/// A program that reads nothing gets these, in case the new one does read something.
const RUNS_WITHOUT_INPUT: u64 = 3;
/// The short runs of each start line, and their length.
const START_UP_RUNS: usize = 100;
const START_UP_LENGTH: Milliseconds = 6 * SECOND;
/// The guided runs end once this many in a row have reached nothing new.
const PATIENCE: usize = 200;
/// The long runs, as multiples of a start line's full length.
const STRETCHES: [u64; 5] = [2, 8, 40, 250, 1500];
const MOST_TAPS: usize = 100;

const MOST_DIFFERENCES: usize = 5;

/// What one program's run may take, and what each phase may.
const RUN_EFFORT: Effort = 30_000_000;
const RANDOM_EFFORT: Effort = 130_000_000;
const PHASE_EFFORT: Effort = 25_000_000;

/// Makes every kind of run.
pub(super) fn thoroughly(pair: &Pair<'_>, plan: &Plan) -> Verdict {
    let (profile, expectation) = (Profile::of(pair), pair.expectation());
    let mut search = Search::new(pair, plan, &profile, &expectation);
    search.random_runs(RANDOM_EFFORT, |_| false);
    if plan.settings.is_none() {
        search.guided_runs();
        if plan.length.is_none() {
            search.long_runs();
        }
        search.taps();
        search.everyday_runs();
        search.start_up_runs();
    }
    let differences = search.differences();
    Verdict {
        agreed_runs: search.evidence.agreed_runs,
        cut_short_runs: search.evidence.cut_short_runs,
        caveats: caveats(pair, &search.evidence, &search.coverage, differences.is_empty()),
        differences,
        sample: search.sample(),
    }
}

/// Makes random runs until one differs, and says whether one has.
pub(super) fn briefly(pair: &Pair<'_>) -> bool {
    let (plan, profile, expectation) = (Plan::default(), Profile::of(pair), pair.expectation());
    let mut search = Search::new(pair, &plan, &profile, &expectation);
    let differs = |search: &Search<'_>| !search.examples.is_empty() || search.has_many_races();
    search.random_runs(PHASE_EFFORT, differs);
    differs(&search)
}

/// Makes the one run of `difference`, and gives the difference on its channel if there is one.
pub(super) fn replay(pair: &Pair<'_>, difference: &Difference) -> Option<Difference> {
    let (plan, profile, expectation) = (Plan::default(), Profile::of(pair), pair.expectation());
    let script = difference.scripts[0].clone();
    let (_, found) = Search::new(pair, &plan, &profile, &expectation).run_both(&script);
    let mismatch = found.into_iter().find(|found| found.channels[0] == difference.channel)?;
    Some(Difference::new(pair, Example { script, mismatch }))
}

struct Search<'a> {
    pair: &'a Pair<'a>,
    plan: &'a Plan,
    profile: &'a Profile,
    generator: Generator<'a>,
    connections: Connections<'a>,
    /// The old program's, and the new one's.
    runners: [Runner<'a>; 2],
    coverage: Coverage,
    /// The scripts that have reached new statements.
    corpus: Vec<Script>,
    /// By the address of an instruction that gives output: a script of the corpus, and a moment of
    /// it that lies between that output and the next.
    actions: BTreeMap<usize, (usize, Milliseconds)>,
    /// The first mismatch of each channel.
    examples: Vec<Example>,
    evidence: Evidence,
    /// The races that were not provoked.
    chance_races: Vec<Example>,
    /// The work so far.
    effort: Effort,
}

impl<'a> Search<'a> {
    fn new(
        pair: &'a Pair<'a>,
        plan: &'a Plan,
        profile: &'a Profile,
        expectation: &'a dyn Fn(EventKind) -> Option<EventKind>,
    ) -> Self {
        // An endless log outgrows any buffer, so there is nothing to learn from what follows.
        let stops_at_overrun = profile.durations.iter().any(|line| line.logs_endlessly);
        Self {
            pair,
            plan,
            profile,
            generator: Generator::new(profile, pair.old.dialect),
            connections: pair.connections(),
            runners: [
                Runner { executable: pair.old, filter: expectation, stops_at_overrun },
                Runner { executable: pair.new, filter: &Some, stops_at_overrun },
            ],
            coverage: Coverage::of(pair),
            corpus: Vec::new(),
            actions: BTreeMap::new(),
            examples: Vec::new(),
            evidence: Evidence::default(),
            chance_races: Vec::new(),
            effort: 0,
        }
    }

    /// The length in which `start_line` does everything twice.
    fn full_length(&self, start_line: usize) -> Milliseconds {
        let once = self.profile.durations[start_line].ms.min(LONGEST / 2);
        self.plan.length.unwrap_or((2 * once).next_multiple_of(SECOND).max(USUAL_LENGTH))
    }

    fn usual_length(&self) -> Milliseconds {
        self.plan.length.unwrap_or(USUAL_LENGTH)
    }

    fn random_runs(&mut self, budget: Effort, is_done: impl Fn(&Self) -> bool) {
        let rounds = match self.plan.settings {
            Some(_) => 1,
            None if self.profile.varies() => RANDOM_RUNS,
            None => RUNS_WITHOUT_INPUT,
        };
        let lines = self.profile.durations.len();
        let mut complete_runs = vec![0; lines];
        // By start line: whether the first run of full length could be followed to its end.
        let mut affords_full_length = vec![false; lines];
        for (seed, line) in (0..rounds).flat_map(|seed| (0..lines).map(move |line| (seed, line))) {
            if self.effort > budget || is_done(self) {
                break;
            }
            let is_full = seed == 0 || (seed % 8 == 2 && affords_full_length[line]);
            let length = if is_full { self.full_length(line) } else { self.usual_length() };
            let mut script = self.generator.script(line, seed, length);
            if let Some(settings) = &self.plan.settings {
                script = script.with(settings.iter().copied());
            }
            let is_complete = self.trial(script);
            complete_runs[line] += u64::from(is_complete);
            affords_full_length[line] |= is_complete && seed == 0;
        }
        self.evidence.is_too_busy = affords_full_length.contains(&false)
            || complete_runs.iter().any(|&runs| runs < FEWEST_RUNS.min(rounds));
    }

    /// Coverage-guided fuzzing. Only the old program runs, until it reaches something new.
    fn guided_runs(&mut self) {
        let (budget, lines) = (self.effort + PHASE_EFFORT, self.profile.durations.len());
        let (mut seed, mut fruitless) = (RANDOM_RUNS, 0);
        while fruitless < PATIENCE && self.may_explore(budget) && self.profile.varies() {
            let parent = self.generator.choose_parent(&self.corpus).filter(|_| seed % 4 > 0);
            let script = match parent {
                Some(parent) => self.generator.offspring(parent, seed),
                None => self.generator.focused_script(
                    seed as usize / 4 % lines,
                    seed,
                    self.usual_length(),
                ),
            };
            fruitless = if self.explore(script, budget) { 0 } else { fruitless + 1 };
            seed += 1;
        }
    }

    /// Longer and longer runs, for a statement that waits for a count which takes hours to reach.
    fn long_runs(&mut self) {
        let budget = self.effort + PHASE_EFFORT;
        for (seed, stretch) in (1..).zip(STRETCHES) {
            for line in 0..self.profile.durations.len() {
                if self.may_explore(budget) {
                    let length = (self.full_length(line) * stretch).min(LONGEST);
                    let script = self.generator.focused_script(line, seed, length);
                    self.explore(script, budget);
                }
            }
        }
    }

    fn may_explore(&self, budget: Effort) -> bool {
        !self.coverage.is_saturated() && self.effort < budget
    }

    /// Runs the old program, and the new one too if that has reached something new. Says whether
    /// it has.
    fn explore(&mut self, script: Script, budget: Effort) -> bool {
        let old = self.runners[0].run(&script, budget - self.effort);
        self.effort += old.effort;
        !old.is_cut_short && self.coverage.would_grow(&old) && self.trial(script)
    }

    /// A port that is busy with one action may miss what happens during it.
    fn taps(&mut self) {
        let (budget, inputs) = (self.effort + PHASE_EFFORT, &self.profile.inputs);
        let actions: Vec<_> = self.actions.values().copied().collect();
        let taps = inputs.iter().flat_map(|&input| actions.iter().map(move |&at| (input, at)));
        let stride = (inputs.len() * actions.len()).div_ceil(MOST_TAPS).max(1);
        for (input, (parent, moment)) in taps.step_by(stride) {
            if self.effort > budget {
                break;
            }
            let script = self.generator.tapped(&self.corpus[parent], input, moment, AFTER_A_TAP);
            self.trial(script.until(script.length.min(self.plan.length.unwrap_or(LONGEST))));
        }
    }

    /// A run goes round a program's loops many times, but through its beginning only once. These
    /// runs are too short to say how common races are, so theirs are not counted.
    fn start_up_runs(&mut self) {
        if self.profile.inputs.is_empty() {
            return;
        }
        let (budget, races) = (self.effort + PHASE_EFFORT, self.chance_races.len());
        let length = START_UP_LENGTH.min(self.usual_length());
        for seed in Phase::BetweenTenths.seeds(RANDOM_RUNS).take(START_UP_RUNS) {
            for line in 0..self.profile.durations.len() {
                if self.effort <= budget {
                    let script = self.generator.focused_script(line, seed, length);
                    self.trial(script);
                }
            }
        }
        self.chance_races.truncate(races);
    }

    fn run_both(&mut self, script: &Script) -> ([Trace; 2], Vec<Mismatch>) {
        let old = self.runners[0].run(script, RUN_EFFORT);
        let as_far_as_old = script.until(script.length.min(old.end));
        let new = self.runners[1].run(&self.connections.carry(&as_far_as_old), RUN_EFFORT);
        self.effort += old.effort + new.effort;
        let found = mismatches(self.pair, &old, &new);
        ([old, new], found)
    }

    /// Runs both programs and takes note of the result. Says whether both could be followed to the
    /// end.
    fn trial(&mut self, mut script: Script) -> bool {
        let ([mut old, new], found) = self.run_both(&script);
        let is_complete = !old.is_cut_short && !new.is_cut_short;
        if found.is_empty() {
            self.evidence.agreed_runs += 1;
            self.evidence.cut_short_runs += usize::from(!is_complete);
            self.note_output(&old);
        } else if let Some(agreed) = self.without_race(&script, &found) {
            self.evidence.races += 1;
            if !script.provokes_ties() {
                self.chance_races.push(Example { script, mismatch: found[0].clone() });
            }
            // Only what the run that agreed has reached counts as covered.
            (script, old) = agreed;
            self.note_output(&old);
        } else {
            self.note_mismatches(&script, found);
        }
        if is_complete && self.coverage.would_grow(&old) {
            self.coverage.add(&old);
            self.note_actions(&old, self.corpus.len());
            // What comes after the program's end is no use to a run that begins like this one.
            let last_needed = old.finish.map_or(script.length, |finish| finish + 1);
            self.corpus.push(Script { length: script.length, ..script.until(last_needed) });
        }
        is_complete
    }

    fn has_example_of(&self, mismatch: &Mismatch) -> bool {
        self.examples.iter().any(|known| is_same_kind(&known.mismatch, mismatch))
    }

    fn note_mismatches(&mut self, script: &Script, found: Vec<Mismatch>) {
        for mismatch in found {
            if !self.has_example_of(&mismatch) {
                self.examples.push(Example { script: script.clone(), mismatch });
            }
        }
    }

    /// Notes what a run that has agreed was about.
    fn note_output(&mut self, old: &Trace) {
        let evidence = &mut self.evidence;
        let sounds = old.events(Channel::Sound);
        let overlap = first_overlap(sounds, self.pair.old.dialect).unwrap_or(Milliseconds::MAX);
        for sound in sounds {
            let is_compared = sound.ms < overlap;
            evidence.has_overlap |= !is_compared;
            if let Some(address) = sound.address {
                *evidence.sounds.entry(address).or_default() |= is_compared;
            }
        }
        for event in old.channels.values().flatten() {
            match &event.kind {
                EventKind::End(_) => evidence.shared_fault = event.kind.fault().cloned(),
                EventKind::Beep => evidence.has_beeps = true,
                _ => evidence.has_other_output = true,
            }
        }
    }

    fn note_actions(&mut self, old: &Trace, script: usize) {
        let events = || old.channels.values().flatten();
        let moments: BTreeSet<_> = events().map(|event| event.ms).chain(old.finish).collect();
        for event in events() {
            let next = moments.range(event.ms + 1..).next().copied().unwrap_or(old.end);
            let length =
                sound_length(event, self.pair.old.dialect).unwrap_or(next.saturating_sub(event.ms));
            if let Some(address) = event.address.filter(|_| length >= SHORTEST_ACTION) {
                // It is early in the action, and not on a tenth of a second.
                let moment = event.ms + length.min(SECOND) / 200 * 100 + 20;
                self.actions.entry(address).or_insert((script, moment));
            }
        }
    }

    /// The examples, shrunk. A fault of the new program comes first. A race is given only if there
    /// are many, and nothing else.
    fn differences(&mut self) -> Vec<Difference> {
        let mut examples = std::mem::take(&mut self.examples);
        let is_race = examples.is_empty() && self.has_many_races();
        if is_race {
            examples.push(self.chance_races[0].clone());
        }
        examples.sort_by_key(|example| example.mismatch.new_fault().is_none());
        examples.truncate(MOST_DIFFERENCES);
        let budget = self.effort + PHASE_EFFORT;
        let mut differences: Vec<Difference> = Vec::new();
        for example in examples {
            let original = example.mismatch.clone();
            let profile = self.profile;
            let example = shrink(example, &profile.inputs, |script| {
                if self.plan.settings.is_some() || self.effort > budget {
                    return None;
                }
                self.run_both(script).1.into_iter().find(|found| is_same_kind(&original, found))
            });
            let difference = Difference { is_race, ..Difference::new(self.pair, example) };
            if !differences.iter_mut().any(|known| known.absorb(&difference)) {
                differences.push(difference);
            }
        }
        differences
    }

    /// A run that shows much of the program, with only the inputs that it reads.
    fn sample(&self) -> Script {
        let of_first_line = self.corpus.iter().rfind(|script| script.start_line == 0);
        let quiet = Script { length: self.usual_length(), ..Script::default() };
        let script = of_first_line.unwrap_or(&quiet);
        let is_read = |input: Input| self.profile.inputs.contains(&input);
        script.with(script.settings.iter().copied().filter(|setting| is_read(setting.input)))
    }
}

fn is_same_kind(one: &Mismatch, other: &Mismatch) -> bool {
    one.channels == other.channels && one.new_fault().is_some() == other.new_fault().is_some()
}
