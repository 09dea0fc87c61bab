//! Finding and opening the port that a Cricket is on, for the commands that talk to one.

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use logoc_device::serial::{self, Serial};
use logoc_device::{Cricket, LinkError, Progress, Stage, Timeouts, codes};
use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::{list, quote};
use logoc_dialects::{Dialect, Protocol};

use crate::failure::{Failure, Outcome};
use crate::session::Session;

#[derive(Args)]
pub struct PortChoice {
    /// The serial port of the infrared interface. Without it: LOGOC_PORT, or the only USB adapter
    #[arg(short, long, value_name = "DEV")]
    pub port: Option<String>,
}

/// A Cricket that has answered.
pub struct Connection {
    cricket: Cricket<Serial>,
    port: String,
    shows_progress: bool,
}

/// Refuses a board that does not speak the protocol, and says so if it is only thought to.
pub fn check_protocol(dialect: &Dialect, session: &Session) -> Outcome {
    let Dialect { name, title, .. } = dialect;
    match dialect.download.protocol {
        Protocol::Documented => {}
        Protocol::Assumed => session.note(&format!(
            "The protocol and the addresses of the {title} are assumed, not documented."
        )),
        Protocol::None => {
            let others = logoc_syntax::dialects_where(|other| {
                other.download.protocol == Protocol::Documented
            });
            let other = others.first().map_or("NAME", |other| &other.name);
            return Err(Failure::Usage(
                Diagnostic::new(codes::NO_DOWNLOAD, format!("there is no download to the {title}"))
                    .help(format!(
                        "No protocol or bytecode that it understands is known, so logoc's code \
                         does not run on the board itself. To run the program on an Arduino, use \
                         `logoc FILE --target {name} --emit arduino`. To move it to a Cricket, use \
                         `logoc port FILE --from {name} --to {other}`. `logoc run` simulates it."
                    )),
            ));
        }
    }
    Ok(())
}

impl PortChoice {
    /// Opens the port, and checks that a Cricket answers.
    pub fn connect(&self, session: &Session) -> Outcome<Connection> {
        let named = self
            .port
            .clone()
            .or_else(|| std::env::var("LOGOC_PORT").ok().filter(|name| !name.is_empty()));
        let port = named.map_or_else(|| only_adapter(session), Ok)?;
        let serial =
            Serial::open(&port).map_err(|error| Failure::Usage(error.diagnostic(&port)))?;
        let cricket = Cricket::new(serial, Timeouts::default());
        let mut connection = Connection { cricket, port, shows_progress: session.is_watched() };
        connection.talk(|cricket, _| cricket.connect())?;
        Ok(connection)
    }
}

fn only_adapter(session: &Session) -> Outcome<String> {
    let ports = serial::known_ports();
    if let Some(port) = serial::obvious_port(&ports) {
        session.summary(&format!("Using {}, the only USB serial adapter.", port.name));
        return Ok(port.name.clone());
    }
    let names =
        ports.iter().map(|port| quote(&port.name) + if port.is_usb { " (USB)" } else { "" });
    let help = match ports.len() {
        0 => "No serial port was found. Plug the interface in, or name its port with `--port`."
            .to_owned(),
        _ => format!("Choose one with `--port`: {}.", list(names, "or")),
    };
    let error = Diagnostic::new(codes::NO_SERIAL_PORT, "it is not clear which serial port to use")
        .help(help);
    Err(Failure::Usage(error.help("With no hardware, `logoc emulate` makes a port to try.")))
}

impl Connection {
    /// Does `job`, with a progress bar if someone is watching.
    pub fn talk<T>(
        &mut self,
        job: impl FnOnce(&mut Cricket<Serial>, Progress<'_>) -> Result<T, LinkError>,
    ) -> Outcome<T> {
        let style = ProgressStyle::with_template("{msg:9}[{bar:40}] {pos}/{len} bytes")
            .expect("the template is valid");
        let bar =
            if self.shows_progress { ProgressBar::no_length() } else { ProgressBar::hidden() };
        bar.set_style(style.progress_chars("=> "));
        let result = job(&mut self.cricket, &mut |stage, done, total| {
            bar.update(|state| {
                state.set_len(total as u64);
                state.set_pos(done as u64);
            });
            bar.set_message(match stage {
                Stage::Reading => "Reading",
                Stage::Writing => "Writing",
                Stage::Checking => "Checking",
            });
        });
        bar.finish_and_clear();
        result.map_err(|error| error.diagnostic(&self.port).into())
    }
}
