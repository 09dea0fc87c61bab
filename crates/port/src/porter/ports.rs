//! Sensors and switches, at their new ports.

use logoc_diagnostics::Span;
use logoc_diagnostics::text::{count, list};
use logoc_dialects::{self as dialects, Operation, Word};

use super::Porter;
use super::phrase::Phrase;
use super::words::Port;
use crate::codes;
use crate::wiring::fixed_port;

impl Porter<'_> {
    pub(super) fn read_port(
        &mut self,
        operation: Operation,
        word: &Word,
        inputs: &[Phrase],
        span: Span,
    ) -> Port {
        let is_sensor = operation.reads_sensor();
        let old = match (operation, inputs.first().and_then(Phrase::as_number)) {
            (Operation::Sensor(port) | Operation::Switch(port), _) => Some(port),
            (_, Some(number)) => self.from.ports.numbered(number),
            (_, None) => return self.computed_port(operation, word, inputs, span),
        };
        match old.and_then(|old| self.reader(old, is_sensor, Some(word))) {
            Some(phrase) if phrase.text == word.name => Port::text(self.text(span)),
            Some(phrase) => Port::Phrase(phrase),
            None => {
                self.refuse_port(old, span);
                self.placeholder(operation, span)
            }
        }
    }

    /// What reads the new place of `old`, by preference a word spelt like `namesake`.
    fn reader(
        &self,
        old: dialects::Port,
        is_sensor: bool,
        namesake: Option<&Word>,
    ) -> Option<Phrase> {
        let new = *self
            .setting
            .wiring
            .ports
            .get(&old)
            .filter(|&&new| !is_sensor || self.to.ports.is_analog(new))?;
        let (fixed, numbered) = match is_sensor {
            true => (Operation::Sensor(new), Operation::SensorAt),
            false => (Operation::Switch(new), Operation::SwitchAt),
        };
        let namesake = namesake
            .and_then(|it| self.to.word(&it.name))
            .filter(|it| fixed_port(&it.code, self.to) == Some(new));
        match namesake.or_else(|| self.to.word_for(fixed)) {
            Some(word) => Some(Phrase::atom(&word.name)),
            None => Some(Phrase::prefix(&self.to.word_for(numbered)?.name, [Phrase::atom(new.0)])),
        }
    }

    fn refuse_port(&mut self, old: Option<dialects::Port>, span: Span) {
        let Some(old) = old else {
            return self.refuse(
                span,
                format!("{} reads a port that does not exist", self.quote(span)),
                "Correct the number first.",
            );
        };
        let (title, ports) = (&self.to.title, count(self.to.ports.names.len(), "sensor port"));
        let message = format!(
            "there is no place for port {}: the {title} has {ports}",
            self.from.ports.name(old)
        );
        let help = "Do without one sensor, or wire two switches to one port. `--map OLD=NEW` \
                    chooses which ports are kept.";
        self.refuse(span, message, help);
    }

    fn computed_port(
        &mut self,
        operation: Operation,
        word: &Word,
        inputs: &[Phrase],
        span: Span,
    ) -> Port {
        let (wiring, is_sensor) = (self.setting.wiring, operation == Operation::SensorAt);
        if self.has(operation) && wiring.ports.iter().all(|(old, new)| old == new) {
            return Port::Word(self.word(operation), inputs.to_vec());
        }
        match self.survey.values.of_first_input(span).and_then(|numbers| numbers.each) {
            Some(numbers) => {
                let ports =
                    numbers.into_iter().filter_map(|number| self.from.ports.numbered(number));
                ports
                    .filter(|old| !wiring.ports.contains_key(old))
                    .for_each(|old| self.refuse_port(Some(old), span));
            }
            None => {
                let kept = list(wiring.ports.keys().map(|&old| self.from.ports.name(old)), "and");
                let message = format!(
                    "the port of this `{}` is computed, and only ports {kept} have a place",
                    word.name
                );
                self.warn(
                    codes::PORT_CHANGES,
                    span,
                    message,
                    "Any other reads 0. `--map OLD=NEW` chooses which ports are kept.",
                );
            }
        }
        let (header, what) =
            if is_sensor { ("sensor :port", "sensor") } else { ("switch :port", "switch") };
        let helper = self.helper(
            header,
            &format!("Reads a {what} by the number of its old port."),
            |porter| {
                let reads = wiring
                    .ports
                    .keys()
                    .filter_map(|&old| Some((old.0, porter.reader(old, is_sensor, None)?)));
                let reads =
                    reads.map(|(number, read)| format!("if :port = {number} [output {read}]"));
                // A comparison keeps the result a truth value, for `not`.
                reads
                    .chain([if is_sensor { "output 0" } else { "output 0 = 1" }.to_owned()])
                    .collect()
            },
        );
        Port::Word(helper, inputs.to_vec())
    }
}
