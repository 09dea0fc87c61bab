//! Checks the statements of one routine, and builds its tree.
//!
//! Each statement gets at most one error about its shape.

use logoc_diagnostics::{Diagnostic, Span};
use logoc_dialects::{InputKind, Operation, Operator, Template, Word};
use logoc_syntax::ast::{Binding, Body, Call, Expression, ExpressionKind, Meaning, Procedure};
use logoc_syntax::spelling;
use rustc_hash::FxHashMap;

use super::cascade::Cascade;
use super::context::{Context, Window};
use super::inputs::{self, Slot};
use super::{other_dialect, unused_values, variables};
use crate::codes;
use crate::ir::{Kind, Node, ProcedureId, Routine};

/// Where some code runs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Procedure(ProcedureId),
    StartLine,
    /// In a block of the word at this span, such as `when`.
    Task(Span),
}

pub(super) struct BodyChecker<'a> {
    context: Context<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
    place: Place,
    /// The index of each input, and of each local variable whose `let` has been passed.
    variables: FxHashMap<&'a str, usize>,
    names: Vec<String>,
    /// The part of the body whose shape is only a guess.
    damage: Option<Span>,
    /// The statement being checked, while it may still get an error about its shape.
    window: Option<Window<'a>>,
}

/// Whether `body` would compile as a start line.
pub(crate) fn reads_as_commands(body: &Body, context: Context<'_>) -> bool {
    let mut errors = Vec::new();
    BodyChecker::routine(String::new(), body, Place::StartLine, context, &mut errors);
    errors.is_empty()
}

impl<'a> BodyChecker<'a> {
    pub fn routine(
        name: String,
        body: &'a Body,
        place: Place,
        context: Context<'a>,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Routine {
        let inputs = match place {
            Place::Procedure(id) => context.ast.procedures[id.0].inputs.as_slice(),
            Place::StartLine | Place::Task(_) => &[],
        };
        let mut checker = Self {
            context,
            diagnostics,
            place,
            variables: inputs
                .iter()
                .enumerate()
                .map(|(index, name)| (name.key.as_str(), index))
                .collect(),
            names: inputs.iter().map(|name| name.key.clone()).collect(),
            damage: body.damage,
            window: None,
        };
        let block = checker.block(&body.statements, body.span, true);
        let locals = checker.names.split_off(inputs.len());
        Routine { inputs: checker.names, locals, ..Routine::new(name, block) }
    }

    fn block(&mut self, statements: &'a [Expression], span: Span, is_outermost: bool) -> Node {
        let outer = self.window.take();
        let mut nodes = Vec::with_capacity(statements.len());
        let mut cascade = Cascade::new(self.context, self.damage);
        for (index, statement) in statements.iter().enumerate() {
            let window = Window::at(index, statements);
            self.window = if cascade.suppresses(index, statements) { None } else { Some(window) };

            // A reporter may call itself in last place, because that call is a jump.
            let calls_itself = matches!(statement.meaning(), Some(Meaning::Procedure(id))
                if self.place == Place::Procedure(id));
            let is_jump = calls_itself && is_outermost && window.next.is_none();
            match statement.call() {
                Some(call) if is_jump || self.context.is_command(statement) => {
                    self.call(call, statement.span, &mut nodes);
                }
                _ => self.unused_value(window),
            }
            if self.window.is_none() {
                cascade.note_mistake();
            }
        }
        self.window = outer;
        Node::block(nodes, span)
    }

    /// Reports a mistake in the statement's shape, in the words of a known cause if there is one.
    fn report_shape(&mut self, error: impl FnOnce(Window<'a>, Context<'a>) -> Diagnostic) {
        if let Some(window) = self.window.take() {
            let known = other_dialect::diagnose(window, self.context);
            self.diagnostics.push(known.unwrap_or_else(|| error(window, self.context)));
        }
    }

    fn unused_value(&mut self, window: Window<'a>) {
        let procedure = match self.place {
            Place::Procedure(id) => Some(&self.context.ast.procedures[id.0]),
            Place::StartLine | Place::Task(_) => None,
        };
        let is_result = |procedure: &&Procedure| {
            let result = self.context.forgotten_result(procedure);
            result.is_some_and(|result| std::ptr::eq(result, window.statement))
        };
        let result_of = procedure.filter(is_result);
        self.report_shape(|window, context| unused_values::diagnose(window, result_of, context));
        self.look_inside(window.statement);
    }

    /// Finds the independent mistakes inside something that is out of place.
    fn look_inside(&mut self, expression: &'a Expression) {
        if let ExpressionKind::Block(statements) = &expression.kind
            && statements.iter().any(|statement| self.context.is_command(statement))
        {
            self.block(statements, expression.span, false);
        }
    }

    /// Appends the nodes of `call`: one value, or any number of commands.
    fn call(&mut self, call: &'a Call, span: Span, nodes: &mut Vec<Node>) {
        let Context { ast, dialect, .. } = self.context;
        let (kind, count) = match call.meaning {
            Meaning::Primitive(word) => return self.primitive(&dialect[word], call, span, nodes),
            Meaning::Procedure(id) => (Kind::Call(id), ast.procedures[id.0].inputs.len()),
            Meaning::SetGlobal(global) => (Kind::SetGlobal(global), 1),
            Meaning::Global(global) => (Kind::Global(global), 0),
            Meaning::Note(pitch) => (Kind::Number(pitch), 0),
            Meaning::Array(_) => {
                self.report_shape(|_, context| inputs::array_as_value(span, context));
                (Kind::Number(0), 0)
            }
        };
        let operands = (0..call.inputs.len())
            .map(|index| self.input(Slot { call, index, kind: InputKind::Value }))
            .collect();
        if call.inputs.len() < count {
            let slot = Slot { call, index: call.inputs.len(), kind: InputKind::Value };
            self.report_shape(|window, context| inputs::missing(slot, window, context));
        }
        nodes.push(Node::new(kind, operands, span));
    }

    fn primitive(&mut self, word: &Word, call: &'a Call, span: Span, nodes: &mut Vec<Node>) {
        let slot = |index: usize| Slot { call, index, kind: word.inputs[index].kind };
        let operation = word.operation();
        let first = call.inputs.first().map(|input| (word.inputs[0].kind, &input.kind));
        // The first input of some words is part of the instruction, and not an operand.
        let special = match (first, operation) {
            (Some((InputKind::Bindings, ExpressionKind::Bindings(bindings))), _) => {
                return bindings.iter().for_each(|binding| self.bind(binding, nodes));
            }
            (
                Some((
                    InputKind::Printable,
                    ExpressionKind::Quoted(text) | ExpressionKind::Text(text),
                )),
                Some(operation),
            ) => operation.for_text().map(|operation| Kind::Text(operation, text.as_str().into())),
            (Some((InputKind::Variable, ExpressionKind::Quoted(name))), _) => {
                Some(Kind::SetInput(self.variable(&spelling::key(name), call.inputs[0].span)))
            }
            (
                Some((
                    InputKind::Array,
                    ExpressionKind::Call(Call { meaning: Meaning::Array(array), .. }),
                )),
                _,
            ) => {
                Some(if word.reports() { Kind::Element(*array) } else { Kind::SetElement(*array) })
            }
            _ => None,
        };
        let starts_task = operation.is_some_and(Operation::starts_task);
        let operands: Vec<_> = (usize::from(special.is_some())..word.inputs.len())
            .map(|index| {
                let place = self.place;
                if starts_task && slot(index).kind != InputKind::Value {
                    self.place = Place::Task(call.word);
                }
                let operand = self.input(slot(index));
                self.place = place;
                operand
            })
            .collect();
        match (special, operation) {
            (Some(kind), _) => nodes.push(Node::new(kind, operands, span)),
            (None, Some(operation)) => {
                self.check_operation(operation, &operands, call);
                nodes.push(Node::operation(operation, operands, span));
            }
            (None, None) => {
                let mut operands = operands.into_iter();
                nodes
                    .extend(word.code.iter().map(|template| expand(template, &mut operands, span)));
            }
        }
    }

    fn check_operation(&mut self, operation: Operation, operands: &[Node], call: &Call) {
        match (operation, self.place) {
            (Operation::Stop | Operation::Output, Place::Task(task)) => {
                self.outside_procedure(call.word, task)
            }
            (Operation::Output, Place::StartLine) => self.diagnostics.push(
                Diagnostic::new(
                    codes::OUTSIDE_PROCEDURE,
                    format!("{} works only inside a procedure", self.context.quote(call.word)),
                )
                .at(call.word, "there is no caller to hand a value to")
                .help("Use the value here, or write `stop` to end the line."),
            ),
            (Operation::Binary(operator), _)
                if operator.is_division() && operands[1].as_number() == Some(0) =>
            {
                self.diagnostics.push(
                    Diagnostic::new(codes::DIVISION_BY_ZERO, "nothing can be divided by 0")
                        .at(operands[1].span, "this is 0")
                        .help("Divide by another number."),
                );
            }
            _ => {}
        }
    }

    /// The node for one input, whatever has been written there.
    fn input(&mut self, slot: Slot<'a>) -> Node {
        let Some(input) = slot.call.inputs.get(slot.index) else {
            self.report_shape(|window, context| inputs::missing(slot, window, context));
            return placeholder(slot.kind, slot.call.word);
        };
        match (slot.kind, &input.kind) {
            (InputKind::Block, ExpressionKind::Block(statements)) => {
                self.block(statements, input.span, false)
            }
            (InputKind::Condition, ExpressionKind::Block(inside)) => {
                Node::new(Kind::Condition, vec![self.single_value(inside, input.span)], input.span)
            }
            (InputKind::Value | InputKind::Printable, kind)
                if !matches!(kind, ExpressionKind::Block(_) | ExpressionKind::Missing) =>
            {
                self.value(input)
            }
            _ => {
                self.report_shape(|window, context| inputs::wrong(slot, window, context));
                self.look_inside(input);
                placeholder(slot.kind, input.span)
            }
        }
    }

    /// The value inside parentheses or the brackets of a condition.
    fn single_value(&mut self, inside: &'a [Expression], span: Span) -> Node {
        if inside.iter().any(|part| self.context.holds_error(part)) {
            self.window = None;
        }
        match inside {
            [only] => self.value(only),
            _ => {
                self.report_shape(|_, context| inputs::not_one_value(inside, span, context));
                placeholder(InputKind::Value, span)
            }
        }
    }

    fn value(&mut self, expression: &'a Expression) -> Node {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Number(number) => return Node::number(*number, span),
            ExpressionKind::Variable(name) => {
                return Node::leaf(Kind::Input(self.variable(name, span)), span);
            }
            ExpressionKind::Parentheses(inside) => return self.single_value(inside, span),
            ExpressionKind::Negate(operand) => {
                return Node::binary(
                    Operator::Subtract,
                    Node::number(0, span.before()),
                    self.value(operand),
                    span,
                );
            }
            ExpressionKind::Call(call) if !self.context.is_command(expression) => {
                let mut nodes = Vec::with_capacity(1);
                self.call(call, span, &mut nodes);
                return nodes.remove(0);
            }
            ExpressionKind::Call(_)
            | ExpressionKind::Quoted(_)
            | ExpressionKind::Text(_)
            | ExpressionKind::Block(_)
            | ExpressionKind::Bindings(_)
            | ExpressionKind::Missing => {
                self.report_shape(|_, context| inputs::not_a_value(expression, context))
            }
            ExpressionKind::Error => {}
        }
        placeholder(InputKind::Value, span)
    }

    fn bind(&mut self, Binding { name, value }: &'a Binding, nodes: &mut Vec<Node>) {
        if !spelling::is_name(&name.key) || matches!(value.kind, ExpressionKind::Missing) {
            self.report_shape(|_, context| variables::bad_binding(name, context));
        }
        let value = self.value(value);
        let index = *self.variables.entry(&name.key).or_insert(self.names.len());
        if index == self.names.len() {
            self.names.push(name.key.clone());
        }
        if let Place::Task(task) = self.place {
            self.outside_procedure(name.span, task);
        }
        let span = name.span.to(value.span);
        nodes.push(Node::new(Kind::SetInput(index), vec![value], span));
    }

    fn variable(&mut self, name: &str, span: Span) -> usize {
        let index = self.variables.get(name).copied();
        match (index, self.place) {
            (Some(_), Place::Task(task)) => self.outside_procedure(span, task),
            (None, _) if self.damage.is_none() => {
                self.diagnostics.push(variables::no_such_variable(name, span, self.context))
            }
            _ => {}
        }
        index.unwrap_or(0)
    }

    fn outside_procedure(&mut self, span: Span, task: Span) {
        // A bracket that is not closed takes in all that follows.
        if self.damage.is_some() {
            return;
        }
        let error = variables::used_in_task(span, task, self.context);
        // A variable that is used twice in one block is one mistake.
        let is_repeat =
            |last: &Diagnostic| last.message == error.message && last.labels[1].span == task;
        if !self.diagnostics.last().is_some_and(is_repeat) {
            self.diagnostics.push(error);
        }
    }
}

/// Stands in for an input that is wrong, so that the tree keeps its shape. No lint objects to it.
fn placeholder(kind: InputKind, span: Span) -> Node {
    let value = Node::leaf(Kind::Operation(Operation::Timer), span);
    match kind {
        InputKind::Block => Node::block(Vec::new(), span),
        InputKind::Condition => Node::new(Kind::Condition, vec![value], span),
        _ => value,
    }
}

/// The node for one part of a word's code. That code uses each of `inputs` once, and in order.
fn expand(template: &Template, inputs: &mut impl Iterator<Item = Node>, span: Span) -> Node {
    match template {
        Template::Number(number) => Node::number(*number, span),
        Template::Input(_) => {
            inputs.next().expect("the loader checks a word's code against its inputs")
        }
        Template::Operation(operation, operands) => Node::operation(
            *operation,
            operands.iter().map(|operand| expand(operand, inputs, span)).collect(),
            span,
        ),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{Sample, assert_explains, error_codes};

    #[test]
    fn a_task_cannot_use_the_procedure_that_starts_it() {
        for action in ["stop", "wait :n wait :n", "let [m 1]", "make \"n 1"] {
            let text = format!("to f :n forever [{action}] end");
            assert_explains("handylogo", &text, "cannot be used inside `forever`");
        }
        assert!(error_codes("handylogo", "to f :n every :n [beep] stop end").is_empty());
    }

    #[test]
    fn a_local_variable_exists_from_its_let_and_has_one_cell() {
        assert_explains("handylogo", "to f wait :m let [m 1] end", "no local variable `m`");
        let sample = Sample::new("handylogo", "to f :n let [m 1 n 2] let [m 3] end");
        assert_eq!(sample.program.procedures[0].locals, ["m"]);
    }

    #[test]
    fn only_a_last_call_of_itself_may_drop_a_reporters_value() {
        let program = |rest: &str| format!("to f if switcha [output 1] {rest} end");
        assert!(error_codes("handycricket", &program("f")).is_empty());
        for rest in ["f beep", "if switchb [f]"] {
            assert_eq!(error_codes("handycricket", &program(rest)), ["unused-value"], "{rest}");
        }
    }

    #[test]
    fn a_literal_zero_divides_nothing() {
        for text in ["wait 1 / 0", "wait 1 % (0)"] {
            assert_eq!(error_codes("handycricket", text), ["division-by-zero"], "{text}");
        }
        assert!(error_codes("handycricket", "wait 0 / 1").is_empty());
    }

    #[test]
    fn a_word_with_code_of_several_parts_becomes_them_all() {
        assert_eq!(Sample::new("extended", "both").program.start_lines[0].statements().len(), 4);
    }
}
