//! The syntax tree that all dialects share. Every part has its span, and comments are kept.

use logoc_diagnostics::{Sources, Span};
use logoc_dialects::{Dialect, Operation, WordId};

use crate::{Scope, spelling};

/// The names that mark a procedure as the one to start with, the stronger first.
const START_NAMES: [&str; 2] = ["main", "start"];

/// The index of a procedure in [`Program::procedures`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProcedureId(pub usize);

/// The index of a global in [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(pub usize);

/// The index of an array in [`Program::arrays`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ArrayId(pub usize);

/// A name where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The form in which it is compared.
    pub key: String,
    /// Where it is, with any colon.
    pub span: Span,
}

impl Name {
    /// Splits the text under `span` at each `separator`. Some of the names may be empty.
    pub(crate) fn split(
        span: Span,
        separator: char,
        sources: &Sources,
    ) -> impl Iterator<Item = Self> {
        let mut start = span.start();
        sources.text(span).split(separator).map(move |part| {
            let span = Span::new(span.file, start..start + part.len());
            start = span.end() + separator.len_utf8();
            Self { key: spelling::key(part), span }
        })
    }
}

/// All the files of one program.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The globals, in the order declared.
    pub globals: Vec<Name>,
    /// The arrays, in the order declared.
    pub arrays: Vec<Array>,
    /// Each `global [..]` and `array [..]` as a whole.
    pub declarations: Vec<Span>,
    /// The procedures, in source order.
    pub procedures: Vec<Procedure>,
    /// The `menu` items.
    pub menus: Vec<Menu>,
    /// Start line 1 as given by `--run`, or by a file of bare commands.
    pub commands: Option<Body>,
    /// The lines typed at the console.
    pub typed: Vec<Body>,
    /// The text outside items that is not compiled.
    pub prose: Vec<Prose>,
    /// The comments, each from its `;` to the end of its line.
    pub comments: Vec<Span>,
    /// What each name means.
    pub scope: Scope,
}

impl Program {
    /// The procedure that start line 1 calls, if the program gives that line no commands.
    pub fn first_procedure(&self) -> Option<ProcedureId> {
        let named = START_NAMES.into_iter().find_map(|name| {
            self.procedures.iter().position(|procedure| {
                procedure.name.key == name
                    && procedure.inputs.is_empty()
                    && !procedure.is_from_library
            })
        });
        named.or_else(|| self.procedures.iter().position(Procedure::can_start)).map(ProcedureId)
    }

    /// The procedure that start line 1 calls for no better reason than that it comes first.
    pub fn guessed_start(&self) -> Option<ProcedureId> {
        if self.commands.is_some() || self.menus.iter().any(|menu| menu.number == 1) {
            return None;
        }
        self.first_procedure().filter(|id| !self.procedures[id.0].has_start_name())
    }

    /// Every body that is checked: those of procedures, then menus, then bare commands.
    pub fn bodies(&self) -> impl Iterator<Item = &Body> {
        let procedures = self.procedures.iter().map(|procedure| &procedure.body);
        procedures
            .chain(self.menus.iter().map(|menu| &menu.body))
            .chain(&self.commands)
            .chain(&self.typed)
    }
}

/// One array of an `array [..]`.
#[derive(Clone, Debug)]
pub struct Array {
    /// Its name.
    pub name: Name,
    /// How many elements it has.
    pub length: usize,
}

/// `to name :inputs body end`
#[derive(Clone, Debug)]
pub struct Procedure {
    /// Its name.
    pub name: Name,
    /// Its inputs.
    pub inputs: Vec<Name>,
    /// Whether it holds an `output`.
    pub reports: bool,
    /// Whether it uses an input that its header lacks, so that its callers may well be right.
    pub lacks_input: bool,
    /// Whether it comes from a library, and so is left out unless it is called.
    pub is_from_library: bool,
    /// Its commands.
    pub body: Body,
    /// From `to` to the last input.
    pub header: Span,
    /// The `end`, or the empty span where it belongs.
    pub end: Span,
}

impl Procedure {
    /// From `to` to `end`.
    pub fn span(&self) -> Span {
        self.header.to(self.end)
    }

    /// Whether it is the program's own, and its name alone makes a start line.
    pub fn can_start(&self) -> bool {
        self.inputs.is_empty() && !self.reports && !self.is_from_library
    }

    /// Whether it is called `main` or `start`.
    pub fn has_start_name(&self) -> bool {
        START_NAMES.contains(&self.name.key.as_str())
    }
}

/// `menu N [commands]`
#[derive(Clone, Debug)]
pub struct Menu {
    /// Which start line it defines.
    pub number: i16,
    /// Where that number is.
    pub number_span: Span,
    /// Its commands.
    pub body: Body,
    /// The whole item.
    pub span: Span,
}

/// Text outside any item.
#[derive(Clone, Debug)]
pub struct Prose {
    /// Where it is.
    pub span: Span,
    /// How it would read as commands, if it has only known words.
    pub as_commands: Option<Body>,
}

/// The commands of a procedure or a start line.
#[derive(Clone, Debug)]
pub struct Body {
    /// Its statements.
    pub statements: Vec<Expression>,
    /// Where they are.
    pub span: Span,
    /// The part whose shape is only a guess, after a mistake with its brackets.
    pub damage: Option<Span>,
}

impl Body {
    /// Calls `visit` on every expression, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        self.statements.iter().for_each(|statement| statement.walk(visit));
    }
}

/// What a word refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// A word of the dialect.
    Primitive(WordId),
    /// A procedure of the program.
    Procedure(ProcedureId),
    /// A global's value.
    Global(GlobalId),
    /// The `set` word of a global.
    SetGlobal(GlobalId),
    /// An array, as the first input of `aget` or `aset`.
    Array(ArrayId),
    /// The name of a note, with its pitch.
    Note(i16),
}

/// A statement, or any input of one. The checker tells commands from values.
#[derive(Clone, Debug)]
pub struct Expression {
    /// What it is.
    pub kind: ExpressionKind,
    /// Where it is, with all its inputs.
    pub span: Span,
}

/// The kinds of [`Expression`].
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    /// `5`, `-5` or `$ff`.
    Number(i16),
    /// `:name`, as the name's key.
    Variable(String),
    /// `"word`, without the mark.
    Quoted(String),
    /// The words of a list that is printed, without the brackets.
    Text(String),
    /// A word and its inputs.
    Call(Call),
    /// A prefix `-`, and its one operand.
    Negate(Box<Expression>),
    /// `( )`. A correct one holds one expression.
    Parentheses(Vec<Expression>),
    /// `[ ]` around commands or a condition.
    Block(Vec<Expression>),
    /// The list of a `let`.
    Bindings(Vec<Binding>),
    /// The empty place where an operator lacks an operand.
    Missing,
    /// A mistake that has been reported.
    Error,
}

/// A word and its inputs.
#[derive(Clone, Debug)]
pub struct Call {
    /// What the word refers to.
    pub meaning: Meaning,
    /// Where the word is.
    pub word: Span,
    /// Whether the word stands between its two inputs.
    pub is_infix: bool,
    /// Its inputs. In a program with mistakes there may be too few.
    pub inputs: Vec<Expression>,
}

/// A new local variable and its first value.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The variable.
    pub name: Name,
    /// Its first value.
    pub value: Expression,
}

impl Expression {
    /// The call that it is, if it is one.
    pub fn call(&self) -> Option<&Call> {
        match &self.kind {
            ExpressionKind::Call(call) => Some(call),
            _ => None,
        }
    }

    /// What its word refers to, if it is a call.
    pub fn meaning(&self) -> Option<Meaning> {
        self.call().map(|call| call.meaning)
    }

    /// The operation that it applies, if it is a primitive that stands for just one.
    pub fn operation(&self, dialect: &Dialect) -> Option<Operation> {
        let Meaning::Primitive(word) = self.meaning()? else { return None };
        dialect[word].operation()
    }

    /// What is inside any parentheses around it.
    pub fn unparenthesised(&self) -> &Self {
        match &self.kind {
            ExpressionKind::Parentheses(inner) if inner.len() == 1 => inner[0].unparenthesised(),
            _ => self,
        }
    }

    /// The expressions directly inside it, in source order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Self> {
        use ExpressionKind as Kind;
        let (expressions, bindings): (&[Self], &[Binding]) = match &self.kind {
            Kind::Call(Call { inputs: inner, .. })
            | Kind::Parentheses(inner)
            | Kind::Block(inner) => (inner, &[]),
            Kind::Negate(operand) => (std::slice::from_ref(operand), &[]),
            Kind::Bindings(bindings) => (&[], bindings),
            Kind::Number(_)
            | Kind::Variable(_)
            | Kind::Quoted(_)
            | Kind::Text(_)
            | Kind::Missing
            | Kind::Error => (&[], &[]),
        };
        expressions.iter().chain(bindings.iter().map(|binding| &binding.value))
    }

    pub(crate) fn children_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        use ExpressionKind as Kind;
        let (expressions, bindings): (&mut [Self], &mut [Binding]) = match &mut self.kind {
            Kind::Call(Call { inputs: inner, .. })
            | Kind::Parentheses(inner)
            | Kind::Block(inner) => (inner, &mut []),
            Kind::Negate(operand) => (std::slice::from_mut(operand), &mut []),
            Kind::Bindings(bindings) => (&mut [], bindings),
            Kind::Number(_)
            | Kind::Variable(_)
            | Kind::Quoted(_)
            | Kind::Text(_)
            | Kind::Missing
            | Kind::Error => (&mut [], &mut []),
        };
        expressions.iter_mut().chain(bindings.iter_mut().map(|binding| &mut binding.value))
    }

    /// Calls `visit` on it and on everything inside it, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }
}
