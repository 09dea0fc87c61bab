//! Runs a syntax tree directly, as the language is described. The simulator must agree with it.
//!
//! It shares the board with the simulator, and nothing with the compiler: variables, calls, control
//! and time are all its own. It has the Crickets' rule, but no processes and no stack limit.

use std::collections::{HashMap, HashSet};

use logoc_dialects::{Dialect, InputKind, Operation, Pass, Template, Word};
use logoc_sim::{Board, Ending, Event, EventKind, Fault, FaultKind, Milliseconds, Setting};
use logoc_syntax::ast::{Call, Expression, ExpressionKind as Kind, Meaning, ProcedureId, Program};

/// The behaviour of the program's first procedure, up to `limit`.
pub fn evaluate(
    program: &Program,
    dialect: &Dialect,
    script: &[Setting],
    limit: Milliseconds,
) -> Vec<Event> {
    let mut evaluator = Evaluator {
        program,
        dialect,
        script,
        limit,
        board: Board::new(dialect, 0),
        globals: vec![0; program.globals.len()],
        elements: vec![0; program.arrays.iter().map(|array| array.length).sum()],
        variables: HashMap::new(),
        rule: None,
        is_in_rule: false,
    };
    let ending = evaluator.run().map_or_else(
        |jump| match jump {
            Jump::End(ending) => ending,
            Jump::Return(_) => unreachable!("a call catches its return"),
        },
        |()| Ending::Finished,
    );
    let Board { now, events, .. } = evaluator.board;
    let events = events.into_iter().filter(|event| event.kind.is_behaviour());
    events.chain([Event::new(now, EventKind::End(ending))]).collect()
}

enum Jump {
    Return(Option<i16>),
    End(Ending),
}

impl From<FaultKind> for Jump {
    fn from(kind: FaultKind) -> Self {
        Self::End(Ending::Fault { fault: Fault { kind, address: 0, calls: Vec::new() } })
    }
}

#[derive(Clone, Copy)]
struct Rule<'a> {
    condition: &'a Expression,
    action: &'a Expression,
    was_true: Option<bool>,
}

struct Evaluator<'a> {
    program: &'a Program,
    dialect: &'a Dialect,
    script: &'a [Setting],
    limit: Milliseconds,
    board: Board<'a>,
    globals: Vec<i16>,
    elements: Vec<i16>,
    variables: HashMap<&'a str, i16>,
    rule: Option<Rule<'a>>,
    is_in_rule: bool,
}

impl<'a> Evaluator<'a> {
    fn run(&mut self) -> Result<(), Jump> {
        self.apply_script();
        self.call(self.program.first_procedure().expect("there is a `main`"), Vec::new())?;
        while self.rule.is_some() {
            self.wait(1)?;
        }
        Ok(())
    }

    fn apply_script(&mut self) {
        let now = self.board.now;
        self.script
            .iter()
            .filter(|it| it.ms == now)
            .for_each(|it| self.board.set(it.input, it.value));
    }

    fn wait(&mut self, length: Milliseconds) -> Result<(), Jump> {
        let deadline = self.board.now + length;
        while self.board.now < deadline {
            self.board.now += 1;
            if self.board.now == self.limit {
                return Err(Jump::End(Ending::TimeLimit));
            }
            self.apply_script();
            self.test_rule()?;
        }
        Ok(())
    }

    fn test_rule(&mut self) -> Result<(), Jump> {
        while let Some(rule) = self.rule.filter(|_| !self.is_in_rule) {
            let began = self.board.now;
            // While it is tested, `None` would tell that the condition has set a new rule.
            self.rule = Some(Rule { was_true: Some(false), ..rule });
            self.is_in_rule = true;
            let is_true = self.value(rule.condition)? != 0;
            let kept = self.rule.as_mut().filter(|rule| rule.was_true.is_some());
            let fires = kept.map(|kept| kept.was_true = Some(is_true)).is_some()
                && is_true
                && rule.was_true == Some(false);
            if fires {
                self.evaluate(rule.action)?;
            }
            self.is_in_rule = false;
            if !fires || self.board.now == began {
                break;
            }
        }
        Ok(())
    }

    /// Repeats `pass` until it says that it is done. A pass that takes no time takes a millisecond.
    fn passes(
        &mut self,
        mut pass: impl FnMut(&mut Self) -> Result<bool, Jump>,
    ) -> Result<(), Jump> {
        loop {
            let began = self.board.now;
            if pass(self)? {
                return Ok(());
            }
            self.wait((self.board.now == began).into())?;
        }
    }

    fn call(&mut self, id: ProcedureId, mut arguments: Vec<i16>) -> Result<Option<i16>, Jump> {
        let procedure = &self.program.procedures[id.0];
        let statements = &procedure.body.statements[..];
        let jump = statements
            .last()
            .and_then(Expression::call)
            .filter(|it| it.meaning == Meaning::Procedure(id));
        let callers = std::mem::take(&mut self.variables);
        let outcome = self.passes(|this| {
            this.variables =
                procedure.inputs.iter().map(|it| it.key.as_str()).zip(arguments.clone()).collect();
            this.sequence(&statements[..statements.len() - usize::from(jump.is_some())])?;
            arguments = this.values(jump.map_or(&[], |call| &call.inputs))?;
            Ok(jump.is_none())
        });
        self.variables = callers;
        match outcome {
            Err(Jump::Return(Some(value))) => Ok(Some(value)),
            Err(Jump::Return(None)) | Ok(()) if procedure.reports => {
                Err(FaultKind::NoOutput.into())
            }
            Err(Jump::Return(None)) | Ok(()) => Ok(None),
            Err(end) => Err(end),
        }
    }

    fn sequence(&mut self, expressions: &'a [Expression]) -> Result<Option<i16>, Jump> {
        expressions.iter().try_fold(None, |_, expression| self.evaluate(expression))
    }

    fn value(&mut self, expression: &'a Expression) -> Result<i16, Jump> {
        Ok(self.evaluate(expression)?.expect("the program has been checked"))
    }

    fn values(&mut self, expressions: &'a [Expression]) -> Result<Vec<i16>, Jump> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn evaluate(&mut self, expression: &'a Expression) -> Result<Option<i16>, Jump> {
        match &expression.kind {
            Kind::Number(number) => Ok(Some(*number)),
            Kind::Variable(name) => {
                Ok(Some(self.variables.get(name.as_str()).copied().unwrap_or(0)))
            }
            Kind::Negate(operand) => Ok(Some(self.value(operand)?.wrapping_neg())),
            Kind::Parentheses(inside) | Kind::Block(inside) => self.sequence(inside),
            Kind::Bindings(bindings) => {
                bindings.iter().try_fold(None, |_, it| self.assign(&it.name.key, &it.value))
            }
            Kind::Call(call) => match call.meaning {
                Meaning::Primitive(word) => self.primitive(&self.dialect[word], call),
                Meaning::Procedure(id) => {
                    self.values(&call.inputs).and_then(|it| self.call(id, it))
                }
                Meaning::Global(global) => Ok(Some(self.globals[global.0])),
                Meaning::SetGlobal(global) => {
                    self.value(&call.inputs[0]).map(|it| self.globals[global.0] = it).map(|()| None)
                }
                Meaning::Note(pitch) => Ok(Some(pitch)),
                Meaning::Array(array) => {
                    Ok(Some(self.program.arrays[..array.0].iter().map(|it| it.length as i16).sum()))
                }
            },
            Kind::Quoted(_) | Kind::Text(_) | Kind::Missing | Kind::Error => {
                unreachable!("it is not code")
            }
        }
    }

    fn assign(&mut self, name: &'a str, value: &'a Expression) -> Result<Option<i16>, Jump> {
        let value = self.value(value)?;
        self.variables.insert(name, value);
        Ok(None)
    }

    fn primitive(&mut self, word: &Word, call: &'a Call) -> Result<Option<i16>, Jump> {
        let inputs = &call.inputs[..];
        match (word.operation(), inputs.first().map(|first| &first.kind)) {
            (Some(Operation::SetInput), Some(Kind::Quoted(name))) => {
                return self.assign(name, &inputs[1]);
            }
            (Some(Operation::SetInput), _) => return self.evaluate(&inputs[0]),
            (Some(operation), Some(Kind::Quoted(text) | Kind::Text(text)))
                if word.inputs[0].kind == InputKind::Printable =>
            {
                self.board.show(operation.for_text().expect("it prints"), text);
            }
            (Some(Operation::Stop | Operation::Output), _) => {
                return Err(Jump::Return(self.sequence(inputs)?));
            }
            (Some(Operation::If | Operation::IfElse), _) => {
                let branch = if self.value(&inputs[0])? != 0 { 1 } else { 2 };
                self.sequence(inputs.get(branch..=branch).unwrap_or_default())?;
            }
            (Some(Operation::Repeat), _) => {
                (0..self.value(&inputs[0])?)
                    .try_for_each(|_| self.evaluate(&inputs[1]).map(drop))?;
            }
            (Some(Operation::Loop), _) => {
                self.passes(|this| this.evaluate(&inputs[0]).map(|_| false))?
            }
            (Some(Operation::WaitUntil), _) => {
                self.passes(|this| Ok(this.value(&inputs[0])? != 0))?
            }
            (Some(Operation::When), _) => {
                self.rule =
                    Some(Rule { condition: &inputs[0], action: &inputs[1], was_true: None });
                self.test_rule()?;
            }
            (Some(Operation::WhenOff), _) => self.rule = None,
            (Some(Operation::Not), _) => {
                let is_bitwise = self.dialect.uses(Pass::BitwiseNot)
                    && !self.is_truth(&inputs[0], &mut HashSet::new());
                return self
                    .value(&inputs[0])
                    .map(|it| Some(if is_bitwise { !it } else { (it == 0).into() }));
            }
            _ => {
                let values = self.values(inputs)?;
                return word
                    .code
                    .iter()
                    .try_fold(None, |_, template| self.expand(template, &values));
            }
        }
        Ok(None)
    }

    fn expand(&mut self, template: &Template, inputs: &[i16]) -> Result<Option<i16>, Jump> {
        let (operation, operands) = match template {
            Template::Number(number) => return Ok(Some(*number)),
            Template::Input(index) => return Ok(Some(inputs[*index])),
            Template::Operation(operation, operands) => (*operation, operands),
        };
        let values: Result<Option<Vec<_>>, _> =
            operands.iter().map(|it| self.expand(it, inputs)).collect();
        let values = values?.expect("operands are values");
        if let Operation::Element | Operation::SetElement = operation {
            let element = &mut self.elements[(values[0] + values[1]) as usize];
            *element = values.get(2).copied().unwrap_or(*element);
            return Ok(operation.reports().then_some(*element));
        }
        let outcome = self.board.perform(operation, &values)?;
        self.wait(outcome.takes)?;
        if operation == Operation::OnFor {
            self.board.perform(Operation::Off, &[])?;
        }
        Ok(outcome.value)
    }

    /// Whether `expression` is a truth value. The procedures in `assumed` are being asked about.
    fn is_truth(&self, expression: &Expression, assumed: &mut HashSet<ProcedureId>) -> bool {
        let Some(call) = expression.unparenthesised().call() else { return false };
        let operation = |call: &Call| match call.meaning {
            Meaning::Primitive(word) => self.dialect[word].operation(),
            _ => None,
        };
        if let Meaning::Procedure(id) = call.meaning {
            let mut outputs = Vec::new();
            self.program.procedures[id.0].body.walk(&mut |inner| {
                outputs.extend(inner.call().filter(|it| operation(it) == Some(Operation::Output)));
            });
            return !assumed.insert(id)
                || outputs.iter().all(|it| self.is_truth(&it.inputs[0], assumed));
        }
        match operation(call) {
            Some(Operation::Binary(operator)) if !operator.is_bitwise() => operator.is_comparison(),
            Some(Operation::Not | Operation::Binary(_)) => {
                call.inputs.iter().all(|it| self.is_truth(it, assumed))
            }
            other => other.is_some_and(Operation::reports_truth),
        }
    }
}
