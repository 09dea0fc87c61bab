//! `logoc man`

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use clap::{Args, Command};
use logoc_diagnostics::text::quote;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::session::{Session, print};

/// The longest line of text that mandoc accepts without a remark.
const LINE_BYTES: usize = 80;

#[derive(Args)]
pub struct Man {
    /// A folder to write logoc.1, logoc-build.1 and the rest to
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn execute(self, session: &Session) -> Outcome {
        let definition = (session.definition)().mut_subcommand("help", |help| help.hide(true));
        let Some(folder) = self.output else { return print(page(&definition)) };
        std::fs::create_dir_all(&folder)
            .map_err(|error| Failure::writing(&quote(files::name(&folder)), &error))?;
        let commands = definition.get_subcommands().filter(|command| !command.is_hide_set());
        for command in commands.chain([&definition]) {
            let path = folder.join(format!("{}.1", page_name(command)));
            Output::write(&path, Content::Text, page(command).as_bytes(), session)?;
        }
        Ok(())
    }
}

fn page_name(command: &Command) -> &str {
    command.get_display_name().unwrap_or(command.get_name())
}

fn page(command: &Command) -> String {
    let manual = clap_mangen::Man::new(command.clone().after_help(None))
        .title(page_name(command).to_uppercase())
        .date(date())
        .source(concat!("logoc ", env!("CARGO_PKG_VERSION")));
    let mut text = Vec::new();
    manual.render(&mut text).expect("writing to memory cannot fail");
    tidy(&String::from_utf8_lossy(&text)) + &example(command)
}

/// The example that help shows first. A man page has it last.
fn example(command: &Command) -> String {
    let help = command.get_before_help().map(ToString::to_string).unwrap_or_default();
    let lines = help.lines().skip(1).map(|line| line.trim().replace('-', r"\-") + "\n");
    format!(".SH EXAMPLE\n.nf\n{}.fi\n", lines.collect::<String>())
}

/// Today, unless a reproducible build has set `SOURCE_DATE_EPOCH`.
fn date() -> String {
    let seconds = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|text| text.parse::<u32>().ok());
    let time = match seconds {
        Some(seconds) => SystemTime::UNIX_EPOCH + Duration::from_secs(seconds.into()),
        None => SystemTime::now(),
    };
    humantime::format_rfc3339(time)
        .to_string()
        .chars()
        .take_while(|&character| character != 'T')
        .collect()
}

/// Removes what mandoc objects to in clap_mangen's roff: breaks beside an empty line, spaces at
/// the end of a line, and long lines.
fn tidy(roff: &str) -> String {
    let roff = roff.replace(".br\n\n.br\n", "\n");
    let mut lines: Vec<String> = Vec::new();
    for line in roff.lines().map(str::trim_end) {
        // The tag of a `.TP` paragraph is one line, however long.
        let is_tag = lines.last().is_some_and(|previous| previous == ".TP");
        if line.len() <= LINE_BYTES || line.starts_with('.') || is_tag {
            lines.push(line.to_owned());
            continue;
        }
        let options = textwrap::Options::new(LINE_BYTES - r"\&".len())
            .break_words(false)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        for part in textwrap::wrap(line, options) {
            // `\&` keeps a leading full stop from being read as a request.
            let guard = if part.starts_with(['.', '\'']) { r"\&" } else { "" };
            lines.push(format!("{guard}{part}"));
        }
    }
    lines.join("\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrapped_line_never_becomes_a_request() {
        let long = "x".repeat(76);
        assert_eq!(tidy(&format!("{long} .chrp file \n")), format!("{long}\n\\&.chrp file\n"));
    }
}
