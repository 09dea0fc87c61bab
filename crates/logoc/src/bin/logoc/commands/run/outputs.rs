//! Where the events of a run go: the timeline, a plot and a sound file.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use logoc_sim::plot::Plot;
use logoc_sim::wav::{self, Recorder};
use logoc_sim::{Event, Milliseconds, time};

use super::devices::Device;
use crate::failure::{Failure, Outcome};
use crate::files::{self, Output};
use crate::scenario::Narrator;
use crate::session::{Session, stdout_failure};

pub struct Outputs {
    picture: Option<Output>,
    sound: Option<Output>,
    /// A picture on standard output takes the place of the timeline.
    has_timeline: bool,
}

impl Outputs {
    /// Prepares them for a run of `length`. Whatever can be refused is refused before it begins.
    pub fn new(
        plot: Option<&Path>,
        wav: Option<&Path>,
        length: Milliseconds,
        session: &Session,
    ) -> Outcome<Self> {
        files::check_apart(plot, wav)?;
        let picture = plot.map(|path| Output::picture(path, session)).transpose()?;
        let sound = wav.map(|path| Output::sound(path, session)).transpose()?;
        if sound.is_some() && length > wav::LONGEST {
            let help = format!("Use `--for {}` or less.", time::typed(wav::LONGEST));
            return Err(Failure::usage("`--wav` writes an hour of sound at most", help));
        }
        Ok(Self { picture, sound, has_timeline: !plot.is_some_and(files::is_stream) })
    }

    /// Passes on each event, which comes with the index of its device.
    pub fn write(
        self,
        events: impl Iterator<Item = (usize, Event)>,
        devices: &[Device],
        narrators: &[Narrator<'_>],
    ) -> Outcome {
        let title =
            |device: &Device| format!("{} on the {}", device.name, device.program.dialect.title);
        let mut plot = self.picture.as_ref().map(|_| Plot::new(devices.iter().map(title)));
        let mut recorder =
            self.sound.as_ref().map(|sound| recorder(sound, devices.len())).transpose()?;
        let mut timeline = self.has_timeline.then(|| BufWriter::new(io::stdout().lock()));
        let sound_failure = |error| Failure::writing("the sound", &error);

        for (device, event) in events {
            let dialect = devices[device].program.dialect;
            if let Some(stdout) = &mut timeline {
                let line = narrators[device].line(&event);
                match stdout.write_all(line.as_bytes()).map_err(stdout_failure) {
                    // Files that were asked for are still finished.
                    Err(Failure::ClosedPipe) if plot.is_some() || recorder.is_some() => {
                        timeline = None
                    }
                    written => written?,
                }
            }
            if let Some(plot) = &mut plot {
                plot.add(device, &event, dialect);
            }
            if let Some(recorder) = &mut recorder {
                recorder.add(device, &event, dialect).map_err(sound_failure)?;
            }
        }

        let flushed = timeline.map_or(Ok(()), |mut stdout| stdout.flush().map_err(stdout_failure));
        recorder.map_or(Ok(()), Recorder::finish).map_err(sound_failure)?;
        if let Some(sound) = self.sound {
            sound.save(&[])?;
        }
        if let Some((picture, plot)) = self.picture.zip(plot) {
            picture.save(plot.render().as_bytes())?;
        }
        flushed
    }
}

fn recorder(sound: &Output, devices: usize) -> Outcome<Recorder<BufWriter<&File>>> {
    let Some(draft) = sound.draft() else {
        return Err(Failure::usage("`--wav` needs a real file", "Name one, such as `tune.wav`."));
    };
    Recorder::new(BufWriter::new(draft), devices).map_err(|error| sound.failure(&error))
}
