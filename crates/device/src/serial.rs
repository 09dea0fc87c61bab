//! Real serial ports, and pseudo-terminals that stand in for them.

#![allow(clippy::disallowed_methods, reason = "the serial link does I/O")]

use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use serialport::{SerialPort, SerialPortType};

use crate::protocol::BAUD;
use crate::{Link, LinkError};

/// How long a full buffer may hold up a byte.
const SEND_WAIT: Duration = Duration::from_secs(1);

/// A port that the system knows of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KnownPort {
    /// What `--port` takes.
    pub name: String,
    /// Whether it is a USB adapter.
    pub is_usb: bool,
}

/// The system's serial ports, in order of name. None of them is opened.
pub fn known_ports() -> Vec<KnownPort> {
    // Some containers lack this folder, and the serialport crate panics if it cannot list it.
    ports_listed_in(cfg!(target_os = "linux").then_some(Path::new("/sys/class/tty")))
}

/// The system's ports, or none if it keeps them in a `folder` that cannot be read.
fn ports_listed_in(folder: Option<&Path>) -> Vec<KnownPort> {
    if folder.is_some_and(|folder| folder.read_dir().is_err()) {
        return Vec::new();
    }
    let found = serialport::available_ports().unwrap_or_default().into_iter();
    let mut ports: Vec<_> = found
        .map(|port| KnownPort {
            is_usb: matches!(port.port_type, SerialPortType::UsbPort(_)),
            name: port.port_name,
        })
        // macOS lists each port twice, and this form waits for a modem.
        .filter(|port| !port.name.starts_with("/dev/tty."))
        .collect();
    ports.sort_by(|left, right| left.name.cmp(&right.name));
    ports
}

/// The port to use when none is named: the only USB adapter.
pub fn obvious_port(ports: &[KnownPort]) -> Option<&KnownPort> {
    let mut adapters = ports.iter().filter(|port| port.is_usb);
    match (adapters.next(), adapters.next()) {
        (Some(only), None) => Some(only),
        _ => None,
    }
}

/// One end of a serial line.
pub struct Serial(Box<dyn SerialPort>);

impl Serial {
    /// Opens the port called `name`, at 9600 baud, 8N1.
    pub fn open(name: &str) -> Result<Self, LinkError> {
        let port =
            serialport::new(name, BAUD).open_native().map_err(|error| match error.kind() {
                serialport::ErrorKind::Io(io::ErrorKind::NotFound) => LinkError::NoPort,
                serialport::ErrorKind::Io(io::ErrorKind::PermissionDenied) => LinkError::Denied,
                serialport::ErrorKind::NoDevice if known_to_exist(name) => LinkError::Busy,
                serialport::ErrorKind::NoDevice => LinkError::NoPort,
                _ => LinkError::NotAPort,
            })?;
        // The crate's `flock` keeps a second logoc out. Its `TIOCEXCL` is cleared, because on a
        // pseudo-terminal that would outlive this process and keep the next one out too.
        #[cfg(unix)]
        let port = {
            let mut port = port;
            let _ = port.set_exclusive(false);
            port
        };
        Ok(Self(Box::new(port)))
    }
}

fn known_to_exist(name: &str) -> bool {
    Path::new(name).exists() || known_ports().iter().any(|port| port.name == name)
}

impl Link for Serial {
    fn send(&mut self, byte: u8) -> Result<(), LinkError> {
        self.0
            .set_timeout(SEND_WAIT)
            .map_err(io::Error::from)
            .and_then(|()| self.0.write_all(&[byte]))
            .map_err(broken)
    }

    fn receive(&mut self, wait: Duration) -> Result<Option<u8>, LinkError> {
        let mut byte = [0];
        match self
            .0
            .set_timeout(wait)
            .map_err(io::Error::from)
            .and_then(|()| self.0.read_exact(&mut byte))
        {
            Ok(()) => Ok(Some(byte[0])),
            Err(error) if error.kind() == io::ErrorKind::TimedOut => Ok(None),
            Err(error) => Err(broken(error)),
        }
    }
}

fn broken(error: io::Error) -> LinkError {
    LinkError::Broken(error.kind().to_string())
}

/// A new serial port with nothing behind it but its maker.
#[cfg(unix)]
pub struct PseudoTerminal {
    /// The end at which the device would be.
    pub device: Serial,
    /// The name of the other end, for `--port`.
    pub name: String,
    /// The line would hang up whenever nobody else has the other end open.
    other_end: serialport::TTYPort,
}

#[cfg(unix)]
impl PseudoTerminal {
    /// Opens both ends of a new pseudo-terminal.
    pub fn new() -> Result<Self, LinkError> {
        let (device, other_end) =
            serialport::TTYPort::pair().map_err(|error| broken(error.into()))?;
        Ok(Self {
            device: Serial(Box::new(device)),
            name: other_end.name().unwrap_or_default(),
            other_end,
        })
    }

    /// Sends `bytes`. If nobody has been reading, what is still waiting is lost, as infrared is.
    pub fn broadcast(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        const BACKLOG: u32 = 2048;
        for &byte in bytes {
            if self.other_end.bytes_to_read().is_ok_and(|waiting| waiting > BACKLOG) {
                std::thread::sleep(Duration::from_millis(10));
            }
            if self.other_end.bytes_to_read().is_ok_and(|waiting| waiting > BACKLOG) {
                let _ = self.other_end.clear(serialport::ClearBuffer::Input);
            }
            self.device.send(byte)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_without_its_folder_of_ports_has_none() {
        let empty = tempfile::tempdir().unwrap();
        assert_eq!(ports_listed_in(Some(&empty.path().join("tty"))), []);
    }

    #[test]
    fn only_a_lone_usb_adapter_is_obvious() {
        let port = |name: &str, is_usb| KnownPort { name: name.into(), is_usb };
        let ports = [port("built-in", false), port("first", true), port("second", true)];
        assert_eq!(obvious_port(&ports[..1]), None);
        assert_eq!(obvious_port(&ports[..2]), Some(&ports[1]));
        assert_eq!(obvious_port(&ports), None);
    }
}
