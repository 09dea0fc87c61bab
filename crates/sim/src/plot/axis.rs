//! Where the ticks of an axis stand, and what they say.

use crate::Milliseconds;
use crate::time::{HOUR, MINUTE, seconds};

/// An axis counts in a larger unit once it is this many of them long.
const FEWEST_UNITS: u64 = 3;

/// Round numbers from 0 to `end`, at most about ten of them.
pub(super) fn ticks(end: u64) -> impl Iterator<Item = u64> {
    let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
    let step = steps.find(|step| end / step <= 10).unwrap_or(u64::MAX);
    (0..=end / step).map(move |index| index * step)
}

/// Round moments from 0 to `end`, with their labels.
pub(super) fn time_ticks(end: Milliseconds) -> Vec<(Milliseconds, String)> {
    let mut units = [(HOUR, "h"), (MINUTE, "min")].into_iter();
    match units.find(|(length, _)| end / length >= FEWEST_UNITS) {
        Some((length, unit)) => {
            ticks(end / length).map(|tick| (tick * length, format!("{tick} {unit}"))).collect()
        }
        None => ticks(end).map(|tick| (tick, seconds(tick))).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_count_in_minutes_or_hours() {
        let last = |end| time_ticks(end).pop().unwrap();
        assert_eq!(last(2600), (2500, "2.5 s".to_owned()));
        assert_eq!(last(31 * MINUTE), (30 * MINUTE, "30 min".to_owned()));
        assert_eq!(last(25 * HOUR), (25 * HOUR, "25 h".to_owned()));
    }
}
