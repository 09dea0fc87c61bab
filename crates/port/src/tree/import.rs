//! Builds the tree from the compiler's checked program, its syntax tree and its analysis.

use std::collections::HashMap;
use std::rc::Rc;

use logoc_compiler::analysis::{Effects, Facts, Flows, Values};
use logoc_compiler::ir::{self, Node};
use logoc_diagnostics::{Sources, Span};
use logoc_dialects::{Dialect, Operation, Pass};
use logoc_syntax::ast::{self, Expression, ExpressionKind};
use logoc_syntax::spelling::KEYWORDS;

use super::{Array, Gap, Global, Kind, Name, Origin, Program, Routine, Source, Term, Written};

/// Names that would change where a program starts.
const START_WORDS: [&str; 3] = ["menu", "main", "start"];

/// The tree of a program of the dialect `from`. No name that is added to it is a word of `to`.
pub(crate) fn import(
    sources: &Sources,
    ast: &ast::Program,
    checked: &ir::Program,
    facts: &Facts<'_>,
    [from, to]: [&Dialect; 2],
) -> Program {
    let mut program = Program::default();
    let words = to.words().map(|(_, word)| word.name.as_str());
    let own = ast.scope.iter().filter(|(name, ..)| ast.scope.definition(name).is_some());
    for name in words.chain(own.map(|(name, ..)| name)).chain(KEYWORDS).chain(START_WORDS) {
        program.names.reserve(name);
    }
    let spelt = |name: &ast::Name| Name::from(sources.text(name.span));
    program.globals = Vec::from_iter(
        ast.globals.iter().map(|name| Global { name: spelt(name), span: Some(name.span) }),
    );
    program.arrays = Vec::from_iter(ast.arrays.iter().map(|ast::Array { name, length }| Array {
        name: spelt(name),
        length: *length,
        span: Some(name.span),
    }));

    let mut importer = Importer {
        checked,
        facts,
        flows: Flows::of(checked, facts.calls()),
        is_not_bitwise: from.uses(Pass::BitwiseNot),
        globals: program.globals.iter().map(|global| global.name.clone()).collect(),
        arrays: program.arrays.iter().map(|array| array.name.clone()).collect(),
        variables: Vec::new(),
    };
    let definitions: HashMap<_, _> =
        ast.procedures.iter().map(|procedure| (procedure.name.span, procedure)).collect();
    for routine in checked.procedures.iter().filter(|routine| !routine.is_from_library) {
        let ast::Procedure { header, end, body, name, inputs, .. } = definitions[&routine.span];
        let inside = header.after().to(end.before());
        let source =
            Source::Procedure { whole: header.to(*end), name: name.span, inputs: inputs.len() };
        program.add(importer.routine(routine, &routine.name, Some((body, inside)), source));
    }
    for (line, number) in checked.start_lines.iter().zip(1..) {
        let menu = ast.menus.iter().find(|menu| menu.number == number);
        let (written, source) = match (ast.commands.as_ref().filter(|_| number == 1), menu) {
            (Some(body), _) => (Some((body, body.span)), Source::Bare(body.span)),
            (None, Some(menu)) => {
                let inside = between_brackets(menu_brackets(menu, ast, sources));
                (Some((&menu.body, inside)), Source::Menu(menu.span))
            }
            (None, None) => {
                let callee = line.statements().first().and_then(Node::callee);
                (None, Source::Implied(callee.map(|id| checked[id].name.as_str().into())))
            }
        };
        program.start_lines.push(importer.routine(line, &number.to_string(), written, source));
    }
    program
}

/// From the opening bracket of `menu` to the closing one.
fn menu_brackets(menu: &ast::Menu, ast: &ast::Program, sources: &Sources) -> Span {
    let rest = menu.number_span.after().to(menu.span.after());
    let brackets = sources.text(rest).match_indices('[').map(|(offset, _)| rest.start() + offset);
    let is_code = |at: &usize| !ast.comments.iter().any(|comment| comment.range().contains(at));
    let open = brackets.into_iter().find(is_code).unwrap_or(rest.start());
    Span::new(rest.file, open..rest.end())
}

fn between_brackets(span: Span) -> Span {
    Span::new(span.file, span.start() + 1..span.end() - 1)
}

/// How much is worth knowing about a node. Asking about every part of a value would take time
/// that grows with the square of its length.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Statement,
    Input,
    Part,
}

struct Importer<'a, 'p> {
    checked: &'a ir::Program,
    facts: &'a Facts<'p>,
    flows: Flows,
    is_not_bitwise: bool,
    globals: Vec<Name>,
    arrays: Vec<Name>,
    /// Those of the routine that is being imported, by index.
    variables: Vec<Name>,
}

impl Importer<'_, '_> {
    /// `written` is the routine's body in the syntax tree, and all the text between its delimiters.
    fn routine(
        &mut self,
        routine: &ir::Routine,
        name: &str,
        written: Option<(&ast::Body, Span)>,
        source: Source,
    ) -> Routine {
        let variables = routine.inputs.iter().chain(&routine.locals);
        self.variables = variables.map(|name| name.as_str().into()).collect();
        let body = match written {
            Some((body, inside)) => self.block(&routine.body, &body.statements, inside),
            None => {
                let calls = routine.statements().iter();
                Term::new(Kind::Block, calls.map(|call| self.term(call, None, Role::Statement)))
            }
        };
        let inputs = self.variables[..routine.inputs.len()].to_vec();
        Routine { name: name.into(), inputs, body, source }
    }

    /// One written statement may be several nodes: a `let`, or a word with code.
    fn block(&self, block: &Node, statements: &[Expression], inside: Span) -> Term {
        let mut nodes = block.operands.iter().peekable();
        let (mut terms, mut previous) = (Vec::new(), inside.before());
        for statement in statements {
            let span = previous.after().to(statement.span.before());
            let first = terms.len();
            while let Some(node) = nodes.next_if(|node| statement.span.contains(node.span)) {
                let mut term = self.term(node, Some(statement), Role::Statement).joined();
                if let (Kind::SetVariable(name), true) = (&term.kind, node.span != statement.span) {
                    term.kind = Kind::Let(name.clone());
                }
                terms.push(term);
            }
            if terms.len() == first {
                terms.push(Term::default());
            }
            terms[first].gap = Gap::Source { span, parent: inside };
            previous = statement.span;
        }
        let closing = previous.after().to(inside.after());
        let origin = Origin { span: inside, closing, ..self.origin(block, None, Role::Part) };
        Term { origin: Some(Rc::new(origin)), ..Term::new(Kind::Block, terms) }
    }

    /// `around` is an expression that holds the one from which `node` comes.
    fn term(&self, node: &Node, around: Option<&Expression>, role: Role) -> Term {
        let found = around.and_then(|around| locate(around, node.span));
        let expression = found.map(Expression::unparenthesised);
        if let (ir::Kind::Block, Some(Expression { kind: ExpressionKind::Block(inner), span })) =
            (&node.kind, expression)
        {
            return self.block(node, inner, between_brackets(*span));
        }
        let is_operator = matches!(node.as_operation(), Some(Operation::Binary(_)));
        let inner_role = if is_operator { Role::Part } else { Role::Input };
        let mut operands = Vec::with_capacity(node.operands.len());
        for operand in &node.operands {
            // A part of a word's code has the span of the whole word, but is not written there.
            let mut term = self.term(operand, expression.or(around), inner_role);
            if let Some(origin) = term.origin.as_mut().filter(|_| operand.span == node.span) {
                Rc::make_mut(origin).written = None;
            }
            if operand.kind == ir::Kind::Block {
                term.gap = gap_before_input(expression, operand.span);
            }
            operands.push(term);
        }
        let origin = Some(Rc::new(self.origin(node, found, role)));
        Term { origin, ..Term::new(self.kind(node), operands) }
    }

    fn origin(&self, node: &Node, expression: Option<&Expression>, role: Role) -> Origin {
        let is_value = role == Role::Input && !node.is_block();
        Origin {
            span: node.span,
            outer: expression.map_or(node.span, |expression| expression.span),
            written: expression.and_then(|expression| written(expression.unparenthesised())),
            closing: node.span.after(),
            values: if is_value { self.facts.values(node) } else { Values::ANY },
            effects: if role == Role::Part { Effects::default() } else { self.facts.effects(node) },
            selections: self.facts.selections(node),
            continues: role != Role::Statement || self.flows.of_node(node).continues,
        }
    }

    fn kind(&self, node: &Node) -> Kind {
        match node.kind {
            ir::Kind::Number(number) => Kind::Number(number),
            ir::Kind::Input(index) => Kind::Variable(self.variables[index].clone()),
            ir::Kind::SetInput(index) => Kind::SetVariable(self.variables[index].clone()),
            ir::Kind::Global(id) => Kind::Global(self.globals[id.0].clone()),
            ir::Kind::SetGlobal(id) => Kind::SetGlobal(self.globals[id.0].clone()),
            ir::Kind::Element(id) => Kind::Element(self.arrays[id.0].clone()),
            ir::Kind::SetElement(id) => Kind::SetElement(self.arrays[id.0].clone()),
            ir::Kind::Call(id) => Kind::Call(self.checked[id].name.as_str().into()),
            ir::Kind::NotNumber if self.is_not_bitwise => Kind::Complement,
            ir::Kind::NotNumber => Kind::Operation(Operation::Not),
            ir::Kind::Operation(operation) => Kind::Operation(operation),
            ir::Kind::Text(operation, _) => Kind::Text(operation),
            ir::Kind::Block => Kind::Block,
            ir::Kind::Condition => Kind::Condition,
            ir::Kind::TailCall => unreachable!("only lowered code has tail calls"),
        }
    }
}

/// The expression at `span` in `around`, with its parentheses.
fn locate(around: &Expression, span: Span) -> Option<&Expression> {
    if around.unparenthesised().span == span {
        return Some(around);
    }
    locate(around.children().find(|child| child.span.contains(span))?, span)
}

fn written(expression: &Expression) -> Option<Written> {
    match &expression.kind {
        ExpressionKind::Call(call) => Some(Written {
            word: call.word,
            is_infix: call.is_infix,
            inputs: call.inputs.iter().map(|input| input.span).collect(),
        }),
        ExpressionKind::Number(_) | ExpressionKind::Variable(_) => {
            Some(Written { word: expression.span, is_infix: false, inputs: Vec::new() })
        }
        _ => None,
    }
}

/// The gap between the input at `span` and what comes before it in `command`.
fn gap_before_input(command: Option<&Expression>, span: Span) -> Gap {
    let Some((command, call)) = command.and_then(|command| Some((command, command.call()?))) else {
        return Gap::Space;
    };
    let earlier = call.inputs.iter().map(|input| input.span).take_while(|&input| input != span);
    let previous = earlier.last().unwrap_or(call.word);
    Gap::Source { span: previous.after().to(span.before()), parent: command.span }
}
