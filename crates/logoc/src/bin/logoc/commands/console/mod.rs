//! `logoc console`: the Command Center.

mod cricket;
mod input;
mod workspace;

use std::path::PathBuf;

use clap::Args;
use logoc_bytecode::Address;
use logoc_compiler::Code;
use logoc_diagnostics::text::quote;
use logoc_sim::{Ending, EventKind, Machine, Milliseconds, Setting};

use self::cricket::RealCricket;
use self::input::Lines;
use self::workspace::{Typed, Workspace};
use crate::arguments::{Building, Format, Input, Target, seconds};
use crate::connection::{PortChoice, check_protocol};
use crate::failure::{Failure, Outcome};
use crate::scenario::{Narrator, Scenario, setting};
use crate::session::{Session, print};

const HELP: &str = "\
Type commands to run them, or `to ... end` and `global [...]` to add to the program.
  .set NAME=VALUE  sets a sensor, a switch or ir, in the simulator
  .stop            ends every rule and process, in the simulator
  .quit            leaves, as Ctrl-D does";

#[derive(Args)]
pub struct Console {
    /// The procedures that typed lines can call
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    building: Building,
    /// The serial port of a Cricket to run them on. Without it they run in the simulator
    #[arg(short, long, value_name = "DEV", conflicts_with_all = ["settings", "seed", "stack", "steps"])]
    port: Option<String>,
    #[command(flatten)]
    scenario: Scenario,
    /// How long to wait for one line to finish
    #[arg(long = "for", default_value = "60", value_name = "SECONDS", value_parser = seconds)]
    length: Milliseconds,
    /// How to print what happens
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// Where typed lines run.
enum Board {
    Simulated(Box<Machine<'static>>),
    Real(Box<RealCricket>),
}

impl Board {
    fn next_entry(&mut self, lines: &mut Lines, words: &[String]) -> Option<String> {
        match self {
            Self::Simulated(_) => lines.next_entry(words),
            Self::Real(cricket) => cricket.next_entry(lines, words),
        }
    }
}

impl Console {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let input = Input {
            files: self.files.clone(),
            target: self.target.clone(),
            building: self.building.clone(),
        };
        let (source, dialect) = input.open(session)?;
        let mut workspace = Workspace::new(source, dialect, session)?;
        let mut lines = Lines::new();
        let mut board = match &self.port {
            None => Board::Simulated(Box::new(self.scenario.machine(dialect)?)),
            Some(port) => {
                check_protocol(dialect, session)?;
                let connection = PortChoice { port: Some(port.clone()) }.connect(session)?;
                session.note("The first line that you type replaces the program on the Cricket.");
                Board::Real(Box::new(RealCricket::new(connection, dialect, &self, &mut lines)))
            }
        };
        if lines.is_interactive() {
            let place = if self.port.is_some() { "" } else { "simulated " };
            session.summary(&format!(
                "Commands run at once on the {place}{}. `.help` says more.",
                dialect.title
            ));
        }
        let mut outcome = Ok(());
        while let Some(text) = board.next_entry(&mut lines, workspace.words()) {
            let result = match text.trim().split_once(' ').unwrap_or((text.trim(), "")) {
                (".quit", _) => break,
                (command, rest) if command.starts_with('.') => {
                    console_command(command, rest, &mut board, session)
                }
                _ => workspace.enter(&text, session).and_then(|typed| match (typed, &mut board) {
                    (Some(typed), Board::Simulated(machine)) => {
                        self.simulate(&typed, machine, session)
                    }
                    (Some(typed), Board::Real(cricket)) => cricket.run(&typed, session),
                    (None, _) => Ok(()),
                }),
            };
            let diagnostics = match result {
                Ok(()) => continue,
                Err(Failure::ClosedPipe) => break,
                Err(Failure::Fault(diagnostics)) => diagnostics,
                Err(Failure::Usage(diagnostic)) => vec![diagnostic],
            };
            let _ = session.report(diagnostics);
            // A person has seen the message, but a script has to be told.
            outcome = if lines.is_interactive() { Ok(()) } else { Err(Failure::REPORTED) };
        }
        outcome
    }

    fn simulate(
        &self,
        Typed { code, start, moves_tasks, new_arrays }: &Typed,
        machine: &mut Machine<'_>,
        session: &Session,
    ) -> Outcome {
        let Code { image, symbols } = code;
        if *moves_tasks && machine.is_running() {
            session.note("The code has moved, so the rules that were running have been ended.");
            machine.end_tasks();
        }
        // Code has lain there, and in the simulator arrays start at 0.
        machine.write(Address::at(new_arrays.start), &vec![0; new_arrays.len()]);
        machine.load(image);
        machine.start(*start);
        let (narrator, until) =
            (Narrator::new(self.format, machine.dialect()), machine.now() + self.length);
        let mut faults = Vec::new();
        while let Some(event) = machine.next_event_while_busy(until) {
            match &event.kind {
                EventKind::End(Ending::Fault { fault }) => {
                    faults.push(fault.diagnostic(symbols, &session.sources))
                }
                EventKind::End(_) => {}
                _ => print(narrator.line(&event))?,
            }
        }
        if machine.is_busy() {
            machine.interrupt();
            session.note(&format!(
                "It was still running after {}, and has been stopped.",
                logoc_sim::timeline::seconds(self.length)
            ));
        }
        session.report(faults)
    }
}

fn console_command(command: &str, rest: &str, board: &mut Board, session: &Session) -> Outcome {
    match (command, board) {
        (".help", _) => session.note(HELP),
        (".set", Board::Simulated(machine)) => {
            let setting = setting(rest, machine.dialect())?;
            machine.schedule(Setting { ms: machine.now().saturating_add(setting.ms), ..setting });
        }
        (".stop", Board::Simulated(machine)) => machine.end_tasks(),
        _ => {
            return Err(Failure::usage(
                format!("{} does nothing here", quote(command)),
                "`.help` lists what does.",
            ));
        }
    }
    Ok(())
}
