//! The boards that are running. Each moves on only when its page asks, and by a bounded amount of
//! work, so a page that is closed costs nothing and no program can stall one that is open.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use logoc::simulation::{Board, Ending, Event, EventKind, MotorState, Process, Wait};
use logoc::{Dialect, Image, Source};
use logoc_diagnostics::text::list;
use logoc_sim::time::seconds;
use serde::Deserialize;
use serde_json::{Value, json};

use super::error::{ApiError, ApiResult};
use super::messages::Locator;
use super::presses::Presses;
use super::workspace::{self, Program, Workspace};

/// Beyond this many, the oldest run is forgotten.
const MAX_RUNS: usize = 16;

#[derive(Default)]
pub struct Runs(Mutex<BTreeMap<u32, Run>>);

self_cell::self_cell! {
    /// A board, and the program that it borrows.
    struct Device {
        owner: Image,
        #[covariant]
        dependent: Board,
    }
}

struct Run {
    device: Device,
    file_name: String,
    text: String,
    presses: Presses,
    /// Whether a start line was pressed after the first.
    was_restarted: bool,
    /// The words of the `logoc run` that starts in the same way.
    command: Vec<String>,
    table_name: String,
}

#[derive(Deserialize)]
pub struct StartRequest {
    program: Program,
    line: usize,
    seed: u64,
    /// The run that this one takes the place of.
    replaces: Option<u32>,
}

#[derive(Deserialize)]
pub struct AdvanceRequest {
    run: u32,
    /// What is done to the board first.
    actions: Vec<Action>,
    ms: u64,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Action {
    Set { input: String, value: i16 },
    Start { line: usize },
    Stop,
}

#[derive(Deserialize)]
pub struct PressesRequest {
    run: u32,
}

impl Runs {
    /// Switches on a board with the program, presses a start line, and gives the run's number.
    pub fn start(&self, workspace: &Workspace, request: StartRequest) -> ApiResult {
        let StartRequest { program, line, seed, replaces } = request;
        let analysis = workspace.compile(&program)?;
        let image = workspace::image(&analysis)?.clone();
        let mut device = Device::new(image, |image| Board::new(image, seed));
        device.with_dependent_mut(|_, board| board.press_start(line))?;

        let (file_name, target) = (workspace.file_name(), &workspace.board_of(&program)?.id);
        let mut command =
            ["logoc", "run", file_name, "--target", target].map(String::from).to_vec();
        command.extend(program.small.then(|| "-Os".to_owned()));
        command.extend(analysis.libraries().into_iter().flat_map(|name| ["--lib".into(), name]));
        command.extend(["--menu".into(), line.to_string(), "--seed".into(), seed.to_string()]);
        let run = Run {
            device,
            file_name: file_name.to_owned(),
            text: program.text,
            presses: Presses::default(),
            was_restarted: false,
            command,
            table_name: format!("{}-inputs.csv", workspace.file_stem()),
        };

        let mut runs = self.lock();
        let number = runs.last_key_value().map_or(1, |(last, _)| last + 1);
        runs.retain(|&other, _| Some(other) != replaces);
        if runs.len() >= MAX_RUNS {
            runs.pop_first();
        }
        runs.insert(number, run);
        Ok(number.into())
    }

    pub fn advance(&self, request: AdvanceRequest) -> ApiResult {
        self.with_run(request.run, |run| run.advance(request.actions, request.ms))
    }

    /// The table of the presses so far, and the command that replays it.
    pub fn presses(&self, request: &PressesRequest) -> ApiResult {
        self.with_run(request.run, |run| run.table())
    }

    fn with_run(&self, number: u32, work: impl FnOnce(&mut Run) -> ApiResult) -> ApiResult {
        let forgotten =
            || ApiError::new("this run is too old to go on", "Press Run for a new one.");
        work(self.lock().get_mut(&number).ok_or_else(forgotten)?)
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<u32, Run>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Run {
    fn advance(&mut self, actions: Vec<Action>, ms: u64) -> ApiResult {
        for action in actions {
            self.perform(action)?;
        }
        let events = self.device.with_dependent_mut(|_, board| board.advance(ms));
        let (board, dialect) =
            (self.device.borrow_dependent(), self.device.borrow_owner().dialect());
        let locator = Locator::new(Source::new(&self.file_name, &self.text));
        let events = events.iter().map(|event| describe_event(event, dialect, &locator));
        let processes = board.processes().into_iter().map(|process| {
            let (line, activity) = (locator.line(process.place.as_ref()), activity(&process));
            json!({ "name": process.name, "line": line, "activity": activity })
        });
        Ok(json!({
            "ms": board.ms(),
            "isRunning": board.is_running(),
            "startLines": board.running_lines(),
            "events": events.collect::<Value>(),
            "processes": processes.collect::<Value>(),
            "globals": board.globals().collect::<Vec<_>>(),
            "warnings": locator.messages(&board.warnings()),
        }))
    }

    fn perform(&mut self, action: Action) -> ApiResult<()> {
        let Self { device, presses, was_restarted, .. } = self;
        device.with_dependent_mut(|_, board| {
            match action {
                Action::Set { input, value } => {
                    presses.add(board.set(&input, value)?, &input, value)
                }
                Action::Start { line } => {
                    presses.cut_off(length_so_far(board));
                    board.press_start(line)?;
                    *was_restarted = true;
                }
                Action::Stop => {
                    presses.cut_off(length_so_far(board));
                    board.stop();
                }
            }
            Ok(())
        })
    }

    fn table(&self) -> ApiResult {
        if self.presses.is_empty() {
            let help = "Press a switch, move a slider or send a byte while the program runs.";
            return Err(ApiError::new("no input has changed in this run", help));
        }
        let bytes = self.presses.to_csv().expect("a table in memory can be written");
        let length = length_so_far(self.device.borrow_dependent());
        let length = seconds(self.presses.cut_off_ms.unwrap_or(length));
        let ending = ["--for", length.trim_end_matches(" s"), "--inputs", &self.table_name];
        let words = self.command.iter().map(String::as_str).chain(ending);
        let caveat = self.was_restarted.then(|| {
            format!("A table cannot press a start line or Stop, so the replay ends at {length}.")
        });
        Ok(json!({
            "name": self.table_name,
            "bytes": bytes,
            "command": shlex::try_join(words).unwrap_or_default(),
            "caveat": caveat,
        }))
    }
}

/// The `--for` that repeats the run so far. That limit is exclusive, so it has to lie just after
/// the millisecond in which a program has ended.
fn length_so_far(board: &Board<'_>) -> u64 {
    board.ms() + u64::from(!board.is_running())
}

fn activity(process: &Process) -> String {
    let inputs = list(&process.inputs, "and");
    match process.wait {
        Wait::Until(ms) => format!("waits until {}", seconds(ms)),
        Wait::Condition if inputs.is_empty() => "waits for its condition".to_owned(),
        Wait::Condition => format!("waits on {inputs}"),
        Wait::NextPass if inputs.is_empty() => "goes round its loop".to_owned(),
        Wait::NextPass => format!("keeps reading {inputs}"),
        _ => "computes".to_owned(),
    }
}

fn describe_event(event: &Event, dialect: &Dialect, locator: &Locator<'_>) -> Value {
    let mut described = match (&event.kind, event.tone(dialect)) {
        (_, Some(tone)) => json!({ "kind": "tone", "hertz": tone.hertz, "length": tone.ms }),
        (EventKind::Motor { motor, state, .. }, _) => {
            let (state, power) = match *state {
                MotorState::ThisWay(power) => ("thisway", power),
                MotorState::ThatWay(power) => ("thatway", power),
                MotorState::Brake => ("brake", 0),
                _ => ("off", 0),
            };
            json!({ "kind": "motor", "motor": motor, "state": state, "power": power })
        }
        (EventKind::Infrared(value), _) => json!({ "kind": "infrared", "value": value }),
        (EventKind::Display { top, bottom, .. }, _) => {
            json!({ "kind": "display", "top": top, "bottom": bottom })
        }
        (EventKind::Input { name, value, .. }, _) => {
            json!({ "kind": "input", "name": name, "value": value })
        }
        (EventKind::End(ending), _) => {
            let (ending, fault) = match ending {
                Ending::Fault(fault) => ("fault", Some(locator.message(fault))),
                Ending::Stopped => ("stopped", None),
                _ => ("finished", None),
            };
            json!({ "kind": "end", "ending": ending, "fault": fault })
        }
        _ => json!({ "kind": "other" }),
    };
    described["ms"] = event.ms.into();
    described["text"] = event.description().into();
    described
}
