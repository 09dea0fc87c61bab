//! Which port and which motor of the new board stands for each of the old.

use std::collections::BTreeMap;

use logoc_compiler::ir::Node;
use logoc_diagnostics::text::{list, quote};
use logoc_diagnostics::{Diagnostic, Sources, Span, codes};
use logoc_dialects::{Dialect, Motor, MotorSet, Operation, Port, Template};
use logoc_syntax::spelling::key;

use crate::survey::Survey;

/// What `--map` asks for.
#[derive(Clone, Debug, Default)]
pub struct Rewiring {
    ports: BTreeMap<Port, Port>,
    motors: BTreeMap<Motor, Motor>,
}

impl Rewiring {
    /// Adds `OLD=NEW`. Where a port and a motor share a name, `sensora`, `switcha` and `a,` tell
    /// them apart, and a bare `a` is a port if both sides can be.
    pub fn add(&mut self, text: &str, from: &Dialect, to: &Dialect) -> Result<(), Diagnostic> {
        let wrong = |what: &str| {
            let names = |it: &Dialect| {
                let (ports, motors) = (list(&it.ports.names, "and"), list(&it.motors.names, "and"));
                format!("The {} has ports {ports}, and motors {motors}.", it.title)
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
                (Some((old, new)), _) => claim(&mut self.ports, old, new),
                (None, Some((old, new))) => claim(&mut self.motors, old, new),
                (None, None) => return Err(wrong("does not name two ports or two motors")),
            };
        if is_new { Ok(()) } else { Err(wrong("names one that is already mapped")) }
    }
}

fn claim<T: Ord + Copy>(map: &mut BTreeMap<T, T>, old: T, new: T) -> bool {
    let is_free = !map.contains_key(&old) && !map.values().any(|&taken| taken == new);
    map.extend(is_free.then_some((old, new)));
    is_free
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

/// Whether `operation` reads a port.
pub(crate) fn reads_port(operation: Operation) -> bool {
    matches!(
        operation,
        Operation::Sensor(_) | Operation::Switch(_) | Operation::SensorAt | Operation::SwitchAt
    )
}

/// The ports that `read` may read, if that is known.
pub(crate) fn ports_read(read: &Node, survey: &Survey<'_>, dialect: &Dialect) -> Option<Vec<Port>> {
    if let Operation::Sensor(port) | Operation::Switch(port) = read.as_operation()? {
        return Some(vec![port]);
    }
    let numbers = match read.operands[0].as_number() {
        Some(number) => [number].into(),
        None => survey.values.of_first_input(read.span)?.each?,
    };
    Some(numbers.into_iter().filter_map(|number| dialect.ports.numbered(number)).collect())
}

/// The port that `code` always reads, if that is all that it does.
pub(crate) fn fixed_port(code: &[Template], dialect: &Dialect) -> Option<Port> {
    let [Template::Operation(operation, operands)] = code else { return None };
    match (operation, &operands[..]) {
        (Operation::Sensor(port) | Operation::Switch(port), _) => Some(*port),
        (Operation::SensorAt | Operation::SwitchAt, [Template::Number(number)]) => {
            dialect.ports.numbered(*number)
        }
        _ => None,
    }
}

impl Wiring {
    /// What `asked` says comes first. Then a port or a motor keeps its name where the new board
    /// has it too, and the rest take what is free, in ascending order. A port that is read only
    /// at the `unneeded` spans, which are in order, gets no place.
    pub(crate) fn plan(
        survey: &Survey<'_>,
        unneeded: &[Span],
        sources: &Sources,
        [from, to]: [&Dialect; 2],
        asked: &Rewiring,
    ) -> Self {
        let mut wiring = Self {
            ports: asked.ports.clone(),
            motors: asked.motors.clone(),
            started: MotorSet::default(),
        };

        // For each port: whether it is read as a sensor.
        let (mut read, mut first_unknown) = (BTreeMap::<Port, bool>::new(), None);
        let reads = survey.uses_where(reads_port);
        for node in reads.into_iter().filter(|it| unneeded.binary_search(&it.span).is_err()) {
            let is_sensor = node.as_operation().is_some_and(Operation::reads_sensor);
            let ports = ports_read(node, survey, from);
            if ports.is_none() && first_unknown.is_none() {
                let start = survey.values.lowest_constant(node.span);
                first_unknown =
                    Some(start.and_then(|it| from.ports.numbered(it)).unwrap_or(Port(0)));
            }
            for port in ports.unwrap_or_default() {
                *read.entry(port).or_default() |= is_sensor;
                let namesake = to
                    .word(&key(sources.text(node.span)))
                    .and_then(|word| fixed_port(&word.code, to));
                namesake.into_iter().for_each(|new| _ = claim(&mut wiring.ports, port, new));
            }
        }
        // A computed port may be any. Most are counted up from a constant, so the spare places go
        // to the ports from there on.
        let spare = to.ports.names.len().saturating_sub(read.len().max(asked.ports.len()));
        let others: Vec<_> = from
            .ports
            .all()
            .filter(|port| {
                first_unknown.is_some_and(|first| first <= *port) && !read.contains_key(port)
            })
            .take(spare)
            .collect();
        read.extend(others.into_iter().map(|port| (port, false)));
        for (old, is_sensor) in read {
            to.ports
                .all()
                .filter(|&new| !is_sensor || to.ports.is_analog(new))
                .any(|new| claim(&mut wiring.ports, old, new));
        }

        let selections = survey
            .uses_where(starts_motors)
            .into_iter()
            .flat_map(|it| survey.selections_at(it.span));
        wiring.started = selections.fold(MotorSet::default(), MotorSet::union);
        for motors in [wiring.started, from.motors.all().collect()] {
            for old in motors.iter() {
                to.motors
                    .named(from.motors.name(old))
                    .into_iter()
                    .for_each(|new| _ = claim(&mut wiring.motors, old, new));
            }
            motors
                .iter()
                .for_each(|old| _ = to.motors.all().any(|new| claim(&mut wiring.motors, old, new)));
        }
        wiring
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
