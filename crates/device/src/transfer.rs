//! Downloads and uploads that can be trusted, over a link that cannot.

use std::ops::Range;

use logoc_bytecode::Image;
use logoc_dialects::Dialect;

use crate::host::{CommandError, LANDMARK, WRITE_CHUNK};
use crate::{Cricket, Link, LinkError};

/// The most bytes that one command reads. A lost byte costs the whole of it again.
const READ_CHUNK: usize = 64;
/// How often memory is compared and rewritten, and how often a part is read to find two that agree.
const ROUNDS: usize = 8;
/// Right bytes between wrong ones are written again if that is quicker than another command.
const SHORTEST_GAP: usize = 2;

/// What a transfer is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Reading memory.
    Reading,
    /// Writing the bytes that differ.
    Writing,
    /// Reading them back.
    Checking,
}

/// What lies after some bytes, and is hit if the Cricket mishears how many they are.
#[derive(Clone, Copy)]
enum Following {
    /// Program memory that is not in use.
    FreeSpace,
    /// The Cricket's name and autostart flag.
    Settings,
}

/// A callback that takes the stage, how many of its bytes are done, and how many there are.
pub type Progress<'a> = &'a mut dyn FnMut(Stage, usize, usize);

impl<L: Link> Cricket<L> {
    /// Puts the code of `image` on the Cricket, and only then its start pointers.
    ///
    /// Says whether the link was disturbed, in which case other memory may have been touched.
    pub fn download(
        &mut self,
        image: &Image,
        dialect: &Dialect,
        progress: Progress<'_>,
    ) -> Result<bool, LinkError> {
        self.update(None, image, dialect, progress)
    }

    /// [`Cricket::download`], which skips the first bytes of the code if they are `held` already.
    pub fn update(
        &mut self,
        held: Option<&Image>,
        image: &Image,
        dialect: &Dialect,
        progress: Progress<'_>,
    ) -> Result<bool, LinkError> {
        let held = held
            .filter(|held| held.load_address == image.load_address)
            .map_or(&[][..], |held| &held.code);
        let same = held.iter().zip(&image.code).take_while(|(held, wanted)| held == wanted).count();
        let pointers = image.start_pointers(dialect);
        let mut was_disturbed = false;
        for _ in 0..ROUNDS {
            let skipped = if was_disturbed { 0 } else { same };
            let (address, code) = (image.load_address.index() + skipped, &image.code[skipped..]);
            let mut is_disturbed = self.store(address, code, Following::FreeSpace, progress)?;
            let address = dialect.memory.start_pointers.into();
            is_disturbed |= self.store(address, &pointers, Following::Settings, progress)?;
            // A write that went astray may have hit what had been checked already.
            if !is_disturbed {
                return Ok(was_disturbed);
            }
            was_disturbed = true;
        }
        Err(LinkError::Garbled)
    }

    /// Makes the memory from `address` hold `bytes`. Says whether a write went wrong on the way.
    fn store(
        &mut self,
        address: usize,
        bytes: &[u8],
        following: Following,
        progress: Progress<'_>,
    ) -> Result<bool, LinkError> {
        let mut is_disturbed = false;
        for round in 0..ROUNDS {
            let stage = if round == 0 { Stage::Reading } else { Stage::Checking };
            let wrong = self.differences(address, bytes, stage, progress)?;
            if wrong.is_empty() && round > 0 {
                return Ok(is_disturbed);
            }
            is_disturbed |= round > 0;
            let runs = runs(&wrong, address);
            let (mut done, total) = (0, runs.iter().map(Range::len).sum());
            for run in runs {
                let mut tries = 0;
                self.retry(|cricket| {
                    tries += 1;
                    match (cricket.write(address + run.start, &bytes[run.clone()]), following) {
                        (Err(CommandError::Overrun), Following::Settings) => {
                            Err(LinkError::Overrun.into())
                        }
                        (outcome, _) => outcome,
                    }
                })?;
                is_disturbed |= tries > 1;
                done += run.len();
                progress(Stage::Writing, done, total);
            }
        }
        Err(LinkError::Garbled)
    }

    /// The offsets at which the memory from `address` differs from `bytes`.
    fn differences(
        &mut self,
        address: usize,
        bytes: &[u8],
        stage: Stage,
        progress: Progress<'_>,
    ) -> Result<Vec<usize>, LinkError> {
        let mut offsets = Vec::new();
        for (start, wanted) in (0..).step_by(READ_CHUNK).zip(bytes.chunks(READ_CHUNK)) {
            let mut held = self.retry(|cricket| cricket.read(address + start, wanted.len()))?;
            // After writing, a difference is as likely to come from the reading.
            if stage == Stage::Checking && held != wanted {
                held = self.read_confirmed(address + start, wanted.len())?;
            }
            let differing = (0..wanted.len()).filter(|&index| held[index] != wanted[index]);
            offsets.extend(differing.map(|index| start + index));
            progress(stage, start + wanted.len(), bytes.len());
        }
        Ok(offsets)
    }

    /// The memory in `range`. Each part is read until two readings agree.
    pub fn upload(
        &mut self,
        range: Range<usize>,
        progress: Progress<'_>,
    ) -> Result<Vec<u8>, LinkError> {
        let mut bytes = Vec::with_capacity(range.len());
        for address in range.clone().step_by(READ_CHUNK) {
            // If a short read were misheard as a write, the checks would finish it unnoticed.
            let length = READ_CHUNK.min(range.end - address);
            bytes.extend(&self.read_confirmed(address, length.max(LANDMARK))?[..length]);
            progress(Stage::Reading, bytes.len(), range.len());
        }
        Ok(bytes)
    }

    fn read_confirmed(&mut self, address: usize, length: usize) -> Result<Vec<u8>, LinkError> {
        let mut readings = Vec::new();
        for _ in 0..ROUNDS {
            let reading = self.retry(|cricket| cricket.read(address, length))?;
            if readings.contains(&reading) {
                return Ok(reading);
            }
            readings.push(reading);
        }
        Err(LinkError::Garbled)
    }
}

/// The ranges to write so as to cover `offsets` from `address`, which are in order.
///
/// A write's address is confirmed by reading the bytes before it. Near address 0 there are few of
/// those, so the runs there are kept short.
fn runs(offsets: &[usize], address: usize) -> Vec<Range<usize>> {
    let longest =
        |start: usize| if address + start < LANDMARK { address + start } else { WRITE_CHUNK };
    let mut runs: Vec<Range<usize>> = Vec::new();
    for &offset in offsets {
        match runs.last_mut() {
            Some(run)
                if offset < run.end + SHORTEST_GAP && offset < run.start + longest(run.start) =>
            {
                run.end = offset + 1
            }
            _ => runs.push(offset..offset + 1),
        }
    }
    runs
}
