//! Shortens each block that is too long for its length byte, by moving parts into procedures.
//!
//! `stop` and `output` would leave the wrong procedure if they moved, so they stay, and the
//! statements and values around them go.

use logoc_bytecode::MAX_BLOCK_BODY;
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
pub(crate) fn inputs_read(nodes: &[Node]) -> Vec<usize> {
    let mut inputs = std::collections::BTreeSet::new();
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
pub(crate) fn with_inputs(mut body: Node, inputs: &[usize]) -> Node {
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

    /// How much shorter the call is that would replace it.
    fn saving(&self) -> usize {
        let call = Kind::TailCall.size() + inputs_read(self.nodes()).len() * Kind::Input(0).size();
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

fn savings(block: &mut Node) -> Vec<usize> {
    let mut savings = Vec::new();
    replace_pieces(block, &mut |piece| {
        savings.push(piece.saving());
        piece.into_nodes()
    });
    savings
}

struct Splitter<'a> {
    owner: &'a str,
    inputs: &'a [String],
    first_id: usize,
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
        largest_first.sort_by_key(|&index| std::cmp::Reverse(savings[index]));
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
        let span = piece
            .nodes()
            .iter()
            .map(|node| node.span)
            .reduce(|first, next| if first.file == next.file { first.to(next) } else { first });
        let span = span.expect("a piece is not empty");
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
