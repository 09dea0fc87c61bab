//! The `logoc` command. This crate's job is I/O: arguments, files, the terminal and exit statuses.

#![allow(clippy::disallowed_methods, reason = "the command is where I/O belongs")]

mod arguments;
mod catalogue;
mod command_line;
mod commands;
mod connection;
mod diff;
mod failure;
mod files;
mod program;
mod scenario;
mod session;
mod target;
mod terminal;

use std::process::ExitCode;

use crate::command_line::CommandLine;
use crate::session::Session;

fn main() -> ExitCode {
    let CommandLine { command, messages } = match CommandLine::read(std::env::args_os().collect()) {
        Ok(command_line) => command_line,
        Err(status) => return status,
    };
    logoc_compiler::with_deep_stack(|| {
        let mut session = Session::new(messages, CommandLine::as_typed);
        let outcome = session.check_allowed().and_then(|()| command.execute(&mut session));
        session.conclude(outcome)
    })
}
