//! One term of the tree: a value, a command or a block.

use std::rc::Rc;

use logoc_compiler::analysis::{Effects, Selections, Values};
use logoc_diagnostics::Span;
use logoc_dialects::{MotorSet, Operation};

use super::Name;

/// One of the old program's processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ProcessId(pub usize);

/// The processes that one `stoprules` ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FamilyId(pub usize);

/// What a term does with its operands.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    Number(i16),
    /// Reads an input or a local variable.
    Variable(Name),
    /// Declares a local variable, with its one operand as the first value.
    Let(Name),
    SetVariable(Name),
    Global(Name),
    SetGlobal(Name),
    Element(Name),
    SetElement(Name),
    Call(Name),
    /// An instruction. `not` is 1 for 0, and 0 for any other number.
    Operation(Operation),
    /// Flips every bit, as `not` does on some boards.
    Complement,
    /// An instruction that holds the text which its origin shows.
    Text(Operation),
    Block,
    Condition,
    /// Commands that stand in the place of one. [`Term::rewrite`] splices them into their block,
    /// so only the empty sequence stays, to hold the layout and the remarks of what is gone.
    #[default]
    Sequence,

    // No board has the rest. One pass puts them in, and a later one spells them out.
    /// Starts a process.
    Start(ProcessId),
    /// Whether a process has been started and has not ended.
    IsRunning(ProcessId),
    /// Ends the other processes of a family.
    StopFamily(FamilyId),
    /// A number that stands for the motors which are selected.
    Selection,
    /// The number that stands for these motors.
    NumberOf(MotorSet),
    /// Selects the motors that its operand stands for.
    Reselect,
}

/// What comes before a statement or a block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Gap {
    /// A new line, if the block has several.
    #[default]
    Line,
    /// A space, if the line has room.
    Space,
    /// This white space with its comments, as long as the term stays in its `parent`.
    Source { span: Span, parent: Span },
}

/// The word and the inputs with which something was written.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub word: Span,
    pub is_infix: bool,
    /// Each with its parentheses or brackets.
    pub inputs: Vec<Span>,
}

/// The part of the old program that a term stands for.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub span: Span,
    /// The same with any parentheses around it.
    pub outer: Span,
    /// There is none for a block, or for a part of a word's code.
    pub written: Option<Written>,
    /// For a block: the gap after its last statement.
    pub closing: Span,
    /// For a whole input: the numbers that it can give.
    pub values: Values,
    /// For a statement or a whole input: all that it may do.
    pub effects: Effects,
    /// The motors that may be selected as it acts. There are none if it never runs.
    pub selections: Selections,
    /// For a statement: whether what follows it may run.
    pub continues: bool,
}

/// A value, a command or a block. The default is a command that does nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Term {
    pub kind: Kind,
    /// In the order of evaluation. Blocks come last.
    pub operands: Vec<Term>,
    pub origin: Option<Rc<Origin>>,
    pub gap: Gap,
    /// Comments that the port adds above its line.
    pub remarks: Vec<String>,
}

impl Term {
    pub fn new(kind: Kind, operands: impl IntoIterator<Item = Self>) -> Self {
        Self { kind, operands: operands.into_iter().collect(), ..Self::default() }
    }

    pub fn span(&self) -> Option<Span> {
        self.origin.as_ref().map(|origin| origin.span)
    }

    pub fn written(&self) -> Option<&Written> {
        self.origin.as_ref()?.written.as_ref()
    }

    /// Its old text up to its first block of commands.
    pub fn head_span(&self) -> Option<Span> {
        let (span, Some(written)) = (self.span()?, self.written()) else { return self.span() };
        let block = self.operands.iter().position(|operand| operand.kind == Kind::Block);
        let last = block.map(|index| written.inputs.iter().take(index).next_back());
        Some(last.map_or(span, |last| span.before().to(*last.unwrap_or(&written.word))))
    }

    /// Whether it is code in brackets.
    pub fn is_block(&self) -> bool {
        matches!(self.kind, Kind::Block | Kind::Condition)
    }

    /// The value in the brackets of a condition, or else itself.
    pub fn unbracketed(&self) -> &Self {
        if self.kind == Kind::Condition { &self.operands[0] } else { self }
    }

    pub fn operation(&self) -> Option<Operation> {
        if let Kind::Operation(operation) = self.kind { Some(operation) } else { None }
    }

    pub fn is(&self, operation: Operation) -> bool {
        self.operation() == Some(operation)
    }

    pub fn number(&self) -> Option<i16> {
        if let Kind::Number(number) = self.kind { Some(number) } else { None }
    }

    pub fn callee(&self) -> Option<&Name> {
        if let Kind::Call(name) = &self.kind { Some(name) } else { None }
    }

    /// The motors that it selects, if it is a selector.
    pub fn selected(&self) -> Option<MotorSet> {
        if let Kind::Operation(Operation::Select(motors)) = self.kind { Some(motors) } else { None }
    }

    pub fn is_nothing(&self) -> bool {
        self.kind == Kind::Sequence && self.operands.is_empty()
    }

    pub fn starts_task(&self) -> bool {
        self.operation().is_some_and(Operation::starts_task)
    }

    /// Whether it is `stop` or `output`.
    pub fn leaves(&self) -> bool {
        self.is(Operation::Stop) || self.is(Operation::Output)
    }

    /// Whether it or anything inside it leaves its procedure.
    pub fn may_leave(&self) -> bool {
        self.any(&mut Self::leaves)
    }

    /// Whether the statement after it may run.
    pub fn continues(&self) -> bool {
        !self.operation().is_some_and(Operation::never_continues)
            && self.origin.as_ref().is_none_or(|origin| origin.continues)
    }

    /// The numbers that it can give.
    pub fn values(&self) -> Values {
        match (self.number(), &self.origin) {
            (Some(number), _) => Values::only(number),
            (None, Some(origin)) => origin.values.clone(),
            (None, None) => Values::ANY,
        }
    }

    /// The old motors that may be selected as it acts.
    pub fn selections(&self) -> &[MotorSet] {
        self.origin.as_ref().map_or(&[], |origin| &origin.selections.each)
    }

    /// The old motors that are selected as it acts, if that is certain.
    pub fn selection(&self) -> Option<MotorSet> {
        self.origin.as_ref()?.selections.only()
    }

    /// Whether it deals in the numbers that stand for selections.
    pub fn tracks_selection(&self) -> bool {
        matches!(self.kind, Kind::Selection | Kind::NumberOf(_) | Kind::Reselect)
    }

    /// The statements of a block, apart from those that do nothing.
    pub fn statements(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.operands.iter().filter(|statement| !statement.is_nothing())
    }

    /// The variables that it changes, each once.
    pub fn assigned_variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        self.walk(&mut |term| {
            if let Kind::Let(name) | Kind::SetVariable(name) = &term.kind
                && !names.contains(name)
            {
                names.push(name.clone());
            }
        });
        names
    }

    /// The operands that run in its own task.
    pub fn own_operands(&self) -> impl Iterator<Item = &Self> {
        self.operands.iter().filter(|operand| !(self.starts_task() && operand.is_block()))
    }

    /// The same, standing for whatever `other` stands for.
    #[must_use]
    pub fn standing_for(self, other: &Self) -> Self {
        Self { origin: other.origin.clone(), ..self }
    }

    /// The same, standing for what `command` has before its first block of commands.
    #[must_use]
    pub fn standing_for_head(self, command: &Self) -> Self {
        let narrow = |(origin, span): (&Rc<Origin>, Span)| {
            Rc::new(Origin { span, outer: span, written: None, ..Origin::clone(origin) })
        };
        Self { origin: command.origin.as_ref().zip(command.head_span()).map(narrow), ..self }
    }

    /// The same, on the line of the statement before it.
    #[must_use]
    pub fn joined(self) -> Self {
        Self { gap: Gap::Space, ..self }
    }

    #[must_use]
    pub fn with_remark(mut self, remark: impl Into<String>) -> Self {
        self.remarks.push(remark.into());
        self
    }

    /// Puts what `change` makes of it in its place, with its layout, its remarks and its origin.
    pub fn replace_with(&mut self, change: impl FnOnce(Self) -> Self) {
        let mut old = std::mem::take(self);
        let (gap, mut remarks) = (std::mem::take(&mut old.gap), std::mem::take(&mut old.remarks));
        let origin = old.origin.clone();
        *self = change(old);
        remarks.append(&mut self.remarks);
        (self.gap, self.remarks) = (gap, remarks);
        self.origin = self.origin.take().or(origin);
    }

    pub fn replace(&mut self, new: Self) {
        self.replace_with(|_| new);
    }

    /// Calls `visit` on it and on everything inside it, outer terms first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.operands.iter().for_each(|operand| operand.walk(visit));
    }

    /// Whether `test` holds of it or of anything inside it.
    pub fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.operands.iter().any(|operand| operand.any(test))
    }

    /// Lets `change` rewrite everything inside it and then itself.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        self.operands.iter_mut().for_each(|operand| operand.rewrite(change));
        self.splice_sequences();
        change(self);
    }

    /// Puts the commands of each sequence among its operands in the place of that sequence.
    pub fn splice_sequences(&mut self) {
        let is_sequence = |term: &Self| term.kind == Kind::Sequence && !term.is_nothing();
        if !self.operands.iter().any(is_sequence) {
            return;
        }
        for mut operand in std::mem::take(&mut self.operands) {
            if !is_sequence(&operand) {
                self.operands.push(operand);
                continue;
            }
            operand.splice_sequences();
            let Self { operands: commands, origin, gap, mut remarks, .. } = operand;
            for (index, mut command) in commands.into_iter().enumerate() {
                command.origin = command.origin.or_else(|| origin.clone());
                if index == 0 {
                    remarks.append(&mut command.remarks);
                    (command.gap, command.remarks) = (gap, std::mem::take(&mut remarks));
                } else if command.gap == Gap::Line {
                    command.gap = Gap::Space;
                }
                self.operands.push(command);
            }
        }
    }
}

impl From<i16> for Term {
    fn from(number: i16) -> Self {
        Self::new(Kind::Number(number), [])
    }
}
