//! The flags that commands share.
//!
//! A group of flags has no doc comment, as clap would make that the description of its command.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};
use logoc_compiler::Level;
use logoc_diagnostics::encoding::Encoding;
use logoc_sim::{Milliseconds, time};

// How errors and warnings are reported.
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

// Which dialect is meant.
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

// How source files are decoded.
#[derive(Args, Clone, Copy, Default)]
pub struct Decoding {
    /// How the files were saved, such as mac-roman or windows-1252, if the guess is wrong
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

// How source becomes a program.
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

// A program, as most commands take it.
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

/// Reads a time, which is in seconds unless it has a unit.
pub fn seconds(text: &str) -> Result<Milliseconds, &'static str> {
    time::parse(text, time::SECOND).ok_or(
        "give a number of seconds such as 2.5, or a time such as 500ms, 5min or 2h, up to a year",
    )
}
