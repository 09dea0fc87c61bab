//! Shows how a file has changed, as a unified diff.

use std::io::{self, IsTerminal};
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use similar::TextDiff;

use crate::terminal::{mask_source, stdout_has_colour};

/// After this long the search for the shortest diff gives up, and a longer one has to do.
const PATIENCE: Duration = Duration::from_millis(500);

/// The changes from `old` to `new` in the file called `name`, as `patch` reads them.
pub fn unified(name: &str, old: &str, new: &str) -> String {
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    diff.unified_diff().context_radius(1).header(name, name).to_string()
}

/// `diff` as a remark among the messages.
pub fn for_note(diff: &str) -> String {
    mask_source(diff).trim_end().to_owned()
}

/// `diff` as standard output can take it: exact for a pipe, and harmless for a terminal.
pub fn for_stdout(diff: String) -> String {
    if stdout_has_colour() {
        coloured(&mask_source(&diff))
    } else if io::stdout().is_terminal() {
        mask_source(&diff)
    } else {
        diff
    }
}

fn coloured(diff: &str) -> String {
    const HEADER_LINES: usize = 2;
    let paint = |(index, line): (usize, &str)| {
        let style = match line.chars().next() {
            _ if index < HEADER_LINES => Style::new().bold(),
            Some('-') => AnsiColor::Red.on_default(),
            Some('+') => AnsiColor::Green.on_default(),
            Some('@') => AnsiColor::Cyan.on_default(),
            _ => Style::new(),
        };
        format!("{style}{line}{style:#}\n")
    };
    diff.lines().enumerate().map(paint).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_that_end_in_a_lone_cr_are_lines_too() {
        let diff = unified("old.txt", "on\rab off\rbeep\r", "on\rab, off\rbeep\r");
        let expected = "--- old.txt\n+++ old.txt\n@@ -1,3 +1,3 @@\n on\n-ab off\n+ab, off\n beep";
        assert_eq!(for_note(&diff), expected);
    }

    #[test]
    fn only_changes_and_headings_are_coloured() {
        let text = coloured(&unified("f", "on\nold\n", "on\nnew\n"));
        assert!(
            text.ends_with("\n on\n\u{1b}[31m-old\u{1b}[0m\n\u{1b}[32m+new\u{1b}[0m\n"),
            "{text:?}"
        );
    }
}
