//! `logoc run`

mod devices;
mod outputs;
mod script;

use std::path::PathBuf;

use clap::Args;
use logoc_diagnostics::text::{count, list};
use logoc_sim::advice::{self, Wording};
use logoc_sim::{Ending, EventKind, Hazard, Machine, Milliseconds, Options, Simulation, time};

use self::devices::Device;
use self::outputs::Outputs;
use self::script::TableChoice;
use crate::arguments::{Format, Input, seconds};
use crate::failure::{Failure, Outcome};
use crate::scenario::{Narrator, Scenario};
use crate::session::Session;

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    input: Input,
    /// How long to run, in the robot's time: seconds, or with a unit as in 5min
    #[arg(long = "for", default_value = "60", value_name = "TIME", value_parser = seconds, overrides_with = "length")]
    length: Milliseconds,
    #[command(flatten)]
    scenario: Scenario,
    #[command(flatten)]
    table: TableChoice,
    /// Which start line to run
    #[arg(long, default_value_t = 1, value_name = "N")]
    menu: usize,
    /// Another device, within reach of infrared. Name its inputs as in `--set receiver.switcha=1`
    #[arg(long = "with", value_name = "FILE[@TARGET]")]
    others: Vec<String>,
    /// Show each change of a global
    #[arg(long = "watch", value_name = "NAME", value_delimiter = ',')]
    watched: Vec<String>,
    /// How to print the events
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show each instruction, with the stack before it
    #[arg(long)]
    trace: bool,
    /// Draw the run as an SVG picture
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// Write its sound as a WAV file
    #[arg(long, value_name = "OUT")]
    wav: Option<PathBuf>,
}

impl Run {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let devices = devices::load(&self.input, &self.others, session)?;
        let mut machines = self.machines(&devices)?;
        let script = script::read(&self.scenario.settings, &self.table, &devices, session)?;
        for &(device, setting) in &script {
            machines[device].schedule(setting);
        }
        for name in &self.watched {
            let (device, number) = devices::global(name, &devices, self.input.building.level())?;
            machines[device].watch(number, &devices[device].program.code.symbols.globals[number]);
        }
        let outputs =
            Outputs::new(self.plot.as_deref(), self.wav.as_deref(), self.length, session)?;

        let start = Simulation::new(machines, self.length);
        let (mut run, mut faults, mut is_cut_off) = (start.clone(), Vec::new(), false);
        let events = run.by_ref().inspect(|(device, event)| {
            let symbols = &devices[*device].program.code.symbols;
            faults.extend(
                event.kind.fault().map(|fault| fault.diagnostic(symbols, &session.sources)),
            );
            is_cut_off |= event.kind == EventKind::End(Ending::TimeLimit);
        });
        let written = outputs.write(events, &devices, &self.narrators(&devices));

        if is_cut_off && written.is_ok() {
            let last_setting = script.iter().map(|(_, setting)| setting.ms).max();
            match last_setting.filter(|&ms| ms >= self.length && ms > 0) {
                Some(ms) => session.note(&format!(
                    "The inputs go on until {}, so try `--for {}`.",
                    time::seconds(ms),
                    time::typed(advice::length_beyond(ms))
                )),
                None => advise(&start, &run, &devices, session),
            }
        }
        let mut diagnostics = Vec::new();
        for (machine, Device { program, .. }) in run.machines().iter().zip(&devices) {
            let warning =
                |hazard: &Hazard| hazard.diagnostic(&program.code.symbols, program.dialect);
            diagnostics.extend(machine.hazards().iter().map(warning));
        }
        diagnostics.extend(faults);
        session.report(diagnostics).and(written)
    }

    fn machines(&self, devices: &[Device]) -> Outcome<Vec<Machine<'static>>> {
        let defined = &devices[0].program.start_lines;
        if !defined.contains(&self.menu) {
            return Err(Failure::usage(
                format!("the program has no start line {}", self.menu),
                format!(
                    "It has {}: {}. `menu N [commands]` makes another.",
                    count(defined.len(), "start line"),
                    list(defined, "and")
                ),
            ));
        }
        let mut machines = Vec::new();
        for (index, Device { program, .. }) in devices.iter().enumerate() {
            // Two copies of one program should not throw the same dice.
            let seed = self.scenario.seed.wrapping_add(index as u64);
            let options = Options { seed, traces: self.trace, ..self.scenario.options() };
            let line = if index == 0 { self.menu - 1 } else { 0 };
            machines.push(Machine::running(&program.code.image, line, program.dialect, options));
        }
        Ok(machines)
    }

    fn narrators<'a>(&self, devices: &'a [Device]) -> Vec<Narrator<'a>> {
        const WIDEST_NAME: usize = 20;
        let width = devices.iter().map(|device| device.name.chars().count()).max().unwrap_or(0);
        let narrator = |Device { name, program }: &'a Device| Narrator {
            listing: Some(program.code.listing(program.dialect)),
            device: (devices.len() > 1).then_some((name.as_str(), width.min(WIDEST_NAME))),
            ..Narrator::new(self.format, program.dialect)
        };
        devices.iter().map(narrator).collect()
    }
}

/// Says where a run whose time is up is waiting, and how to go on.
fn advise<'a>(start: &Simulation<'a>, end: &Simulation<'a>, devices: &[Device], session: &Session) {
    for stall in advice::stalls(start, end) {
        let Device { name, program } = &devices[stall.device];
        let wording = Wording {
            device: (devices.len() > 1).then_some(name),
            dialect: program.dialect,
            symbols: &program.code.symbols,
            sources: &session.sources,
        };
        session.note(&wording.sentence(&stall));
    }
}
