//! `logoc run`

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::{count, list, quote};
use logoc_sim::plot::Plot;
use logoc_sim::wav::{self, Recorder};
use logoc_sim::{Hazard, Machine, Milliseconds, Options, Simulation};

use crate::arguments::{Format, Input, Target, seconds};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::program::Program;
use crate::scenario::{Narrator, Scenario, setting};
use crate::session::{Session, stdout_failure};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    input: Input,
    /// How long to run, in the robot's time
    #[arg(long = "for", default_value = "60", value_name = "SECONDS", value_parser = seconds)]
    length: Milliseconds,
    #[command(flatten)]
    scenario: Scenario,
    /// Which start line to run
    #[arg(long, default_value_t = 1, value_name = "N")]
    menu: usize,
    /// Another device, within reach of infrared. Name its inputs as in `--set receiver.switcha=1`
    #[arg(long = "with", value_name = "FILE[@TARGET]")]
    others: Vec<String>,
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

struct Device {
    name: String,
    program: Program,
}

impl Run {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let devices = self.devices(session)?;
        let mut simulation = Simulation::new(self.machines(&devices)?, self.length);
        files::check_apart(self.plot.as_deref(), self.wav.as_deref())?;
        let output = |path: &Option<PathBuf>, content| {
            path.as_deref().map(|path| Output::new(path, content, session)).transpose()
        };
        let (picture, sound) =
            (output(&self.plot, Content::Text)?, output(&self.wav, Content::Binary)?);
        let title = |it: &Device| format!("{} on the {}", it.name, it.program.dialect.title);
        let mut plot = picture.as_ref().map(|_| Plot::new(devices.iter().map(title)));
        let mut recorder =
            sound.as_ref().map(|sound| self.recorder(sound, devices.len())).transpose()?;
        let sound_failure = |error| Failure::writing("the sound", &error);

        let narrators = self.narrators(&devices);
        let is_drawn_instead = self.plot.as_deref().is_some_and(files::is_stream);
        let mut stdout = (!is_drawn_instead).then(|| BufWriter::new(io::stdout().lock()));
        let mut faults: Vec<Diagnostic> = Vec::new();
        for (index, event) in simulation.by_ref() {
            let Program { dialect, code, .. } = &devices[index].program;
            if let Some(open) = &mut stdout {
                match open
                    .write_all(narrators[index].line(&event).as_bytes())
                    .map_err(stdout_failure)
                {
                    // Files that were asked for are still finished.
                    Err(Failure::ClosedPipe) if plot.is_some() || recorder.is_some() => {
                        stdout = None
                    }
                    written => written?,
                }
            }
            plot.iter_mut().for_each(|plot| plot.add(index, &event, dialect));
            recorder
                .iter_mut()
                .try_for_each(|it| it.add(index, &event, dialect))
                .map_err(sound_failure)?;
            faults.extend(
                event.kind.fault().map(|it| it.diagnostic(&code.symbols, &session.sources)),
            );
        }
        let flushed = stdout.map_or(Ok(()), |mut stdout| stdout.flush().map_err(stdout_failure));
        recorder.map_or(Ok(()), Recorder::finish).map_err(sound_failure)?;
        sound.map_or(Ok(()), |sound| sound.save(&[]))?;
        picture
            .zip(plot)
            .map_or(Ok(()), |(picture, plot)| picture.save(plot.render().as_bytes()))?;
        let mut diagnostics = Vec::new();
        for (machine, Device { program, .. }) in simulation.machines().iter().zip(&devices) {
            let warning =
                |hazard: &Hazard| hazard.diagnostic(&program.code.symbols, program.dialect);
            diagnostics.extend(machine.hazards().iter().map(warning));
        }
        diagnostics.extend(faults);
        session.report(diagnostics).and(flushed)
    }

    fn devices(&self, session: &mut Session) -> Outcome<Vec<Device>> {
        let mut inputs = vec![self.input.clone()];
        for other in &self.others {
            let parts = other.rsplit_once('@').filter(|_| !Path::new(other).exists());
            let (file, target) =
                parts.map_or((other.as_str(), None), |(file, it)| (file, Some(it.into())));
            let mut building = self.input.building.clone();
            building.run = None;
            let target = Target { target, fallback: self.input.target.target.clone() };
            inputs.push(Input { files: vec![file.into()], target, building });
        }
        let mut devices: Vec<Device> = Vec::new();
        for input in inputs {
            let file = input.files.first().filter(|file| !files::is_stream(file));
            let stem = file.and_then(|file| file.file_stem()).map(|stem| stem.to_string_lossy());
            let mut name = stem.unwrap_or("program".into()).into_owned();
            if devices.iter().any(|device| device.name == name) {
                name = format!("{name}-{}", devices.len() + 1);
            }
            devices.push(Device { name, program: input.load(session)? });
        }
        Ok(devices)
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
        for text in &self.scenario.settings {
            let (index, text) = split_device(text, devices)?;
            machines[index].schedule(setting(&text, devices[index].program.dialect)?);
        }
        Ok(machines)
    }

    fn narrators<'a>(&self, devices: &'a [Device]) -> Vec<Narrator<'a>> {
        let width = devices.iter().map(|device| device.name.chars().count()).max().unwrap_or(0);
        let narrator = |Device { name, program }: &'a Device| Narrator {
            listing: Some(program.code.listing(program.dialect)),
            device: (devices.len() > 1).then_some((name.as_str(), width.min(20))),
            ..Narrator::new(self.format, program.dialect)
        };
        devices.iter().map(narrator).collect()
    }

    fn recorder<'a>(
        &self,
        sound: &'a Output,
        devices: usize,
    ) -> Outcome<Recorder<BufWriter<&'a std::fs::File>>> {
        if self.length > wav::LONGEST {
            let help = format!("Use `--for {}` or less.", wav::LONGEST / 1000);
            return Err(Failure::usage("`--wav` writes an hour of sound at most", help));
        }
        let refusal =
            || Failure::usage("`--wav` needs a real file", "Name one, such as `tune.wav`.");
        Recorder::new(BufWriter::new(sound.draft().ok_or_else(refusal)?), devices)
            .map_err(|it| sound.failure(&it))
    }
}

/// Takes any `device.` out of a setting, and says which device is meant.
fn split_device(text: &str, devices: &[Device]) -> Outcome<(usize, String)> {
    let (time, rest) = text.split_at(text.find(':').map_or(0, |colon| colon + 1));
    let name_end = rest.rfind('=').unwrap_or(0);
    let Some(dot) = rest[..name_end].rfind('.') else { return Ok((0, text.to_owned())) };
    match devices.iter().position(|device| device.name.eq_ignore_ascii_case(&rest[..dot])) {
        Some(index) => Ok((index, format!("{time}{}", &rest[dot + 1..]))),
        None => Err(Failure::usage(
            format!("there is no device called {}", quote(&rest[..dot])),
            format!(
                "A device is named after its file: {}.",
                list(devices.iter().map(|it| quote(&it.name)), "or")
            ),
        )),
    }
}
