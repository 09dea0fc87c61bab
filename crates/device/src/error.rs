//! What can go wrong between the computer and a Cricket, and what to try for each.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::Dialect;

use crate::codes;

/// Why a Cricket could not be reached, or could not be trusted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LinkError {
    /// The port does not exist.
    NoPort,
    /// The path is something other than a serial port.
    NotAPort,
    /// The user may not open it.
    Denied,
    /// Another program has it open.
    Busy,
    /// It has stopped working, for this reason.
    Broken(String),
    /// Nothing echoes.
    NoInterface,
    /// Bytes are echoed, and never answered.
    NoCricket,
    /// The Cricket answered at first, and then no more.
    LostContact,
    /// Bytes kept getting lost or changed.
    Garbled,
    /// The Cricket is still writing, past the start pointers.
    Overrun,
}

impl LinkError {
    /// The message, for this error on the port called `port`.
    pub fn diagnostic(&self, port: &str) -> Diagnostic {
        const CHECK_PLUG: &str = "Check that the adapter is plugged in, and the name is right.";
        const CLEAR_PATH: &str = "Put the Cricket close to the interface and facing it, away from \
                                  bright light and other Crickets. Switch it off and on, and try \
                                  again.";
        let port = quote(port);
        let (code, message, help) = match self {
            Self::NoPort => {
                (codes::NO_SERIAL_PORT, format!("there is no serial port {port}"), CHECK_PLUG)
            }
            Self::NotAPort => {
                (codes::NO_SERIAL_PORT, format!("{port} is not a serial port"), CHECK_PLUG)
            }
            Self::Broken(cause) => {
                (codes::NO_SERIAL_PORT, format!("{port} has stopped working: {cause}"), CHECK_PLUG)
            }
            Self::Denied => (
                codes::SERIAL_PORT_DENIED,
                format!("you do not have permission to use {port}"),
                "On Linux, add yourself to the port's group, usually `dialout`, and log in again.",
            ),
            Self::Busy => (
                codes::SERIAL_PORT_BUSY,
                format!("{port} is busy"),
                "Close the other program that is using it.",
            ),
            Self::NoInterface => (
                codes::NO_INTERFACE,
                format!("no interface was found on {port}: there is no echo"),
                "Check that the infrared interface is plugged into this port, is switched on, and \
                 has a good battery.",
            ),
            Self::NoCricket => (
                codes::NO_CRICKET,
                format!("the interface on {port} works, but no Cricket answers"),
                "Switch the Cricket on, and turn it to face the interface. If it is running a \
                 program, press its button to stop it.",
            ),
            Self::LostContact => (
                codes::LINK_UNRELIABLE,
                "the Cricket stopped answering half-way".to_owned(),
                CLEAR_PATH,
            ),
            Self::Garbled => (
                codes::LINK_UNRELIABLE,
                "too many bytes were lost or garbled on the infrared link".to_owned(),
                CLEAR_PATH,
            ),
            Self::Overrun => (
                codes::LINK_UNRELIABLE,
                "the Cricket misheard how many bytes to store, and its name may have changed"
                    .to_owned(),
                "Switch it off and on before anything else, as it stores whatever it hears next. \
                 Then try again.",
            ),
        };
        Diagnostic::new(code, message).help(help)
    }
}

/// The warning for code that lies where recorded data does.
pub fn data_warning(code_end: usize, dialect: &Dialect) -> Option<Diagnostic> {
    let covered = code_end.checked_sub(dialect.data.address.into()).filter(|&bytes| bytes > 0)?;
    let points = covered.div_ceil(dialect.data.width.into()).min(dialect.data.points.into());
    let message = format!(
        "this program needs the room of the first {points} recorded data points, and overwrites \
         them"
    );
    Some(
        Diagnostic::new(codes::OVERWRITES_DATA, message)
            .help("To keep them, stop now and use `logoc upload` first."),
    )
}

/// The warning for a transfer that worked in the end.
pub fn disturbance_warning() -> Diagnostic {
    Diagnostic::new(
        codes::LINK_DISTURBED,
        "some bytes were garbled on the way, and were written again",
    )
    .help(
        "The program is right. A garbled command can change arrays, recorded data or the \
         Cricket's name, so check those if they matter.",
    )
}
