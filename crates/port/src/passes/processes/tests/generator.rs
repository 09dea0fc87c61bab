//! Random Handy Logo programs of several processes that wait.
//!
//! Each process drives a motor of its own and changes no global that another reads. So the order of
//! their turns within one moment, which no port keeps, makes no difference.

use fastrand::Rng;
use logoc_dialects::Port;
use logoc_sim::{Input, Setting};

const LIBRARY: &str = "
to pulse :times :tenths
  if :times = 0 [stop]
  onfor :tenths wait 2
  pulse :times - 1 :tenths
end
to sway :tenths
  let [left 2]
  loop [
    rd onfor :tenths
    make \"left :left - 1
    if :left = 0 [stop]
  ]
end
to settled :tenths
  wait :tenths
  output :tenths + 1
end
";

pub(super) struct Generator {
    random: Rng,
    /// How many more processes may make sounds.
    sounders: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let sounders = [0, 0, 1, 1, 2][random.usize(..5)];
        Self { random, sounders }
    }

    /// Presses of the two switches. Programs count in tenths of a second, and each change comes at
    /// a part of the tenth that is its own, so that none races with a test of its switch.
    pub fn script(&mut self) -> Vec<Setting> {
        let mut phases = Vec::from_iter((10..100).step_by(10));
        self.random.shuffle(&mut phases);
        let (mut tenth, mut values) = (0, [0, 0]);
        let change = |phase: u64| {
            let (port, longest) = (self.random.usize(..2), [8, 90][self.random.usize(..2)]);
            tenth += self.random.u64(1..longest);
            values[port] = 1 - values[port];
            Setting {
                ms: 100 * tenth + phase,
                input: Input::Switch(Port(7 + port as u8)),
                value: values[port],
            }
        };
        phases.into_iter().map(change).collect()
    }

    pub fn program(&mut self, motors: &[char]) -> String {
        let mut motors = motors.to_vec();
        self.random.shuffle(&mut motors);
        motors.truncate(self.random.usize(2..=motors.len().min(3)));
        let own = self.random.bool().then(|| motors.remove(0));
        let mut lines = Vec::from_iter(motors.into_iter().map(|motor| self.process(motor)));
        lines.extend(own.map(|motor| format!("{motor}, {}", self.action())));
        let mut body = lines.join("\n  ");
        let ending = self.pick(&["", "", "wait 57 stoprules", "waituntil [switch 8] stoprules"]);
        if ending.contains("switch 8") {
            // A process that the same press wakes would race with the stop.
            body = body.replace("switch 8", "switch 7");
        }
        format!("to main\n  {body}\n  {ending}\nend\n{LIBRARY}")
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }

    fn process(&mut self, motor: char) -> String {
        let start = self.pick(&[
            "launch",
            "forever",
            "when [switch 7]",
            "when [switch 8]",
            "every 9",
            "every 40",
        ]);
        let before = self.pick(&["", "", "", "wait 3 "]);
        let action = self.action();
        // It selects its motor itself, or inherits it.
        if self.random.bool() {
            format!("{before}{start} [{motor}, {action}]")
        } else {
            format!("{before}{motor}, {start} [{action}]")
        }
    }

    /// Some statements that certainly take time.
    fn action(&mut self) -> String {
        let sounds = self.sounders > 0 && self.random.bool();
        self.sounders -= usize::from(sounds);
        format!("{} {}", self.statements(2, sounds), self.pick(&["wait 2", "onfor 3"]))
    }

    fn statements(&mut self, depth: usize, sounds: bool) -> String {
        let count = self.random.usize(1..=3);
        Vec::from_iter((0..count).map(|_| self.statement(depth, sounds))).join(" ")
    }

    fn statement(&mut self, depth: usize, sounds: bool) -> String {
        let inner = |this: &mut Self| this.statements(depth - 1, sounds);
        match self.random.usize(..if depth == 0 { 6 } else { 9 }) {
            0 => self.pick(&["on", "off", "rd", "thatway", "setpower 3", "resett", "; a remark\n"]),
            1 => self.pick(&["on wait 4", "wait 7 off", "onfor 5", "onfor 170", "toggle wait 1"]),
            2 => self.pick(&[
                "waituntil [switch 7]",
                "waituntil [not switch 8]",
                "onfor 3 * (switch 7)",
            ]),
            3 => self.pick(&["pulse 2 3", "sway 2", "onfor (settled 1) + (settled 2)"]),
            4 | 5 if sounds => {
                self.pick(&["beep", "note 60 3", "irsend 5", "note 67 2 * (switch 8)"])
            }
            4 | 5 => self.pick(&["on wait 1", "off wait 3"]),
            6 => format!("repeat {} [{}]", self.random.usize(1..4), inner(self)),
            7 => format!("if switch 7 [{}]", inner(self)),
            _ => format!("ifelse switch 8 [{}] [{}]", inner(self), inner(self)),
        }
    }
}
