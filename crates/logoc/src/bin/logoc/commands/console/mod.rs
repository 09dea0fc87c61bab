//! `logoc console`: the Command Center.

mod cricket;
mod directive;
mod input;
mod simulated;
mod transcript;
mod workspace;

use std::path::{Path, PathBuf};

use clap::Args;
use logoc_diagnostics::text::quote;
use logoc_sim::Milliseconds;

use self::cricket::RealCricket;
use self::directive::Directive;
use self::input::Lines;
use self::simulated::SimulatedBoard;
use self::workspace::Workspace;
use crate::arguments::{Building, Format, Input, Target, seconds};
use crate::commands::explain;
use crate::connection::{PortChoice, check_protocol};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::scenario::{Scenario, setting};
use crate::session::{Session, print};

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
    /// How long to wait for one line to finish: seconds, or with a unit as in 5min
    #[arg(long = "for", default_value = "60", value_name = "TIME", value_parser = seconds)]
    length: Milliseconds,
    /// How to print what happens
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// Where typed lines run.
enum Board {
    Simulated(Box<SimulatedBoard>),
    Real(Box<RealCricket>),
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
        let mut board = self.board(&workspace, &mut lines, session)?;
        if lines.is_interactive() {
            let place = if self.port.is_some() { "" } else { "simulated " };
            session.summary(&format!(
                "Commands run at once on the {place}{}. `.help` says more.",
                dialect.title
            ));
        }
        let mut outcome = Ok(());
        loop {
            let entry = match &mut board {
                Board::Simulated(_) => lines.next_entry(workspace.words()),
                Board::Real(cricket) => cricket.next_entry(&mut lines, workspace.words()),
            };
            let Some(entry) = entry else { break };
            let result = match Directive::parse(&entry, workspace.words()) {
                Ok(Some(Directive::Quit)) => break,
                Ok(Some(directive)) => self.obey(directive, &mut workspace, &mut board, session),
                Ok(None) => enter(&entry, &mut workspace, &mut board, session),
                Err(failure) => Err(failure),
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

    fn board(&self, workspace: &Workspace, lines: &mut Lines, session: &Session) -> Outcome<Board> {
        let Self { format, length, .. } = *self;
        let dialect = workspace.dialect();
        if self.port.is_none() {
            let machine = self.scenario.machine(dialect)?;
            return Ok(Board::Simulated(Box::new(SimulatedBoard::new(machine, format, length))));
        }
        check_protocol(dialect, session)?;
        let connection = PortChoice { port: self.port.clone() }.connect(session)?;
        session.note("The first line that you type replaces the program on the Cricket.");
        Ok(Board::Real(Box::new(RealCricket::new(connection, dialect, format, length, lines))))
    }

    fn obey(
        &self,
        directive: Directive<'_>,
        workspace: &mut Workspace,
        board: &mut Board,
        session: &mut Session,
    ) -> Outcome {
        match (directive, board) {
            (Directive::Help, _) => session.note(directive::HELP),
            (Directive::Explain(name), _) => print(explain::page(name, workspace.dialect())?)?,
            (Directive::Hint(hint), _) => session.note(hint),
            (Directive::Save(path), _) => self.save(Path::new(path), workspace, session)?,
            (Directive::Set(text), Board::Simulated(board)) => {
                let setting = setting(text, workspace.dialect())?;
                // A remote-control code may start the program, so the board must hold it.
                board.set(setting, &workspace.program(session)?, session)?;
            }
            (Directive::Stop, Board::Simulated(board)) => board.end_tasks(),
            (Directive::Set(_) | Directive::Stop, Board::Real(_)) => {
                let help = "Use the Cricket's own sensors and its button.";
                return Err(Failure::usage("this works only in the simulator", help));
            }
            (Directive::Quit, _) => {}
        }
        Ok(())
    }

    fn save(&self, path: &Path, workspace: &Workspace, session: &Session) -> Outcome {
        let Some(text) = workspace.text(self.target.target.as_deref()) else {
            let help = "Only procedures, globals, arrays and menus are saved. Type `to name ... end` first.";
            return Err(Failure::usage("nothing has been defined yet", help));
        };
        let output = Output::new(path, Content::Source, session)?;
        let backup = output.keep_backup(text.as_bytes())?;
        output.save(text.as_bytes())?;
        if files::is_stream(path) {
            return Ok(());
        }
        let mut summary = format!("Saved the program as {}.", files::name(path));
        if let Some(backup) = backup {
            summary += &format!(" What was there is kept as {}.", files::name(&backup));
        }
        for library in &self.building.libraries {
            summary += &format!(" Build it with {}.", quote(format!("--lib {library}")));
        }
        session.summary(&summary);
        Ok(())
    }
}

/// Runs a line of Logo, or adds a definition to the program.
fn enter(
    entry: &str,
    workspace: &mut Workspace,
    board: &mut Board,
    session: &mut Session,
) -> Outcome {
    let shows_values = matches!(board, Board::Simulated(_));
    let Some(typed) = workspace.enter(entry, shows_values, session)? else { return Ok(()) };
    match board {
        Board::Simulated(board) => board.run(&typed, session),
        Board::Real(cricket) => cricket.run(&typed, session),
    }
}
