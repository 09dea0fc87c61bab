//! Local variables of a procedure that can be entered again before it ends.
//!
//! They have become globals, so the procedure keeps their old values and puts them back as it
//! leaves.

use logoc_bytecode::stack::CALL_CELLS;
use logoc_compiler::ir::{Kind, Node, ProcedureId};
use logoc_diagnostics::Span;
use logoc_dialects::Operation;

use super::Porter;
use super::phrase::{Phrase, commands};
use super::variables::Local;
use super::words::Port;
use crate::survey::Survey;

/// Where the old values are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Saving {
    /// In extra inputs, which take room on the stack.
    AsInputs,
    /// In an array, which wears out with much use.
    InArray,
}

/// Whether a call that enters `id` again may spoil its variable `index`. If cells are `shared`,
/// any procedure on the way may need that cell.
pub(super) fn must_save(survey: &Survey<'_>, id: ProcedureId, index: usize, shared: bool) -> bool {
    let Some(procedure) = survey.program.procedures.get(id.0) else { return false };
    let mut reenters = |node: &Node| {
        let is_jump = procedure.tail_call(id).is_some_and(|jump| std::ptr::eq(jump, node));
        !is_jump && node.callee().is_some_and(|callee| survey.calls.leads_back(id, callee))
    };
    if shared {
        procedure.body.any(&mut reenters)
    } else {
        outlives(&procedure.body, index, &reenters)
    }
}

/// Whether `body` may read its variable `index` after a call that `reenters`, with no change to
/// the variable in between.
fn outlives(body: &Node, index: usize, reenters: &dyn Fn(&Node) -> bool) -> bool {
    /// Whether such a call may be the last thing to have touched the variable, after `node`.
    fn visit(
        node: &Node,
        mut is_lost: bool,
        index: usize,
        reenters: &dyn Fn(&Node) -> bool,
        found: &mut bool,
    ) -> bool {
        let repeats = matches!(
            node.as_operation(),
            Some(Operation::Repeat | Operation::Loop | Operation::WaitUntil)
        );
        for operand in &node.operands {
            // A pass that makes such a call may come before the next one.
            is_lost |= repeats && operand.is_block() && operand.any(&mut |inner| reenters(inner));
            is_lost =
                visit(operand, is_lost, index, reenters, found) || is_lost && operand.is_block();
        }
        *found |= is_lost && node.kind == Kind::Input(index);
        reenters(node) || is_lost && node.kind != Kind::SetInput(index)
    }
    let mut found = false;
    visit(body, false, index, reenters, &mut found);
    found
}

impl Porter<'_> {
    /// The variables that `id` keeps in the way that `saving` says.
    fn saved(&self, id: ProcedureId, saving: Saving) -> Vec<&Local> {
        // Each pass of tail recursion would save again, and a rule may come at any moment.
        let needs_inputs = || {
            self.variables.interrupting.contains(&id)
                || self.survey.program[id].tail_call(id).is_some()
        };
        let own = || if needs_inputs() { Saving::AsInputs } else { self.setting.saving };
        self.variables.locals(Some(id)).iter().filter(|it| it.is_saved && own() == saving).collect()
    }

    /// The array of old values, if there is one: its name and its length.
    pub(super) fn saving_array(&mut self) -> Option<(String, usize)> {
        let procedures = (0..self.survey.program.procedures.len()).map(ProcedureId);
        let most = procedures.map(|id| self.saved(id, Saving::InArray).len()).max()?;
        let depth = self.to.memory.stack / CALL_CELLS;
        (most > 0).then(|| (self.name("saved"), most * depth))
    }

    /// What a start line does first, as the last one may have been stopped in the middle.
    pub(super) fn forget_saved_values(&mut self) -> String {
        if self.saving_array().is_none() {
            return String::new();
        }
        self.changed("Recursion keeps its variables in an array, as the stack is too small.");
        format!("set{} 0", self.global("saved-count"))
    }

    /// For each variable that `id` keeps in the array: its cell, and its element once it has begun.
    fn elements(&mut self, id: ProcedureId) -> Vec<(Local, String)> {
        let saved: Vec<_> = self.saved(id, Saving::InArray).into_iter().cloned().collect();
        let with_element = |(local, back): (Local, usize)| {
            (local, format!("{} ({} - {back})", self.name("saved"), self.global("saved-count")))
        };
        saved.into_iter().zip(1..).map(with_element).collect()
    }

    /// What counts the array's values up or down by `count`.
    fn count_saved(&mut self, sign: char, count: usize) -> String {
        if count == 0 {
            return String::new();
        }
        let total = self.global("saved-count");
        format!("set{total} {total} {sign} {count}")
    }

    /// The inputs that are added to the header of `id`.
    pub(super) fn extra_inputs(&self, id: ProcedureId) -> String {
        let saved = self.saved(id, Saving::AsInputs);
        saved.iter().map(|local| format!(" :saved-{}", local.name)).collect()
    }

    /// What `id` does first: it keeps the old values, and copies the inputs that it changes.
    pub(super) fn opening(&mut self, id: ProcedureId) -> String {
        let (elements, store) = (self.elements(id), self.word(Operation::SetElement));
        let mut parts = vec![self.count_saved('+', elements.len())];
        parts.extend(
            elements.iter().map(|(it, place)| format!("{store} {place} {}", it.cell.value())),
        );
        let inputs = self.variables.locals(Some(id)).iter().filter(|local| local.is_input);
        parts.extend(inputs.map(|local| format!("{} :{}", local.cell.write, local.name)));
        commands(parts)
    }

    /// What `id` does before it ends.
    pub(super) fn closing(&mut self, id: ProcedureId) -> String {
        let (elements, load) = (self.elements(id), self.word(Operation::Element));
        let from_inputs = self.saved(id, Saving::AsInputs).into_iter();
        let mut parts: Vec<_> =
            from_inputs.map(|it| format!("{} :saved-{}", it.cell.write, it.name)).collect();
        parts
            .extend(elements.iter().map(|(it, place)| format!("{} {load} {place}", it.cell.write)));
        parts.push(self.count_saved('-', elements.len()));
        commands(parts)
    }

    /// Adds the values that the procedure `id` is to put back to its call at `span`.
    pub(super) fn with_saved_variables(&self, call: Phrase, id: ProcedureId, span: Span) -> Phrase {
        let is_jump = self.procedure == Some(id)
            && self.survey.program[id].tail_call(id).is_some_and(|it| it.span == span);
        let value = |it: &Local| {
            if is_jump { Phrase::atom(format!(":saved-{}", it.name)) } else { it.cell.value() }
        };
        match self.saved(id, Saving::AsInputs) {
            saved if saved.is_empty() => call,
            saved => Phrase::prefix(&call.text, saved.into_iter().map(value)),
        }
    }

    /// The `stop`, `output` or `stop!` at `span`.
    pub(super) fn exit(
        &mut self,
        operation: Operation,
        inputs: &[Phrase],
        span: Span,
    ) -> Option<Port> {
        let (id, word) = (self.procedure?, self.word(operation));
        if operation == Operation::Halt {
            return (!self.has(operation) && self.is_outermost(id)).then(|| {
                self.changed(format!("`{word}` in the outermost procedure is written `stop`."));
                Port::text(self.word(Operation::Stop))
            });
        }
        let closing = Some(self.closing(id)).filter(|it| !it.is_empty())?;
        let [value] = inputs else { return Some(Port::text(format!("{closing} {word}"))) };
        if value.as_number().is_some() {
            return Some(Port::text(format!("{closing} {word} {value}")));
        }
        // The result waits in a global or in a helper's input. Setting a global takes a cell of the
        // stack while the value is worked out, and so one for each level if that value recurses.
        let (name, calls) = (&self.survey.program[id].name, &self.survey.calls);
        let recurses = self.survey.values.node_at(span).is_some_and(|output| {
            output.any(&mut |node| node.callee().is_some_and(|it| calls.leads_back(id, it)))
        });
        if !recurses && !self.variables.interrupting.contains(&id) {
            let result = self.global(&format!("{name}-result"));
            return Some(Port::text(format!("set{result} {value} {closing} {word} {result}")));
        }
        let (extra, purpose) = (
            self.extra_inputs(id),
            format!("Puts back the variables that {name} has used, and passes its result on."),
        );
        let helper = self.helper(&format!("leave-{name} :result{extra}"), &purpose, |_| {
            vec![closing, format!("{word} :result")]
        });
        let call = Phrase::atom(format!("{helper} {}{extra}", value.clone().enclosed()));
        Some(Port::Word(word, vec![call]))
    }
}
