//! Runs typed lines on a real Cricket, and shows the bytes that it sends back.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use logoc_bytecode::{Address, Image};
use logoc_device::{LinkError, data_warning, disturbance_warning};
use logoc_diagnostics::render::json_line;
use logoc_dialects::Dialect;
use logoc_sim::{Event, EventKind, Machine, Milliseconds, Options};

use super::input::Lines;
use super::workspace::Typed;
use crate::arguments::Format;
use crate::connection::Connection;
use crate::failure::Outcome;
use crate::session::{Session, print};

/// How long a Cricket is listened to after the simulator says that it has finished.
const GRACE: Milliseconds = 300;
/// How soon listening ends once a line has been typed.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

pub struct RealCricket {
    connection: Connection,
    dialect: &'static Dialect,
    format: Format,
    /// The longest that one line is waited for.
    time_limit: Milliseconds,
    /// There is none if the lines come from a pipe.
    printer: Option<Sender<String>>,
    /// The program that it is known to hold.
    held: Option<Image>,
    connected: Instant,
    /// When the last line should be over, and when waiting for it is given up.
    due: Instant,
    overdue: Instant,
}

impl RealCricket {
    pub fn new(
        connection: Connection,
        dialect: &'static Dialect,
        format: Format,
        time_limit: Milliseconds,
        lines: &mut Lines,
    ) -> Self {
        let (printer, now) = (lines.printer(), Instant::now());
        Self {
            connection,
            dialect,
            format,
            time_limit,
            printer,
            held: None,
            connected: now,
            due: now,
            overdue: now,
        }
    }

    /// The next entry. What the Cricket sends while a person types it shows above the prompt.
    pub fn next_entry(&mut self, lines: &mut Lines, words: &[String]) -> Option<String> {
        let Some(printer) = self.printer.clone() else { return lines.next_entry(words) };
        let is_typed = AtomicBool::new(false);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                // An error of the port is reported when the next line needs it.
                while !is_typed.load(Ordering::Relaxed)
                    && let Ok(heard) =
                        self.connection.talk(|cricket, _| cricket.listen(POLL_INTERVAL))
                {
                    if let Some(value) = heard {
                        let _ = printer.send(self.line_for(value));
                    }
                }
            });
            let entry = lines.next_entry(words);
            is_typed.store(true, Ordering::Relaxed);
            entry
        })
    }

    pub fn run(&mut self, typed: &Typed, session: &Session) -> Outcome {
        let (image, dialect) = (&typed.code.image, self.dialect);
        self.wait_until_idle()?;
        if typed.moves_tasks {
            session.note(
                "The code has moved. If a rule is still running, press the button to stop it.",
            );
        }
        let earlier_end = self.held.as_ref().map_or(0, |held| held.range().end);
        let overwrites = data_warning(image.range().end, dialect)
            .filter(|_| data_warning(earlier_end, dialect).is_none());
        session.report(overwrites.into_iter().collect())?;

        let before = self.held.take();
        let was_disturbed = self
            .connection
            .talk(|cricket, progress| cricket.update(before.as_ref(), image, dialect, progress))?;
        self.held = Some(image.clone());
        session.report(was_disturbed.then(disturbance_warning).into_iter().collect())?;
        self.connection.talk(|cricket, _| cricket.run(typed.start))?;

        let after = |length| Instant::now() + Duration::from_millis(length);
        let length = expected_length(image, typed.start, dialect, self.time_limit);
        if self.printer.is_none() {
            (self.due, self.overdue) = (after(length + GRACE), after(self.time_limit));
            return self.listen_until_due();
        }
        // A person can see when it is over, and can stop an endless line with the button.
        self.due = after(if length < self.time_limit { length } else { 0 });
        Ok(())
    }

    /// The last line may take longer than the simulator said, as the sensors are real.
    fn wait_until_idle(&mut self) -> Outcome {
        self.listen_until_due()?;
        loop {
            let may_be_busy = Instant::now() < self.overdue;
            let (is_idle, heard) = self.connection.talk(|cricket, _| match cricket.connect() {
                Ok(()) => Ok((true, cricket.overheard().to_vec())),
                Err(LinkError::NoCricket | LinkError::Garbled) if may_be_busy => {
                    Ok((false, cricket.overheard().to_vec()))
                }
                Err(error) => Err(error),
            })?;
            for value in heard {
                print(self.line_for(value))?;
            }
            if is_idle {
                return Ok(());
            }
        }
    }

    /// Shows the bytes that come by infrared while the last line runs.
    fn listen_until_due(&mut self) -> Outcome {
        while let Some(wait) = self.due.checked_duration_since(Instant::now())
            && let Some(value) = self.connection.talk(|cricket, _| cricket.listen(wait))?
        {
            print(self.line_for(value))?;
        }
        Ok(())
    }

    fn line_for(&self, value: u8) -> String {
        match self.format {
            Format::Text => format!("the Cricket sends {value}\n"),
            Format::Json => {
                let ms = self.connected.elapsed().as_millis() as Milliseconds;
                json_line(&Event::new(ms, EventKind::Infrared { value }))
            }
        }
    }
}

/// A Cricket does not say when it has finished, so the simulator is asked.
fn expected_length(
    image: &Image,
    start: Address,
    dialect: &Dialect,
    most: Milliseconds,
) -> Milliseconds {
    let mut machine = Machine::new(dialect, Options::default());
    machine.load(image);
    machine.start(start);
    while machine.next_event_while_busy(most).is_some() {}
    machine.now()
}
