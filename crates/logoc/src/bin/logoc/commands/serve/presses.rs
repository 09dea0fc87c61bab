//! What was done to the inputs of a run, as a table for `logoc run --inputs`.

use std::collections::BTreeSet;

/// More than a person could make in a day.
const MAX_CHANGES: usize = 100_000;

/// The changes of inputs, in order of time.
#[derive(Default)]
pub struct Presses {
    changes: Vec<(u64, String, i16)>,
    /// The first moment that a replay of the table cannot be trusted for.
    pub cut_off_ms: Option<u64>,
}

impl Presses {
    pub fn add(&mut self, ms: u64, input: &str, value: i16) {
        if self.changes.len() < MAX_CHANGES {
            self.changes.push((ms, input.to_owned(), value));
        } else {
            self.cut_off(ms);
        }
    }

    /// Notes that something has happened at `ms` that a table cannot hold.
    pub fn cut_off(&mut self, ms: u64) {
        self.cut_off_ms.get_or_insert(ms);
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    /// A row for each change, and a column for each input. An empty cell changes nothing.
    pub fn to_csv(&self) -> csv::Result<Vec<u8>> {
        let inputs: BTreeSet<_> = self.changes.iter().map(|(_, input, _)| input.as_str()).collect();
        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record(["ms"].iter().chain(&inputs))?;
        for (ms, changed, value) in &self.changes {
            let cell =
                |input: &&str| if input == changed { value.to_string() } else { String::new() };
            table.write_record([ms.to_string()].into_iter().chain(inputs.iter().map(cell)))?;
        }
        table.into_inner().map_err(|error| error.into_error().into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_change_has_a_row_of_its_own() {
        let mut presses = Presses::default();
        presses.add(0, "switcha", 1);
        presses.add(250, "ir", 7);
        presses.add(250, "ir", 7);
        assert_eq!(presses.to_csv().unwrap(), b"ms,ir,switcha\n0,,1\n250,7,\n250,7,\n");
    }

    #[test]
    fn a_table_that_is_full_says_where_it_ends() {
        let mut presses = Presses::default();
        (0..MAX_CHANGES as u64 + 5).for_each(|ms| presses.add(ms, "sensora", 1));
        assert_eq!((presses.changes.len(), presses.cut_off_ms), (MAX_CHANGES, Some(100_000)));
    }
}
