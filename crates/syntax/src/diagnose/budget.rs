//! Bounds the search for words that a name may be a typo for.
//!
//! Each search compares one name with every known word. Unbounded, that is quadratic in a file with
//! many definitions and many mistakes.

use std::cell::Cell;

/// The most pairs of letters that are compared for one program. No program that fits a board uses
/// this up on the errors that are shown.
const MOST_COMPARISONS: usize = 30_000_000;

/// The comparisons that are left.
pub(super) struct SearchBudget(Cell<usize>);

impl Default for SearchBudget {
    fn default() -> Self {
        Self(Cell::new(MOST_COMPARISONS))
    }
}

impl SearchBudget {
    /// Pays for comparing `name` with words that have `letters` in all, if enough is left.
    pub fn try_spend(&self, name: &str, letters: usize) -> bool {
        let Some(left) = self.0.get().checked_sub(name.len().saturating_mul(letters)) else {
            return false;
        };
        self.0.set(left);
        true
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, messages};

    /// How many of 50 typos get a suggestion, in a program with this many `globals`.
    fn suggestions(globals: usize) -> usize {
        let names: String = (0..globals).map(|number| format!(" counter-{number}")).collect();
        let text = format!("global [{names}] {}", "wait sensoar ".repeat(50));
        messages(CRICKET, &text).iter().filter(|message| message.contains("`sensora`?")).count()
    }

    #[test]
    fn only_a_program_far_too_large_runs_out() {
        assert_eq!(suggestions(500), 50);
        assert!((1..50).contains(&suggestions(10_000)));
    }
}
