//! Passes two inputs as one number, where every call gives both as constant bytes. A 16-bit
//! constant takes three bytes, and two small ones take four.

use logoc_dialects::Operation;

use super::Context;
use crate::ir::{Kind, Node, Program};

/// What is known about one input.
#[derive(Clone, Copy)]
struct Usage {
    reads: usize,
    /// The largest constant that is passed, if all are constant bytes.
    largest: Option<u8>,
}

pub(super) fn run(program: &mut Program, context: &Context<'_>) {
    if !context.has(Operation::LowByte) || !context.has(Operation::HighByte) {
        return;
    }
    let unused = Usage { reads: 0, largest: Some(0) };
    let mut usages: Vec<_> =
        program.procedures.iter().map(|it| vec![unused; it.inputs.len()]).collect();
    for (id, routine) in program.routines().enumerate() {
        routine.body.walk(&mut |node| match node.kind {
            Kind::Input(index) => usages[id][index].reads += 1,
            Kind::SetInput(_) | Kind::TailCall => {
                usages[id].iter_mut().for_each(|it| it.largest = None)
            }
            Kind::Call(callee) => {
                for (usage, argument) in usages[callee.0].iter_mut().zip(&node.operands) {
                    let byte = argument.as_number().and_then(|number| u8::try_from(number).ok());
                    usage.largest =
                        usage.largest.zip(byte).map(|(largest, byte)| largest.max(byte));
                }
            }
            _ => {}
        });
    }
    let counts = program.call_counts();
    let pairs: Vec<_> =
        usages.iter().zip(counts).map(|(usages, calls)| best_pair(usages, calls)).collect();
    for (id, routine) in program.routines_mut().enumerate() {
        let own = pairs.get(id).copied().flatten();
        routine.body.rewrite(&mut |node| match (&node.kind, own) {
            (&Kind::Input(index), Some((high, low))) => {
                let kept = if index == high { low } else { index };
                let input = Node::leaf(Kind::Input(kept - usize::from(kept > high)), node.span);
                let half = [(high, Operation::HighByte), (low, Operation::LowByte)]
                    .into_iter()
                    .find(|it| it.0 == index);
                *node = half
                    .into_iter()
                    .fold(input, |input, (_, half)| Node::operation(half, vec![input], node.span));
            }
            (Kind::Call(callee), _) if let Some((high, low)) = pairs[callee.0] => {
                let bytes =
                    [high, low].map(|index| node.operands[index].as_number().unwrap_or(0) as u8);
                node.operands[low].kind = Kind::Number(i16::from_be_bytes(bytes));
                node.operands.remove(high);
            }
            _ => {}
        });
        if let Some((high, low)) = own {
            routine.inputs[low] = format!("{}+{}", routine.inputs[high], routine.inputs[low]);
            routine.inputs.remove(high);
        }
    }
}

/// The inputs for the high and the low byte. Each call saves a byte, and each read costs one.
///
/// The number is kept positive, as what `high-byte` makes of a negative one is only assumed.
fn best_pair(usages: &[Usage], calls: usize) -> Option<(usize, usize)> {
    let fewest_reads = |below: u8, other: Option<usize>| {
        let fits = |&index: &usize| {
            Some(index) != other && usages[index].largest.is_some_and(|it| it <= below)
        };
        (0..usages.len()).filter(fits).min_by_key(|&index| usages[index].reads)
    };
    let high = fewest_reads(i8::MAX as u8, None)?;
    let low = fewest_reads(u8::MAX, Some(high))?;
    (usages[high].reads + usages[low].reads < calls).then_some((high, low))
}
