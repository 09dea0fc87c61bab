//! Which port and which motor of the new board stands for each of the old.

use std::collections::BTreeMap;

use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, codes};
use logoc_dialects::{Dialect, Motor, MotorSet, Operation, Port, Template, Word};
use logoc_syntax::spelling::key;

use crate::job::Job;
use crate::tree::{Kind, Program, Term};

/// What `--map` asks for.
#[derive(Clone, Debug, Default)]
pub struct Rewiring {
    ports: BTreeMap<Port, Port>,
    motors: BTreeMap<Motor, Motor>,
}

impl Rewiring {
    pub(crate) fn is_empty(&self) -> bool {
        self.ports.is_empty() && self.motors.is_empty()
    }

    /// Adds `OLD=NEW`. Where a port and a motor share a name, `sensora`, `switcha` and `a,` tell
    /// them apart, and a bare `a` is a port if both sides can be.
    pub fn add(&mut self, text: &str, from: &Dialect, to: &Dialect) -> Result<(), Diagnostic> {
        let wrong = |what: &str| {
            let names = |dialect: &Dialect| {
                let (ports, motors) =
                    (list(&dialect.ports.names, "and"), list(&dialect.motors.names, "and"));
                format!("The {} has ports {ports}, and motors {motors}.", dialect.title)
            };
            Diagnostic::new(
                codes::WRONG_USAGE,
                format!("{} {what}", quote(format!("--map {text}"))),
            )
            .help(format!("Write OLD=NEW. {} {}", names(from), names(to)))
        };
        let lower = text.to_lowercase();
        let (old, new) = lower.split_once('=').ok_or_else(|| wrong("has no `=`"))?;
        let port = |name: &str, dialect: &Dialect| {
            let bare = ["sensor", "switch", "port"]
                .iter()
                .find_map(|prefix| name.trim().strip_prefix(prefix));
            dialect.ports.named(bare.unwrap_or(name).trim())
        };
        let motor = |name: &str, dialect: &Dialect| {
            dialect.motors.named(
                name.trim()
                    .trim_start_matches("motor")
                    .trim_end_matches(',')
                    .trim()
                    .parse()
                    .ok()?,
            )
        };
        let is_new =
            match (port(old, from).zip(port(new, to)), motor(old, from).zip(motor(new, to))) {
                // Two switches can be wired to one port.
                (Some((old, new)), _) => {
                    self.ports.insert(old, new).is_none_or(|other| other == new)
                }
                (None, Some((old, new))) => claim(&mut self.motors, old, new),
                (None, None) => return Err(wrong("does not name two ports or two motors")),
            };
        if is_new { Ok(()) } else { Err(wrong("names one that is already mapped")) }
    }
}

/// Maps `old` to `new` unless either is taken, and says whether it has.
fn claim<T: Ord + Copy>(map: &mut BTreeMap<T, T>, old: T, new: T) -> bool {
    let is_free = !map.contains_key(&old) && !map.values().any(|&taken| taken == new);
    if is_free {
        map.insert(old, new);
    }
    is_free
}

/// Maps `old` to the first of `places` that is free, if it has no place yet.
fn claim_first<T: Ord + Copy>(
    map: &mut BTreeMap<T, T>,
    old: T,
    places: impl IntoIterator<Item = T>,
) {
    places.into_iter().any(|new| claim(map, old, new));
}

/// The new place of each old port and motor that has one.
#[derive(Clone, Debug, Default)]
pub struct Wiring {
    /// The new port of each old one.
    pub ports: BTreeMap<Port, Port>,
    /// The new motor of each old one.
    pub motors: BTreeMap<Motor, Motor>,
    /// The old motors that the program may start or brake.
    pub(crate) started: MotorSet,
}

/// Whether `operation` can make a motor do something that shows.
pub(crate) fn starts_motors(operation: Operation) -> bool {
    matches!(operation, Operation::On | Operation::OnFor | Operation::Toggle | Operation::Brake)
}

pub(crate) fn union(sets: impl IntoIterator<Item = MotorSet>) -> MotorSet {
    sets.into_iter().fold(MotorSet::default(), MotorSet::union)
}

pub(crate) fn reads_port(operation: Operation) -> bool {
    matches!(
        operation,
        Operation::Sensor(_) | Operation::Switch(_) | Operation::SensorAt | Operation::SwitchAt
    )
}

/// The ports that `term` may read, if it reads one and they are known.
pub(crate) fn ports_read(term: &Term, dialect: &Dialect) -> Option<Vec<Port>> {
    match term.operation()? {
        Operation::Sensor(port) | Operation::Switch(port) => Some(vec![port]),
        Operation::SensorAt | Operation::SwitchAt => {
            let numbers = term.operands[0].values();
            Some(
                numbers
                    .each()?
                    .iter()
                    .filter_map(|&number| dialect.ports.numbered(number))
                    .collect(),
            )
        }
        _ => None,
    }
}

/// The port that `word` always reads, if that is all that it does.
pub(crate) fn fixed_port(word: &Word, dialect: &Dialect) -> Option<Port> {
    let [Template::Operation(operation, operands)] = &word.code[..] else { return None };
    match (operation, &operands[..]) {
        (Operation::Sensor(port) | Operation::Switch(port), _) => Some(*port),
        (Operation::SensorAt | Operation::SwitchAt, [Template::Number(number)]) => {
            dialect.ports.numbered(*number)
        }
        _ => None,
    }
}

/// A guess at the number from which `counter` counts up: the least that is written into it.
fn first_value(counter: &Term, program: &Program) -> i16 {
    let stored = |term: &Term| match (&counter.kind, &term.kind) {
        (Kind::Variable(name), Kind::Let(place) | Kind::SetVariable(place))
        | (Kind::Global(name), Kind::SetGlobal(place))
            if name == place =>
        {
            term.operands[0].number()
        }
        (Kind::Variable(name), Kind::Call(callee)) => {
            let input = program.procedure(callee)?.inputs.iter().position(|input| input == name)?;
            term.operands[input].number()
        }
        _ => None,
    };
    let stores = program.terms(|term| stored(term).is_some());
    stores.into_iter().filter_map(stored).min().unwrap_or(counter.values().low)
}

impl Wiring {
    /// What has been `asked` comes first. Then a port or a motor keeps its name where the new board
    /// has it too, and the rest take what is free, in ascending order. Procedures that no start
    /// line leads to get what is left over.
    pub(crate) fn plan(program: &Program, job: &Job<'_>, asked: &Rewiring) -> Self {
        let Rewiring { ports, motors } = asked.clone();
        let starts = program.terms(|term| term.operation().is_some_and(starts_motors));
        let started = union(starts.iter().flat_map(|start| start.selections()).copied());
        let mut wiring = Self { ports, motors, started };

        let reachable = program.reachable();
        let (used, unused): (Vec<_>, Vec<_>) =
            program.procedures().iter().partition(|procedure| reachable.contains(&procedure.name));
        for routines in [[used, program.start_lines.iter().collect()].concat(), unused] {
            let mut reads = Vec::new();
            for routine in routines {
                routine.body.walk(&mut |term| {
                    reads.extend(term.operation().is_some_and(reads_port).then_some(term));
                });
            }
            wiring.place_ports(&reads, program, job);
        }

        let (old, new) = (&job.from.motors, &job.to.motors);
        for motors in [started, old.all().collect()] {
            for motor in motors.iter() {
                claim_first(&mut wiring.motors, motor, new.named(old.name(motor)));
            }
            motors.iter().for_each(|motor| claim_first(&mut wiring.motors, motor, new.all()));
        }
        wiring
    }

    fn place_ports(&mut self, reads: &[&Term], program: &Program, job: &Job<'_>) {
        let Job { from, to, .. } = *job;
        // For each port, whether it is read as a sensor.
        let mut needed = BTreeMap::<Port, bool>::new();
        let mut computed = None;
        for read in reads {
            let is_sensor = read.operation().is_some_and(Operation::reads_sensor);
            let Some(ports) = ports_read(read, from) else {
                computed = computed.or(Some((first_value(&read.operands[0], program), is_sensor)));
                continue;
            };
            let word =
                read.written().and_then(|written| to.word(&key(job.sources.text(written.word))));
            for port in ports {
                *needed.entry(port).or_default() |= is_sensor;
                let namesake = word.and_then(|word| fixed_port(word, to));
                claim_first(
                    &mut self.ports,
                    port,
                    namesake.or(to.ports.named(from.ports.name(port))),
                );
            }
        }
        // A computed port may be any. Most are counted up, so spare places go to the lowest.
        if let Some((lowest, is_sensor)) = computed {
            let is_new = |port: &Port| !needed.contains_key(port) && !self.ports.contains_key(port);
            let unplaced = needed.keys().filter(|port| !self.ports.contains_key(port)).count();
            let spare = to.ports.names.len().saturating_sub(self.ports.len() + unplaced);
            let possible = from.ports.all().filter(|port| i16::from(port.0) >= lowest);
            for port in Vec::from_iter(possible.filter(is_new).take(spare)) {
                claim_first(&mut self.ports, port, to.ports.named(from.ports.name(port)));
                needed.insert(port, is_sensor && from.ports.is_analog(port));
            }
        }
        for (old, is_sensor) in needed {
            let suitable = to.ports.all().filter(|&new| !is_sensor || to.ports.is_analog(new));
            claim_first(&mut self.ports, old, suitable);
        }
    }

    /// Those of `motors` that have a place, at their new places.
    pub(crate) fn moved(&self, motors: MotorSet) -> MotorSet {
        motors.iter().filter_map(|motor| self.motors.get(&motor).copied()).collect()
    }

    /// What to plug in where, for each that moves.
    pub fn instructions(&self, from: &Dialect, to: &Dialect) -> Vec<String> {
        let ports = self.ports.iter().map(|(&old, &new)| {
            ("port", from.ports.name(old).to_owned(), to.ports.name(new).to_owned())
        });
        let started = self.motors.iter().filter(|&(&old, _)| self.started.contains(old));
        let motors = started.map(|(&old, &new)| {
            ("motor", from.motors.name(old).to_string(), to.motors.name(new).to_string())
        });
        let moved = ports.chain(motors).filter(|(_, old, new)| old != new);
        moved
            .map(|(kind, old, new)| format!("Plug what was on {kind} {old} into {kind} {new}."))
            .collect()
    }
}
