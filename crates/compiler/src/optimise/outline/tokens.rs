//! The whole program as one row of tokens, each node before its operands, for the search to read.

use rustc_hash::FxHashMap;

use crate::analysis::{CallGraph, Variables};
use crate::ir::{Kind, Node, Program};
use crate::optimise::Context;
use crate::optimise::headroom::Headroom;
use crate::optimise::motion::{Dependences, is_arithmetic};

/// The shape of a node that cannot move into another procedure.
pub(super) const FIXED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Statement,
    Value,
    Block,
}

/// One node.
#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub node: &'a Node,
    pub role: Role,
    /// Equal for nodes of one kind with as many operands.
    pub shape: u32,
    /// Equal for nodes with the same code, operands included.
    pub identity: u32,
    /// The index after its last operand.
    pub end: u32,
    /// Its bytes, operands included.
    pub bytes: u32,
    /// The globals that it may change, operands apart.
    pub writes: Variables,
    /// For a value that stays the same while some globals do: those globals.
    pub depends_on: Option<Variables>,
    /// Whether it can be part of a shared procedure just as it is, operands included.
    pub is_movable: bool,
    /// The cells of stack that could be put under it.
    pub spare_cells: u8,
    /// For a statement: the identity of the one before it, if that is movable.
    pub previous: Option<u32>,
    /// For a statement: whether another follows in its block.
    pub has_next: bool,
    /// For the first statement of a procedure: how many inputs that has.
    pub opens_procedure: Option<u8>,
}

pub(super) struct Tokens<'a> {
    pub all: Vec<Token<'a>>,
    dependences: Dependences<'a>,
    headroom: Headroom,
    shapes: FxHashMap<(&'a Kind, usize), u32>,
    /// A node's identity is built up one operand at a time.
    identities: FxHashMap<(u32, u32), u32>,
}

impl<'a> Tokens<'a> {
    pub fn of(program: &'a Program, context: &Context<'a>) -> Self {
        let calls = CallGraph::of(program);
        let mut tokens = Self {
            all: Vec::with_capacity(program.code_size()),
            dependences: Dependences::of(program, &calls, context),
            headroom: Headroom::of(program, &calls, context),
            shapes: FxHashMap::default(),
            identities: FxHashMap::default(),
        };
        for (index, routine) in program.routines().enumerate() {
            let body =
                tokens.add(&routine.body, Role::Block, tokens.headroom.depth_of_routine(index), 0);
            if index < program.procedures.len() && !routine.statements().is_empty() {
                tokens.all[body + 1].opens_procedure = u8::try_from(routine.inputs.len()).ok();
            }
        }
        tokens
    }

    pub fn at(&self, index: u32) -> &Token<'a> {
        &self.all[index as usize]
    }

    fn intern(&mut self, pair: (u32, u32)) -> u32 {
        let fresh = self.identities.len() as u32;
        *self.identities.entry(pair).or_insert(fresh)
    }

    fn add(&mut self, node: &'a Node, role: Role, depth: usize, mut spare_cells: u8) -> usize {
        if role == Role::Statement {
            spare_cells = u8::try_from(self.headroom.spare(node, depth)).unwrap_or(u8::MAX);
        }
        let fresh = self.shapes.len() as u32;
        let shape = *self.shapes.entry((&node.kind, node.operands.len())).or_insert(fresh);
        let is_fixed = node.starts_task()
            || node.kind.leaves()
            || matches!(node.kind, Kind::Input(_) | Kind::SetInput(_));
        let effects = self.dependences.effects.of_kind(&node.kind);
        let is_invariant_global = matches!(node.kind, Kind::Global(_))
            && !self.dependences.are_volatile(effects.reads_globals);
        let index = self.all.len();
        let mut token = Token {
            node,
            role,
            shape: if is_fixed { FIXED } else { shape },
            identity: self.intern((FIXED, shape)),
            end: 0,
            bytes: node.kind.size() as u32,
            writes: effects.writes_globals,
            depends_on: (is_invariant_global || is_arithmetic(node))
                .then_some(effects.reads_globals),
            is_movable: !is_fixed,
            spare_cells,
            previous: None,
            has_next: false,
            opens_procedure: None,
        };
        self.all.push(token.clone());

        let mut previous = None;
        for (place, operand) in node.operands.iter().enumerate() {
            let role = if operand.is_block() {
                Role::Block
            } else if node.kind == Kind::Block {
                Role::Statement
            } else {
                Role::Value
            };
            let depth = self.headroom.depth_of_operand(node, place, depth);
            // The value in a rule's condition has other room than the statement that starts it.
            let spare = if node.starts_task() {
                self.headroom.spare(operand, depth).min(spare_cells.into()) as u8
            } else {
                spare_cells
            };
            let added = self.add(operand, role, depth, spare);
            let inner = &mut self.all[added];
            if role == Role::Statement {
                (inner.previous, inner.has_next) = (previous, place + 1 < node.operands.len());
                previous = inner.is_movable.then_some(inner.identity);
            }
            token.bytes += inner.bytes;
            token.is_movable &= inner.is_movable;
            token.depends_on = token.depends_on.zip(inner.depends_on).map(|(own, more)| own | more);
            let pair = (token.identity, inner.identity);
            token.identity = self.intern(pair);
        }
        token.end = self.all.len() as u32;
        self.all[index] = token;
        index
    }
}
