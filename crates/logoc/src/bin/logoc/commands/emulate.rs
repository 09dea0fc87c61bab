//! `logoc emulate`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use logoc_bytecode::Symbols;
use logoc_device::serial::PseudoTerminal;
use logoc_device::{Emulator, Link, LinkError};
use logoc_diagnostics::render::json_line;
use logoc_sim::{EventKind, Hazard, Milliseconds};
use serde_json::json;

use crate::arguments::{Building, Format, Input, Target, seconds};
use crate::connection::check_protocol;
use crate::failure::{Failure, Outcome};
use crate::scenario::{Narrator, Scenario};
use crate::session::{Session, print};

/// The longest that it waits for a byte before it looks at the clock again.
const LONGEST_WAIT: Milliseconds = 500;

#[derive(Args)]
pub struct Emulate {
    /// A program for it to hold from the start
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    scenario: Scenario,
    /// How long a program may run before it is stopped, as there is no button to press
    #[arg(long = "for", default_value = "60", value_name = "TIME", value_parser = seconds)]
    length: Milliseconds,
    /// Do not answer each byte that is written, as some Crickets may not
    #[arg(long)]
    no_write_reply: bool,
    /// How to print the events
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Emulate {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let input = Input { files: self.files, target: self.target, building: self.building };
        let has_program = !input.files.is_empty() || input.building.run.is_some();
        let program = if has_program { Some(input.load(session)?) } else { None };
        let dialect = match &program {
            Some(program) => program.dialect,
            None => input.target.choose(&[], session)?,
        };
        check_protocol(dialect, session)?;
        let mut emulator = Emulator::new(self.scenario.machine(dialect)?);
        emulator.replies_to_writes = !self.no_write_reply;
        if let Some(program) = &program {
            emulator.machine.load(&program.code.image);
        }

        let failure = |error: LinkError| Failure::from(error.diagnostic("the pseudo-terminal"));
        let mut terminal = PseudoTerminal::new().map_err(failure)?;
        print(match self.format {
            Format::Text => format!("{}\n", terminal.name),
            Format::Json => {
                json_line(&json!({ "ms": 0, "event": "listening", "port": terminal.name }))
            }
        })?;
        session.summary(&format!(
            "A simulated {} is listening. Use `--port {}`. It has no button, so download \
             with `--start`. Ctrl-C ends it.",
            dialect.title, terminal.name
        ));

        let (narrator, switched_on) = (Narrator::new(self.format, dialect), Instant::now());
        let (mut last_idle, mut hazards_reported) = (0, 0);
        loop {
            let machine = &emulator.machine;
            let wait = machine
                .next_moment()
                .map_or(LONGEST_WAIT, |next| (next - machine.now()).clamp(1, LONGEST_WAIT));
            let byte = terminal.device.receive(Duration::from_millis(wait)).map_err(failure)?;

            let (machine, now) =
                (&mut emulator.machine, switched_on.elapsed().as_millis() as Milliseconds);
            while let Some(event) = machine.next_event(now).or_else(|| machine.next_event_now()) {
                print(narrator.line(&event))?;
                if let EventKind::Infrared { value } = event.kind {
                    terminal.broadcast(&[value]).map_err(failure)?;
                }
            }
            let hazards = &machine.hazards()[hazards_reported..];
            hazards_reported += hazards.len();
            // Downloaded code has no names, and a warning does not switch a board off.
            let warning = |hazard: &Hazard| hazard.diagnostic(&Symbols::default(), dialect);
            let _ = session.report(hazards.iter().map(warning).collect());
            if !machine.is_busy() {
                last_idle = now;
            } else if now - last_idle >= self.length {
                session
                    .summary("The program is still running when the time is up, and is stopped.");
                machine.stop();
            }
            if let Some(byte) = byte {
                // The interface echoes, and then the Cricket answers.
                terminal
                    .broadcast(&[vec![byte], emulator.receive(byte)].concat())
                    .map_err(failure)?;
            }
        }
    }
}
