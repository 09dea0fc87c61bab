//! What the user's terminal can show, and what must not reach it.

use std::io::{self, IsTerminal};

use anstream::{AutoStream, ColorChoice};
use logoc_diagnostics::text::mask;

/// Whether results may be coloured. `NO_COLOR`, `CLICOLOR` and `CLICOLOR_FORCE` count as they do
/// for help.
pub fn stdout_has_colour() -> bool {
    AutoStream::choice(&io::stdout()) != ColorChoice::Never
}

/// Whether diagnostics may be coloured, by the same rules.
pub fn stderr_has_colour() -> bool {
    AutoStream::choice(&io::stderr()) != ColorChoice::Never
}

/// How wide results may be: `COLUMNS`, or else the terminal's width. A pipe or a file has none.
pub fn stdout_columns() -> Option<usize> {
    if !io::stdout().is_terminal() {
        return None;
    }
    let chosen = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    chosen.filter(|&columns| columns > 0).or_else(|| {
        let (width, _) = terminal_size::terminal_size_of(io::stdout())?;
        Some(usize::from(width.0))
    })
}

/// Source text with its control characters masked. Line ends become LF, because a lone CR would
/// print each line over the last.
pub fn mask_source(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    text.split(['\n', '\r']).map(mask).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn masked_source_keeps_its_lines_and_tabs() {
        assert_eq!(mask_source("a\r\n\tb\r; \u{1b}[2J\n"), "a\n\tb\n; ␛[2J\n");
    }
}
