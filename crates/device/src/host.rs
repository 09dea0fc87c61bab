//! The host's side of single commands, and getting back in step after a byte has gone astray.

use std::time::Duration;

use logoc_bytecode::Address;

use crate::LinkError;
use crate::protocol::{CHECK, PRESENT, READ, RUN, SET_POINTER, WRITE, write_reply};

/// The most bytes that one command writes. A Cricket that has lost some waits for at most these.
pub(crate) const WRITE_CHUNK: usize = 32;
/// How often a Cricket is asked whether it is there. Each try uses up four bytes of a write.
const CHECKS: usize = WRITE_CHUNK / 4 + 2;
/// How often it is asked after a read with no answer. One flipped bit turns a read into a write, in
/// which case each try overwrites four bytes that have not been saved.
const CAUTIOUS_CHECKS: usize = 2;
/// How many stray bytes are read before the line counts as noise.
const MOST_STRAY_BYTES: usize = 600;
/// How many are read once a Cricket has answered, as it may have misheard the count of a read.
const LONGEST_REPLY: usize = u16::MAX as usize;
/// How many bytes before an address are read to confirm that the pointer is there.
pub(crate) const LANDMARK: usize = 8;

/// A line to the infrared interface.
pub trait Link {
    /// Sends one byte.
    fn send(&mut self, byte: u8) -> Result<(), LinkError>;
    /// The next byte, if one comes within `wait`.
    fn receive(&mut self, wait: Duration) -> Result<Option<u8>, LinkError>;
}

/// How long the host waits.
#[derive(Clone, Copy, Debug)]
pub struct Timeouts {
    /// For a byte that should come.
    pub reply: Duration,
    /// For the memory to store one byte, when nothing says that it has.
    pub write: Duration,
    /// Until the line counts as quiet.
    pub quiet: Duration,
}

impl Default for Timeouts {
    fn default() -> Self {
        let milliseconds = Duration::from_millis;
        Self { reply: milliseconds(200), write: milliseconds(21), quiet: milliseconds(30) }
    }
}

/// Why a command did not go through.
pub(crate) enum CommandError {
    /// A byte was wrong or missing. Trying again may help.
    OutOfStep,
    /// A read has had no answer at all.
    Unanswered,
    /// The Cricket goes on writing after the last byte. Whatever is sent next is stored too.
    Overrun,
    Fatal(LinkError),
}

impl From<LinkError> for CommandError {
    fn from(error: LinkError) -> Self {
        Self::Fatal(error)
    }
}

/// A Cricket at the other end of a link.
#[derive(Debug)]
pub struct Cricket<L> {
    link: L,
    timeouts: Timeouts,
    /// Whether it answers each byte that it stores, once that has been seen or missed.
    replies_to_writes: Option<bool>,
    /// The write reply that may still be on its way.
    late_reply: Option<u8>,
    has_answered: bool,
    /// The bytes that came unasked during the last check.
    overheard: Vec<u8>,
}

impl<L: Link> Cricket<L> {
    /// A Cricket behind `link`. Nothing is sent until [`Cricket::connect`].
    pub fn new(link: L, timeouts: Timeouts) -> Self {
        Self {
            link,
            timeouts,
            replies_to_writes: None,
            late_reply: None,
            has_answered: false,
            overheard: Vec::new(),
        }
    }

    /// Checks that a Cricket answers. One that is in the middle of a command is got out of it.
    pub fn connect(&mut self) -> Result<(), LinkError> {
        self.check(CHECKS)
    }

    /// Sends the check command, up to `tries` times, until a Cricket says that it is present.
    fn check(&mut self, tries: usize) -> Result<(), LinkError> {
        self.overheard.clear();
        let mut has_echoed = false;
        for attempt in 0..tries {
            self.drain()?;
            // A check that was taken for a count would start a huge write. Zeros are harmless
            // wherever they land, so they go first.
            for byte in [0, 0, CHECK, 0] {
                self.link.send(byte)?;
                let Some(echo) = self.link.receive(self.timeouts.reply)? else { break };
                has_echoed = true;
                if echo != byte {
                    self.overheard.push(echo);
                }
            }
            match self.link.receive(self.timeouts.reply)? {
                Some(PRESENT) if has_echoed => {
                    self.has_answered = true;
                    return self.drain();
                }
                None if !has_echoed && attempt > 0 => return Err(LinkError::NoInterface),
                answer => self.overheard.extend(answer),
            }
        }
        Err(if self.overheard.is_empty() { LinkError::NoCricket } else { LinkError::Garbled })
    }

    /// What came unasked during the last [`Cricket::connect`], such as a running program's bytes.
    pub fn overheard(&self) -> &[u8] {
        &self.overheard
    }

    /// Runs the code at `address`. The protocol has no answer that would show that it began.
    pub fn run(&mut self, address: Address) -> Result<(), LinkError> {
        self.retry(|cricket| {
            cricket.point_at(address.index())?;
            // A further byte means that the count was misheard, and the pointer is past `address`.
            let extra = cricket.link.receive(cricket.timeouts.quiet)?;
            extra.map_or(Ok(()), |_| Err(CommandError::OutOfStep))
        })?;
        // A second try could run it twice.
        self.transmit(RUN).map_err(|failure| match failure {
            CommandError::OutOfStep | CommandError::Unanswered | CommandError::Overrun => {
                LinkError::Garbled
            }
            CommandError::Fatal(error) => error,
        })
    }

    /// A byte that a running program sends, if one comes within `wait`.
    pub fn listen(&mut self, wait: Duration) -> Result<Option<u8>, LinkError> {
        self.link.receive(wait)
    }

    /// Tries `command` until it goes through, a bounded number of times.
    pub(crate) fn retry<T>(
        &mut self,
        mut command: impl FnMut(&mut Self) -> Result<T, CommandError>,
    ) -> Result<T, LinkError> {
        const TRIES: usize = 8;
        for _ in 0..TRIES {
            match command(self) {
                Ok(result) => return Ok(result),
                Err(CommandError::Fatal(error)) => return Err(error),
                Err(CommandError::OutOfStep | CommandError::Overrun) => self.reconnect(CHECKS)?,
                Err(CommandError::Unanswered) => self.reconnect(CAUTIOUS_CHECKS)?,
            }
        }
        Err(LinkError::Garbled)
    }

    fn reconnect(&mut self, tries: usize) -> Result<(), LinkError> {
        self.check(tries).map_err(|error| {
            if error == LinkError::NoCricket { LinkError::LostContact } else { error }
        })
    }

    /// Reads once. The bytes may be wrong without a sign of it.
    pub(crate) fn read(&mut self, address: usize, length: usize) -> Result<Vec<u8>, CommandError> {
        self.command(SET_POINTER, Address::at(address).0)?;
        self.command(READ, length as u16)?;
        let failure =
            |index| if index == 0 { CommandError::Unanswered } else { CommandError::OutOfStep };
        (0..length)
            .map(|index| self.link.receive(self.timeouts.reply)?.ok_or(failure(index)))
            .collect()
    }

    /// Moves the pointer to `address`. Nothing answers a misheard address, so it gets there by
    /// reading the bytes before it, twice, and both readings must agree.
    fn point_at(&mut self, address: usize) -> Result<(), CommandError> {
        let length = LANDMARK.min(address);
        if length == 0 {
            return self.command(SET_POINTER, 0);
        }
        let first = self.read(address - length, length)?;
        if self.read(address - length, length)? == first {
            Ok(())
        } else {
            Err(CommandError::OutOfStep)
        }
    }

    /// Writes once. Only reading back shows whether it worked.
    pub(crate) fn write(&mut self, address: usize, bytes: &[u8]) -> Result<(), CommandError> {
        self.point_at(address)?;
        self.command(WRITE, bytes.len() as u16)?;
        for &byte in bytes {
            self.transmit(byte)?;
            let is_absent = self.replies_to_writes == Some(false);
            let wait = if is_absent { self.timeouts.write } else { self.timeouts.reply };
            match self.link.receive(wait)? {
                Some(reply) if reply == write_reply(byte) => self.replies_to_writes = Some(true),
                None if self.replies_to_writes != Some(true) => {
                    (self.replies_to_writes, self.late_reply) =
                        (Some(false), Some(write_reply(byte)));
                }
                _ => return Err(CommandError::OutOfStep),
            }
        }
        // A Cricket that still waits for a lost byte must not take the next command for it.
        self.transmit(CHECK)?;
        if self.replies_to_writes == Some(true) {
            match self.link.receive(self.timeouts.quiet)? {
                Some(reply) if reply == write_reply(CHECK) => return Err(CommandError::Overrun),
                Some(_) => return Err(CommandError::OutOfStep),
                None => {}
            }
        }
        self.transmit(0)?;
        match self.link.receive(self.timeouts.reply)? {
            Some(PRESENT) => Ok(()),
            _ => Err(CommandError::OutOfStep),
        }
    }

    fn command(&mut self, command: u8, argument: u16) -> Result<(), CommandError> {
        let [high, low] = argument.to_be_bytes();
        [command, high, low].into_iter().try_for_each(|byte| self.transmit(byte))
    }

    /// Sends a byte, and waits for the interface's echo.
    fn transmit(&mut self, byte: u8) -> Result<(), CommandError> {
        self.link.send(byte)?;
        let mut echo = self.link.receive(self.timeouts.reply)?;
        if self.late_reply.take().is_some_and(|late| echo == Some(late) && late != byte) {
            self.replies_to_writes = Some(true);
            echo = self.link.receive(self.timeouts.reply)?;
        }
        if echo == Some(byte) { Ok(()) } else { Err(CommandError::OutOfStep) }
    }

    /// Reads until the line is quiet.
    fn drain(&mut self) -> Result<(), LinkError> {
        self.late_reply = None;
        let most = if self.has_answered { LONGEST_REPLY } else { MOST_STRAY_BYTES };
        for _ in 0..most {
            let Some(byte) = self.link.receive(self.timeouts.quiet)? else { return Ok(()) };
            self.overheard.push(byte);
        }
        Err(LinkError::Garbled)
    }
}
