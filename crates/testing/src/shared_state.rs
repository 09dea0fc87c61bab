//! Small dense programs whose tasks share globals and motors with the foreground.
//!
//! A program shows a value as the pitch of a note. A negative length takes no time, so the length
//! is free to say which note it is.

use logoc_dialects::Dialect;

use crate::Choices;

/// Stands for the length of a note, until the notes are numbered.
const MARK: &str = "#";

/// No foreground code is written with `own`. `bump` and `slow` change what their
/// callers may read, and the other reporters only read it.
const PRELUDE: &str = "global [x y flag own]
to bump setx x + 1 output x > 2 end
to slow wait 1 output y end
to plus :n output x + :n end
to late? output timer > 300 end
";

/// What a program is to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Its events. Its notes are alike, so that `-Os` can share them.
    Behaviour,
    /// The value and the selection at each note. Every note has a length of its own, and the motors
    /// are only turned round, just before a note of pitch 0, so that their events show which are
    /// selected.
    Facts,
}

/// A program without errors, unless it is too large for its board. It ends with nothing left
/// running, so that a remote control can start it again in the state that it has left.
pub fn shared_state_program(choices: &mut Choices, dialect: &Dialect, purpose: Purpose) -> String {
    let mut generator = Generator {
        choices,
        dialect,
        shows_selection: purpose == Purpose::Facts,
        procedures: 0,
        has_input: false,
        earlier: Vec::new(),
    };
    let mut text = generator.program();
    for number in 1..=text.matches(MARK).count() {
        let length = if purpose == Purpose::Facts { number } else { 1 };
        text = text.replacen(MARK, &format!("-{length}"), 1);
    }
    text
}

struct Generator<'a> {
    choices: &'a mut Choices,
    dialect: &'a Dialect,
    shows_selection: bool,
    /// How many procedures have been written.
    procedures: usize,
    /// Whether the code that is being written can read `:n`.
    has_input: bool,
    /// Statements that can be repeated anywhere.
    earlier: Vec<String>,
}

impl Generator<'_> {
    fn pick(&mut self, options: &[&str]) -> String {
        self.choices.pick(options).unwrap_or_default().to_owned()
    }

    fn program(&mut self) -> String {
        let mut text = PRELUDE.to_owned();
        self.has_input = true;
        for number in 0..self.choices.below(4) {
            let (head, exit, tail) = (self.statements(1), self.condition(), self.statements(1));
            let exit =
                if self.choices.one_in(3) { format!("if {exit} [stop]") } else { String::new() };
            text += &format!("to job{number} :n\n  {head} {exit} {tail}\nend\n");
            self.procedures += 1;
        }
        self.has_input = false;
        let mut lines = vec![self.pick(&["setx 1 sety 2 setflag 0", "setflag 1", "", "a, setx 3"])];
        lines.push(self.statements(1));
        for _ in 0..self.choices.below(3) {
            lines.extend([self.task(), self.statements(2)]);
        }
        lines.push(self.statements(2));
        if self.shows_selection {
            lines.insert(0, "ab, on".into());
        }
        lines.push(if self.dialect.has_processes() { "stoprules" } else { "whenoff" }.into());
        text + &format!("to main\n  {}\nend\n", lines.join("\n  "))
    }

    /// A task that acts every few tenths of a second.
    fn task(&mut self) -> String {
        let mut action =
            if self.choices.one_in(2) { self.statement(0) } else { self.statements(1) };
        if self.choices.one_in(4) {
            action = action.replace('x', "own");
        }
        let remainder = if self.dialect.has_processes() { '\\' } else { '%' };
        match if self.dialect.has_processes() { self.choices.below(3) } else { 0 } {
            0 => format!("when [(timer {remainder} 70) > 30] [{action}]"),
            1 => format!("every 1 [{action}]"),
            _ => format!("launch [repeat 3 [{action} wait 1]]"),
        }
    }

    fn statements(&mut self, depth: usize) -> String {
        let statements = (0..2 + self.choices.below(4)).map(|_| self.statement(depth));
        statements.collect::<Vec<_>>().join(" ")
    }

    fn statement(&mut self, depth: usize) -> String {
        let statement = match self.choices.below(if depth == 0 { 12 } else { 20 }) {
            0 | 1 => format!("set{} {}", self.pick(&["x", "y"]), self.value()),
            2 => format!("setflag {}", self.pick(&["0", "1", "switcha", "(flag = 0)"])),
            3 => format!("note {} {MARK}", self.value()),
            4 => format!("wait 1 note {} {MARK} wait 1", self.value()),
            5 => self.pick(&["wait 1", "wait 2"]),
            6 => self.pick(&["a,", "b,", "ab,"]),
            // An `if` is one turn, so no other process comes between these two.
            7 | 8 if self.shows_selection => format!("if 1 [rd note 0 {MARK}]"),
            7 => self.pick(&["on", "off", "thisway", "thatway", "rd", "setpower 3", "onfor 1"]),
            8 => self.pick(&["on wait 1 off", "a, thisway b, thatway ab,", "a, on b, on ab,"]),
            9 if self.procedures > 0 => {
                format!("job{} {}", self.choices.below(self.procedures), self.value())
            }
            9..=11 => {
                let earlier = self.choices.pick(&self.earlier).unwrap_or_default();
                return if self.choices.one_in(2) {
                    earlier
                } else {
                    earlier.replacen(" x", " y", 1)
                };
            }
            12 => format!("if {} [{}]", self.condition(), self.statements(depth - 1)),
            13 => {
                let (condition, head) = (self.condition(), self.statement(0));
                let [yes, no] = ["1", "5"].map(|pitch| format!("[{head} note {pitch} {MARK}]"));
                format!("ifelse {condition} {yes} {no}")
            }
            14 => {
                let (condition, yes, no) =
                    (self.condition(), self.statements(0), self.statement(0));
                format!("if {condition} [{yes}] if {condition} = 0 [{no}]")
            }
            15 => format!("if {} [setx x + 1]", self.condition()),
            16 => {
                let global = self.pick(&["x", "flag"]);
                format!("set{global} 0 if {} [set{global} 1]", self.condition())
            }
            17 => {
                let (condition, value) = (self.condition(), self.value());
                format!("ifelse {condition} [sety {value} + 1] [sety {value}]")
            }
            18 => {
                let (outer, inner) = (self.condition(), self.condition());
                format!("if {outer} [if {inner} [{}]]", self.statement(0))
            }
            _ => format!("repeat {} [{}]", self.pick(&["2", "flag"]), self.statements(depth - 1)),
        };
        if !statement.contains(':') && statement.len() < 80 {
            self.earlier.push(statement.clone());
        }
        statement
    }

    fn value(&mut self) -> String {
        let input = if self.has_input { ":n" } else { "4" };
        if self.choices.one_in(5) {
            return self.pick(&["bump", "(x + bump)", "(y - slow)", "(plus 1)", "(plus y)"]);
        }
        self.pick(&["1", "x", "y", "flag", input, "(x + 1)", "(2 - y)", "(y * 3)", "sensora", "7"])
    }

    fn condition(&mut self) -> String {
        if self.choices.one_in(5) {
            return self.pick(&["bump", "(slow > 1)", "late?", "((plus 1) = 2)"]);
        }
        self.pick(&["flag", "(flag = 1)", "(x > 0)", "(x = 1)", "(y < 2)", "switcha", "x"])
    }
}
