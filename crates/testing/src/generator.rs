//! Writes random programs that are valid in a dialect, and scripts of inputs for them.
//!
//! Programs repeat themselves with small changes, as real ones do, so that `-Os` has work to do.

use logoc_dialects::{Dialect, Form, InputKind, Operation, Operator, Pass, Recursion, Word};
use logoc_sim::{Input, Setting};

use crate::Choices;

const GLOBALS: [&str; 3] = ["count", "level", "mode"];
const ARRAYS: [&str; 2] = ["marks", "steps"];
const NUMBERS: [i16; 16] = [0, 1, 2, 3, 1, 4, 5, 8, 60, 100, 255, 256, 1000, -1, -7, 32767];

/// What a program may use, where its dialect has it.
#[derive(Clone, Copy, Debug)]
pub struct Features {
    /// `launch`, `forever`, `every`, and `when` as a process.
    pub processes: bool,
    /// The rule that interrupts.
    pub rule: bool,
    /// Only what every built-in board can do in some way.
    pub is_portable: bool,
}

#[derive(Clone)]
struct Procedure {
    name: String,
    inputs: usize,
    reports: bool,
}

/// Where the code being written stands.
#[derive(Clone, Default)]
struct Place {
    variables: Vec<String>,
    /// What leaves the procedure: nothing, `stop`, or `output`.
    exit: Option<Operation>,
    /// Earlier statements, to be repeated.
    written: Vec<String>,
}

struct Generator<'a> {
    choices: &'a mut Choices,
    dialect: &'a Dialect,
    features: Features,
    procedures: Vec<Procedure>,
    /// Earlier statements that can stand anywhere.
    written: Vec<String>,
}

/// A program without errors, unless it is too large for its board.
pub fn program(choices: &mut Choices, dialect: &Dialect, features: Features) -> String {
    let mut text = format!("global [{}]\n", GLOBALS.join(" "));
    if dialect.has_arrays() {
        text += &format!("array [{} 4 {} 4]\n", ARRAYS[0], ARRAYS[1]);
    }
    let mut generator =
        Generator { choices, dialect, features, procedures: Vec::new(), written: Vec::new() };
    for index in 0..generator.choices.below(5) {
        text += &generator.procedure(format!("job-{index}"));
    }
    let mut place = Place { exit: Some(Operation::Stop), ..Place::default() };
    let body: Vec<_> = (0..3).map(|_| generator.statements(&mut place, 3)).collect();
    let shown: Vec<_> = GLOBALS.iter().map(|global| generator.show(global)).collect();
    text + &format!("to main\n  {}\n  {}\nend\n", body.join("\n  "), shown.join(" "))
}

/// Changes to the first two ports, and arriving bytes, during the first few seconds.
pub fn script(choices: &mut Choices, dialect: &Dialect) -> Vec<Setting> {
    let is_used =
        |input: &Input| !matches!(input, Input::Sensor(port) | Input::Switch(port) if port.0 > 1);
    let inputs: Vec<_> = Input::all(dialect).filter(is_used).collect();
    let setting = |_| {
        let input = choices.pick(&inputs)?;
        let limit = if input == Input::Infrared { 9 } else { *input.range().end() as usize + 1 };
        Some(Setting {
            ms: 25 * choices.below(200) as u64,
            input,
            value: choices.below(limit.min(256)) as i16,
        })
    };
    (0..12).filter_map(setting).collect()
}

impl Generator<'_> {
    fn procedure(&mut self, name: String) -> String {
        let (inputs, reports) = (self.choices.below(3), self.choices.one_in(3));
        let exit = Some(if reports { Operation::Output } else { Operation::Stop });
        let variables: Vec<_> = ["first", "second"].map(String::from)[..inputs].to_vec();
        let header: String = variables.iter().map(|name| format!(" :{name}")).collect();
        let mut place = Place { variables, exit, written: Vec::new() };
        let mut lines = Vec::new();
        let recurses = inputs > 0 && self.choices.one_in(4);
        if recurses {
            let base = self.exit(&mut place);
            lines.push(format!(
                "if {} [{base}]",
                self.infix(Operator::Or, "(:first < 1)", "(:first > 4)")
            ));
        }
        if self.dialect.uses(Pass::Locals) && self.choices.one_in(2) {
            lines.push(format!("let [local {}]", self.value(&place, 1)));
            place.variables.push("local".into());
        }
        // The input that counts down is left alone, so that the recursion ends.
        let counter = recurses.then(|| place.variables.remove(0));
        if !reports || self.choices.one_in(2) {
            lines.push(self.statements(&mut place, 2));
        }
        if let Some(counter) = counter {
            let rest = if inputs > 1 { self.value(&place, 1) } else { String::new() };
            let call = format!("{name} (:{counter} - 1) {rest}");
            let is_inner =
                self.dialect.language.recursion == Recursion::Any && self.choices.one_in(2);
            lines.push(match (is_inner, reports) {
                (false, _) => call,
                (true, false) => format!("{call} {}", self.statement(&mut place, 0)),
                (true, true) => format!("output ({call}) + {}", self.value(&place, 1)),
            });
        } else if reports {
            lines.push(self.exit(&mut place));
        }
        self.procedures.push(Procedure { name: name.clone(), inputs, reports });
        format!("to {name}{header}\n  {}\nend\n", lines.join("\n  "))
    }

    fn exit(&mut self, place: &mut Place) -> String {
        match place.exit {
            Some(Operation::Output) if self.choices.one_in(3) => {
                format!("output {}", self.choices.below(2))
            }
            Some(Operation::Output) => format!("output {}", self.value(place, 2)),
            Some(_) => "stop".into(),
            None => "beep".into(),
        }
    }

    fn statements(&mut self, place: &mut Place, depth: usize) -> String {
        let mut statements = Vec::new();
        for _ in 0..=self.choices.below(4) {
            let earlier = if self.choices.one_in(2) { &place.written } else { &self.written };
            let start = self.choices.below(earlier.len());
            let run = earlier[start..].iter().take(1 + self.choices.below(3));
            let run = run.cloned().collect::<Vec<_>>().join(" ");
            statements.push(match self.choices.below(6) {
                4 => run,
                5 => run
                    .replacen(" 1", " 2", 1)
                    .replacen(" 3", " 1", 1)
                    .replacen("(level", "(count", 1),
                _ => self.statement(place, depth),
            });
        }
        statements.join(" ")
    }

    fn block(&mut self, place: &mut Place, depth: usize) -> String {
        format!("[{}]", self.statements(place, depth.saturating_sub(1)))
    }

    fn statement(&mut self, place: &mut Place, depth: usize) -> String {
        let statement = match self.choices.below(if depth == 0 { 11 } else { 20 }) {
            0 | 1 => {
                let value = self.value(place, 2);
                self.show(&value)
            }
            2 | 3 => format!("set{} {}", GLOBALS[self.choices.below(3)], self.value(place, 2)),
            4 | 5 => (0..=self.choices.below(3)).map(|_| self.motor_command(place) + " ").collect(),
            6 => format!("wait {}", self.small(place)),
            7 | 8 => self.call(place, false, 1).unwrap_or_else(|| "beep".into()),
            9 => self.other_command(place),
            10 => match self
                .choices
                .pick(&place.variables)
                .filter(|_| self.dialect.uses(Pass::Locals))
            {
                Some(name) => format!("make \"{name} {}", self.value(place, 2)),
                None if self.dialect.has_arrays() => {
                    format!("aset {} {}", self.element(place), self.value(place, 1))
                }
                None => "beep".into(),
            },
            12 if self.choices.one_in(2) => {
                let (condition, yes) = (self.condition(place), self.statement(place, 0));
                match self.choices.below(4) {
                    0 => format!("if {condition} [setlevel (level) + {}]", self.choices.below(3)),
                    1 => format!("if {condition} [{yes}] if (not {condition}) [beep]"),
                    2 => "ab, thisway a, thatway ab, on wait 1 a, thisway b, thatway ab, onfor 1"
                        .into(),
                    _ => format!(
                        "ifelse {condition} [{yes}] [{}]",
                        yes.replacen(" 1", " 3", 1).replacen(" 2", " 1", 1)
                    ),
                }
            }
            11 | 12 => format!("if {} {}", self.condition(place), self.block(place, depth)),
            13 => format!(
                "if {} [{} {}]",
                self.condition(place),
                self.statement(place, 0),
                self.exit(place)
            ),
            14 | 15 => {
                let (head, tail) = (self.statement(place, 0), self.statement(place, 0));
                let (head, tail) =
                    if self.choices.one_in(2) { (head, tail) } else { Default::default() };
                let condition = self.condition(place);
                let [yes, no] = [(); 2].map(|()| self.statements(place, depth - 1));
                format!("ifelse {condition} [{head} {yes} {tail}] [{head} {no} {tail}]")
            }
            16 => format!("repeat {} {}", self.small(place), self.block(place, depth)),
            17 if self.choices.one_in(6) => {
                let long: String =
                    (0..70).map(|step| format!("setcount count + {step} ")).collect();
                format!("repeat 2 [{long}{} {long}]", self.statements(place, 1))
            }
            17 => {
                let leave = format!("if {} [{}]", self.condition(place), self.exit(place));
                format!(
                    "if {} [loop [{leave} {}]]",
                    self.condition(place),
                    self.statements(place, 0)
                )
            }
            18 if self.choices.one_in(2) => format!("waituntil [{}]", self.condition(place)),
            _ => self.task(),
        };
        let needs_frame = [":", "\"", "stop", "output"].iter().any(|mark| statement.contains(mark));
        if statement.len() < 200 {
            if needs_frame { &mut place.written } else { &mut self.written }
                .push(statement.clone());
        }
        statement
    }

    fn task(&mut self) -> String {
        use Operation::{Every, Forever, Launch, StopRules, When, WhenOff, WhenProcess};
        let mut options = Vec::new();
        options.extend([When, When, When, WhenOff].iter().filter(|_| self.features.rule));
        options.extend(
            [WhenProcess, Forever, Every, Launch, StopRules]
                .iter()
                .filter(|_| self.features.processes),
        );
        let words: Vec<_> = options.iter().filter_map(|&&it| self.dialect.word_for(it)).collect();
        match self.choices.pick(&words) {
            Some(word) => self.word(word, &mut Place::default(), 0),
            None => "beep".into(),
        }
    }

    fn motor_command(&mut self, place: &mut Place) -> String {
        let is_portable = self.features.is_portable;
        let wants_selector = self.choices.one_in(3);
        self.any_word(place, |operation| match operation {
            Operation::Select(motors) => {
                wants_selector && (!is_portable || motors.iter().all(|it| it.0 < 2))
            }
            Operation::Brake => !wants_selector && !is_portable,
            _ => !wants_selector && operation.drives_motors(),
        })
    }

    fn other_command(&mut self, place: &mut Place) -> String {
        use Operation::{
            Beep, BusSend, FastSend, Note, Print, Record, ResetDataPointer, ResetTimer, Type,
        };
        if self.choices.one_in(3) {
            let step = 60 + self.choices.below(13) as i16;
            return format!(
                "note {} {}",
                self.dialect.sound.pitch_of_step(step),
                self.small(place)
            );
        }
        let is_portable = self.features.is_portable;
        self.any_word(place, |operation| {
            let others =
                [Note, Record, ResetDataPointer, ResetTimer, BusSend, FastSend, Print, Type];
            operation == Beep || !is_portable && others.contains(&operation)
        })
    }

    fn any_word(&mut self, place: &mut Place, test: impl Fn(Operation) -> bool) -> String {
        let words = self.dialect.words().map(|(_, word)| word);
        let words: Vec<_> = words.filter(|word| word.operation().is_some_and(&test)).collect();
        let word = self.choices.pick(&words).expect("every board has such a word");
        self.word(word, place, 0)
    }

    /// A prefix word with inputs that keep it quick.
    fn word(&mut self, word: &Word, place: &mut Place, depth: usize) -> String {
        let inputs = word.inputs.iter().map(|input| match input.kind {
            InputKind::Block => format!(" {}", self.block(place, depth)),
            InputKind::Condition => format!(" [{}]", self.condition(place)),
            _ => format!(" {}", self.small(place)),
        });
        word.name.clone() + &inputs.collect::<String>()
    }

    fn call(&mut self, place: &Place, reports: bool, depth: usize) -> Option<String> {
        let fitting: Vec<_> =
            self.procedures.iter().filter(|it| it.reports == reports).cloned().collect();
        let Procedure { name, inputs, .. } = self.choices.pick(&fitting)?;
        Some((0..inputs).fold(name, |call, _| format!("{call} {}", self.value(place, depth))))
    }

    /// Sends both bytes of a value, one folded into the other.
    fn show(&mut self, value: &str) -> String {
        let send = self.dialect.word_for(Operation::SendInfrared).expect("every board sends");
        let value =
            if self.choices.one_in(3) { format!("({value} / 200)") } else { value.to_owned() };
        format!("{} {value}", send.name)
    }

    fn element(&mut self, place: &Place) -> String {
        format!("{} {}", ARRAYS[self.choices.below(2)], self.small(place))
    }

    /// A value from 0 to 3.
    fn small(&mut self, place: &Place) -> String {
        if !self.choices.one_in(4) {
            return self.choices.below(4).to_string();
        }
        let value = self.value(place, 1);
        self.infix(Operator::And, &value, "3")
    }

    fn infix(&self, operator: Operator, left: &str, right: &str) -> String {
        match self.dialect.word_for(Operation::Binary(operator)) {
            Some(word) if word.form == Form::Infix => format!("({left} {} {right})", word.name),
            Some(word) => format!("({} {left} {right})", word.name),
            None => format!("({left} - {right})"),
        }
    }

    fn condition(&mut self, place: &Place) -> String {
        use Operator::{And, Equal, Greater, Less, Or};
        match self.choices.below(8) {
            0 | 1 => format!("switch{}", ["a", "b"][self.choices.below(2)]),
            2 => format!("(not {})", self.condition_of_values(place, &[Equal, Greater, Less])),
            3 => {
                let [left, right] =
                    [(); 2].map(|()| self.condition_of_values(place, &[Equal, Greater]));
                let operator = [And, Or][self.choices.below(2)];
                self.infix(operator, &format!("(not {left})"), &format!("(not {right})"))
            }
            4 => self.value(place, 1),
            _ => self.condition_of_values(place, &[Equal, Greater, Less]),
        }
    }

    fn condition_of_values(&mut self, place: &Place, operators: &[Operator]) -> String {
        let (left, right) = (self.value(place, 1), self.value(place, 0));
        let operator = operators[self.choices.below(operators.len())];
        self.infix(operator, &left, &right)
    }

    /// A value that can stand anywhere: it is one token, or in parentheses.
    fn value(&mut self, place: &Place, depth: usize) -> String {
        use Operator::{
            Add, And, Divide, Equal, Greater, Less, Multiply, Or, Remainder, Subtract, Xor,
        };
        let number = NUMBERS[self.choices.below(NUMBERS.len())].to_string();
        let inner = depth.saturating_sub(1);
        let value = match self.choices.below(if depth == 0 { 7 } else { 16 }) {
            0..=2 => None,
            3 | 4 => Some(format!("({})", GLOBALS[self.choices.below(3)])),
            5 => self.choices.pick(&place.variables).map(|name| format!(":{name}")),
            6 => self.choices.pick(&["sensora", "sensorb", "switcha", "ir"]).map(String::from),
            7 | 8 => self.call(place, true, inner).map(|call| format!("({call})")),
            9 if self.dialect.has_arrays() => Some(format!("(aget {})", self.element(place))),
            9 => self
                .dialect
                .language
                .prefix_minus
                .then(|| format!("(- {})", self.value(place, inner))),
            10 => Some(format!("(not {})", self.value(place, inner))),
            11 => Some(self.reporter(place, inner)),
            12 => {
                let (left, divisor) =
                    (self.value(place, inner), [1, 2, 7, -3][self.choices.below(4)]);
                let operator = [Divide, Remainder][self.choices.below(2)];
                Some(self.infix(operator, &left, &divisor.to_string()))
            }
            _ => {
                let operators =
                    [Add, Subtract, Multiply, And, Or, Xor, Equal, Greater, Less, Add, Subtract];
                let operator = operators[self.choices.below(operators.len())];
                let (left, right) = (self.value(place, inner), self.value(place, inner));
                Some(self.infix(operator, &left, &right))
            }
        };
        value.unwrap_or(number)
    }

    fn reporter(&mut self, place: &Place, depth: usize) -> String {
        use Operation::{HighByte, LowByte, NewInfrared, Random, RandomBelow, Timer};
        let mut options = vec![Random, RandomBelow, LowByte, HighByte];
        options.extend([Timer, NewInfrared].iter().filter(|_| !self.features.is_portable));
        let words: Vec<_> =
            options.iter().filter_map(|&it| Some((it, self.dialect.word_for(it)?))).collect();
        match self.choices.pick(&words).expect("every board has `random`") {
            (RandomBelow, word) => format!("({} {})", word.name, 1 + self.choices.below(9)),
            (_, word) if word.inputs.is_empty() => word.name.clone(),
            (_, word) => format!("({} {})", word.name, self.value(place, depth)),
        }
    }
}
