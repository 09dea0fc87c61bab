//! Lowers the block of a process to a control-flow graph.
//!
//! The graph is built from the end backwards: each function takes the node that comes next, and
//! returns the one at which its code begins.

mod calls;
mod waits;

use std::collections::{HashMap, HashSet};

use logoc_diagnostics::Span;
use logoc_dialects::Operation::{
    Beep, Binary, If, IfElse, Loop, Note, OnFor, Output, Repeat, SendInfrared, Stop, Wait,
    WaitUntil,
};

use self::calls::Frame;
use super::graph::{Action, Graph, NodeId};
use super::queue::Queue;
use super::timing::Timing;
use crate::job::Job;
use crate::tree::build::{decrease, discard, global, nothing, set_global};
use crate::tree::{Kind, Name, Program, Term};

/// A lowered process.
pub(super) struct Lowered {
    pub graph: Graph,
    /// How many globals hold its variables and its counters.
    pub variables: usize,
    /// The first command that it leaves to the foreground.
    pub first_request: Option<Span>,
    /// The statements that take time, and could not be split.
    pub blockers: Vec<Option<Span>>,
}

/// What lowering has to know about the program.
pub(super) struct Context<'a> {
    pub job: &'a Job<'a>,
    pub timing: Timing<'a>,
    /// The procedures that may call themselves, directly or not.
    recursive: HashSet<Name>,
}

impl<'a> Context<'a> {
    pub fn new(program: &Program, job: &'a Job<'a>) -> Self {
        Self { job, timing: Timing::of(program, job.from), recursive: program.recursive() }
    }

    /// Lowers the process `name`. Without a `queue`, its sounds hold everything else up.
    pub fn lower(
        &self,
        name: &str,
        body: &Term,
        queue: Option<&mut Queue>,
        program: &mut Program,
    ) -> Lowered {
        let mut lowerer = Lowerer {
            context: self,
            name,
            program,
            queue,
            result: Lowered {
                graph: Graph::new(),
                variables: 0,
                first_request: None,
                blockers: Vec::new(),
            },
            globals: HashMap::new(),
            in_use: Vec::new(),
            frames: Vec::new(),
        };
        let body = lowerer.bind(body, HashMap::new());
        let entry = lowerer.sequence(&body.operands, Graph::END);
        let mut lowered = lowerer.result;
        lowered.graph.entry = entry;
        lowered.variables = lowerer.globals.len();
        lowered.blockers.reverse();
        lowered
    }
}

struct Lowerer<'a> {
    context: &'a Context<'a>,
    name: &'a str,
    program: &'a mut Program,
    queue: Option<&'a mut Queue>,
    result: Lowered,
    /// The process's globals, by the name wished for and how many of that name are in use.
    globals: HashMap<(String, usize), Name>,
    /// A stack of those that hold a value.
    in_use: Vec<(String, Name)>,
    frames: Vec<Frame>,
}

impl Lowerer<'_> {
    fn waits(&self, code: &Term) -> bool {
        self.context.timing.waits(code)
    }

    fn add(&mut self, action: Action, source: Option<Span>) -> NodeId {
        self.result.graph.add(action, source)
    }

    fn run(&mut self, statement: Term, source: Option<Span>, next: NodeId) -> NodeId {
        self.add(Action::Run { statement, next }, source)
    }

    /// A global for a value that lives until the present statement has been lowered.
    fn allocate(&mut self, wish: &str) -> Name {
        let namesakes = self.in_use.iter().filter(|(name, _)| name == wish).count();
        let declare = || self.program.fresh_global(&format!("{}-{wish}", self.name));
        let global =
            self.globals.entry((wish.to_owned(), namesakes)).or_insert_with(declare).clone();
        self.in_use.push((wish.to_owned(), global.clone()));
        global
    }

    /// A copy of `body` in which each variable is what `places` says, or else a global.
    fn bind(&mut self, body: &Term, mut places: HashMap<Name, Term>) -> Term {
        let has_constants = places.values().any(|place| place.number().is_some());
        for variable in body.assigned_variables() {
            places.entry(variable).or_insert_with_key(|name| global(&self.allocate(name)));
        }
        let mut body = body.clone();
        body.rewrite(&mut |term| match (&term.kind, &term.operands[..]) {
            (Kind::Variable(name), _) if let Some(place) = places.get(name) => {
                term.kind = place.kind.clone()
            }
            (Kind::Let(name) | Kind::SetVariable(name), _)
                if let Some(Term { kind: Kind::Global(place), .. }) = places.get(name) =>
            {
                term.kind = Kind::SetGlobal(place.clone());
            }
            (Kind::Operation(Binary(operator)), [left, right]) if has_constants => {
                let constant =
                    left.number().zip(right.number()).and_then(|(x, y)| operator.apply(x, y));
                constant.into_iter().for_each(|number| term.replace(number.into()));
            }
            _ => {}
        });
        body
    }

    fn sequence(&mut self, statements: &[Term], next: NodeId) -> NodeId {
        statements.iter().rev().fold(next, |next, statement| self.statement(statement, next))
    }

    fn statement(&mut self, statement: &Term, next: NodeId) -> NodeId {
        if statement.is_nothing() && statement.remarks.is_empty() {
            return next;
        }
        if !self.waits(statement) && !statement.may_leave() {
            let source = statement.head_span().filter(|_| !statement.is_nothing());
            return self.run(statement.clone(), source, next);
        }
        let height = self.in_use.len();
        let (mut statement, mut hoisted) = (statement.clone(), Vec::new());
        let remarks = std::mem::take(&mut statement.remarks);
        if !statement.is(Output) {
            self.hoist_values(&mut statement, &mut hoisted);
        }
        let start = self.command(&statement, next);
        let mut start = self.sequence(&hoisted, start);
        if !remarks.is_empty() {
            start = self.run(Term { remarks, ..nothing() }, None, start);
        }
        self.in_use.truncate(height);
        start
    }

    /// Moves each call that waits out of the values of `term` into `hoisted`, and with it whatever
    /// is worked out before it.
    fn hoist_values(&mut self, term: &mut Term, hoisted: &mut Vec<Term>) {
        let Some(last) =
            term.operands.iter().rposition(|value| !value.is_block() && self.waits(value))
        else {
            return;
        };
        let is_stored = matches!(term.kind, Kind::SetGlobal(_));
        for (index, value) in term.operands[..=last].iter_mut().enumerate() {
            self.hoist_values(value, hoisted);
            let needs_place = if index < last {
                value.number().is_none()
            } else {
                self.waits(value) && !is_stored
            };
            if needs_place {
                let place = self.allocate("value");
                value.replace_with(|value| {
                    hoisted.push(set_global(&place, value.clone()).standing_for(&value));
                    global(&place)
                });
            }
        }
    }

    /// Lowers a command whose values take no time, unless it stores or outputs the result of a call.
    fn command(&mut self, command: &Term, next: NodeId) -> NodeId {
        let source = command.head_span();
        let exit = self.frames.last().map_or(Graph::END, |frame| frame.exit);
        match (&command.kind, &command.operands[..]) {
            (Kind::Operation(Stop), _) => exit,
            (Kind::Operation(Output), [value]) => {
                let store = match self.frames.last().and_then(|frame| frame.result.as_ref()) {
                    Some(result) => set_global(result, value.clone()),
                    None => discard(value.clone()),
                };
                self.statement(&store.standing_for(command), exit)
            }
            (Kind::Operation(If), [_, yes]) => self.branch(command, &yes.operands, &[], next),
            (Kind::Operation(IfElse), [_, yes, no]) => {
                self.branch(command, &yes.operands, &no.operands, next)
            }
            (Kind::Operation(Loop), [body]) => {
                self.endless(|this, head| this.sequence(&body.operands, head))
            }
            (Kind::Operation(Repeat), [times, body]) => {
                self.repeat(times, source, next, |this, next| this.sequence(&body.operands, next))
            }
            (Kind::Operation(WaitUntil), [condition]) => {
                self.wait_until(command, condition.unbracketed(), next)
            }
            (Kind::Operation(Wait), [tenths]) => self.sleep(tenths, source, next),
            (Kind::Operation(OnFor), [tenths]) => self.on_for(command, tenths, next),
            (Kind::Operation(Beep | Note | SendInfrared), _) => self.emit(command, next),
            (Kind::Call(_), _) if self.waits(command) => self.inline(command, command, None, next),
            (Kind::SetGlobal(result), [call]) if self.waits(call) => {
                self.inline(command, call, Some(result), next)
            }
            _ => self.run(command.clone(), source, next),
        }
    }

    fn branch(&mut self, command: &Term, yes: &[Term], no: &[Term], next: NodeId) -> NodeId {
        let condition = command.operands[0].clone();
        if let Some(number) = condition.number() {
            return self.sequence(if number == 0 { no } else { yes }, next);
        }
        let (no, yes) = (self.sequence(no, next), self.sequence(yes, next));
        self.add(Action::Branch { condition, yes, no }, command.head_span())
    }

    /// A loop. `body` is given the node at which the next pass begins.
    fn endless(&mut self, body: impl FnOnce(&mut Self, NodeId) -> NodeId) -> NodeId {
        let head = self.add(Action::End, None);
        let start = body(self, head);
        self.result.graph.node_mut(head).action = Action::LoopHead(start);
        if self.result.graph.skip_jumps(head).is_none() {
            let idle = self.run(nothing(), None, head);
            self.result.graph.node_mut(head).action = Action::LoopHead(idle);
        }
        head
    }

    fn repeat(
        &mut self,
        times: &Term,
        source: Option<Span>,
        next: NodeId,
        body: impl FnOnce(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        match times.number() {
            Some(..=0) => return next,
            Some(1) => return body(self, next),
            _ => {}
        }
        let count = self.allocate("count");
        let head = self.add(Action::End, None);
        let test = self
            .add(Action::Branch { condition: global(&count).above(0), yes: head, no: next }, None);
        let count_down = self.run(decrease(&count, 1), None, test);
        let start = body(self, count_down);
        self.result.graph.node_mut(head).action = Action::Jump(start);
        let first = if times.values().low > 0 { head } else { test };
        self.run(set_global(&count, times.clone()).standing_for(times), source, first)
    }
}
