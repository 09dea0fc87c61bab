//! The changes of inputs that are worth a trial, the simplest first.

use crate::time::SECOND;
use crate::{Input, Machine, Milliseconds, Setting};

/// Readings that pass most thresholds, and look chosen rather than found.
const ROUND_READINGS: [i16; 4] = [200, 100, 0, 255];
/// Combinations are tried of no more inputs than this.
const MOST_COMBINED: usize = 4;

/// Lists of settings for `inputs` of `machine`, from `moment` on.
pub(super) fn all(
    inputs: &[Input],
    machine: &Machine<'_>,
    moment: Milliseconds,
) -> Vec<Vec<Setting>> {
    let changes = |input: Input, values: Vec<i16>| -> Vec<Setting> {
        let values = values.into_iter().filter(|&value| is_change(input, value, machine));
        values.map(|value| Setting { ms: moment, input, value }).collect()
    };
    let likely = |input| changes(input, likely_values(input));
    let singles: Vec<Setting> = inputs.iter().flat_map(|&input| likely(input)).collect();

    let mut combinations = vec![Vec::new()];
    for &input in inputs.iter().take(MOST_COMBINED) {
        combinations.extend(each_with(&combinations, &likely(input)));
    }
    combinations.sort_by_key(Vec::len);

    let mut candidates: Vec<_> = singles.iter().map(|&setting| vec![setting]).collect();
    candidates.extend(combinations.iter().filter(|settings| settings.len() > 1).cloned());
    // A rule whose condition is true already must see it false before it acts.
    for &setting in singles.iter().filter(|setting| setting.input != Input::Infrared) {
        let back = Setting { ms: moment + SECOND, value: machine.input(setting.input), ..setting };
        candidates.push(vec![setting, back]);
    }
    // A narrow band of readings, or one code, perhaps while switches are held.
    let is_switch = |input: Input| matches!(input, Input::Switch(_));
    for held in
        combinations.iter().filter(|held| held.iter().all(|setting| is_switch(setting.input)))
    {
        for &input in inputs.iter().filter(|&&input| !is_switch(input)).take(MOST_COMBINED) {
            candidates.extend(each_with(
                std::slice::from_ref(held),
                &changes(input, (0..=255).collect()),
            ));
        }
    }
    candidates
}

fn likely_values(input: Input) -> Vec<i16> {
    match input {
        Input::Switch(_) => vec![1, 0],
        Input::Infrared => vec![1],
        Input::Sensor(_) | Input::Custom(_) => ROUND_READINGS.into(),
    }
}

/// Whether `value` changes anything, other than by starting or stopping the program.
fn is_change(input: Input, value: i16, machine: &Machine<'_>) -> bool {
    match input {
        Input::Infrared => !machine.obeys(value as u8),
        Input::Sensor(_) | Input::Switch(_) | Input::Custom(_) => value != machine.input(input),
    }
}

/// Each of `lists` with each of `settings` added.
fn each_with(lists: &[Vec<Setting>], settings: &[Setting]) -> Vec<Vec<Setting>> {
    let extend = |list: &Vec<Setting>| -> Vec<_> {
        settings.iter().map(|&setting| [list, &[setting][..]].concat()).collect()
    };
    lists.iter().flat_map(extend).collect()
}
