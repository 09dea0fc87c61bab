//! The numbers that a value can be, as far as constants and sensors tell.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};

use logoc_compiler::ir::{GlobalId, Kind, Node, ProcedureId, Program};
use logoc_diagnostics::Span;
use logoc_dialects::{Operation, Operator};

/// More numbers than this are known only by their range.
const FEW: usize = 24;
/// How many variables a value is followed through.
const DEPTH: usize = 32;

/// Some numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Numbers {
    pub low: i32,
    pub high: i32,
    /// Each of them, if they are few.
    pub each: Option<BTreeSet<i16>>,
}

impl Numbers {
    fn between(low: i32, high: i32) -> Self {
        let fits = |bound| i16::try_from(bound).is_ok();
        let (low, high) =
            if fits(low) && fits(high) { (low, high) } else { (i16::MIN.into(), i16::MAX.into()) };
        Self {
            low,
            high,
            each: (high - low < FEW as i32).then(|| (low as i16..=high as i16).collect()),
        }
    }

    fn of(each: BTreeSet<i16>) -> Option<Self> {
        let (low, high) = ((*each.first()?).into(), (*each.last()?).into());
        Some(Self { low, high, each: (each.len() <= FEW).then_some(each) })
    }

    pub fn union(self, other: Self) -> Option<Self> {
        match (self.each, other.each) {
            (Some(left), Some(right)) => Self::of(&left | &right),
            _ => Some(Self::between(self.low.min(other.low), self.high.max(other.high))),
        }
    }

    pub fn are_bytes(&self) -> bool {
        self.low >= 0 && self.high <= u8::MAX.into()
    }
}

/// Something that holds or gives a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Global(GlobalId),
    Variable(ProcedureId, usize),
    Output(ProcedureId),
}

impl Holder {
    fn read_by((node, routine): Placed<'_>) -> Option<Self> {
        match node.kind {
            Kind::Global(global) => Some(Self::Global(global)),
            Kind::Input(index) => Some(Self::Variable(routine, index)),
            Kind::Call(callee) => Some(Self::Output(callee)),
            _ => None,
        }
    }
}

/// A value, and the routine that it stands in.
type Placed<'a> = (&'a Node, ProcedureId);

pub(crate) struct Values<'a> {
    by_span: HashMap<Span, Placed<'a>>,
    stores: HashMap<Holder, Vec<Placed<'a>>>,
    known: RefCell<HashMap<Holder, Option<Numbers>>>,
}

impl<'a> Values<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut values =
            Self { by_span: HashMap::new(), stores: HashMap::new(), known: RefCell::default() };
        for (index, routine) in program.routines().enumerate() {
            let id = ProcedureId(index);
            routine.body.walk(&mut |node| {
                if node.kind != Kind::Block {
                    values.by_span.entry(node.span).or_insert((node, id));
                }
                for (place, operand) in node.operands.iter().enumerate() {
                    let holder = match node.kind {
                        Kind::SetGlobal(global) => Holder::Global(global),
                        Kind::SetInput(index) => Holder::Variable(id, index),
                        Kind::Call(callee)
                            if callee != id || operand.kind != Kind::Input(place) =>
                        {
                            Holder::Variable(callee, place)
                        }
                        Kind::Operation(Operation::Output) => Holder::Output(id),
                        _ => continue,
                    };
                    values.stores.entry(holder).or_default().push((operand, id));
                }
            });
        }
        values
    }

    pub fn node_at(&self, span: Span) -> Option<&'a Node> {
        self.by_span.get(&span).map(|&(node, _)| node)
    }

    /// The numbers that the first input of the word at `span` can be.
    pub fn of_first_input(&self, span: Span) -> Option<Numbers> {
        let &(node, routine) = self.by_span.get(&span)?;
        self.numbers((node.operands.first()?, routine), 0)
    }

    /// The lowest constant that reaches the first input of the word at `span` unchanged.
    pub fn lowest_constant(&self, span: Span) -> Option<i16> {
        let &(node, routine) = self.by_span.get(&span)?;
        let (mut unread, mut seen) = (vec![(node.operands.first()?, routine)], HashSet::new());
        let mut constants = Vec::new();
        while let Some(placed) = unread.pop() {
            constants.extend(placed.0.as_number());
            let holder = Holder::read_by(placed).filter(|&holder| seen.insert(holder));
            unread.extend(holder.and_then(|holder| self.stores.get(&holder)).into_iter().flatten());
        }
        constants.into_iter().min()
    }

    fn held_by(&self, holder: Holder, depth: usize) -> Option<Numbers> {
        if let Some(known) = self.known.borrow().get(&holder) {
            return known.clone();
        }
        // A value that depends on itself is unknown.
        self.known.borrow_mut().insert(holder, None);
        let mut stored = self
            .stores
            .get(&holder)
            .filter(|_| depth < DEPTH)?
            .iter()
            .map(|&it| self.numbers(it, depth + 1));
        let first = stored.next()??;
        let all = stored.try_fold(first, |all, next| all.union(next?));
        self.known.borrow_mut().insert(holder, all.clone());
        all
    }

    fn numbers(&self, (node, routine): Placed<'_>, depth: usize) -> Option<Numbers> {
        use Operation::{ExamineByte, HighByte, Infrared, LowByte, Sensor, SensorAt};
        let operand = |index: usize| self.numbers((&node.operands[index], routine), depth);
        Some(match node.kind {
            Kind::Number(number) => Numbers::between(number.into(), number.into()),
            Kind::Operation(operation)
                if operation.reports_truth() || operation == Operation::Not =>
            {
                Numbers::between(0, 1)
            }
            Kind::Operation(Sensor(_) | SensorAt | Infrared | LowByte | HighByte | ExamineByte) => {
                Numbers::between(0, 255)
            }
            Kind::Operation(Operation::Timer | Operation::Random) => {
                Numbers::between(0, i16::MAX.into())
            }
            Kind::Operation(Operation::RandomBelow) => {
                Numbers::between(0, (operand(0)?.high - 1).max(0))
            }
            Kind::Operation(Operation::Binary(operator)) => {
                combine(operator, operand(0), operand(1)?)?
            }
            _ => self.held_by(Holder::read_by((node, routine))?, depth)?,
        })
    }
}

fn combine(operator: Operator, left: Option<Numbers>, right: Numbers) -> Option<Numbers> {
    if let (Some(left), Some(right)) = (left.as_ref().and_then(|it| it.each.as_ref()), &right.each)
    {
        let results = left
            .iter()
            .flat_map(|&left| right.iter().filter_map(move |&it| operator.apply(left, it)));
        return Numbers::of(results.collect());
    }
    let apply: fn(i32, i32) -> i32 = match operator {
        Operator::And if right.low >= 0 => return Some(Numbers::between(0, right.high)),
        Operator::Remainder if right.low > 0 && left.as_ref()?.low >= 0 => {
            return Some(Numbers::between(0, right.high - 1));
        }
        Operator::Add => |left, right| left + right,
        Operator::Subtract => |left, right| left - right,
        Operator::Multiply => |left, right| left * right,
        Operator::Divide if right.low > 0 => |left, right| left / right,
        _ => return None,
    };
    let corners = left
        .map(|it| [it.low, it.high])?
        .map(|left| [apply(left, right.low), apply(left, right.high)]);
    let corners = corners.as_flattened().iter().copied();
    Some(Numbers::between(corners.clone().min()?, corners.max()?))
}
