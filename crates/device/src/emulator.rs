//! The device's side of the protocol, in front of the simulator.

use logoc_bytecode::Address;
use logoc_sim::{Input, Machine, Setting};

use crate::protocol::{CHECK, PRESENT, READ, RUN, SET_POINTER, WRITE, write_reply};

/// What the next byte means.
#[derive(Clone, Copy, Debug)]
enum Expecting {
    Command,
    CheckArgument,
    /// The high byte of this command's argument.
    High(u8),
    /// The low byte of this command's argument, after this high byte.
    Low(u8, u8),
    /// This many more bytes to store.
    Data(u16),
}

/// A simulated Cricket that listens to infrared. The echo is the interface's job.
#[derive(Debug)]
pub struct Emulator<'a> {
    /// The device itself. Whoever owns the emulator moves its time on.
    pub machine: Machine<'a>,
    /// Whether it answers each byte that it stores, as some Crickets do.
    pub replies_to_writes: bool,
    expecting: Expecting,
    pointer: u16,
}

impl<'a> Emulator<'a> {
    /// An emulator in front of `machine`.
    pub fn new(machine: Machine<'a>) -> Self {
        Self { machine, replies_to_writes: true, expecting: Expecting::Command, pointer: 0 }
    }

    /// Takes one byte, and gives the bytes that the Cricket sends back at once.
    pub fn receive(&mut self, byte: u8) -> Vec<u8> {
        match (std::mem::replace(&mut self.expecting, Expecting::Command), byte) {
            (Expecting::Command, _) if self.machine.is_busy() => self.hear(byte),
            (Expecting::Command, SET_POINTER | READ | WRITE) => {
                self.expecting = Expecting::High(byte)
            }
            (Expecting::Command, CHECK) => self.expecting = Expecting::CheckArgument,
            // Hosts send zeros to get back in step.
            (Expecting::Command, 0) => {}
            (Expecting::Command, RUN) => self.machine.start(Address(self.pointer)),
            (Expecting::Command, _) => {
                match self.machine.dialect().infrared.line_started_by(byte) {
                    Some(line) => self.machine.start_line(line),
                    None => self.hear(byte),
                }
            }
            (Expecting::CheckArgument, _) => return vec![PRESENT],
            (Expecting::High(command), _) => self.expecting = Expecting::Low(command, byte),
            (Expecting::Low(command, high), _) => match (command, u16::from_be_bytes([high, byte]))
            {
                (SET_POINTER, address) => self.pointer = address,
                (READ, count) => return (0..count).map(|_| self.read()).collect(),
                (_, count) => self.expect_data(count),
            },
            (Expecting::Data(count), _) => {
                let address = self.advance();
                self.machine.write(address, &[byte]);
                self.expect_data(count - 1);
                if self.replies_to_writes {
                    return vec![write_reply(byte)];
                }
            }
        }
        Vec::new()
    }

    fn expect_data(&mut self, count: u16) {
        self.expecting = if count == 0 { Expecting::Command } else { Expecting::Data(count) };
    }

    /// A byte that is no command is there for `ir` to read.
    fn hear(&mut self, byte: u8) {
        self.machine.schedule(Setting {
            ms: self.machine.now(),
            input: Input::Infrared,
            value: byte.into(),
        });
    }

    fn read(&mut self) -> u8 {
        let address = self.advance();
        self.machine.memory()[address.index()]
    }

    /// Moves the pointer on. Addresses wrap round, as a memory chip ignores their upper bits.
    fn advance(&mut self) -> Address {
        let address = usize::from(self.pointer) % self.machine.memory().len();
        self.pointer = self.pointer.wrapping_add(1);
        Address::at(address)
    }
}
