//! The command line: the flags that commands share, and `build` as the default command.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, CommandFactory, Parser, ValueEnum};
use logoc_compiler::Level;
use logoc_diagnostics::encoding::Encoding;
use logoc_diagnostics::render::{Style, render};
use logoc_diagnostics::text::mask;
use logoc_diagnostics::{Diagnostic, Sources, codes};
use logoc_sim::Milliseconds;

use crate::commands::Command;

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
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub messages: Messages,
}

/// How errors and warnings are reported.
#[derive(Args)]
#[command(next_help_heading = "Messages", next_display_order = 100)]
pub struct Messages {
    /// How errors and warnings look
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    pub message_format: MessageFormat,
    /// Silence the warning with this code
    #[arg(long, global = true, value_name = "CODE", value_delimiter = ',')]
    pub allow: Vec<String>,
    /// Fail if there is a warning
    #[arg(long, global = true)]
    pub deny_warnings: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Plain,
    Short,
    Json,
}

/// How a result is printed.
#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// Which dialect is meant.
#[derive(Args, Clone, Default)]
pub struct Target {
    /// The board: a name from `logoc targets`, or a dialect file
    ///
    /// Without it: the program's `; target:` comment, then LOGOC_TARGET, then the default board.
    #[arg(short, long, value_name = "NAME")]
    pub target: Option<String>,
    /// Counts only if the program has no `; target:` comment.
    #[arg(skip)]
    pub fallback: Option<String>,
}

/// How source files are decoded.
#[derive(Args, Clone, Copy, Default)]
pub struct Decoding {
    /// How the files were saved, such as mac-roman or windows-1252, if the guess is wrong
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

/// How source becomes a program.
#[derive(Args, Clone, Default)]
pub struct Building {
    /// Commands to take the place of start line 1
    #[arg(long, value_name = "COMMANDS", allow_hyphen_values = true)]
    pub run: Option<String>,
    /// -O0 translates literally, and -Os makes the program small
    #[arg(
        short = 'O',
        value_enum,
        default_value_t,
        value_name = "LEVEL",
        overrides_with = "level"
    )]
    level: Optimisation,
    /// Add the driver for a bus device
    #[arg(long = "lib", value_name = "NAME", value_parser = libraries())]
    pub libraries: Vec<String>,
    #[command(flatten)]
    pub decoding: Decoding,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Optimisation {
    #[default]
    #[value(name = "0")]
    Literal,
    #[value(name = "s")]
    Small,
}

impl Building {
    pub fn level(&self) -> Level {
        match self.level {
            Optimisation::Literal => Level::Literal,
            Optimisation::Small => Level::Small,
        }
    }
}

/// A program, as most commands take it.
#[derive(Args, Clone, Default)]
pub struct Input {
    /// The files of one program. `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "run")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub target: Target,
    #[command(flatten)]
    pub building: Building,
}

fn libraries() -> PossibleValuesParser {
    PossibleValuesParser::new(logoc_dialects::LIBRARIES.iter().map(|library| library.name))
}

/// Reads a number of seconds, which may have a fraction.
pub fn seconds(text: &str) -> Result<Milliseconds, &'static str> {
    const YEAR: f64 = 366.0 * 24.0 * 60.0 * 60.0;
    let seconds = text.parse().ok().filter(|seconds| (0.0..=YEAR).contains(seconds));
    let seconds: f64 =
        seconds.ok_or("give a number of seconds, such as 10 or 2.5, up to a year")?;
    Ok((seconds * 1000.0).round() as Milliseconds)
}

impl Arguments {
    /// The definition as users see it, for completions and man pages: it has the options of
    /// `build` at the top too, and offers the built-in boards.
    pub fn as_typed() -> clap::Command {
        let offer_boards = |argument: Arg| match argument.get_id().as_str() {
            "target" | "targets" | "from" | "to" => {
                argument.value_parser(PossibleValuesParser::new(logoc_dialects::built_in_names()))
            }
            _ => argument,
        };
        let definition = Self::command().mut_subcommands(|it| it.mut_args(offer_boards));
        let build = definition.find_subcommand("build").expect("`build` is a command");
        let options: Vec<_> =
            build.get_arguments().filter(|it| !it.is_positional()).cloned().collect();
        definition.next_help_heading("Building").args(options)
    }

    /// Parses the command line. If that is all there is to do, the error is the exit status.
    pub fn read(mut words: Vec<OsString>) -> Result<Self, ExitCode> {
        if words.len() < 2 {
            let _ = std::io::stdout().write_all(HOW_TO_START.as_bytes());
            return Err(ExitCode::SUCCESS);
        }
        put_command_first(&mut words);
        Self::try_parse_from(&words).map_err(|error| {
            if error.use_stderr() && asks_for_json(&words) {
                let _ = std::io::stderr().write_all(as_json(&error).as_bytes());
            // clap repeats a wrong argument as it is.
            } else if words
                .iter()
                .map(|word| word.to_string_lossy())
                .any(|word| mask(&word) != word)
            {
                let text = error.render().to_string();
                let _ = text.lines().try_for_each(|it| writeln!(std::io::stderr(), "{}", mask(it)));
            } else {
                let _ = error.print();
            }
            ExitCode::from(if error.use_stderr() { 2 } else { 0 })
        })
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
    use clap::Subcommand;
    let is_command = |word: &str| word == "help" || Command::has_subcommand(word);
    let is_option = |word: &str| word.len() > 1 && word.starts_with('-');
    let texts: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    if matches!(&*texts[1], "-h" | "--help" | "-V" | "--version") || is_command(&texts[1]) {
        return;
    }
    let mut index = 1;
    if texts.iter().skip(1).any(|word| is_command(word)) {
        let definition = Arguments::command();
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
            && [long, short].iter().flatten().any(|it| it == option)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Arguments::command().debug_assert();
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
