//! A read-only view of the syntax tree that all dialects share.
//!
//! ```
//! use logoc::ast::Kind;
//! use logoc::{Dialect, Source};
//!
//! let file = Source::new("pause.logo", "to pause :time\n  wait :time + 1\nend");
//! let tree = logoc::parse(&[file], &Dialect::default())?;
//! let procedure = tree.items().next().expect("there is one");
//! assert_eq!((procedure.kind(), procedure.name()), (Kind::Procedure, Some("pause")));
//!
//! let primitives = procedure.descendants().filter(|node| node.kind() == Kind::Primitive);
//! let texts: Vec<_> = primitives.map(|node| node.text()).collect();
//! assert_eq!(texts, ["wait :time + 1", ":time + 1"]);
//! # Ok::<(), logoc::Error>(())
//! ```

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use logoc_diagnostics::{FileId, Sources, Span};
use logoc_syntax::ast::{
    Array, Binding, Body, Expression, ExpressionKind, Meaning, Menu, Name, Procedure, Program,
};

use crate::{Diagnostic, Place};

/// The syntax tree of all the files of one program. It is cheap to clone.
#[derive(Clone)]
pub struct Tree {
    pub(crate) program: Arc<Program>,
    pub(crate) sources: Arc<Sources>,
    diagnostics: Arc<[Diagnostic]>,
}

/// What a [`Node`] is. Each says what its children are, if it has any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// One name of a `global [..]`.
    GlobalDeclaration,
    /// One name of an `array [..]`, with its number of elements.
    ArrayDeclaration(usize),
    /// `to … end`. Its children are its [`Input`](Self::Input)s, and then its statements.
    Procedure,
    /// An input in the first line of a procedure.
    Input,
    /// `menu N [..]`, with its number. Its children are its statements.
    Menu(i16),
    /// The statements of a file without procedures, or those of [`Options::run`](crate::Options).
    Commands,
    /// From a `;` to the end of its line. It is an item even where it stands inside another.
    Comment,
    /// Text outside any item, which is not compiled.
    Prose,
    /// A word of the dialect, prefix or infix. Its children are its inputs.
    Primitive,
    /// A call of a procedure. Its children are its inputs.
    Call,
    /// A global's value.
    Global,
    /// The `set` word of a global. Its child is the new value.
    SetGlobal,
    /// The name of an array, as an input.
    Array,
    /// `:name`
    Variable,
    /// A number, with its value.
    Number(i16),
    /// The name of a note, with its pitch.
    Note(i16),
    /// `"word`
    Quoted,
    /// A list of words that is printed.
    Text,
    /// A prefix `-`. Its child is its operand.
    Negation,
    /// `( )`. Its child is what they hold.
    Parentheses,
    /// `[ ]`. Its children are its statements, or its one condition.
    Block,
    /// The list of a `let`. Its children are [`Binding`](Self::Binding)s.
    Bindings,
    /// A new local variable. Its child is its first value.
    Binding,
    /// Something that is wrong or missing.
    Error,
}

/// A part of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    part: Part<'a>,
    tree: &'a Tree,
}

#[derive(Clone, Copy)]
enum Part<'a> {
    Global(&'a Name),
    Array(&'a Array),
    Procedure(&'a Procedure),
    Input(&'a Name),
    Menu(&'a Menu),
    Commands(&'a Body),
    Comment(Span),
    Prose(Span),
    Expression(&'a Expression),
    Binding(&'a Binding),
}

impl Tree {
    pub(crate) fn new(
        program: Program,
        sources: Arc<Sources>,
        diagnostics: Vec<Diagnostic>,
    ) -> Self {
        Self { program: Arc::new(program), sources, diagnostics: diagnostics.into() }
    }

    /// Whether the source defines start line `number`, rather than only skipping over it.
    pub(crate) fn has_start_line(&self, number: usize) -> bool {
        let menus = &self.program.menus;
        number == 1 || menus.iter().any(|menu| usize::try_from(menu.number) == Ok(number))
    }

    /// Whether `file` is a driver, and not the author's own.
    pub(crate) fn is_library(&self, file: FileId) -> bool {
        let mut procedures = self.program.procedures.iter();
        procedures.any(|procedure| procedure.is_from_library && procedure.header.file == file)
    }

    /// Its declarations, procedures, start lines, comments and prose, in source order.
    pub fn items(&self) -> impl Iterator<Item = Node<'_>> {
        let program = &*self.program;
        let procedures = program.procedures.iter().filter(|procedure| !procedure.is_from_library);
        let mut parts: Vec<_> = program.globals.iter().map(Part::Global).collect();
        parts.extend(program.arrays.iter().map(Part::Array));
        parts.extend(procedures.map(Part::Procedure));
        parts.extend(program.menus.iter().map(Part::Menu));
        parts.extend(program.commands.iter().map(Part::Commands));
        parts.extend(program.comments.iter().copied().map(Part::Comment));
        parts.extend(program.prose.iter().map(|prose| Part::Prose(prose.span)));
        parts.sort_by_key(|part| part.span());
        parts.into_iter().map(|part| Node { part, tree: self })
    }

    /// At most 50 of the mistakes that the parser has found. Only compiling finds them all: a word
    /// with too few inputs, for one, just has fewer children here.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Part<'_> {
    fn span(self) -> Span {
        match self {
            Self::Global(name) | Self::Input(name) => name.span,
            Self::Array(array) => array.name.span,
            Self::Procedure(procedure) => procedure.span(),
            Self::Menu(menu) => menu.span,
            Self::Commands(body) => body.span,
            Self::Comment(span) | Self::Prose(span) => span,
            Self::Expression(expression) => expression.span,
            Self::Binding(binding) => binding.name.span.to(binding.value.span),
        }
    }
}

impl<'a> Node<'a> {
    /// What it is.
    pub fn kind(self) -> Kind {
        match self.part {
            Part::Global(_) => Kind::GlobalDeclaration,
            Part::Array(array) => Kind::ArrayDeclaration(array.length),
            Part::Procedure(_) => Kind::Procedure,
            Part::Input(_) => Kind::Input,
            Part::Menu(menu) => Kind::Menu(menu.number),
            Part::Commands(_) => Kind::Commands,
            Part::Comment(_) => Kind::Comment,
            Part::Prose(_) => Kind::Prose,
            Part::Expression(expression) => kind_of(expression),
            Part::Binding(_) => Kind::Binding,
        }
    }

    /// The name that it defines or uses, without any `:` or `set`. A procedure, a global or an
    /// array is spelt as where it is defined, a variable is in lower case, and a primitive or a
    /// note is as it is written here.
    pub fn name(self) -> Option<&'a str> {
        let (program, text) = (&self.tree.program, |span| self.tree.sources.text(span));
        Some(match self.part {
            Part::Global(name) => text(name.span),
            Part::Array(Array { name, .. }) | Part::Procedure(Procedure { name, .. }) => {
                text(name.span)
            }
            Part::Input(name) | Part::Binding(Binding { name, .. }) => &name.key,
            Part::Expression(Expression { kind: ExpressionKind::Variable(key), .. }) => key,
            Part::Expression(expression) => {
                let call = expression.call()?;
                text(match call.meaning {
                    Meaning::Primitive(_) | Meaning::Note(_) => call.word,
                    Meaning::Procedure(id) => program.procedures[id.0].name.span,
                    Meaning::Global(id) | Meaning::SetGlobal(id) => program.globals[id.0].span,
                    Meaning::Array(id) => program.arrays[id.0].name.span,
                })
            }
            Part::Menu(_) | Part::Commands(_) | Part::Comment(_) | Part::Prose(_) => return None,
        })
    }

    /// Its source, with that of all its children.
    pub fn text(self) -> &'a str {
        self.tree.sources.text(self.part.span())
    }

    /// Which bytes of its file that is.
    pub fn range(self) -> Range<usize> {
        self.part.span().range()
    }

    /// Where it starts.
    pub fn place(self) -> Place {
        Place::of(self.part.span(), &self.tree.sources)
    }

    /// The nodes directly inside it, in source order.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Node<'a>> {
        let statements = |body: &'a Body| body.statements.iter().map(Part::Expression);
        let parts: Vec<_> = match self.part {
            Part::Procedure(procedure) => procedure
                .inputs
                .iter()
                .map(Part::Input)
                .chain(statements(&procedure.body))
                .collect(),
            Part::Menu(Menu { body, .. }) | Part::Commands(body) => statements(body).collect(),
            Part::Expression(Expression { kind: ExpressionKind::Bindings(bindings), .. }) => {
                bindings.iter().map(Part::Binding).collect()
            }
            Part::Expression(expression) => expression.children().map(Part::Expression).collect(),
            Part::Binding(binding) => vec![Part::Expression(&binding.value)],
            Part::Global(_)
            | Part::Array(_)
            | Part::Input(_)
            | Part::Comment(_)
            | Part::Prose(_) => Vec::new(),
        };
        parts.into_iter().map(move |part| Node { part, ..self })
    }

    /// It and every node inside it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().rev());
            Some(node)
        })
    }
}

fn kind_of(expression: &Expression) -> Kind {
    match &expression.kind {
        ExpressionKind::Call(call) => match call.meaning {
            Meaning::Primitive(_) => Kind::Primitive,
            Meaning::Procedure(_) => Kind::Call,
            Meaning::Global(_) => Kind::Global,
            Meaning::SetGlobal(_) => Kind::SetGlobal,
            Meaning::Array(_) => Kind::Array,
            Meaning::Note(pitch) => Kind::Note(pitch),
        },
        ExpressionKind::Number(number) => Kind::Number(*number),
        ExpressionKind::Variable(_) => Kind::Variable,
        ExpressionKind::Quoted(_) => Kind::Quoted,
        ExpressionKind::Text(_) => Kind::Text,
        ExpressionKind::Negate(_) => Kind::Negation,
        ExpressionKind::Parentheses(_) => Kind::Parentheses,
        ExpressionKind::Block(_) => Kind::Block,
        ExpressionKind::Bindings(_) => Kind::Bindings,
        ExpressionKind::Missing | ExpressionKind::Error => Kind::Error,
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.items()).finish()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Node").field(&self.kind()).field(&self.text()).finish()
    }
}
