//! The bytes of the protocol. Counts and addresses follow their command, high byte first.

pub(crate) const BAUD: u32 = 9600;

/// Takes an address.
pub(crate) const SET_POINTER: u8 = 131;
/// Takes a count, and is answered with that many bytes.
pub(crate) const READ: u8 = 132;
/// Takes a count, and then that many bytes.
pub(crate) const WRITE: u8 = 133;
/// Runs from the pointer.
pub(crate) const RUN: u8 = 134;
/// Takes one byte, and is answered with [`PRESENT`].
pub(crate) const CHECK: u8 = 135;
pub(crate) const PRESENT: u8 = 55;

/// What some Crickets answer when they have stored `byte`.
pub(crate) fn write_reply(byte: u8) -> u8 {
    u8::MAX - byte
}
