//! Drops selections, directions, powers and switchings that are already in force.
//!
//! Nothing is known when a start line begins, as another may have run before it.

use logoc_dialects::{MotorSet, Operation};

use super::Context;
use super::effects::{Access, Effects};
use crate::analysis::CallGraph;
use crate::ir::{Kind, Node, Program};

/// What is known settles within a few sweeps. If it has not after these, nothing is dropped.
const SWEEPS: usize = 12;

/// For one motor: the command that last set each of its properties, where that is certain.
#[derive(Clone, Copy, Default, PartialEq)]
struct Known {
    drive: Option<Operation>,
    direction: Option<Operation>,
    power: Option<i16>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct State {
    selection: Option<MotorSet>,
    motors: [Known; MotorSet::CAPACITY],
}

/// `None` at a place that control is not yet known to reach.
type Reached = Option<State>;

fn same<T: PartialEq>(left: Option<T>, right: Option<T>) -> Option<T> {
    left.filter(|left| Some(left) == right.as_ref())
}

impl Known {
    fn meet(self, other: Self) -> Self {
        Self {
            drive: same(self.drive, other.drive),
            direction: same(self.direction, other.direction),
            power: same(self.power, other.power),
        }
    }

    fn after(self, command: &Node) -> Self {
        match command.as_operation() {
            drive @ Some(Operation::On | Operation::Off | Operation::Brake) => {
                Self { drive, ..self }
            }
            Some(Operation::OnFor) => Self { drive: Some(Operation::Off), ..self },
            direction @ Some(Operation::ThisWay | Operation::ThatWay) => Self { direction, ..self },
            Some(Operation::Reverse) => {
                let flip = |way| {
                    if way == Operation::ThisWay { Operation::ThatWay } else { Operation::ThisWay }
                };
                Self { direction: self.direction.map(flip), ..self }
            }
            Some(Operation::SetPower) => Self { power: command.operands[0].as_number(), ..self },
            _ => Self::default(),
        }
    }
}

impl State {
    fn after(mut self, command: &Node) -> Self {
        for (index, motor) in (0..).zip(&mut self.motors) {
            *motor = match self.selection {
                Some(selected) if selected.contains(logoc_dialects::Motor(index)) => {
                    motor.after(command)
                }
                Some(_) => *motor,
                None => motor.meet(motor.after(command)),
            };
        }
        self
    }

    fn makes_needless(self, command: &Node) -> bool {
        use Operation::{Brake, Off, On, Select, SetPower, ThatWay, ThisWay};
        let sets_a_constant = command.operands.iter().all(|it| it.as_number().is_some());
        match command.as_operation() {
            Some(Select(motors)) => self.selection == Some(motors),
            Some(On | Off | Brake | ThisWay | ThatWay | SetPower) => {
                sets_a_constant && self.selection.is_some() && self.after(command) == self
            }
            _ => false,
        }
    }

    /// If `statements` start like `a, thisway b, thatway ab,`, and that turns each motor round:
    /// the `rd` that does the same after the last selection.
    fn reversal(self, statements: &[Node]) -> Option<Node> {
        let [select_first, first, select_second, second, select_both, ..] = statements else {
            return None;
        };
        let reverse = Node::operation(Operation::Reverse, Vec::new(), first.span);
        let first = self.reversed_by(select_first, first, &reverse)?;
        let second = self.reversed_by(select_second, second, &reverse)?;
        let is_in_order = first.iter().max() < second.iter().min();
        (is_in_order && select_both.as_selection()? == first.union(second)).then_some(reverse)
    }

    /// The motors that `select` selects, if `point` does the same to them as `reverse`.
    fn reversed_by(mut self, select: &Node, point: &Node, reverse: &Node) -> Option<MotorSet> {
        self.selection = select.as_selection();
        let points = point.is(Operation::ThisWay) || point.is(Operation::ThatWay);
        (points && self.after(point) == self.after(reverse)).then_some(self.selection?)
    }

    /// Takes from `other` whatever `access` may have changed.
    fn changed_by(self, access: Access, other: Self) -> Self {
        Self {
            selection: if access.selects { other.selection } else { self.selection },
            motors: if access.drives { other.motors } else { self.motors },
        }
    }
}

fn meet(left: Reached, right: Reached) -> Reached {
    let (Some(left), Some(right)) = (left, right) else { return left.or(right) };
    let motors = std::array::from_fn(|index| left.motors[index].meet(right.motors[index]));
    Some(State { selection: same(left.selection, right.selection), motors })
}

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    let mut counts = std::collections::BTreeMap::new();
    program.walk(|node| *counts.entry(node.as_selection()).or_insert(0) += 1);
    let commonest =
        counts.into_iter().filter(|&(it, count)| it.is_some() && count > 1).max_by_key(|it| it.1);
    // If every command says which motors it means, the commonest can be selected up front.
    if drop_needless(program, context)
        && let Some((Some(motors), _)) = commonest
    {
        let mut other = program.clone();
        for line in &mut other.start_lines {
            line.body
                .operands
                .insert(0, Node::operation(Operation::Select(motors), Vec::new(), line.span));
        }
        drop_needless(&mut other, context);
        if other.code_size() < program.code_size() {
            *program = other;
        }
    }
}

/// Says whether the selection is known wherever it is used.
fn drop_needless(program: &mut Program, context: &Context<'_>) -> bool {
    let calls = CallGraph::of(program);
    let effects = Effects::of(program, &calls, context);
    let drives = effects.of_all(program.start_lines.iter().map(|line| &line.body)).drives;
    if !drives || context.takes_turns || effects.tasks.is_some_and(|tasks| tasks.selects) {
        return false;
    }
    let procedures = program.procedures.len();
    let first_loop = entry(procedures + 1);
    let mut flow = Flow {
        effects,
        places: vec![None; first_loop],
        next_loop: first_loop,
        routine: procedures,
        has_changed: true,
        drops: false,
        reverses: false,
        drives_unknown: false,
    };
    for _ in 0..SWEEPS {
        flow.drops = !std::mem::take(&mut flow.has_changed);
        flow.reverses = flow.drops && context.has(Operation::Reverse);
        (flow.next_loop, flow.routine) = (first_loop, procedures);
        for line in &mut program.start_lines {
            flow.node(&mut line.body, Some(State::default()));
        }
        for id in calls.callees_first().rev() {
            flow.routine = id.0;
            let end = flow.node(&mut program[id].body, flow.places[entry(id.0)]);
            flow.reach(exit(id.0), end);
        }
        if flow.drops {
            return !flow.drives_unknown;
        }
    }
    false
}

fn entry(procedure: usize) -> usize {
    2 * procedure
}

fn exit(procedure: usize) -> usize {
    2 * procedure + 1
}

struct Flow {
    effects: Effects,
    /// The entry and the exit of each procedure, then the head of each loop in the order met.
    places: Vec<Reached>,
    next_loop: usize,
    routine: usize,
    has_changed: bool,
    /// Whether this is the last sweep, which changes the code.
    drops: bool,
    /// Whether it may also write `rd`.
    reverses: bool,
    /// Whether some command drives motors that are not known.
    drives_unknown: bool,
}

impl Flow {
    fn reach(&mut self, place: usize, state: Reached) -> Reached {
        self.places.resize(self.places.len().max(place + 1), None);
        let met = meet(self.places[place], state);
        self.has_changed |= std::mem::replace(&mut self.places[place], met) != met;
        met
    }

    /// The state after `node`.
    fn node(&mut self, node: &mut Node, mut state: Reached) -> Reached {
        if node.kind == Kind::Block {
            let mut rest = std::mem::take(&mut node.operands).into_iter();
            while !rest.as_slice().is_empty() {
                let reversal =
                    state.filter(|_| self.reverses).and_then(|it| it.reversal(rest.as_slice()));
                let next = rest.nth(if reversal.is_some() { 4 } else { 0 });
                for mut statement in next.into_iter().chain(reversal) {
                    let is_needless =
                        self.drops && state.is_some_and(|it| it.makes_needless(&statement));
                    state = self.node(&mut statement, state);
                    node.operands.extend((!is_needless).then_some(statement));
                }
            }
            return state;
        }
        let values = node.values_and_blocks().0.len();
        let state =
            node.operands[..values].iter_mut().fold(state, |state, it| self.node(it, state));
        let blocks = &mut node.operands[values..];
        let after = match node.kind {
            Kind::Operation(Operation::If) => meet(state, self.node(&mut blocks[0], state)),
            Kind::Operation(Operation::IfElse) => {
                meet(self.node(&mut blocks[0], state), self.node(&mut blocks[1], state))
            }
            Kind::Operation(Operation::Repeat | Operation::Loop | Operation::WaitUntil) => {
                let head = self.next_loop;
                self.next_loop += 1;
                let before = self.reach(head, state);
                let after = self.node(&mut blocks[0], before);
                self.reach(head, after)
            }
            Kind::Operation(operation) if operation.starts_task() => {
                blocks.iter_mut().for_each(|block| _ = self.node(block, Some(State::default())));
                state
            }
            Kind::Operation(Operation::Stop | Operation::Output) => {
                self.reach(exit(self.routine), state).and(None)
            }
            Kind::TailCall => self.reach(entry(self.routine), state).and(None),
            Kind::Call(callee) => {
                self.reach(entry(callee.0), state);
                let access = self.effects.of_kind(&node.kind);
                state
                    .zip(self.places[exit(callee.0)])
                    .map(|(state, exit)| state.changed_by(access, exit))
            }
            Kind::Operation(Operation::Select(motors)) => {
                state.map(|it| State { selection: Some(motors), ..it })
            }
            _ if self.effects.of_kind(&node.kind).drives => {
                self.drives_unknown |= state.is_some_and(|state| state.selection.is_none());
                state.map(|state| state.after(node))
            }
            _ => state,
        };
        // A rule may drive the motors at any moment.
        after
            .map(|state| state.changed_by(self.effects.tasks.unwrap_or_default(), State::default()))
    }
}
