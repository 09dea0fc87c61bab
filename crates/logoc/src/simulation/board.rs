//! A simulated board whose inputs are changed while it runs, rather than by a script.

use std::fmt;

use logoc_sim::{self as sim, Machine};

use super::{Ending, Event, EventKind, check_start_line, setting};
use crate::{Diagnostic, Error, Image, Place};

/// One call of [`Board::advance`] returns soon after this many instructions, or this many events.
const MAX_INSTRUCTIONS: u64 = 1_000_000;
const MAX_EVENTS: usize = 500;

/// A board that holds a program. Its time moves only when it is told to, so inputs can be changed
/// in between. The same changes in a [`Script`](super::Script) give the same events.
///
/// ```
/// use logoc::simulation::{Board, EventKind};
///
/// let image = logoc::compile("waituntil [switcha] beep", &logoc::Dialect::default())?;
/// let mut board = Board::new(&image, 0);
/// board.press_start(1)?;
/// assert_eq!(board.advance(700), []);
/// assert_eq!(board.processes()[0].inputs, ["switcha"]);
///
/// board.set("switcha", 1)?;
/// let beep = &board.advance(50)[1];
/// assert_eq!((beep.ms, &beep.kind), (700, &EventKind::Beep));
/// # Ok::<(), logoc::Error>(())
/// ```
pub struct Board<'a> {
    machine: Machine<'a>,
    image: &'a Image,
    /// Whether the program has already run in the present millisecond.
    has_run_this_ms: bool,
    is_stopping: bool,
}

/// A start line, a rule or a process that is running.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Process {
    /// What has started it: `start line 1`, `launch`, `forever`, `every` or `when`.
    pub name: String,
    /// Where it is. Inside a driver, that is the program's call of the driver.
    pub place: Option<Place>,
    /// What it waits for.
    pub wait: Wait,
    /// The inputs that it has read. If it polls, only those of its latest pass.
    pub inputs: Vec<String>,
}

/// What a [`Process`] waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wait {
    /// Only its turn.
    Turn,
    /// This millisecond, at which a `wait`, an `onfor`, a sound or the period of an `every` ends.
    Until(u64),
    /// The condition of a `waituntil` or a `when`.
    Condition,
    /// The next pass of a loop whose passes take no time.
    NextPass,
}

impl<'a> Board<'a> {
    /// A board that holds `image` and has just been switched on. `seed` decides what `random` gives.
    pub fn new(image: &'a Image, seed: u64) -> Self {
        let options = sim::Options { seed, ..sim::Options::default() };
        let mut machine = Machine::new(image.dialect().facts(), options);
        machine.load(&image.code.image);
        Self { machine, image, has_run_this_ms: false, is_stopping: false }
    }

    /// Starts start line `number`, from 1, or stops it if it is running, as a menu item does.
    ///
    /// # Errors
    ///
    /// If the program has no such line.
    pub fn press_start(&mut self, number: usize) -> Result<(), Error> {
        check_start_line(self.image, number)?;
        self.is_stopping = false;
        self.machine.toggle_line(number - 1);
        Ok(())
    }

    /// Ends every process and switches the motors off. Globals and recorded data stay.
    pub fn stop(&mut self) {
        self.is_stopping = self.machine.is_running();
        self.machine.stop();
    }

    /// Gives `input` a `value` as soon as a script could, and says at which millisecond that is.
    ///
    /// # Errors
    ///
    /// If the board has no such input, or the input cannot have that value.
    pub fn set(&mut self, input: &str, value: i16) -> Result<u64, Error> {
        let ms = self.ms() + u64::from(self.has_run_this_ms);
        self.machine.schedule(setting(ms, input, value, self.image)?);
        Ok(ms)
    }

    /// Lets up to `ms` milliseconds pass, and gives what happens in them, inputs included.
    ///
    /// It returns early when the program ends, and when it has done a few milliseconds of real
    /// work, so no program can keep the caller waiting. [`Board::ms`] says how far it has got.
    pub fn advance(&mut self, ms: u64) -> Vec<Event> {
        let until = self.ms().saturating_add(ms).min(sim::time::LONGEST);
        if until == self.ms() {
            return Vec::new();
        }
        let last_instruction = self.machine.instructions() + MAX_INSTRUCTIONS;
        let mut events = Vec::new();
        while let Some(event) = self.machine.next_event_within(until, last_instruction) {
            let is_end = matches!(event.kind, sim::EventKind::End(_));
            events.extend(self.publish(event));
            if is_end || events.len() >= MAX_EVENTS {
                break;
            }
        }
        self.has_run_this_ms = self.ms() < until;
        events
    }

    fn publish(&mut self, event: sim::Event) -> Option<Event> {
        let is_finish = event.kind == sim::EventKind::End(sim::Ending::Finished);
        if is_finish && std::mem::take(&mut self.is_stopping) {
            let (kind, description) = (EventKind::End(Ending::Stopped), "stopped".to_owned());
            return Some(Event { ms: event.ms, kind, description });
        }
        Event::new(event, self.image)
    }

    /// The milliseconds since it was switched on.
    pub fn ms(&self) -> u64 {
        self.machine.now()
    }

    /// Whether the program is running. It is until [`Board::advance`] has given its end.
    pub fn is_running(&self) -> bool {
        self.machine.is_running()
    }

    /// The start lines, from 1, that are running or have left a rule or a process running.
    pub fn running_lines(&self) -> Vec<usize> {
        let numbers = 1..=self.image.start_lines().count();
        numbers.filter(|number| self.machine.runs_line(number - 1)).collect()
    }

    /// What is running, the oldest first. A Cricket's rule comes before its start line.
    pub fn processes(&self) -> Vec<Process> {
        self.machine.processes().iter().map(|status| self.process(status)).collect()
    }

    fn process(&self, status: &sim::ProcessStatus) -> Process {
        let (symbols, dialect) = (&self.image.code.symbols, self.image.dialect().facts());
        let name = match status.kind {
            sim::ProcessKind::StartLine => {
                symbols.routine_at(status.origin).map_or("start line", |line| &line.name)
            }
            sim::ProcessKind::Launch => "launch",
            sim::ProcessKind::Forever => "forever",
            sim::ProcessKind::Every => "every",
            sim::ProcessKind::When => "when",
        };
        let innermost_first =
            [status.address].into_iter().chain(status.calls.iter().rev().copied());
        let span = innermost_first
            .filter_map(|address| Some(symbols.location(address)?.span))
            .find(|span| !self.image.tree().is_library(span.file));
        Process {
            name: name.to_owned(),
            place: span.map(|span| Place::of(span, self.image.sources())),
            wait: match status.wait {
                sim::Wait::Turn => Wait::Turn,
                sim::Wait::Time { until, .. } => Wait::Until(until),
                sim::Wait::Condition { .. } => Wait::Condition,
                sim::Wait::NextPass { .. } => Wait::NextPass,
            },
            inputs: status.inputs.iter().map(|input| input.name(dialect)).collect(),
        }
    }

    /// The name and the value of each global.
    pub fn globals(&self) -> impl Iterator<Item = (&str, i16)> {
        let names = self.image.code.symbols.globals.iter().map(String::as_str);
        names.zip(self.machine.globals().iter().copied())
    }

    /// What the program has done so far that the board allows, but that was surely not meant.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let (symbols, dialect) = (&self.image.code.symbols, self.image.dialect().facts());
        let warning = |hazard: &sim::Hazard| {
            Diagnostic::new(hazard.diagnostic(symbols, dialect), self.image.sources())
        };
        self.machine.hazards().iter().map(warning).collect()
    }
}

impl fmt::Debug for Board<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Board").field("ms", &self.ms()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulation::{MotorState, Script};
    use crate::{Dialect, Options, Source};

    fn image(text: &str, dialect: &str) -> Image {
        crate::compile(text, &Dialect::built_in(dialect).unwrap()).unwrap()
    }

    fn started(image: &Image) -> Board<'_> {
        let mut board = Board::new(image, 0);
        board.press_start(1).unwrap();
        board
    }

    fn descriptions(events: &[Event]) -> Vec<&str> {
        events.iter().map(Event::description).collect()
    }

    #[test]
    fn a_script_of_the_same_changes_gives_the_same_events() {
        // The flood makes `advance` return in the middle of a moment.
        let image = image(
            "when [switcha] [b, onfor 1]\n\
             loop [repeat 90 [fastsend sensora + (random % 3)] if switchb [wait 1]]",
            "handycricket",
        );
        let mut choices = fastrand::Rng::with_seed(1);
        let (mut board, mut script, mut live) = (started(&image), Script::default(), Vec::new());
        for _ in 0..100 {
            let input = choices.choice(["switcha", "switchb", "sensora"]).unwrap();
            let value = choices.i16(0..=1);
            script.set(board.set(input, value).unwrap(), input, value);
            live.extend(board.advance(choices.u64(0..40)));
        }
        live.retain(|event| !matches!(event.kind, EventKind::Input { .. }));
        assert!(live.len() > 10_000);
        assert_eq!(crate::run(&image, &script).unwrap().take(live.len()).collect::<Vec<_>>(), live);
    }

    #[test]
    fn neither_endless_computing_nor_a_flood_of_events_holds_the_caller() {
        let busy = image("global [n]\nrepeat 30000 [repeat 30000 [setn n + 1]]", "handycricket");
        let mut board = started(&busy);
        assert_eq!((board.advance(1000), board.ms(), board.is_running()), (vec![], 0, true));

        let flood = image("loop [fastsend 1]", "handycricket");
        assert_eq!(started(&flood).advance(u64::MAX).len(), MAX_EVENTS);
    }

    #[test]
    fn the_clock_stops_at_the_end_and_the_next_line_finds_the_memory_as_it_was() {
        let image = image("global [n]\nmenu 1 [setn 7 wait 3]\nmenu 2 [send n]", "bluedot");
        let mut board = started(&image);
        assert_eq!(descriptions(&board.advance(5000)), ["finished"]);
        assert_eq!((board.ms(), board.globals().collect::<Vec<_>>()), (300, vec![("n", 7)]));
        board.press_start(2).unwrap();
        assert_eq!(board.advance(5000)[0].kind, EventKind::Infrared(7));
        assert!(board.press_start(3).is_err() && board.press_start(0).is_err());
    }

    #[test]
    fn stopping_switches_the_motors_off() {
        let image = image("a, on loop []", "handycricket");
        let mut board = started(&image);
        board.advance(10);
        board.stop();
        let kinds: Vec<_> = board.advance(10).into_iter().map(|event| event.kind).collect();
        let off = EventKind::Motor { motor: 'a', state: MotorState::Off };
        assert_eq!(kinds, [off, EventKind::End(Ending::Stopped)]);
    }

    #[test]
    fn menu_items_run_side_by_side_and_a_second_press_stops_one() {
        let image = image("menu 1 [wait 50]\nmenu 2 [\nwhen [switch 7] [beep]]", "handylogo");
        let mut board = started(&image);
        board.press_start(2).unwrap();
        board.advance(10);
        let seen = |process: Process| (process.name, process.place.unwrap().line, process.wait);
        assert_eq!(
            board.processes().into_iter().map(seen).collect::<Vec<_>>(),
            [("start line 1".into(), 1, Wait::Until(5000)), ("when".into(), 3, Wait::Condition)]
        );
        assert_eq!(board.running_lines(), [1, 2]);
        board.press_start(2).unwrap();
        assert_eq!((board.processes().len(), board.running_lines()), (1, vec![1]));
    }

    #[test]
    fn a_process_inside_a_driver_is_placed_at_the_call() {
        let options = Options { libraries: vec!["display".into()], ..Options::default() };
        let file = Source::new("mine", "to main\n  repeat 30000 [display 1]\nend");
        let image = crate::compile_with(&[file], &Dialect::default(), &options).unwrap();
        let mut board = started(&image);
        // The flood of bus events makes each call return with the process somewhere in its loop.
        for _ in 0..20 {
            board.advance(1);
            let place = board.processes().remove(0).place.unwrap();
            assert_eq!((place.file.as_str(), place.line), ("mine", 2));
        }
    }
}
