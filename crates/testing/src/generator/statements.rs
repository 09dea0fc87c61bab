//! Random statements.

use logoc_dialects::{InputKind, Operation, Pass, Word};

use super::{GLOBALS, Generator, Scope};

/// A longer statement is never repeated, or programs would outgrow their boards.
const LONGEST_REPEATED: usize = 200;

impl Generator<'_> {
    /// A few statements, some of which repeat earlier ones. Blocks nest at most `depth` deep.
    pub(super) fn statements(&mut self, scope: &mut Scope, depth: usize) -> String {
        let mut statements = Vec::new();
        for _ in 0..=self.choices.below(4) {
            let earlier = if self.choices.one_in(2) { &scope.written } else { &self.written };
            let start = self.choices.below(earlier.len());
            let run = earlier[start..].iter().take(1 + self.choices.below(3));
            let run = run.cloned().collect::<Vec<_>>().join(" ");
            statements.push(match self.choices.below(6) {
                4 => run,
                5 => run
                    .replacen(" 1", " 2", 1)
                    .replacen(" 3", " 1", 1)
                    .replacen("(level", "(count", 1),
                _ => self.statement(scope, depth),
            });
        }
        statements.join(" ")
    }

    fn block(&mut self, scope: &mut Scope, depth: usize) -> String {
        format!("[{}]", self.statements(scope, depth.saturating_sub(1)))
    }

    pub(super) fn statement(&mut self, scope: &mut Scope, depth: usize) -> String {
        let statement = match self.choices.below(if depth == 0 { 11 } else { 20 }) {
            0 | 1 => {
                let value = self.value(scope, 2);
                self.show(&value)
            }
            2 | 3 => format!("set{} {}", GLOBALS[self.choices.below(3)], self.value(scope, 2)),
            4 | 5 => (0..=self.choices.below(3)).map(|_| self.motor_command(scope) + " ").collect(),
            6 => format!("wait {}", self.small(scope)),
            7 | 8 => self.call(scope, false, 1).unwrap_or_else(|| "beep".into()),
            9 => self.other_command(scope),
            10 => self.store(scope),
            12 if self.choices.one_in(2) => self.idiom(scope),
            11 | 12 => format!("if {} {}", self.condition(scope), self.block(scope, depth)),
            13 => {
                let (condition, first) = (self.condition(scope), self.statement(scope, 0));
                format!("if {condition} [{first} {}]", self.exit(scope))
            }
            14 | 15 => self.ifelse(scope, depth),
            16 => format!("repeat {} {}", self.small(scope), self.block(scope, depth)),
            17 if self.choices.one_in(6) => self.overlong_block(scope),
            17 => self.loop_with_exit(scope),
            18 if self.choices.one_in(2) => format!("waituntil [{}]", self.condition(scope)),
            _ => self.task(),
        };
        if statement.len() < LONGEST_REPEATED {
            let marks_of_a_frame = [":", "\"", "stop", "output"];
            let needs_frame = marks_of_a_frame.iter().any(|mark| statement.contains(mark));
            let written = if needs_frame { &mut scope.written } else { &mut self.written };
            written.push(statement.clone());
        }
        statement
    }

    /// A store into a local variable or an array.
    fn store(&mut self, scope: &Scope) -> String {
        match self.choices.pick(&scope.variables) {
            Some(name) if self.dialect.uses(Pass::Locals) => {
                format!("make \"{name} {}", self.value(scope, 2))
            }
            _ if self.dialect.has_arrays() => {
                format!("aset {} {}", self.element(scope), self.value(scope, 1))
            }
            _ => "beep".into(),
        }
    }

    /// Something that `-Os` looks for, and that chance alone would seldom write.
    fn idiom(&mut self, scope: &mut Scope) -> String {
        let (condition, yes) = (self.condition(scope), self.statement(scope, 0));
        match self.choices.below(4) {
            0 => format!("if {condition} [setlevel (level) + {}]", self.choices.below(3)),
            1 => format!("if {condition} [{yes}] if (not {condition}) [beep]"),
            2 => "ab, thisway a, thatway ab, on wait 1 a, thisway b, thatway ab, onfor 1".into(),
            _ => {
                let no = yes.replacen(" 1", " 3", 1).replacen(" 2", " 1", 1);
                format!("ifelse {condition} [{yes}] [{no}]")
            }
        }
    }

    /// Half of the time its branches begin and end alike.
    fn ifelse(&mut self, scope: &mut Scope, depth: usize) -> String {
        let (head, tail) = (self.statement(scope, 0), self.statement(scope, 0));
        let (head, tail) = if self.choices.one_in(2) { (head, tail) } else { Default::default() };
        let condition = self.condition(scope);
        let [yes, no] = [(); 2].map(|()| self.statements(scope, depth - 1));
        format!("ifelse {condition} [{head} {yes} {tail}] [{head} {no} {tail}]")
    }

    /// A block that is too long for its length byte.
    fn overlong_block(&mut self, scope: &mut Scope) -> String {
        let filler: String = (0..70).map(|step| format!("setcount count + {step} ")).collect();
        format!("repeat 2 [{filler}{} {filler}]", self.statements(scope, 1))
    }

    fn loop_with_exit(&mut self, scope: &mut Scope) -> String {
        let leave = format!("if {} [{}]", self.condition(scope), self.exit(scope));
        format!("if {} [loop [{leave} {}]]", self.condition(scope), self.statements(scope, 0))
    }

    /// Starts or ends a rule or a process.
    fn task(&mut self) -> String {
        use Operation::{Every, Forever, Launch, StopRules, When, WhenOff, WhenProcess};
        let mut options = Vec::new();
        if self.features.rule {
            options.extend([When, When, When, WhenOff]);
        }
        if self.features.processes {
            options.extend([WhenProcess, Forever, Every, Launch, StopRules]);
        }
        let words: Vec<_> =
            options.into_iter().filter_map(|operation| self.dialect.word_for(operation)).collect();
        match self.choices.pick(&words) {
            Some(word) => self.word(word, &mut Scope::default(), 0),
            None => "beep".into(),
        }
    }

    fn motor_command(&mut self, scope: &mut Scope) -> String {
        let is_portable = self.features.is_portable;
        let wants_selector = self.choices.one_in(3);
        self.any_word(scope, |operation| match operation {
            Operation::Select(motors) => {
                wants_selector && (!is_portable || motors.iter().all(|motor| motor.0 < 2))
            }
            Operation::Brake => !wants_selector && !is_portable,
            _ => !wants_selector && operation.drives_motors(),
        })
    }

    fn other_command(&mut self, scope: &mut Scope) -> String {
        use Operation::{
            Beep, BusSend, FastSend, Note, Print, Record, ResetDataPointer, ResetTimer, Type,
        };
        if self.choices.one_in(3) {
            let step = 60 + self.choices.below(13) as i16;
            return format!(
                "note {} {}",
                self.dialect.sound.pitch_of_step(step),
                self.small(scope)
            );
        }
        let is_portable = self.features.is_portable;
        self.any_word(scope, |operation| {
            let others =
                [Note, Record, ResetDataPointer, ResetTimer, BusSend, FastSend, Print, Type];
            operation == Beep || !is_portable && others.contains(&operation)
        })
    }

    fn any_word(&mut self, scope: &mut Scope, test: impl Fn(Operation) -> bool) -> String {
        let words = self.dialect.words().map(|(_, word)| word);
        let words: Vec<_> = words.filter(|word| word.operation().is_some_and(&test)).collect();
        let word = self.choices.pick(&words).expect("every board has such a word");
        self.word(word, scope, 0)
    }

    /// A prefix word with inputs that keep it quick.
    fn word(&mut self, word: &Word, scope: &mut Scope, depth: usize) -> String {
        let inputs = word.inputs.iter().map(|input| match input.kind {
            InputKind::Block => format!(" {}", self.block(scope, depth)),
            InputKind::Condition => format!(" [{}]", self.condition(scope)),
            _ => format!(" {}", self.small(scope)),
        });
        word.name.clone() + &inputs.collect::<String>()
    }

    /// Sends the low byte of a value, or now and then its higher bits.
    pub(super) fn show(&mut self, value: &str) -> String {
        let send = self.dialect.word_for(Operation::SendInfrared).expect("every board sends");
        let value =
            if self.choices.one_in(3) { format!("({value} / 200)") } else { value.to_owned() };
        format!("{} {value}", send.name)
    }
}
