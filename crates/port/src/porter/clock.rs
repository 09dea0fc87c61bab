//! Lets a task wait by the timer, so that the others can run meanwhile.
//!
//! Each such task keeps a mark: what the timer said when its wait began.

use logoc_dialects::Operation;

use super::Porter;
use super::phrase::{Phrase, commands, sequence, with_block};
use super::tasks::bit;
use super::words::Port;

/// The timer starts again after 32 seconds. A wait of up to half that is read straight off it,
/// which leaves the other half for actions that hold the test up. A longer one is counted down.
const LONGEST_PLAIN_WAIT: i16 = 160;

/// The commands that time one task's waits.
pub(super) struct Clock {
    /// Notes the length of the wait, if that is computed.
    pub set_up: String,
    /// Begins a wait now.
    pub begin: String,
    /// Begins a wait at the moment when the last one was due.
    pub carry_on: String,
    /// Makes the wait be over already.
    pub skip: String,
    /// Must run before each test.
    tick: String,
    is_due: String,
}

impl Clock {
    /// Runs `action` if the wait is over.
    pub fn when_due(&self, action: &str) -> String {
        sequence([&self.tick, &with_block(&format!("if {}", self.is_due), action)])
    }
}

impl Porter<'_> {
    fn mark(&mut self, task: usize) -> String {
        self.global(&format!("rule-{}-mark", bit(task)))
    }

    /// The clock with which `task` waits for `tenths`.
    pub(super) fn clock(&mut self, task: usize, tenths: &Phrase) -> Clock {
        let (mark, timer) = (self.mark(task), self.word(Operation::Timer));
        let since = self.helper(
            "time-since :mark",
            "The milliseconds since the timer said :mark, even if it has started again.",
            |porter| {
                let elapsed = porter.and(&format!("({timer} - :mark)"), i16::MAX);
                vec![format!("output {elapsed}")]
            },
        );
        let begin = format!("set{mark} {timer}");
        if let Some(tenths @ 0..=LONGEST_PLAIN_WAIT) = tenths.as_number() {
            let length = (100 * tenths).max(1);
            return Clock {
                set_up: String::new(),
                carry_on: format!("set{mark} {mark} + {length}"),
                skip: format!("{begin} - {length}"),
                begin,
                tick: String::new(),
                is_due: format!("({since} {mark}) > {}", length - 1),
            };
        }
        let left = self.global(&format!("rule-{}-tenths", bit(task)));
        let (set_up, length) = match tenths.as_number() {
            Some(_) => (String::new(), tenths.text.clone()),
            None => {
                let period = self.global(&format!("rule-{}-period", bit(task)));
                (format!("set{period} {tenths}"), period)
            }
        };
        let refill = format!("set{left} {length}");
        Clock {
            set_up,
            skip: format!("{begin} set{left} 0"),
            begin: commands([&begin, &refill]),
            carry_on: refill,
            tick: format!(
                "repeat ({since} {mark}) / 100 [set{mark} {mark} + 100  set{left} {left} - 1]\n"
            ),
            is_due: format!("{left} < 1"),
        }
    }

    /// `timer`, and `resett`, which must not upset the marks.
    pub(super) fn timer(&mut self, operation: Operation) -> Option<Port> {
        if operation == Operation::Timer {
            let step = self.to.timing.timer_step();
            if step > self.from.timing.timer_step() {
                self.changed(format!("`timer` goes up in steps of {step} ms."));
            }
            return None;
        }
        let timed: Vec<_> =
            (0..self.tasks.tasks.len()).filter(|&it| self.tasks.tasks[it].is_timed()).collect();
        if timed.is_empty() {
            return None;
        }
        let purpose = "Starts the timer again, and keeps the rules on time.";
        let helper = self.helper("restart-timer", purpose, |porter| {
            let (timer, reset) = (porter.word(Operation::Timer), porter.word(operation));
            let marks = timed.into_iter().map(|task| porter.mark(task));
            marks.map(|mark| format!("set{mark} {mark} - {timer}")).chain([reset]).collect()
        });
        Some(Port::Word(helper, Vec::new()))
    }
}
