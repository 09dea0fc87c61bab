//! Lowers the commands that take time.

use logoc_diagnostics::Span;
use logoc_dialects::Operation::{self, FastSend, Note, Off, On, SendInfrared};

use super::Lowerer;
use crate::passes::clock::LONGEST_WAIT_IN_TENTHS;
use crate::passes::processes::graph::{Action, NodeId};
use crate::passes::processes::queue::Request;
use crate::passes::processes::timing::pause;
use crate::tree::build::{apply, global, if_then, increase, primitive, set_global};
use crate::tree::{Kind, Term};

impl Lowerer<'_> {
    pub(super) fn wait_until(&mut self, command: &Term, condition: &Term, next: NodeId) -> NodeId {
        let source = command.head_span();
        if !self.waits(condition) {
            return self.add(Action::Poll { condition: condition.clone(), next }, source);
        }
        let holds = self.allocate("value");
        self.endless(|this, again| {
            let test = this
                .add(Action::Branch { condition: global(&holds), yes: next, no: again }, source);
            this.statement(&set_global(&holds, condition.clone()).standing_for(condition), test)
        })
    }

    /// Waits with one deadline if it can, and else with a number of equal ones.
    pub(super) fn sleep(&mut self, tenths: &Term, source: Option<Span>, next: NodeId) -> NodeId {
        let (times, each) = match tenths.number() {
            _ if is_short(tenths) => (Term::from(1), tenths.clone()),
            Some(total) => {
                let each =
                    (1..=LONGEST_WAIT_IN_TENTHS).rfind(|each| total % each == 0).unwrap_or(1);
                (Term::from(total / each), Term::from(each))
            }
            None => (tenths.clone(), Term::from(1)),
        };
        let inner_source = source.filter(|_| times.number() == Some(1));
        self.repeat(&times, source, next, |this, next| {
            this.add(Action::Sleep { tenths: each, pitch: None, next }, inner_source)
        })
    }

    pub(super) fn on_for(&mut self, command: &Term, tenths: &Term, next: NodeId) -> NodeId {
        // The time is worked out first, as that may drive the motors too.
        let is_call = tenths.any(&mut |term| term.callee().is_some());
        let place = is_call.then(|| self.allocate("value"));
        let time =
            place.as_ref().map_or(tenths.clone(), |place| global(place).standing_for(tenths));
        let size = self.result.graph.size();
        let off = self.run(primitive(Off).standing_for(command), None, next);
        let sleep = self.sleep(&time, None, off);
        self.result
            .graph
            .since(size)
            .iter_mut()
            .for_each(|node| node.onfor = Some(command.clone()));
        let on = self.run(primitive(On).standing_for(command), command.head_span(), sleep);
        place.map_or(on, |place| {
            self.run(set_global(&place, tenths.clone()).standing_for(tenths), None, on)
        })
    }

    /// Lowers a command that holds the beeper or the transmitter for a time.
    pub(super) fn emit(&mut self, command: &Term, next: NodeId) -> NodeId {
        let (job, source) = (self.context.job, command.head_span());
        let tenths = pause(command, job.from).unwrap_or_default();
        if command.is(SendInfrared) && job.has(FastSend) {
            let sleep = self.sleep(&tenths, None, next);
            return self.run(
                Term { kind: Kind::Operation(FastSend), ..command.clone() },
                source,
                sleep,
            );
        }
        if tenths.values().high <= 0 {
            return self.run(command.clone(), source, next);
        }
        self.result.first_request = source.or(self.result.first_request);
        let Some(queue) = self.queue.as_deref_mut() else { return self.block(command, next) };
        let operation = command.operation().unwrap_or(Operation::Beep);
        let (start, flag) =
            match (queue.request(operation, self.name, self.program), &command.operands[..]) {
                (Request::Note { tenths: flag, .. }, [pitch, _]) if is_short(&tenths) => (
                    self.add(Action::Sleep { tenths, pitch: Some(pitch.clone()), next }, source),
                    Some(flag),
                ),
                (Request::Note { pitch, tenths: flag }, values) => {
                    let mut sleep = self.sleep(&global(&flag).standing_for(&tenths), None, next);
                    if tenths.values().low <= 0 {
                        // A note that takes no time is no request.
                        let at_once = apply(Note, [global(&pitch), global(&flag)]);
                        sleep = self.run(if_then(global(&flag).below(1), [at_once]), None, sleep);
                    }
                    let second =
                        self.run(set_global(&flag, tenths).standing_for(command), None, sleep);
                    let first = set_global(&pitch, values[0].clone()).standing_for(command);
                    (self.run(first, source, second), Some(flag))
                }
                (Request::Send { byte, flag }, values) => {
                    let sleep = self.sleep(&tenths, None, next);
                    let second = self.run(set_global(&flag, 1), None, sleep);
                    let first = set_global(&byte, values[0].clone()).standing_for(command);
                    (self.run(first, source, second), Some(flag))
                }
                (Request::Beep { count }, _) => {
                    let sleep = self.sleep(&tenths, None, next);
                    (self.run(increase(&count, 1), source, sleep), None)
                }
            };
        self.result.graph.node_mut(start).needs_free = flag;
        start
    }

    pub(super) fn block(&mut self, statement: &Term, next: NodeId) -> NodeId {
        self.result.blockers.push(statement.head_span());
        self.add(Action::Block { statement: statement.clone(), next }, statement.head_span())
    }
}

/// Whether a wait of `tenths` certainly takes time, and certainly fits one deadline.
fn is_short(tenths: &Term) -> bool {
    tenths.values().are_within(&(1..=LONGEST_WAIT_IN_TENTHS))
}
