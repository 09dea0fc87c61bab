//! The whole program as one row of tokens, each node before its operands, for the finder to read.

use std::ops::Index;

use rustc_hash::FxHashMap;

use crate::analysis::{CallGraph, Variables};
use crate::ir::{Kind, Node, Program};
use crate::optimise::Context;
use crate::optimise::dependence::Dependences;
use crate::optimise::headroom::Headroom;

/// The index of a token.
pub(super) type TokenId = u32;

/// Equal for nodes of one kind with as many operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Shape(u32);

/// Equal for nodes with the same code, operands included: a number from hash consing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Identity(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Statement,
    Value,
    Block,
}

impl Role {
    fn of(operand: &Node, parent: &Node) -> Self {
        if operand.is_block() {
            Self::Block
        } else if parent.kind == Kind::Block {
            Self::Statement
        } else {
            Self::Value
        }
    }
}

/// One node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub node: &'a Node,
    pub role: Role,
    /// There is none if the node cannot move into another procedure.
    pub shape: Option<Shape>,
    pub identity: Identity,
    /// The token after its last operand.
    pub end: TokenId,
    /// The globals that it may change, operands apart.
    pub writes: Variables,
    /// For a value that stays the same while some globals do: those globals.
    pub depends_on: Option<Variables>,
    /// Whether it can be part of a shared procedure just as it is, operands included.
    pub is_movable: bool,
    /// The cells of stack that could be put under it.
    pub spare_cells: u8,
    /// For a statement: the one before it, if that is movable.
    pub previous: Option<Identity>,
    /// For a statement: whether another follows in its block.
    pub has_next: bool,
    /// For the first statement of a procedure: how many inputs that has.
    pub opens_procedure: Option<usize>,
}

pub(super) struct Tokens<'a> {
    pub all: Vec<Token<'a>>,
}

impl<'a> Tokens<'a> {
    pub fn of(program: &'a Program, context: &Context<'a>) -> Self {
        let calls = CallGraph::of(program);
        let mut builder = Builder {
            tokens: Vec::with_capacity(program.code_size()),
            dependences: Dependences::of(program, &calls, context),
            headroom: Headroom::of(program, &calls, context),
            shapes: FxHashMap::default(),
            identities: FxHashMap::default(),
        };
        for (index, routine) in program.routines().enumerate() {
            let depth = builder.headroom.depth_of_routine(index);
            let body = builder.add(&routine.body, Role::Block, depth);
            if index < program.procedures.len() && !routine.statements().is_empty() {
                builder.tokens[body + 1].opens_procedure = Some(routine.inputs.len());
            }
        }
        Self { all: builder.tokens }
    }
}

impl<'a> Index<TokenId> for Tokens<'a> {
    type Output = Token<'a>;

    fn index(&self, token: TokenId) -> &Token<'a> {
        &self.all[token as usize]
    }
}

/// An identity is built up one operand at a time.
#[derive(PartialEq, Eq, Hash)]
enum IdentityKey {
    Bare(Shape),
    WithOperand(Identity, Identity),
}

struct Builder<'a> {
    tokens: Vec<Token<'a>>,
    dependences: Dependences<'a>,
    headroom: Headroom,
    shapes: FxHashMap<(&'a Kind, usize), Shape>,
    identities: FxHashMap<IdentityKey, Identity>,
}

impl<'a> Builder<'a> {
    fn identity(&mut self, key: IdentityKey) -> Identity {
        let fresh = Identity(self.identities.len() as u32);
        *self.identities.entry(key).or_insert(fresh)
    }

    /// The token for `node`, before its operands are taken into account.
    fn bare_token(&mut self, node: &'a Node, role: Role, depth: usize) -> Token<'a> {
        let fresh = Shape(self.shapes.len() as u32);
        let shape = *self.shapes.entry((&node.kind, node.operands.len())).or_insert(fresh);
        let uses_frame =
            node.kind.leaves() || matches!(node.kind, Kind::Input(_) | Kind::SetInput(_));
        // The blocks of a task could not read the inputs of a shared procedure.
        let is_movable = !uses_frame && !node.starts_task();
        Token {
            node,
            role,
            shape: is_movable.then_some(shape),
            identity: self.identity(IdentityKey::Bare(shape)),
            end: 0,
            writes: self.dependences.effects.of_kind(&node.kind).writes_globals,
            depends_on: self.dependences.depends_on(node),
            is_movable,
            spare_cells: u8::try_from(self.headroom.spare(node, depth)).unwrap_or(u8::MAX),
            previous: None,
            has_next: false,
            opens_procedure: None,
        }
    }

    /// Adds `node`, which starts with `depth` cells of stack in use, and returns its index.
    fn add(&mut self, node: &'a Node, role: Role, depth: usize) -> usize {
        let index = self.tokens.len();
        let mut token = self.bare_token(node, role, depth);
        self.tokens.push(token);

        let mut previous = None;
        for (place, operand) in node.operands.iter().enumerate() {
            let role = Role::of(operand, node);
            let depth = self.headroom.depth_of_operand(node, place, depth);
            let added = self.add(operand, role, depth);
            let inner = &mut self.tokens[added];
            if role == Role::Statement {
                inner.previous = previous;
                inner.has_next = place + 1 < node.operands.len();
                previous = inner.is_movable.then_some(inner.identity);
            }
            token.is_movable &= inner.is_movable;
            token.depends_on = token.depends_on.zip(inner.depends_on).map(|(own, more)| own | more);
            let key = IdentityKey::WithOperand(token.identity, inner.identity);
            token.identity = self.identity(key);
        }
        token.end = self.tokens.len() as TokenId;
        self.tokens[index] = token;
        index
    }
}
