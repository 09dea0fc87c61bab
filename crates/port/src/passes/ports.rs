//! Sensors and switches, at their new ports.

use logoc_diagnostics::text::{count, list, quote};
use logoc_dialects::{Operation, Port};

use crate::Wiring;
use crate::job::{ARDUINO_ADVICE, Job, Report};
use crate::tree::build::{apply, call, if_then, output, primitive, variable};
use crate::tree::{Helper, Program, Term};
use crate::wiring::{ports_read, reads_port};

pub(super) fn rewire(program: &mut Program, job: &Job<'_>, wiring: &Wiring, report: &mut Report) {
    let ports = Ports { job, wiring };
    program.rewrite(|term, program| {
        let Some(operation) = term.operation().filter(|&operation| reads_port(operation)) else {
            return;
        };
        let known = ports_read(term, job.from);
        for &old in known.iter().flatten() {
            ports.check(old, operation, term, report);
        }
        if term.operands.iter().all(|port| port.number().is_some()) {
            return ports.read_fixed(term, known.unwrap_or_default().first().copied(), report);
        }
        if !job.has(operation) || wiring.ports.iter().any(|(old, new)| old != new) {
            if known.is_none() {
                ports.warn_of_unknown_port(term, report);
            }
            ports.read_computed(term, operation, program);
        }
    });
}

struct Ports<'a> {
    job: &'a Job<'a>,
    wiring: &'a Wiring,
}

impl Ports<'_> {
    /// What reads the new place of `old` in the way that `read` does, if it has one.
    fn reader(&self, old: Port, read: Operation) -> Option<Term> {
        let new = *self.wiring.ports.get(&old)?;
        let (fixed, numbered) = if read.reads_sensor() {
            (Operation::Sensor(new), Operation::SensorAt)
        } else {
            (Operation::Switch(new), Operation::SwitchAt)
        };
        if read.reads_sensor() && !self.job.to.ports.is_analog(new) {
            None
        } else if self.job.has(fixed) {
            Some(primitive(fixed))
        } else {
            Some(apply(numbered, [i16::from(new.0).into()]))
        }
    }

    /// Reports that `old` has no place, or shares it.
    fn check(&self, old: Port, read: Operation, term: &mut Term, report: &mut Report) {
        let Job { from, to, .. } = self.job;
        let name = from.ports.name(old);
        let Some(&new) = self.wiring.ports.get(&old) else {
            let ports = count(to.ports.names.len(), "sensor port");
            let message =
                format!("there is no place for port {name}: the {} has {ports}", to.title);
            let help = format!(
                "Do without one sensor: `--map OLD=NEW` chooses which ports are kept. Two switches \
                 that do the same job can share a port, if you map both to it. {ARDUINO_ADVICE}"
            );
            return report.refuse(term, message, &help);
        };
        let new_name = to.ports.name(new);
        if self.reader(old, read).is_none() {
            let message =
                format!("port {name} holds a sensor, and port {new_name} cannot read one");
            return report.refuse(term, message, "Choose another with `--map OLD=NEW`.");
        }
        let sharing = self.wiring.ports.iter().filter(|&(_, &place)| place == new);
        let sharing: Vec<_> = sharing.map(|(&old, _)| from.ports.name(old)).collect();
        if sharing.len() > 1 {
            let message = format!(
                "ports {} are now one, so the program cannot tell them apart",
                list(sharing, "and")
            );
            let help = format!("Wire the switches side by side to port {new_name}.");
            report.warn(term.span(), message, &help);
        }
    }

    fn read_fixed(&self, term: &mut Term, old: Option<Port>, report: &mut Report) {
        if old.is_none() {
            let message =
                format!("{} reads a port that does not exist", quote(self.job.text(term)));
            report.refuse(term, message, "Correct the number first.");
        }
        match old.zip(term.operation()).and_then(|(old, read)| self.reader(old, read)) {
            // Where it is still the same port, it keeps its spelling.
            Some(new) if new.kind == term.kind && numbers(&new) == numbers(term) => {}
            Some(new) => term.replace(new),
            None => self.job.zero_out(term),
        }
    }

    fn warn_of_unknown_port(&self, term: &Term, report: &mut Report) {
        let kept = self.wiring.ports.keys().map(|&old| self.job.from.ports.name(old));
        let message = format!(
            "the port of this {} is computed, and only ports {} have a place",
            self.job.quoted_word(term),
            list(kept, "and")
        );
        let help = "Any other reads 0. `--map OLD=NEW` chooses which ports are kept.";
        report.warn(term.span(), message, help);
    }

    fn read_computed(&self, term: &mut Term, read: Operation, program: &mut Program) {
        let (name, purpose) = if read.reads_sensor() {
            ("sensor", "Reads a sensor by the number of its old port.")
        } else {
            ("switch", "Reads a switch by the number of its old port.")
        };
        let helper = program.helper(Helper { name, inputs: &["port"], purpose }, |_| {
            let case = |&old: &Port| {
                let is_meant = variable("port").equals(i16::from(old.0));
                Some(if_then(is_meant, [output(self.reader(old, read)?)]))
            };
            self.wiring.ports.keys().filter_map(case).chain([output(0)]).collect()
        });
        term.replace_with(|term| call(&helper, term.operands));
    }
}

fn numbers(term: &Term) -> Vec<Option<i16>> {
    term.operands.iter().map(Term::number).collect()
}

#[cfg(test)]
mod tests {
    use crate::codes;
    use crate::testing::{same, with};

    #[test]
    fn a_computed_port_is_read_at_its_new_place() {
        let text = "to main look 3 look 5 end to look :port irsend sensor :port end";
        assert!(same(text, ["handylogo", "bluedot"]).contains("if :port = 5 [output sensorb]"));
    }

    #[test]
    fn a_port_that_is_counted_up_is_placed_from_its_first_value() {
        let text = "to main let [port 3] repeat 2 [irsend sensor :port make \"port :port + 1] end";
        assert!(same(text, ["handylogo", "bluedot"]).contains("if :port = 4 [output sensorb]"));
    }

    #[test]
    fn the_advice_to_share_a_port_works() {
        let text = "waituntil [or (switch 7) (switch 8)] irsend sensor 0";
        let port = |maps| {
            with(text, ["handylogo", "bluedot"], maps, |porter| {
                porter.candidate(porter.choices().0)
            })
        };
        assert_eq!(port(&[]).messages(codes::CANNOT_PORT).len(), 1);
        let shared = port(&["7=b", "8=b"]);
        assert!(!shared.report.has_errors() && shared.warns_of("ports 7 and 8 are now one"));
    }
}
