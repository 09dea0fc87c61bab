//! The commands, one a module.

mod build;
mod check;
mod compare;
mod completions;
mod console;
mod disasm;
mod download;
#[cfg(unix)]
mod emulate;
mod explain;
mod fmt;
mod lsp;
mod man;
mod port;
mod run;
mod serve;
mod size;
mod targets;
mod upload;

use clap::Subcommand;

pub use self::build::Build;
use crate::failure::Outcome;
use crate::session::Session;

// Defining the flags of every command took as long as compiling a program.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Compile a program (the default)
    #[command(before_help = "Example:\n  logoc build --target bluedot dance.logo")]
    Build(Build),
    /// Look for mistakes, and write nothing
    #[command(before_help = "Example:\n  logoc check --fix dance.logo")]
    Check(check::Check),
    /// See what a program does, in the simulator
    #[command(before_help = "Example:\n  logoc run dance.logo --for 10 --set 1.5s:switcha=1")]
    Run(run::Run),
    /// Write and try a program in a browser, with switches to press
    #[command(before_help = "Example:\n  logoc serve dance.logo")]
    Serve(serve::Serve),
    /// Show where a program's bytes and stack go
    #[command(before_help = "Example:\n  logoc size --target bluedot dance.logo")]
    Size(size::Size),
    /// List the instructions of a compiled file
    #[command(before_help = "Example:\n  logoc disasm dance.chrp")]
    Disasm(disasm::Disasm),
    /// Show what several boards make of one program
    #[command(before_help = "Example:\n  logoc compare dance.logo --targets bluedot,handylogo")]
    Compare(compare::Compare),
    /// Rewrite a program for another board
    #[command(before_help = "Example:\n  logoc port old.txt --from handylogo --to handycricket \
                             -o new.logo")]
    Port(port::Port),
    /// List the boards, or the words and limits of one
    #[command(before_help = "Example:\n  logoc targets bluedot")]
    Targets(targets::Targets),
    /// Put a program on a Cricket
    #[command(before_help = "Example:\n  logoc download dance.logo --port /dev/ttyUSB0 --start")]
    Download(download::Download),
    /// Fetch a Cricket's recorded data, or all its memory
    #[command(
        before_help = "Example:\n  logoc upload --port /dev/ttyUSB0 --count 100 -o light.csv"
    )]
    Upload(upload::Upload),
    /// Type commands and run them at once, on a Cricket or in the simulator
    #[command(before_help = "Example:\n  logoc console dance.logo")]
    Console(console::Console),
    /// Be a Cricket on a serial port, to try the commands above with no hardware
    #[cfg(unix)]
    #[command(before_help = "Example:\n  logoc emulate --set sensora=120")]
    Emulate(emulate::Emulate),
    /// Indent and space programs in one style
    #[command(before_help = "Example:\n  logoc fmt dance.logo")]
    Fmt(fmt::Fmt),
    /// Serve an editor, over standard input and output
    #[command(before_help = "Example, as the language server's command in an editor:\n  logoc lsp")]
    Lsp(lsp::Lsp),
    /// Explain a word, an error or a warning
    #[command(before_help = "Example:\n  logoc explain onfor\n  logoc explain left-to-right")]
    Explain(explain::Explain),
    /// Print a shell's completions for logoc
    #[command(before_help = "Example:\n  logoc completions bash > logoc.bash")]
    Completions(completions::Completions),
    /// Print the man page, or write one for each command
    #[command(before_help = "Example:\n  logoc man > logoc.1")]
    Man(man::Man),
}

impl Command {
    pub fn execute(self, session: &mut Session) -> Outcome {
        match self {
            Self::Build(command) => command.execute(session),
            Self::Check(command) => command.execute(session),
            Self::Run(command) => command.execute(session),
            Self::Serve(command) => command.execute(session),
            Self::Size(command) => command.execute(session),
            Self::Disasm(command) => command.execute(session),
            Self::Compare(command) => command.execute(session),
            Self::Port(command) => command.execute(session),
            Self::Targets(command) => command.execute(session),
            Self::Download(command) => command.execute(session),
            Self::Upload(command) => command.execute(session),
            Self::Console(command) => command.execute(session),
            #[cfg(unix)]
            Self::Emulate(command) => command.execute(session),
            Self::Fmt(command) => command.execute(session),
            Self::Lsp(command) => command.execute(session),
            Self::Explain(command) => command.execute(session),
            Self::Completions(command) => command.execute(session),
            Self::Man(command) => command.execute(session),
        }
    }
}
