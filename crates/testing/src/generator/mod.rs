//! Writes random programs that are valid in a dialect.
//!
//! Programs repeat themselves with small changes, as real ones do, so that `-Os` has work to do.

mod statements;
mod values;

use logoc_dialects::{Dialect, Operation, Operator, Pass, Recursion};

use crate::Choices;

const GLOBALS: [&str; 3] = ["count", "level", "mode"];
const ARRAYS: [&str; 2] = ["marks", "steps"];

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

/// What the code that is being written can use.
#[derive(Clone, Default)]
struct Scope {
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
    let mut scope = Scope { exit: Some(Operation::Stop), ..Scope::default() };
    let body: Vec<_> = (0..3).map(|_| generator.statements(&mut scope, 3)).collect();
    let shown: Vec<_> = GLOBALS.iter().map(|global| generator.show(global)).collect();
    text + &format!("to main\n  {}\n  {}\nend\n", body.join("\n  "), shown.join(" "))
}

impl Generator<'_> {
    fn procedure(&mut self, name: String) -> String {
        let (inputs, reports) = (self.choices.below(3), self.choices.one_in(3));
        let exit = Some(if reports { Operation::Output } else { Operation::Stop });
        let variables: Vec<_> = ["first", "second"].map(String::from)[..inputs].to_vec();
        let header: String = variables.iter().map(|name| format!(" :{name}")).collect();
        let mut scope = Scope { variables, exit, written: Vec::new() };
        let mut lines = Vec::new();
        let recurses = inputs > 0 && self.choices.one_in(4);
        if recurses {
            let base = self.exit(&mut scope);
            lines.push(format!(
                "if {} [{base}]",
                self.infix(Operator::Or, "(:first < 1)", "(:first > 4)")
            ));
        }
        if self.dialect.uses(Pass::Locals) && self.choices.one_in(2) {
            lines.push(format!("let [local {}]", self.value(&scope, 1)));
            scope.variables.push("local".into());
        }
        // The input that counts down is left alone, so that the recursion ends.
        let counter = recurses.then(|| scope.variables.remove(0));
        if !reports || self.choices.one_in(2) {
            lines.push(self.statements(&mut scope, 2));
        }
        if let Some(counter) = counter {
            let rest = if inputs > 1 { self.value(&scope, 1) } else { String::new() };
            let call = format!("{name} (:{counter} - 1) {rest}");
            let is_inner =
                self.dialect.language.recursion == Recursion::Any && self.choices.one_in(2);
            lines.push(match (is_inner, reports) {
                (false, _) => call,
                (true, false) => format!("{call} {}", self.statement(&mut scope, 0)),
                (true, true) => format!("output ({call}) + {}", self.value(&scope, 1)),
            });
        } else if reports {
            lines.push(self.exit(&mut scope));
        }
        self.procedures.push(Procedure { name: name.clone(), inputs, reports });
        format!("to {name}{header}\n  {}\nend\n", lines.join("\n  "))
    }

    /// A statement that leaves the procedure, or a harmless one outside any.
    fn exit(&mut self, scope: &mut Scope) -> String {
        match scope.exit {
            Some(Operation::Output) if self.choices.one_in(3) => {
                format!("output {}", self.choices.below(2))
            }
            Some(Operation::Output) => format!("output {}", self.value(scope, 2)),
            Some(_) => "stop".into(),
            None => "beep".into(),
        }
    }
}
