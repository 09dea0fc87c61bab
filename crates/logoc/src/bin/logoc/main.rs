//! The `logoc` command. This crate's job is I/O: arguments, files, the terminal and exit statuses.

#![allow(clippy::disallowed_methods, reason = "the command is where I/O belongs")]

mod arguments;
mod commands;
mod connection;
mod failure;
mod files;
mod program;
mod scenario;
mod session;
mod target;
mod terminal;

use std::process::ExitCode;

use crate::arguments::Arguments;
use crate::session::Session;

fn main() -> ExitCode {
    let Arguments { command, messages } = match Arguments::read(std::env::args_os().collect()) {
        Ok(arguments) => arguments,
        Err(status) => return status,
    };
    logoc_compiler::with_deep_stack(|| {
        let mut session = Session::new(messages);
        let outcome = session.check_allowed().and_then(|()| command.execute(&mut session));
        session.conclude(outcome)
    })
}
