//! A whole program, and what a pass may add to it.

use std::collections::{HashMap, HashSet};
use std::ops::{Index, IndexMut};

use logoc_diagnostics::Span;
use logoc_dialects::Operation;

use super::build::block;
use super::names::Names;
use super::{Kind, Name, Routine, Source, Term};

/// A global, and where the old program declares it.
#[derive(Clone, Debug)]
pub(crate) struct Global {
    pub name: Name,
    pub span: Option<Span>,
}

/// An array, and where the old program declares it.
#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub name: Name,
    pub length: usize,
    pub span: Option<Span>,
}

/// Names one routine until a routine is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RoutineId {
    Procedure(usize),
    StartLine(usize),
}

/// What stands in the place of a routine that is gone.
#[derive(Clone, Debug)]
pub(crate) struct Removal {
    pub span: Span,
    pub remark: String,
    /// Whether its text follows the remark, as comments.
    pub keeps_text: bool,
}

/// The heading of a procedure that a port adds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Helper<'a> {
    /// The name that it should have, if that is free.
    pub name: &'a str,
    pub inputs: &'a [&'a str],
    pub purpose: &'a str,
}

/// The variables and the code of a program. Library procedures are called, but not held.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub globals: Vec<Global>,
    pub arrays: Vec<Array>,
    pub start_lines: Vec<Routine>,
    pub removals: Vec<Removal>,
    procedures: Vec<Routine>,
    indices: HashMap<Name, usize>,
    pub(super) names: Names,
    /// The name that each helper and each shared global has got, by the name wished for.
    shared: HashMap<String, Name>,
}

impl Program {
    pub fn procedures(&self) -> &[Routine] {
        &self.procedures
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub fn id_of(&self, name: &str) -> Option<RoutineId> {
        self.index_of(name).map(RoutineId::Procedure)
    }

    pub fn procedure(&self, name: &str) -> Option<&Routine> {
        Some(&self.procedures[self.index_of(name)?])
    }

    /// The procedures, then the start lines.
    pub fn routine_ids(&self) -> impl Iterator<Item = RoutineId> + use<> {
        let lines = (0..self.start_lines.len()).map(RoutineId::StartLine);
        (0..self.procedures.len()).map(RoutineId::Procedure).chain(lines)
    }

    pub fn routines(&self) -> impl Iterator<Item = &Routine> {
        self.procedures.iter().chain(&self.start_lines)
    }

    /// Every term of which `test` holds.
    pub fn terms(&self, test: impl Fn(&Term) -> bool) -> Vec<&Term> {
        let mut found = Vec::new();
        for routine in self.routines() {
            routine.body.walk(&mut |term| found.extend(test(term).then_some(term)));
        }
        found
    }

    pub fn uses(&self, operation: Operation) -> Vec<&Term> {
        self.terms(|term| term.is(operation))
    }

    pub fn has(&self, operation: Operation) -> bool {
        self.routines().any(|routine| routine.body.any(&mut |term| term.is(operation)))
    }

    /// Lets `change` rewrite every term, inner ones first. It may add to the program, and what it
    /// adds is not rewritten.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Term, &mut Self)) {
        for id in self.routine_ids() {
            self.rewrite_routine(id, &mut change);
        }
    }

    pub fn rewrite_routine(&mut self, id: RoutineId, mut change: impl FnMut(&mut Term, &mut Self)) {
        let mut body = std::mem::take(&mut self[id].body);
        body.rewrite(&mut |term| change(term, self));
        self[id].body = body;
    }

    /// The routine in which what start line `line` does first and last belongs: the procedure that
    /// is all of the line, if nothing else calls that, or else the line itself.
    pub fn root(&self, line: usize) -> RoutineId {
        let statements: Vec<_> = self.start_lines[line].body.statements().collect();
        if let [Term { kind: Kind::Call(name), operands, .. }] = statements[..]
            && operands.is_empty()
            && self.terms(|term| term.callee() == Some(name)).len() == 1
            && let Some(index) = self.index_of(name)
        {
            return RoutineId::Procedure(index);
        }
        RoutineId::StartLine(line)
    }

    /// Makes every start line that does anything begin with `commands`.
    pub fn begin_with(&mut self, commands: &[Term]) {
        for line in 0..self.start_lines.len() {
            if self.start_lines[line].body.statements().next().is_some() {
                let root = self.root(line);
                self[root].prepend(commands.to_vec());
            }
        }
    }

    /// The procedures that `roots` may call, directly or not, or leave to a task that they start.
    pub fn reachable_from<'a>(
        &'a self,
        roots: impl IntoIterator<Item = &'a Term>,
    ) -> HashSet<Name> {
        let (mut reached, mut unread) = (HashSet::new(), Vec::from_iter(roots));
        while let Some(code) = unread.pop() {
            code.walk(&mut |term| {
                if let Some(callee) = term.callee().and_then(|name| self.procedure(name))
                    && reached.insert(callee.name.clone())
                {
                    unread.push(&callee.body);
                }
            });
        }
        reached
    }

    /// The procedures that some start line may get to.
    pub fn reachable(&self) -> HashSet<Name> {
        self.reachable_from(self.start_lines.iter().map(|line| &line.body))
    }

    /// The procedures that `roots` may get to in their own task.
    pub fn called_from<'a>(&'a self, roots: impl IntoIterator<Item = &'a Term>) -> HashSet<Name> {
        let (mut reached, mut unread) = (HashSet::new(), Vec::from_iter(roots));
        while let Some(term) = unread.pop() {
            let callee = term.callee().and_then(|name| self.procedure(name));
            unread.extend(
                callee
                    .filter(|callee| reached.insert(callee.name.clone()))
                    .map(|callee| &callee.body),
            );
            unread.extend(term.own_operands());
        }
        reached
    }

    /// The procedures that a rule or a process may get to.
    pub fn background(&self) -> HashSet<Name> {
        let tasks = self.terms(Term::starts_task).into_iter();
        self.reachable_from(
            tasks.flat_map(|task| &task.operands).filter(|operand| operand.is_block()),
        )
    }

    /// Gives procedures, globals and arrays their `new_names`, wherever they stand.
    pub fn rename(&mut self, new_names: &HashMap<Name, Name>) {
        let rename = |name: &mut Name| *name = new_names.get(name).unwrap_or(name).clone();
        self.globals.iter_mut().for_each(|global| rename(&mut global.name));
        self.arrays.iter_mut().for_each(|array| rename(&mut array.name));
        for mut procedure in self.remove(|_| true) {
            rename(&mut procedure.name);
            self.add(procedure);
        }
        self.rewrite(|term, _| {
            if let Kind::Call(name)
            | Kind::Global(name)
            | Kind::SetGlobal(name)
            | Kind::Element(name)
            | Kind::SetElement(name) = &mut term.kind
            {
                rename(name);
            }
        });
    }

    /// A name like `wish` that nothing has yet.
    pub fn fresh_name(&mut self, wish: &str) -> Name {
        self.names.fresh(wish)
    }

    /// Declares a new global with a name like `wish`.
    pub fn fresh_global(&mut self, wish: &str) -> Name {
        let name = self.fresh_name(wish);
        self.globals.push(Global { name: name.clone(), span: None });
        name
    }

    /// The one global that is added for the purpose `wish`.
    pub fn shared_global(&mut self, wish: &str) -> Name {
        if !self.shared.contains_key(wish) {
            let name = self.fresh_global(wish);
            self.shared.insert(wish.to_owned(), name);
        }
        self.shared[wish].clone()
    }

    /// The name of a helper procedure. The first time, `body` gives its statements.
    pub fn helper(
        &mut self,
        helper: Helper<'_>,
        body: impl FnOnce(&mut Self) -> Vec<Term>,
    ) -> Name {
        if let Some(name) = self.shared.get(helper.name) {
            return name.clone();
        }
        let name = self.fresh_name(helper.name);
        self.shared.insert(helper.name.to_owned(), name.clone());
        // It is added first, so that it stands above the helpers which it calls.
        let id = self.define(&name, helper.inputs, helper.purpose, []);
        self[id].body = block(body(self));
        name
    }

    /// Whether `procedure` has come from [`Self::helper`].
    pub fn is_helper(&self, procedure: &Routine) -> bool {
        self.shared.values().any(|name| *name == procedure.name)
    }

    /// Adds a procedure whose `name` has come from [`Self::fresh_name`].
    pub fn define(
        &mut self,
        name: &Name,
        inputs: &[&str],
        purpose: &str,
        body: impl IntoIterator<Item = Term>,
    ) -> RoutineId {
        self.add(Routine {
            name: name.clone(),
            inputs: inputs.iter().map(|&input| input.into()).collect(),
            body: block(body),
            source: Source::Added(purpose.to_owned()),
        })
    }

    pub fn add(&mut self, procedure: Routine) -> RoutineId {
        self.indices.insert(procedure.name.clone(), self.procedures.len());
        self.procedures.push(procedure);
        RoutineId::Procedure(self.procedures.len() - 1)
    }

    /// Takes the procedures of which `test` holds out of the program.
    pub fn remove(&mut self, test: impl Fn(&Routine) -> bool) -> Vec<Routine> {
        let (removed, kept): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.procedures).into_iter().partition(test);
        self.indices.clear();
        for procedure in kept {
            self.add(procedure);
        }
        self.shared.retain(|_, name| !removed.iter().any(|gone: &Routine| gone.name == *name));
        removed
    }
}

impl Index<RoutineId> for Program {
    type Output = Routine;

    fn index(&self, id: RoutineId) -> &Routine {
        match id {
            RoutineId::Procedure(index) => &self.procedures[index],
            RoutineId::StartLine(index) => &self.start_lines[index],
        }
    }
}

impl IndexMut<RoutineId> for Program {
    fn index_mut(&mut self, id: RoutineId) -> &mut Routine {
        match id {
            RoutineId::Procedure(index) => &mut self.procedures[index],
            RoutineId::StartLine(index) => &mut self.start_lines[index],
        }
    }
}
