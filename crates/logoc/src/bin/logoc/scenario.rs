//! The flags that script a simulated run, and the printing of its events.

use clap::Args;
use logoc_bytecode::Instruction;
use logoc_bytecode::listing::Listing;
use logoc_diagnostics::render::json_line;
use logoc_diagnostics::text::column;
use logoc_dialects::Dialect;
use logoc_sim::timeline::{clock, describe};
use logoc_sim::{BadSetting, Event, EventKind, Machine, Options, Setting};
use serde::Serialize;

use crate::arguments::Format;
use crate::failure::{Failure, Outcome};

// The world around a simulated board.
#[derive(Args)]
pub struct Scenario {
    /// Set a sensor, a switch or `ir`, from the start or from a time such as 1.5s or 1500 (ms)
    #[arg(long = "set", value_name = "[TIME:]NAME=VALUE")]
    pub settings: Vec<String>,
    /// Choose what `random` gives
    #[arg(long, default_value_t = 0, value_name = "N")]
    pub seed: u64,
    /// The size of the stack, in place of the board's estimate
    #[arg(long, value_name = "CELLS")]
    stack: Option<u16>,
    /// How many instructions may run while time stands still
    #[arg(long, default_value_t = Options::STEPS, value_name = "N")]
    steps: u64,
}

impl Scenario {
    pub fn options(&self) -> Options {
        let stack = self.stack.map(usize::from);
        Options { seed: self.seed, stack, steps: self.steps, ..Options::default() }
    }

    /// A board that holds no program yet, and follows this script.
    pub fn machine(&self, dialect: &'static Dialect) -> Outcome<Machine<'static>> {
        let mut machine = Machine::new(dialect, self.options());
        for text in &self.settings {
            machine.schedule(setting(text, dialect)?);
        }
        Ok(machine)
    }
}

/// Reads one `--set`.
pub fn setting(text: &str, dialect: &Dialect) -> Outcome<Setting> {
    Setting::parse(text, dialect)
        .map_err(|BadSetting { message, help }| Failure::usage(message, help))
}

/// Turns the events of one device into lines.
pub struct Narrator<'a> {
    pub format: Format,
    pub dialect: &'a Dialect,
    /// Gives a trace its names.
    pub listing: Option<Listing<'a>>,
    /// Among several devices: its name, and the width of the column of names.
    pub device: Option<(&'a str, usize)>,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    event: &'a Event,
    #[serde(skip_serializing_if = "Option::is_none")]
    instruction: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    device: Option<&'a str>,
}

impl<'a> Narrator<'a> {
    pub fn new(format: Format, dialect: &'a Dialect) -> Self {
        Self { format, dialect, listing: None, device: None }
    }

    /// The line for `event`. JSON has none for inputs, which a script has chosen itself.
    pub fn line(&self, event: &Event) -> String {
        let instruction = self.instruction(&event.kind);
        if self.format == Format::Json {
            let line = Line { event, instruction, device: self.device.map(|(name, _)| name) };
            let is_input = matches!(event.kind, EventKind::Input { .. });
            return if is_input { String::new() } else { json_line(&line) };
        }
        let what = match (&event.kind, instruction) {
            (EventKind::Step { address, stack, .. }, Some(instruction)) => {
                format!("{address:>7}  {} {stack:?}", column(&instruction, 28))
            }
            (kind, _) => describe(kind, self.dialect),
        };
        let device = self.device.map(|(name, width)| column(name, width) + "  ");
        format!("{}  {}{what}\n", clock(event.ms), device.unwrap_or_default())
    }

    fn instruction(&self, kind: &EventKind) -> Option<String> {
        let EventKind::Step { address, code, .. } = kind else { return None };
        Some(match Instruction::decode(code, &self.dialect.opcodes) {
            Ok((instruction, _)) => self.listing?.describe(*address, instruction),
            Err(_) => "???".to_owned(),
        })
    }
}
