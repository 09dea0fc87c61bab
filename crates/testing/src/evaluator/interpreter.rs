//! Walks the syntax tree for one process. Wherever its turn ends, it awaits the next.

use std::cell::{RefCell, RefMut};
use std::collections::HashMap;
use std::task::Poll;

use logoc_dialects::{Dialect, Operation, Pass, Template, Word};
use logoc_sim::{FaultKind, Milliseconds};
use logoc_syntax::ast::{Call, Expression, ExpressionKind, Meaning, ProcedureId, Program};

use super::Failure;
use super::arithmetic::wrap;
use super::board::{Outcome, tenths};
use super::scheduler::{Job, ProcessId, Rule, World};
use super::truth::is_truth_value;

/// What leaves some code before its end.
enum Jump {
    Stop,
    Output(i16),
    Fail(Failure),
}

impl From<Failure> for Jump {
    fn from(failure: Failure) -> Self {
        Self::Fail(failure)
    }
}

/// The value of a reporter, or none for a command.
type Evaluation = Result<Option<i16>, Jump>;

pub(super) struct Interpreter<'w, 'a> {
    world: &'w RefCell<World<'a>>,
    program: &'a Program,
    dialect: &'a Dialect,
    id: ProcessId,
    /// The inputs and local variables of the running procedure.
    variables: HashMap<&'a str, i16>,
    /// When the innermost running `if` or reporter began. Up to its first wait it is one turn.
    compound_began: Option<Milliseconds>,
}

/// Gives control back to the scheduler once.
async fn suspend() {
    let mut has_suspended = false;
    let poll = |_: &mut std::task::Context<'_>| {
        if std::mem::replace(&mut has_suspended, true) { Poll::Ready(()) } else { Poll::Pending }
    };
    std::future::poll_fn(poll).await;
}

impl<'w, 'a> Interpreter<'w, 'a> {
    pub fn new(world: &'w RefCell<World<'a>>, id: ProcessId) -> Self {
        let World { program, dialect, .. } = *world.borrow();
        Self { world, program, dialect, id, variables: HashMap::new(), compound_began: None }
    }

    pub async fn run(mut self, job: Job<'a>) -> Result<(), Failure> {
        match self.perform_job(job).await {
            Ok(_) => Ok(()),
            Err(Jump::Fail(failure)) => Err(failure),
            Err(Jump::Stop | Jump::Output(_)) => unreachable!("only a procedure can be left"),
        }
    }

    fn world(&self) -> RefMut<'w, World<'a>> {
        self.world.borrow_mut()
    }

    fn now(&self) -> Milliseconds {
        self.world().board.now
    }

    async fn sleep_until(&self, moment: Milliseconds) {
        self.world().process(self.id).wakes_at = moment;
        suspend().await;
    }

    /// Lets the other processes have a turn, unless this is part of a larger statement.
    async fn end_statement(&self) {
        if self.dialect.has_processes() && self.compound_began != Some(self.now()) {
            suspend().await;
        }
    }

    /// A pass in which no time went by takes a millisecond.
    async fn end_pass(&self, began: Milliseconds) {
        if self.now() == began {
            self.sleep_until(began + 1).await;
        }
    }

    async fn perform_job(&mut self, job: Job<'a>) -> Evaluation {
        match job {
            Job::StartLine => {
                let main = self.program.first_procedure().expect("there is a `main`");
                self.call(main, Vec::new()).await
            }
            Job::Launch(block) => self.evaluate(block).await,
            Job::Forever(block) => self.run_for_ever(block).await,
            Job::Every { period, action } => loop {
                let due = self.now() + period;
                self.evaluate(action).await?;
                if self.now() < due {
                    self.sleep_until(due).await;
                }
            },
            Job::When { condition, action } => self.watch(condition, action).await,
            Job::Rule => self.interrupt().await,
        }
    }

    async fn run_for_ever(&mut self, block: &'a Expression) -> Evaluation {
        loop {
            let began = self.now();
            self.evaluate(block).await?;
            self.end_pass(began).await;
        }
    }

    /// A `when` that is a process.
    async fn watch(&mut self, condition: &'a Expression, action: &'a Expression) -> Evaluation {
        let mut was_true = true;
        loop {
            let began = self.now();
            let is_true = self.value(condition).await? != 0;
            if is_true && !was_true {
                self.evaluate(action).await?;
                self.end_pass(began).await;
            } else {
                self.sleep_until(self.now() + 1).await;
            }
            was_true = is_true;
        }
    }

    /// The Cricket's `when`. Its own test or action may replace it or end it.
    async fn interrupt(&mut self) -> Evaluation {
        let current_rule = || self.world.borrow().rule;
        while let Some(rule) = current_rule() {
            self.world().is_interrupted = true;
            self.world().rule = Some(Rule { was_true: Some(true), began: self.now(), ..rule });
            let is_true = self.value(rule.condition).await? != 0;
            let is_in_force = current_rule().is_some_and(|current| current.was_true.is_some());
            if is_in_force && let Some(current) = &mut self.world().rule {
                current.was_true = Some(is_true);
            }
            let fires = is_in_force && is_true && rule.was_true == Some(false);
            if fires {
                self.evaluate(rule.action).await?;
            }
            self.world().is_interrupted = false;
            if let Some(Rule { began, .. }) = current_rule() {
                self.end_pass(if fires { began } else { self.now() }).await;
            }
        }
        Ok(None)
    }

    async fn call(&mut self, id: ProcedureId, arguments: Vec<i16>) -> Evaluation {
        let callers_variables = std::mem::take(&mut self.variables);
        let callers_compound = self.compound_began;
        let outcome = self.run_procedure(id, arguments).await;
        (self.variables, self.compound_began) = (callers_variables, callers_compound);
        match outcome {
            Err(Jump::Output(value)) => Ok(Some(value)),
            Err(Jump::Fail(failure)) => Err(failure.into()),
            _ if self.program.procedures[id.0].reports => {
                Err(Failure::Fault(FaultKind::NoOutput).into())
            }
            Ok(_) | Err(Jump::Stop) => Ok(None),
        }
    }

    /// A last statement that calls the procedure itself begins another pass.
    async fn run_procedure(&mut self, id: ProcedureId, mut arguments: Vec<i16>) -> Evaluation {
        let procedure = &self.program.procedures[id.0];
        let (statements, tail_call) = match procedure.body.statements.split_last() {
            Some((last, rest)) if last.meaning() == Some(Meaning::Procedure(id)) => {
                (rest, last.call())
            }
            _ => (&procedure.body.statements[..], None),
        };
        loop {
            let began = self.now();
            if procedure.reports {
                self.compound_began = Some(began);
            }
            let names = procedure.inputs.iter().map(|input| input.key.as_str());
            self.variables = names.zip(arguments).collect();
            self.sequence(statements).await?;
            let Some(tail_call) = tail_call else { return Ok(None) };
            arguments = self.values(&tail_call.inputs).await?;
            self.end_pass(began).await;
        }
    }

    async fn sequence(&mut self, expressions: &'a [Expression]) -> Evaluation {
        let mut last = None;
        for expression in expressions {
            last = self.evaluate(expression).await?;
        }
        Ok(last)
    }

    async fn value(&mut self, expression: &'a Expression) -> Result<i16, Jump> {
        Ok(self.evaluate(expression).await?.expect("the program has been checked"))
    }

    async fn values(&mut self, expressions: &'a [Expression]) -> Result<Vec<i16>, Jump> {
        let mut values = Vec::new();
        for expression in expressions {
            values.push(self.value(expression).await?);
        }
        Ok(values)
    }

    async fn evaluate(&mut self, expression: &'a Expression) -> Evaluation {
        match &expression.kind {
            ExpressionKind::Number(number) => Ok(Some(*number)),
            ExpressionKind::Variable(name) => {
                Ok(Some(self.variables.get(name.as_str()).copied().unwrap_or(0)))
            }
            ExpressionKind::Negate(operand) => {
                Ok(Some(wrap(-i64::from(Box::pin(self.value(operand)).await?))))
            }
            ExpressionKind::Parentheses(inside) | ExpressionKind::Block(inside) => {
                Box::pin(self.sequence(inside)).await
            }
            ExpressionKind::Bindings(bindings) => {
                for binding in bindings {
                    Box::pin(self.assign(&binding.name.key, &binding.value)).await?;
                }
                Ok(None)
            }
            ExpressionKind::Call(call) => Box::pin(self.apply(call)).await,
            ExpressionKind::Quoted(_)
            | ExpressionKind::Text(_)
            | ExpressionKind::Missing
            | ExpressionKind::Error => unreachable!("it is not code"),
        }
    }

    async fn assign(&mut self, name: &'a str, value: &'a Expression) -> Evaluation {
        let value = self.value(value).await?;
        self.variables.insert(name, value);
        self.end_statement().await;
        Ok(None)
    }

    async fn apply(&mut self, call: &'a Call) -> Evaluation {
        match call.meaning {
            Meaning::Primitive(word) => self.primitive(&self.dialect[word], &call.inputs).await,
            Meaning::Procedure(id) => {
                let arguments = self.values(&call.inputs).await?;
                self.call(id, arguments).await
            }
            Meaning::Global(global) => Ok(Some(self.world().board.globals[global.0])),
            Meaning::SetGlobal(global) => {
                let value = self.value(&call.inputs[0]).await?;
                self.world().board.globals[global.0] = value;
                self.end_statement().await;
                Ok(None)
            }
            Meaning::Note(pitch) => Ok(Some(pitch)),
            Meaning::Array(array) => {
                let earlier = self.program.arrays[..array.0].iter();
                Ok(Some(earlier.map(|array| array.length as i16).sum()))
            }
        }
    }

    async fn primitive(&mut self, word: &Word, inputs: &'a [Expression]) -> Evaluation {
        match (word.operation(), inputs) {
            (Some(Operation::SetInput), [bindings]) => self.evaluate(bindings).await,
            (
                Some(Operation::SetInput),
                [Expression { kind: ExpressionKind::Quoted(name), .. }, new],
            ) => self.assign(name, new).await,
            (Some(Operation::Stop), []) => Err(Jump::Stop),
            (Some(Operation::Output), [value]) => Err(Jump::Output(self.value(value).await?)),
            (Some(Operation::If | Operation::IfElse), [condition, blocks @ ..]) => {
                let is_false = self.value(condition).await? == 0;
                self.branch(blocks.get(usize::from(is_false))).await
            }
            (Some(Operation::Repeat), [count, block]) => {
                for _ in 0..self.value(count).await? {
                    self.evaluate(block).await?;
                }
                Ok(None)
            }
            (Some(Operation::Loop), [block]) => self.run_for_ever(block).await,
            (Some(Operation::WaitUntil), [condition]) => loop {
                let began = self.now();
                if self.value(condition).await? != 0 {
                    return Ok(None);
                }
                self.end_pass(began).await;
            },
            (Some(Operation::Not), [operand]) => {
                let value = self.value(operand).await?;
                let is_bitwise = self.dialect.uses(Pass::BitwiseNot)
                    && !is_truth_value(operand, self.program, self.dialect);
                Ok(Some(if is_bitwise { !value } else { (value == 0).into() }))
            }
            (Some(Operation::When), [condition, action]) => {
                let rule = Rule { condition, action, was_true: None, began: self.now() };
                self.set_rule(Some(rule)).await
            }
            (Some(Operation::WhenOff), []) => self.set_rule(None).await,
            (Some(Operation::Launch), [block]) => self.start(Job::Launch(block)).await,
            (Some(Operation::Forever), [block]) => self.start(Job::Forever(block)).await,
            (Some(Operation::WhenProcess), [condition, action]) => {
                self.start(Job::When { condition, action }).await
            }
            (Some(Operation::Every), [period, action]) => {
                let period = tenths(self.value(period).await?).max(1);
                self.start(Job::Every { period, action }).await
            }
            (Some(Operation::StopRules), []) => {
                self.world().stop_relatives(self.id);
                self.end_statement().await;
                Ok(None)
            }
            _ => {
                let (values, mut last) = (self.values(inputs).await?, None);
                for template in &word.code {
                    last = self.expand(template, &values).await?;
                }
                Ok(last)
            }
        }
    }

    /// Runs the block that an `if` or an `ifelse` has chosen, if there is one.
    async fn branch(&mut self, block: Option<&'a Expression>) -> Evaluation {
        let began = self.now();
        let outer = self.compound_began.replace(began);
        let outcome = match block {
            Some(block) => self.evaluate(block).await,
            None => Ok(None),
        };
        self.compound_began = outer;
        // After an `output` the caller's statement goes on.
        if self.now() == began && matches!(outcome, Ok(_) | Err(Jump::Stop)) {
            self.end_statement().await;
        }
        outcome
    }

    async fn start(&mut self, job: Job<'a>) -> Evaluation {
        self.world().start(job, Some(self.id))?;
        self.end_statement().await;
        Ok(None)
    }

    /// A rule that the foreground sets is tested at once.
    async fn set_rule(&mut self, rule: Option<Rule<'a>>) -> Evaluation {
        self.world().set_rule(rule)?;
        suspend().await;
        Ok(None)
    }

    /// Runs a part of the code that a word stands for.
    async fn expand(&mut self, template: &Template, inputs: &[i16]) -> Evaluation {
        let (operation, operands) = match template {
            Template::Number(number) => return Ok(Some(*number)),
            Template::Input(index) => return Ok(Some(inputs[*index])),
            Template::Operation(operation, operands) => (*operation, operands),
        };
        let mut values = Vec::new();
        for operand in operands {
            values.extend(Box::pin(self.expand(operand, inputs)).await?);
        }
        let outcome = self.world().board.perform(operation, &values)?;
        match outcome {
            Outcome::Value(value) => return Ok(Some(value)),
            Outcome::Pause(length) if operation == Operation::OnFor => self.onfor(length).await,
            Outcome::Pause(0) => self.end_statement().await,
            Outcome::Pause(length) => self.sleep_until(self.now() + length).await,
        }
        Ok(None)
    }

    /// The rest of an `onfor`, once the motors are on.
    async fn onfor(&mut self, length: Milliseconds) {
        if length > 0 {
            self.world().process(self.id).is_in_onfor = true;
            self.sleep_until(self.now() + length).await;
            self.world().process(self.id).is_in_onfor = false;
        }
        let selection = self.world().board.selection;
        self.world().board.switch_off(selection);
        self.end_statement().await;
    }
}
