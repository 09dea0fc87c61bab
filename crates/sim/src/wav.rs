//! The sound of a run, as a WAV file.

use std::io::{self, Seek, Write};

use hound::{SampleFormat, WavSpec, WavWriter};
use logoc_dialects::Dialect;

use crate::{Event, EventKind, Milliseconds, Outcome};

/// The longest run that is written: an hour, which takes 159 MB.
pub const LONGEST: Milliseconds = 60 * 60 * 1000;

const SAMPLE_RATE: u32 = 22_050;
const VOLUME: f64 = 6000.0;
/// A tone stops this much early, so that two of one pitch are heard as two.
const GAP: Milliseconds = 10;

/// A beeper sounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tone {
    pub hertz: f64,
    pub length: Milliseconds,
}

impl Tone {
    /// The tone that starts with `kind`, if one does.
    pub fn of(kind: &EventKind, dialect: &Dialect) -> Option<Self> {
        let (pitch, length) = match *kind {
            EventKind::Beep => (dialect.sound.beep_pitch, dialect.timing.beep.into()),
            EventKind::Note { pitch, tenths } => (pitch, Outcome::tenths(tenths).takes),
            _ => return None,
        };
        Some(Self { hertz: dialect.sound.frequency(pitch)?, length })
    }
}

/// Writes samples as the events come.
pub struct Recorder<W: Write + Seek> {
    writer: WavWriter<W>,
    samples: u64,
    /// For each device: its pitch in hertz, and the sample at which it stops.
    tones: Vec<(f64, u64)>,
}

impl<W: Write + Seek> Recorder<W> {
    /// A recording of `devices` beepers.
    pub fn new(writer: W, devices: usize) -> io::Result<Self> {
        let format = WavSpec {
            channels: 1,
            sample_rate: SAMPLE_RATE,
            bits_per_sample: 16,
            sample_format: SampleFormat::Int,
        };
        Ok(Self {
            writer: WavWriter::new(writer, format).map_err(to_io)?,
            samples: 0,
            tones: vec![(0.0, 0); devices],
        })
    }

    /// Records up to the time of `event`, and takes note of any tone that it starts.
    pub fn add(&mut self, device: usize, event: &Event, dialect: &Dialect) -> io::Result<()> {
        let sample_at = |ms: Milliseconds| ms.min(LONGEST) * u64::from(SAMPLE_RATE) / 1000;
        for sample in self.samples..sample_at(event.ms) {
            let seconds = sample as f64 / f64::from(SAMPLE_RATE);
            let sounding = self.tones.iter().filter(|&&(_, end)| sample < end);
            // A beeper is either pushed or pulled, which makes a square wave.
            let level: f64 =
                sounding.map(|(hertz, _)| (0.5 - (seconds * hertz).fract()).signum()).sum();
            self.writer.write_sample((level * VOLUME) as i16).map_err(to_io)?;
            self.samples += 1;
        }
        if let Some(Tone { hertz, length }) = Tone::of(&event.kind, dialect) {
            self.tones[device] = (hertz, sample_at(event.ms + length.saturating_sub(GAP)));
        }
        Ok(())
    }

    /// Completes the file.
    pub fn finish(self) -> io::Result<()> {
        self.writer.finalize().map_err(to_io)
    }
}

fn to_io(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::Ending;

    #[test]
    fn a_note_has_its_pitch_and_its_length() {
        let dialect = logoc_dialects::built_in("handylogo").unwrap();
        let mut file = Cursor::new(Vec::new());
        let mut recorder = Recorder::new(&mut file, 1).unwrap();
        let note = EventKind::Note { pitch: 69, tenths: 10 };
        for (ms, kind) in [(0, note), (2000, EventKind::End(Ending::Finished))] {
            recorder.add(0, &Event::new(ms, kind), dialect).unwrap();
        }
        recorder.finish().unwrap();

        let reader = hound::WavReader::new(file.get_ref().as_slice()).unwrap();
        let samples: Vec<i16> = reader.into_samples().map(Result::unwrap).collect();
        let (first, second) = samples.split_at(SAMPLE_RATE as usize);
        let cycles = first.windows(2).filter(|pair| pair[0] > 0 && pair[1] < 0).count();
        assert_eq!(cycles, 436, "440 Hz, less the gap");
        assert_eq!(second, [0; SAMPLE_RATE as usize]);
    }
}
