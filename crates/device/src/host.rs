//! The host's side of single commands, and getting back in step after a byte has gone astray.

use std::time::Duration;

use logoc_bytecode::Address;

use crate::Trouble;
use crate::protocol::{CHECK, PRESENT, READ, RUN, SET_POINTER, WRITE, write_reply};

/// The most bytes that one command writes. A Cricket that has lost some waits for at most these.
pub(crate) const WRITE_CHUNK: usize = 32;
/// How often a Cricket is asked whether it is there. Each try uses up four bytes of a write.
const CHECKS: usize = WRITE_CHUNK / 4 + 2;
/// How many stray bytes are read before the line counts as noise.
const MOST_STRAY_BYTES: usize = 600;

/// A line to the infrared interface.
pub trait Link {
    /// Sends one byte.
    fn send(&mut self, byte: u8) -> Result<(), Trouble>;
    /// The next byte, if one comes within `wait`.
    fn receive(&mut self, wait: Duration) -> Result<Option<u8>, Trouble>;
}

/// How long the host waits.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// For a byte that should come.
    pub reply: Duration,
    /// For the memory to store one byte, when nothing says that it has.
    pub write: Duration,
    /// Until the line counts as quiet.
    pub quiet: Duration,
}

impl Default for Patience {
    fn default() -> Self {
        let milliseconds = Duration::from_millis;
        Self { reply: milliseconds(200), write: milliseconds(21), quiet: milliseconds(30) }
    }
}

/// Why a command did not go through.
pub(crate) enum Slip {
    /// A byte was wrong or missing. Trying again may help.
    OutOfStep,
    Fatal(Trouble),
}

impl From<Trouble> for Slip {
    fn from(trouble: Trouble) -> Self {
        Self::Fatal(trouble)
    }
}

/// A Cricket at the other end of a link.
#[derive(Debug)]
pub struct Cricket<L> {
    link: L,
    patience: Patience,
    /// Whether it answers each byte that it stores, once that has been seen or missed.
    replies_to_writes: Option<bool>,
    /// The write reply that may still be on its way.
    late_reply: Option<u8>,
}

impl<L: Link> Cricket<L> {
    /// Nothing is sent yet.
    pub fn new(link: L, patience: Patience) -> Self {
        Self { link, patience, replies_to_writes: None, late_reply: None }
    }

    /// Checks that a Cricket answers. One that is in the middle of a command is got out of it.
    pub fn connect(&mut self) -> Result<(), Trouble> {
        let mut has_heard_noise = false;
        let mut has_echoed = false;
        for attempt in 0..CHECKS {
            self.drain()?;
            // A check that was taken for a count would start a huge write. Zeros are harmless
            // wherever they land, so they go first.
            for byte in [0, 0, CHECK, 0] {
                self.link.send(byte)?;
                let echo = self.link.receive(self.patience.reply)?;
                has_echoed |= echo.is_some();
                has_heard_noise |= echo.is_some_and(|echo| echo != byte);
                if echo.is_none() {
                    break;
                }
            }
            match self.link.receive(self.patience.reply)? {
                Some(PRESENT) if has_echoed => return self.drain(),
                None if !has_echoed && attempt > 0 => return Err(Trouble::NoInterface),
                answer => has_heard_noise |= answer.is_some(),
            }
        }
        Err(if has_heard_noise { Trouble::Garbled } else { Trouble::NoCricket })
    }

    /// Runs the code at `address`. The protocol has no answer that would show that it began.
    pub fn run(&mut self, address: Address) -> Result<(), Trouble> {
        self.persist(|cricket| cricket.command(SET_POINTER, address.0))?;
        // A second try could run it twice.
        self.transmit(RUN).map_err(|slip| match slip {
            Slip::OutOfStep => Trouble::Garbled,
            Slip::Fatal(trouble) => trouble,
        })
    }

    /// A byte that a running program sends, if one comes within `wait`.
    pub fn listen(&mut self, wait: Duration) -> Result<Option<u8>, Trouble> {
        self.link.receive(wait)
    }

    /// Tries `command` until it goes through, a bounded number of times.
    pub(crate) fn persist<T>(
        &mut self,
        mut command: impl FnMut(&mut Self) -> Result<T, Slip>,
    ) -> Result<T, Trouble> {
        const TRIES: usize = 8;
        for _ in 0..TRIES {
            match command(self) {
                Ok(result) => return Ok(result),
                Err(Slip::Fatal(trouble)) => return Err(trouble),
                Err(Slip::OutOfStep) => self.reconnect()?,
            }
        }
        Err(Trouble::Garbled)
    }

    fn reconnect(&mut self) -> Result<(), Trouble> {
        self.connect().map_err(|trouble| {
            if trouble == Trouble::NoCricket { Trouble::LostContact } else { trouble }
        })
    }

    /// Reads once. The bytes may be wrong without a sign of it.
    pub(crate) fn read(&mut self, address: usize, length: usize) -> Result<Vec<u8>, Slip> {
        self.command(SET_POINTER, Address::at(address).0)?;
        self.command(READ, length as u16)?;
        (0..length)
            .map(|_| self.link.receive(self.patience.reply)?.ok_or(Slip::OutOfStep))
            .collect()
    }

    /// Writes once. Only reading back shows whether it worked.
    pub(crate) fn write(&mut self, address: usize, bytes: &[u8]) -> Result<(), Slip> {
        self.command(SET_POINTER, Address::at(address).0)?;
        self.command(WRITE, bytes.len() as u16)?;
        for &byte in bytes {
            self.transmit(byte)?;
            let is_absent = self.replies_to_writes == Some(false);
            match self.link.receive(if is_absent {
                self.patience.write
            } else {
                self.patience.reply
            })? {
                Some(reply) if reply == write_reply(byte) => self.replies_to_writes = Some(true),
                None if self.replies_to_writes != Some(true) => {
                    (self.replies_to_writes, self.late_reply) =
                        (Some(false), Some(write_reply(byte)));
                }
                _ => return Err(Slip::OutOfStep),
            }
        }
        // A Cricket that still waits for a lost byte must not take the next command for it.
        [CHECK, 0].into_iter().try_for_each(|byte| self.transmit(byte))?;
        match self.link.receive(self.patience.reply)? {
            Some(PRESENT) => Ok(()),
            _ => Err(Slip::OutOfStep),
        }
    }

    fn command(&mut self, command: u8, argument: u16) -> Result<(), Slip> {
        let [high, low] = argument.to_be_bytes();
        [command, high, low].into_iter().try_for_each(|byte| self.transmit(byte))
    }

    /// Sends a byte, and waits for the interface's echo.
    fn transmit(&mut self, byte: u8) -> Result<(), Slip> {
        self.link.send(byte)?;
        let mut echo = self.link.receive(self.patience.reply)?;
        if self.late_reply.take().is_some_and(|late| echo == Some(late) && late != byte) {
            self.replies_to_writes = Some(true);
            echo = self.link.receive(self.patience.reply)?;
        }
        if echo == Some(byte) { Ok(()) } else { Err(Slip::OutOfStep) }
    }

    /// Reads until the line is quiet.
    fn drain(&mut self) -> Result<(), Trouble> {
        self.late_reply = None;
        for _ in 0..MOST_STRAY_BYTES {
            if self.link.receive(self.patience.quiet)?.is_none() {
                return Ok(());
            }
        }
        Err(Trouble::Garbled)
    }
}
