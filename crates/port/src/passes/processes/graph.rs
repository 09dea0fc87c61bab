//! A process as a control-flow graph, in which every wait is a node of its own.

use std::ops::Index;

use logoc_diagnostics::Span;

use crate::tree::{Name, Term};

/// Nodes are made from the end backwards, so the later in the source, the lower the number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct NodeId(usize);

#[derive(Clone, Debug)]
pub(super) enum Action {
    /// A statement that takes no time.
    Run {
        statement: Term,
        next: NodeId,
    },
    /// A statement that takes time, and cannot be split.
    Block {
        statement: Term,
        next: NodeId,
    },
    Branch {
        condition: Term,
        yes: NodeId,
        no: NodeId,
    },
    /// Waits for a time that is known to be more than 0 and short enough for one deadline. If there
    /// is a `pitch`, that note is queued first.
    Sleep {
        tenths: Term,
        pitch: Option<Term>,
        next: NodeId,
    },
    /// Waits until a condition holds.
    Poll {
        condition: Term,
        next: NodeId,
    },
    /// The head of a loop that may never end. A pass in which no time goes by must not hold up the
    /// other processes.
    LoopHead(NodeId),
    /// The head of a `repeat`.
    Jump(NodeId),
    End,
}

impl Action {
    /// The statement that it runs, or the values that it works out.
    pub fn code(&self) -> Vec<&Term> {
        match self {
            Self::Run { statement, .. } | Self::Block { statement, .. } => vec![statement],
            Self::Branch { condition, .. } | Self::Poll { condition, .. } => vec![condition],
            Self::Sleep { tenths, pitch, .. } => pitch.iter().chain([tenths]).collect(),
            Self::LoopHead(_) | Self::Jump(_) | Self::End => Vec::new(),
        }
    }

    pub fn code_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Self::Run { statement, .. } | Self::Block { statement, .. } => vec![statement],
            Self::Branch { condition, .. } | Self::Poll { condition, .. } => vec![condition],
            Self::Sleep { tenths, pitch, .. } => pitch.iter_mut().chain([tenths]).collect(),
            Self::LoopHead(_) | Self::Jump(_) | Self::End => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub action: Action,
    /// The old statement, if this node is where it begins.
    pub source: Option<Span>,
    /// The `onfor` whose motors are running as control gets here.
    pub onfor: Option<Term>,
    /// The global that has to be 0 first, as the node uses the process's place in the queue.
    pub needs_free: Option<Name>,
}

#[derive(Clone, Debug)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    pub entry: NodeId,
}

impl Graph {
    pub const END: NodeId = NodeId(0);

    /// One that ends at once.
    pub fn new() -> Self {
        let mut graph = Self { nodes: Vec::new(), entry: Self::END };
        graph.add(Action::End, None);
        graph
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(&mut self, action: Action, source: Option<Span>) -> NodeId {
        self.nodes.push(Node { action, source, onfor: None, needs_free: None });
        NodeId(self.nodes.len() - 1)
    }

    pub fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0]
    }

    /// The nodes that have been made since there were `size`.
    pub fn since(&mut self, size: usize) -> &mut [Node] {
        &mut self.nodes[size..]
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId)
    }

    /// The first node from `id` on that is more than a jump, or `None` in a circle of jumps.
    pub fn skip_jumps(&self, id: NodeId) -> Option<NodeId> {
        let follow = |&id: &NodeId| match self[id].action {
            Action::LoopHead(next) | Action::Jump(next) => Some(next),
            _ => None,
        };
        let last = std::iter::successors(Some(id), follow).take(self.size() + 1).last()?;
        follow(&last).is_none().then_some(last)
    }

    /// The first node from `id` on that is more than a jump.
    pub fn target(&self, id: NodeId) -> NodeId {
        self.skip_jumps(id).unwrap_or(Self::END)
    }

    /// The nodes to which control may go from `id`, past any jumps.
    pub fn successors(&self, id: NodeId) -> Vec<NodeId> {
        match self[id].action {
            Action::Branch { yes, no, .. } => vec![self.target(yes), self.target(no)],
            Action::Run { next, .. }
            | Action::Block { next, .. }
            | Action::Sleep { next, .. }
            | Action::Poll { next, .. }
            | Action::LoopHead(next)
            | Action::Jump(next) => vec![self.target(next)],
            Action::End => Vec::new(),
        }
    }

    /// Whether the process may pause at `id`.
    pub fn suspends(&self, id: NodeId) -> bool {
        matches!(self[id].action, Action::Sleep { .. } | Action::Poll { .. })
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}
