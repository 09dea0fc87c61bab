//! Shortens each block that is too long for its length byte, by moving parts into procedures.
//!
//! `stop` and `output` would leave the wrong procedure if they moved, so they stay, and the
//! statements and values around them go.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use logoc_bytecode::MAX_BLOCK_BODY;
use logoc_diagnostics::Span;
use logoc_dialects::{Dialect, Operation, Pass};

use crate::ir::{Kind, Node, ProcedureId, Program, Routine};

pub(crate) fn run(program: &mut Program, _: &Dialect) {
    let first_id = program.procedures.len();
    let mut parts = Vec::new();
    for routine in program.routines_mut() {
        let mut splitter = Splitter {
            owner: &routine.name,
            inputs: &routine.inputs,
            first_id,
            count: 0,
            parts: &mut parts,
        };
        // The body itself has no length byte.
        for statement in &mut routine.body.operands {
            statement.rewrite(&mut |node| splitter.shorten(node));
        }
    }
    program.procedures.append(&mut parts);
}

/// Whether `block` can be encoded, once this pass has done what it can.
pub(crate) fn can_fit(block: &Node, dialect: &Dialect) -> bool {
    let saved = || savings(&mut block.clone()).into_iter().sum::<usize>();
    let excess = block.inner_size().saturating_sub(MAX_BLOCK_BODY);
    excess == 0
        || dialect.opcodes.has(Operation::LongList)
        || dialect.uses(Pass::SplitBlocks) && saved() >= excess
}

/// The indices of the inputs that `nodes` read, in order.
fn inputs_read(nodes: &[Node]) -> Vec<usize> {
    let mut inputs = BTreeSet::new();
    for node in nodes {
        node.walk(&mut |node| {
            if let Kind::Input(index) = node.kind {
                inputs.insert(index);
            }
        });
    }
    inputs.into_iter().collect()
}

/// `body`, for a new procedure that is passed just these `inputs` of the old one.
fn with_inputs(mut body: Node, inputs: &[usize]) -> Node {
    body.rewrite(&mut |node| {
        if let Kind::Input(index) = &mut node.kind {
            *index = inputs.partition_point(|earlier| earlier < index);
        }
    });
    body
}

/// Statements or a value that can move.
enum Piece {
    Statements(Vec<Node>),
    Value(Node),
}

impl Piece {
    fn nodes(&self) -> &[Node] {
        match self {
            Self::Statements(statements) => statements,
            Self::Value(value) => std::slice::from_ref(value),
        }
    }

    fn into_nodes(self) -> Vec<Node> {
        match self {
            Self::Statements(statements) => statements,
            Self::Value(value) => vec![value],
        }
    }

    /// Its source. Inlining may have brought in parts of other files, which are left out.
    fn span(&self) -> Span {
        let first = self.nodes()[0].span;
        let spans = self.nodes().iter().map(|node| node.span);
        spans.filter(|span| span.file == first.file).fold(first, Span::to)
    }

    /// How much shorter the call is that would replace it.
    fn saving(&self) -> usize {
        let arguments = inputs_read(self.nodes()).len() * Kind::Input(0).size();
        let call = Kind::Call(ProcedureId(0)).size() + arguments;
        self.nodes().iter().map(Node::size).sum::<usize>().saturating_sub(call)
    }
}

/// Lets `replace` swap each largest piece inside `node` that can move, in source order.
fn replace_pieces(node: &mut Node, replace: &mut impl FnMut(Piece) -> Vec<Node>) {
    let is_block = node.kind == Kind::Block;
    let mut operands = std::mem::take(&mut node.operands).into_iter().peekable();
    while let Some(mut operand) = operands.next() {
        if operand.is_pinned() || operand.is_block() {
            replace_pieces(&mut operand, replace);
            node.operands.push(operand);
        } else if is_block {
            let rest = std::iter::from_fn(|| operands.next_if(|next| !next.is_pinned()));
            node.operands
                .extend(replace(Piece::Statements([operand].into_iter().chain(rest).collect())));
        } else {
            node.operands.extend(replace(Piece::Value(operand)));
        }
    }
}

/// What moving each piece of `block` would save. The block is left as it was.
fn savings(block: &mut Node) -> Vec<usize> {
    let mut savings = Vec::new();
    replace_pieces(block, &mut |piece| {
        savings.push(piece.saving());
        piece.into_nodes()
    });
    savings
}

struct Splitter<'a> {
    /// The name and the inputs of the routine that is being split.
    owner: &'a str,
    inputs: &'a [String],
    /// The id that the first of `parts` will have.
    first_id: usize,
    /// How many of `parts` come from this routine.
    count: usize,
    parts: &'a mut Vec<Routine>,
}

impl Splitter<'_> {
    /// Moves as few pieces as make `node` fit, if it is a block.
    fn shorten(&mut self, node: &mut Node) {
        let mut excess =
            if node.is_block() { node.inner_size().saturating_sub(MAX_BLOCK_BODY) } else { 0 };
        if excess == 0 {
            return;
        }
        let savings = savings(node);
        let mut largest_first: Vec<_> =
            (0..savings.len()).filter(|&index| savings[index] > 0).collect();
        largest_first.sort_by_key(|&index| Reverse(savings[index]));
        let mut moves = vec![false; savings.len()];
        for index in largest_first {
            moves[index] = excess > 0;
            excess = excess.saturating_sub(savings[index]);
        }
        let mut moves = moves.into_iter();
        replace_pieces(node, &mut |piece| {
            if moves.next() == Some(true) { vec![self.extract(piece)] } else { piece.into_nodes() }
        });
    }

    /// Makes a procedure of `piece`, and returns its call.
    fn extract(&mut self, piece: Piece) -> Node {
        let inputs = inputs_read(piece.nodes());
        let span = piece.span();
        let reports = matches!(piece, Piece::Value(_));
        let nodes = piece.into_nodes();
        let statements =
            if reports { vec![Node::operation(Operation::Output, nodes, span)] } else { nodes };
        let body = with_inputs(Node::block(statements, span), &inputs);
        self.count += 1;
        self.parts.push(Routine {
            inputs: inputs.iter().map(|&index| self.inputs[index].clone()).collect(),
            reports,
            ..Routine::new(format!("{}/part-{}", self.owner, self.count), body)
        });
        let arguments =
            inputs.into_iter().map(|index| Node::leaf(Kind::Input(index), span.before())).collect();
        Node::new(
            Kind::Call(ProcedureId(self.first_id + self.parts.len() - 1)),
            arguments,
            span.before(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower;
    use crate::testing::Sample;

    /// The names and inputs of the new procedures, for a loop in a procedure with two inputs.
    fn parts(body: &str) -> Vec<String> {
        let text = format!("menu 1 [go 1 2] to go :a :b loop [{body}] end");
        let Sample { program, dialect, .. } = &Sample::new("handycricket", &text);
        let lowered = lower(program, dialect);
        assert!(!lowered.procedures[1..].iter().any(|part| part.body.is_pinned()));
        let describe = |part: &Routine| format!("{} {}", part.name, part.inputs.join(" "));
        lowered.procedures[1..].iter().map(describe).collect()
    }

    #[test]
    fn a_block_is_split_once_it_is_a_byte_too_long() {
        assert_eq!(parts(&"rd ".repeat(254)), [""; 0]);
        assert_eq!(parts(&"rd ".repeat(255)), ["go/part-1 "]);
    }

    #[test]
    fn the_largest_piece_moves_with_its_inputs_and_a_stop_stays() {
        let body = format!("wait :a wait :a if switcha [stop] {}", "wait :b ".repeat(90));
        assert_eq!(parts(&body), ["go/part-1 b"]);
    }
}
