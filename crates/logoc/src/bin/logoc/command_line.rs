//! The command line as a whole, in which `build` is the default command.

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, CommandFactory, Parser, Subcommand};
use logoc_diagnostics::render::{Style, render};
use logoc_diagnostics::text::mask;
use logoc_diagnostics::{Diagnostic, Sources, codes};

use crate::arguments::Messages;
use crate::commands::{Build, Command};

const EXAMPLE: &str = "\
Example:
  logoc --target bluedot dance.logo    compiles, and writes dance.chrp
  logoc run dance.logo                 shows what it does, with no robot";

const HOW_TO_START: &str = "\
logoc compiles Logo for Crickets and the Handy Board.

To start, save this as hello.logo:

  to main
    repeat 3 [a, onfor 5 beep]
  end

Then try:

  logoc run hello.logo                 see what it does, with no robot
  logoc --target bluedot hello.logo    compile it for a Blue Dot Cricket
  logoc download hello.logo            put it on a Handy Cricket
  logoc targets                        list the boards
  logoc --help                         list all the commands
";

/// A compiler, simulator and porter for the Logo of Crickets and the Handy Board
#[derive(Parser)]
#[command(
    name = "logoc",
    version,
    before_help = EXAMPLE,
    override_usage = "logoc [COMMAND] [OPTIONS] FILE...",
    after_help = "With no command, logoc builds. `logoc help COMMAND` shows a command's options.",
    max_term_width = 100
)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub messages: Messages,
}

impl CommandLine {
    /// The definition as users see it, for completions and man pages: it has the options of
    /// `build` at the top too, and offers the built-in boards.
    pub fn as_typed() -> clap::Command {
        let offer_boards = |argument: Arg| match argument.get_id().as_str() {
            "target" | "targets" | "from" | "to" => {
                argument.value_parser(PossibleValuesParser::new(logoc_dialects::built_in_names()))
            }
            _ => argument,
        };
        let build = Build::augment_args(clap::Command::new("build"));
        let options = build.get_arguments().filter(|argument| !argument.is_positional()).cloned();
        let mut definition = Self::command().next_help_heading("Building").args(options);
        // The commands' flags are deferred, and exist only once the definition is built.
        definition.build();
        definition.mut_args(offer_boards).mut_subcommands(|command| command.mut_args(offer_boards))
    }

    /// Parses the command line. If that is all there is to do, the error is the exit status.
    pub fn read(mut words: Vec<OsString>) -> Result<Self, ExitCode> {
        if words.len() < 2 {
            let _ = std::io::stdout().write_all(HOW_TO_START.as_bytes());
            return Err(ExitCode::SUCCESS);
        }
        put_command_first(&mut words);
        Self::try_parse_from(&words).map_err(|error| {
            let _ = print_usage_error(&error, &words);
            ExitCode::from(if error.use_stderr() { 2 } else { 0 })
        })
    }
}

/// Prints clap's complaint about `words`, or the help that they ask for.
fn print_usage_error(error: &clap::Error, words: &[OsString]) -> std::io::Result<()> {
    let has_control_characters =
        words.iter().map(|word| word.to_string_lossy()).any(|word| mask(&word) != word);
    if error.use_stderr() && asks_for_json(words) {
        std::io::stderr().write_all(as_json(error).as_bytes())
    } else if error.use_stderr() && has_control_characters {
        // clap repeats a wrong argument as it is.
        let text = error.render().to_string();
        text.lines().try_for_each(|line| writeln!(std::io::stderr(), "{}", mask(line)))
    } else {
        error.print()
    }
}

fn asks_for_json(words: &[OsString]) -> bool {
    words.iter().any(|word| word == "--message-format=json")
        || words.windows(2).any(|pair| pair == ["--message-format", "json"])
}

/// clap's complaint as a diagnostic: its first paragraph is the message, and the rest is help.
fn as_json(error: &clap::Error) -> String {
    let text = error.render().to_string();
    let (message, help) = text.trim().split_once("\n\n").unwrap_or((text.trim(), ""));
    let message: Vec<_> = message.trim_start_matches("error: ").split_whitespace().collect();
    let diagnostic = Diagnostic::new(codes::WRONG_USAGE, message.join(" ")).help(help.trim());
    render(&diagnostic, &Sources::default(), Style::Json)
}

/// Lets options stand before the command, and lets `build` be left out.
fn put_command_first(words: &mut Vec<OsString>) {
    let is_command = |word: &str| word == "help" || Command::has_subcommand(word);
    let is_option = |word: &str| word.len() > 1 && word.starts_with('-');
    let texts: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    if matches!(&*texts[1], "-h" | "--help" | "-V" | "--version") || is_command(&texts[1]) {
        return;
    }
    let mut index = 1;
    if texts.iter().skip(1).any(|word| is_command(word)) {
        let mut definition = CommandLine::command();
        definition.build();
        while texts.get(index).is_some_and(|word| is_option(word) && word != "--") {
            index += 1 + usize::from(takes_value(&definition, &texts[index]));
        }
    }
    let is_given = texts.get(index).is_some_and(|word| is_command(word));
    let command = if is_given { words.remove(index) } else { "build".into() };
    words.insert(1, command);
}

/// Whether `option`, in any command, takes the next word as its value.
fn takes_value(definition: &clap::Command, option: &str) -> bool {
    let commands = definition.get_subcommands().chain([definition]);
    commands.flat_map(clap::Command::get_arguments).any(|argument| {
        let long = argument.get_long().map(|name| format!("--{name}"));
        let short = argument.get_short().map(|letter| format!("-{letter}"));
        argument.get_action().takes_values()
            && [long, short].iter().flatten().any(|name| name == option)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        CommandLine::command().debug_assert();
    }

    #[test]
    fn no_group_of_flags_replaces_the_description_of_its_command() {
        let descriptions = |definition: clap::Command| -> Vec<_> {
            let commands =
                definition.get_subcommands().filter(|command| command.get_name() != "help");
            commands.map(|command| command.get_about().cloned()).collect()
        };
        assert_eq!(descriptions(CommandLine::as_typed()), descriptions(CommandLine::command()));
    }

    #[test]
    fn the_command_is_found_among_options_or_is_build() {
        for (typed, meant) in [
            ("-t bluedot a.logo", "build -t bluedot a.logo"),
            ("-t bluedot -Os run a.logo", "run -t bluedot -Os a.logo"),
            ("--run check a.logo", "build --run check a.logo"),
            ("a.logo run", "build a.logo run"),
        ] {
            let mut words: Vec<_> = format!("logoc {typed}").split(' ').map(Into::into).collect();
            put_command_first(&mut words);
            assert_eq!(words[1..].join(" ".as_ref()), meant);
        }
    }
}
