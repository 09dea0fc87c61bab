//! Lengths of time, as people write them.

/// Virtual time since the run began, or a length of it.
pub type Milliseconds = u64;

/// A second.
pub const SECOND: Milliseconds = 1000;
/// A minute.
pub const MINUTE: Milliseconds = 60 * SECOND;
/// An hour.
pub const HOUR: Milliseconds = 60 * MINUTE;
const DAY: Milliseconds = 24 * HOUR;
/// The longest time that can be read, which is a leap year.
pub const LONGEST: Milliseconds = 366 * DAY;

/// The length of the unit called `name`, such as `ms` or `minutes`.
pub fn unit(name: &str) -> Option<Milliseconds> {
    Some(match name.to_lowercase().as_str() {
        "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => 1,
        "s" | "sec" | "secs" | "second" | "seconds" => SECOND,
        "m" | "min" | "mins" | "minute" | "minutes" => MINUTE,
        "h" | "hr" | "hrs" | "hour" | "hours" => HOUR,
        "d" | "day" | "days" => DAY,
        _ => return None,
    })
}

/// Reads a time such as `1.5s`, `250 ms` or `1h30min`, up to [`LONGEST`]. A bare number counts in
/// `bare_unit`. The result is rounded to a millisecond.
pub fn parse(text: &str, bare_unit: Milliseconds) -> Option<Milliseconds> {
    if let Ok(number) = text.trim().parse() {
        return scale(number, bare_unit);
    }
    let (mut rest, mut total) = (text.trim(), None);
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (name, after) =
            after.split_at(after.find(|next: char| !next.is_alphabetic()).unwrap_or(after.len()));
        total = Some(total.unwrap_or(0) + scale(number.trim().parse().ok()?, unit(name)?)?);
        rest = after;
    }
    total.filter(|&total| total <= LONGEST)
}

/// Reads a time such as `0:01:30` or `1:30.5`. `1:30` is refused, as it may be hours or minutes.
pub(crate) fn parse_clock(text: &str) -> Option<Milliseconds> {
    let (hours, minutes, seconds) = match text.split(':').collect::<Vec<_>>()[..] {
        [hours, minutes, seconds] => (hours, minutes, seconds),
        [minutes, seconds] if seconds.contains('.') => ("0", minutes, seconds),
        _ => return None,
    };
    parse(&format!("{hours}h {minutes}min {seconds}s"), SECOND)
}

/// `ms` as it would be typed, in the largest unit that fits it exactly: `2min` or `1500ms`.
pub fn typed(ms: Milliseconds) -> String {
    let mut units = [(HOUR, "h"), (MINUTE, "min"), (SECOND, "s")].into_iter();
    let (length, name) = units.find(|&(length, _)| ms.is_multiple_of(length)).unwrap_or((1, "ms"));
    format!("{}{name}", ms / length)
}

/// `number` times `unit`, if that lies between 0 and [`LONGEST`].
pub(crate) fn scale(number: f64, unit: Milliseconds) -> Option<Milliseconds> {
    let ms = number * unit as f64;
    (0.0..=LONGEST as f64).contains(&ms).then_some(ms.round() as Milliseconds)
}

/// A time such as `1.5 s`, with no more digits than it needs.
pub fn seconds(ms: Milliseconds) -> String {
    let text = format!("{}.{:03}", ms / SECOND, ms % SECOND);
    format!("{} s", text.trim_end_matches('0').trim_end_matches('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_units() {
        for (text, ms) in [
            ("2", 2000),
            ("0.0015", 2),
            ("1.5s", 1500),
            (" 250 MS ", 250),
            (".5min", 30_000),
            ("1h 30m", 5_400_000),
            ("2 days", 172_800_000),
        ] {
            assert_eq!(parse(text, SECOND), Some(ms), "{text}");
        }
    }

    #[test]
    fn what_is_no_time_is_refused() {
        for text in
            ["", "s", "-1", "-1s", "1s2", "1 week", "nan", "inf", "1,5s", "300d300d", "1e30"]
        {
            assert_eq!(parse(text, SECOND), None, "{text}");
        }
    }
}
