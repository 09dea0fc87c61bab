//! Numbers as spreadsheets write them in different countries.

/// Which of `.` and `,` comes before a fraction in one table. The other parts thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// Some cell can be read in only one way.
    Known(char),
    /// None can, and this is the custom where cells are separated as they are here.
    Customary(char),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum NumberError {
    NotANumber,
    /// It is like `1,500`, and nothing tells whether that is 1.5 or 1500.
    Ambiguous,
}

const MARKS: [char; 2] = ['.', ','];

impl Notation {
    /// The notation of a table that has these `cells`, with `separator` between them.
    pub fn detect<'a>(mut cells: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        match cells.find_map(decimal_mark) {
            Some(mark) => Self::Known(mark),
            None => Self::Customary(if separator == b';' { ',' } else { '.' }),
        }
    }

    /// The number in `text`. In a column that `is_whole`, a mark that may part thousands does.
    pub fn read(self, text: &str, is_whole: bool) -> Result<f64, NumberError> {
        let text = without_spaces(text);
        let decimal =
            match (decimal_mark(&text), text.chars().find(|mark| MARKS.contains(mark)), self) {
                (Some(certain), ..) => certain,
                (None, None, _) => '.',
                (None, Some(_), Self::Known(decimal)) => decimal,
                (None, Some(mark), Self::Customary(_)) if is_whole => other(mark),
                (None, Some(mark), Self::Customary(decimal)) if mark == decimal => decimal,
                (None, Some(_), Self::Customary(_)) if is_numeral(&text) => {
                    return Err(NumberError::Ambiguous);
                }
                (None, Some(_), Self::Customary(_)) => return Err(NumberError::NotANumber),
            };
        let whole = text.split(decimal).next().unwrap_or_default();
        let has_sound_groups = whole.split(other(decimal)).skip(1).all(|group| group.len() == 3);
        let plain = text.replace(other(decimal), "").replace(decimal, ".");
        let number =
            plain.parse().ok().filter(|number: &f64| number.is_finite() && has_sound_groups);
        number.ok_or(NumberError::NotANumber)
    }

    /// A time such as `1,5 s`, as `1.5 s`.
    pub fn with_decimal_point(self, text: &str) -> String {
        let (Self::Known(usual) | Self::Customary(usual)) = self;
        let digits = text.trim_end_matches(|last: char| !last.is_ascii_digit());
        let decimal = if text.contains(':') { ',' } else { decimal_mark(digits).unwrap_or(usual) };
        text.replace(decimal, ".")
    }
}

/// What a spreadsheet's word for true or false means, in its most used languages.
pub(super) fn truth(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "on" | "wahr" | "vrai" | "verdadero" | "verdadeiro" | "vero" | "waar" => {
            Some(true)
        }
        "pressed" => Some(true),
        "released" => Some(false),
        "false" | "no" | "off" | "falsch" | "faux" | "falso" | "onwaar" => Some(false),
        _ => None,
    }
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// `text` without the spaces and apostrophes that can only part thousands, and with a plain minus.
fn without_spaces(text: &str) -> String {
    let groups: Vec<_> = text.split([' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    let is_thousands = |group: &&str| group.chars().take_while(char::is_ascii_digit).count() == 3;
    let joined =
        if groups[1..].iter().all(is_thousands) { groups.concat() } else { text.to_owned() };
    joined.replace('−', "-")
}

fn is_numeral(text: &str) -> bool {
    text.chars().all(|character| character.is_ascii_digit() || ".,+-eE".contains(character))
}

/// The decimal mark that `text` must have been written with, if it is a number and that shows.
fn decimal_mark(text: &str) -> Option<char> {
    let last = text.rfind(MARKS).filter(|_| is_numeral(text))?;
    let (before, mark, after) =
        (&text[..last], char::from(text.as_bytes()[last]), &text[last + 1..]);
    if before.contains(mark) {
        return Some(other(mark));
    }
    let before = before.trim_start_matches(['-', '+']);
    let may_part_thousands = after.len() == 3
        && after.bytes().all(|byte| byte.is_ascii_digit())
        && (1..=3).contains(&before.len())
        && !before.starts_with('0');
    if may_part_thousands { None } else { Some(mark) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_that_shows_its_notation_is_read_in_any_table() {
        for (text, number) in [
            ("12", 12.0),
            ("1,5", 1.5),
            ("0.250", 0.25),
            ("1.234,5", 1234.5),
            ("1,234,567", 1_234_567.0),
            ("1\u{a0}500", 1500.0),
            ("1,50E+03", 1500.0),
            ("−3", -3.0),
        ] {
            for notation in [Notation::Known('.'), Notation::Customary(',')] {
                assert_eq!(notation.read(text, false), Ok(number), "{text}");
            }
        }
    }

    #[test]
    fn three_digits_after_a_mark_are_read_by_the_rest_of_the_table() {
        let read = |cells: &[&str], separator, is_whole| {
            Notation::detect(cells.iter().copied(), separator).read(cells[0], is_whole)
        };
        assert_eq!(read(&["1,500", "0,250"], b'\t', false), Ok(1.5));
        assert_eq!(read(&["1,500", "2.5"], b';', false), Ok(1500.0));
        assert_eq!(read(&["1,500"], b';', false), Ok(1.5));
        assert_eq!(read(&["1.500"], b';', true), Ok(1500.0));
        assert_eq!(read(&["1,500"], b'\t', false), Err(NumberError::Ambiguous));
    }

    #[test]
    fn what_only_looks_like_a_number_is_none() {
        for text in ["", "nan", "inf", "1 2", "21.12.2026", "1,2,3", "#DIV/0!", "1.5 s"] {
            assert_eq!(
                Notation::Known('.').read(text, false),
                Err(NumberError::NotANumber),
                "{text}"
            );
        }
    }
}
