//! A whole program, and the two stages that it goes through.

use std::ops::{Deref, Index, IndexMut};

use logoc_diagnostics::Span;

use super::{ArrayId, Kind, Node, ProcedureId};

/// A program without errors. Every name is resolved, and every word has the inputs that it needs.
#[derive(Clone, Debug)]
pub struct Checked(pub(crate) Program);

/// A program in which every node has a direct encoding in its dialect.
#[derive(Clone, Debug)]
pub struct Lowered(pub(crate) Program);

impl Deref for Checked {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.0
    }
}

impl Deref for Lowered {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.0
    }
}

/// The variables and the code of a program.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The names of the globals, by number.
    pub globals: Vec<String>,
    /// The arrays, in the order in which they lie in memory.
    pub arrays: Vec<Array>,
    /// The procedures, in the order in which they lie in memory.
    pub procedures: Vec<Routine>,
    /// The start lines, from line 1.
    pub start_lines: Vec<Routine>,
    /// Whether code that is not known yet will go on from the state that it leaves, as the next
    /// line at the console does.
    pub is_open: bool,
}

/// An array.
#[derive(Clone, Debug)]
pub struct Array {
    /// Its name.
    pub name: String,
    /// Where it is declared.
    pub span: Span,
    /// How many elements lie before it, in earlier arrays.
    pub offset: usize,
    /// How many elements it has.
    pub length: usize,
}

/// A procedure or a start line.
#[derive(Clone, Debug)]
pub struct Routine {
    /// Its name, as its author wrote it.
    pub name: String,
    /// The names of its inputs.
    pub inputs: Vec<String>,
    /// The names of its local variables, whose indices follow those of the inputs.
    pub locals: Vec<String>,
    /// Whether its callers expect a value.
    pub reports: bool,
    /// Whether it comes from a library.
    pub is_from_library: bool,
    /// A block of its commands.
    pub body: Node,
    /// Whether a `stop` is laid out after its commands. Only the optimiser drops that.
    pub has_closing_stop: bool,
    /// Where its name is, or else where it starts.
    pub span: Span,
    /// Where it ends.
    pub end: Span,
}

impl Routine {
    /// A routine with no inputs, named and placed after its `body`.
    pub fn new(name: String, body: Node) -> Self {
        Self {
            name,
            inputs: Vec::new(),
            locals: Vec::new(),
            reports: false,
            is_from_library: false,
            has_closing_stop: true,
            span: body.span.before(),
            end: body.span.after(),
            body,
        }
    }

    /// Its commands.
    pub fn statements(&self) -> &[Node] {
        &self.body.operands
    }

    /// Its last statement, if that calls `itself`. Such a call is a jump.
    pub fn tail_call(&self, itself: ProcedureId) -> Option<&Node> {
        self.statements().last().filter(|last| last.callee() == Some(itself))
    }

    /// Its bytes as a procedure.
    pub fn procedure_size(&self) -> usize {
        1 + self.body.inner_size() + usize::from(self.has_closing_stop)
    }

    /// Its bytes as a start line.
    pub fn start_line_size(&self) -> usize {
        self.body.inner_size() + 1
    }
}

impl Program {
    /// The id of each procedure.
    pub fn procedure_ids(&self) -> impl DoubleEndedIterator<Item = ProcedureId> + use<> {
        (0..self.procedures.len()).map(ProcedureId)
    }

    /// The procedures, then the start lines.
    pub fn routines(&self) -> impl Iterator<Item = &Routine> {
        self.procedures.iter().chain(&self.start_lines)
    }

    /// The procedures, then the start lines.
    pub fn routines_mut(&mut self) -> impl Iterator<Item = &mut Routine> {
        self.procedures.iter_mut().chain(&mut self.start_lines)
    }

    /// Calls `visit` on every node.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Node)) {
        self.routines().for_each(|routine| routine.body.walk(&mut visit));
    }

    /// Lets `change` rewrite every node, inner ones first.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Node)) {
        self.routines_mut().for_each(|routine| routine.body.rewrite(&mut change));
    }

    /// The first node of which `test` holds.
    pub fn find(&self, mut test: impl FnMut(&Node) -> bool) -> Option<&Node> {
        self.routines().find_map(|routine| routine.body.find(&mut test))
    }

    /// Whether `test` holds of any node.
    pub fn any(&self, test: impl FnMut(&Node) -> bool) -> bool {
        self.find(test).is_some()
    }

    /// How many calls of each procedure there are.
    pub fn call_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.procedures.len()];
        self.walk(|node| {
            if let Some(callee) = node.callee() {
                counts[callee.0] += 1;
            }
        });
        counts
    }

    /// Adds a procedure after the others.
    pub fn add(&mut self, procedure: Routine) -> ProcedureId {
        self.procedures.push(procedure);
        ProcedureId(self.procedures.len() - 1)
    }

    /// Removes every procedure that neither a start line nor one that `is_root` can reach.
    pub fn remove_unreachable(&mut self, is_root: impl Fn(&Routine) -> bool) {
        let is_reached = self.reachable(is_root);
        if !is_reached.contains(&false) {
            return;
        }
        let mut new_ids = Vec::new();
        for (procedure, is_kept) in std::mem::take(&mut self.procedures).into_iter().zip(is_reached)
        {
            new_ids.push(is_kept.then(|| self.add(procedure)));
        }
        self.rewrite(|node| {
            if let Kind::Call(callee) = &mut node.kind {
                *callee = new_ids[callee.0].expect("what is called has been kept");
            }
        });
    }

    /// For each procedure: whether a start line or a procedure that `is_root` leads to it.
    fn reachable(&self, is_root: impl Fn(&Routine) -> bool) -> Vec<bool> {
        let mut is_reached: Vec<_> = self.procedures.iter().map(&is_root).collect();
        let roots = self.procedures.iter().filter(|procedure| is_root(procedure));
        let mut worklist: Vec<_> = roots.chain(&self.start_lines).collect();
        while let Some(routine) = worklist.pop() {
            routine.body.walk(&mut |node| {
                if let Some(callee) = node.callee().filter(|callee| !is_reached[callee.0]) {
                    is_reached[callee.0] = true;
                    worklist.push(&self[callee]);
                }
            });
        }
        is_reached
    }

    /// The bytes of all the arrays.
    pub fn array_size(&self) -> usize {
        self.arrays.last().map_or(0, |last| last.offset + last.length)
            * logoc_bytecode::Array::ELEMENT_BYTES
    }

    /// The bytes of all the procedures and start lines.
    pub fn code_size(&self) -> usize {
        let procedures = self.procedures.iter().map(Routine::procedure_size);
        procedures.chain(self.start_lines.iter().map(Routine::start_line_size)).sum()
    }
}

impl Index<ProcedureId> for Program {
    type Output = Routine;

    fn index(&self, procedure: ProcedureId) -> &Routine {
        &self.procedures[procedure.0]
    }
}

impl IndexMut<ProcedureId> for Program {
    fn index_mut(&mut self, procedure: ProcedureId) -> &mut Routine {
        &mut self.procedures[procedure.0]
    }
}

impl Index<ArrayId> for Program {
    type Output = Array;

    fn index(&self, array: ArrayId) -> &Array {
        &self.arrays[array.0]
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::Sample;

    #[test]
    fn calls_follow_their_procedures_when_others_are_removed() {
        let text = "to unused kept end to kept beep end to main inner end to inner rd end";
        let names_after = |root: &str| {
            let mut program = Sample::new("bluedot", text).program.0;
            program.remove_unreachable(|procedure| procedure.name == root);
            let mut called = Vec::new();
            program.walk(|node| called.extend(node.callee().map(|id| program[id].name.clone())));
            (program.procedures.len(), called.join(" "))
        };
        assert_eq!(names_after("main"), (2, "inner main".into()));
        assert_eq!(names_after("unused"), (4, "kept inner main".into()));
    }
}
