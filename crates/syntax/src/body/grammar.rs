//! The grammar of a body, the same for every dialect.
//!
//! ```text
//! statement = command argument* | argument
//! argument  = block | input
//! input     = text | array | value
//! value     = operand (infix operand)*
//! operand   = number | variable | "-" operand | "(" statement* ")" | reporter input*
//! ```
//!
//! Each word takes as many inputs as its signature says, or as many as there are. One term of
//! look-ahead decides every choice, and with matching brackets nothing fails: the checker finds
//! what is missing or left over, and can say more about it than a parser could.

use chumsky::prelude::*;
use logoc_diagnostics::{Sources, Span};
use logoc_dialects::Form;

use crate::ast::{Binding, Call, Expression, ExpressionKind, Meaning, Name};
use crate::resolve::{Term, TermKind};
use crate::{Bracket, Signature, spelling};

type Terms<'a> = &'a [Term];

/// A word that has been read, before its inputs.
#[derive(Clone, Copy)]
struct Head {
    meaning: Meaning,
    span: Span,
    inputs: usize,
}

pub(super) fn statements(terms: Terms<'_>, sources: &Sources) -> Vec<Expression> {
    let parser = statement(sources).repeated().collect();
    parser.parse(terms).into_output().expect("any terms with matching brackets are statements")
}

fn statement<'a>(sources: &'a Sources) -> impl Parser<'a, Terms<'a>, Expression> + Clone {
    recursive(|statement| {
        let statements = statement.clone().repeated().collect::<Vec<_>>();
        let block = bracketed(Bracket::Square, statements.clone(), ExpressionKind::Block);
        let parentheses = bracketed(Bracket::Round, statements, ExpressionKind::Parentheses);
        let input = input(parentheses);

        let is_bracket = |kind: &TermKind| matches!(kind, TermKind::Open(_) | TermKind::Close(_));
        let name = select_ref! { Term { kind, span, .. } if !is_bracket(kind) => *span };
        let named = name.then(input.clone().or_not()).map(|(span, value)| Binding {
            name: Name { key: spelling::key(sources.text(span)), span },
            value: value.unwrap_or_else(|| missing(span.after())),
        });
        let nameless = statement.map(|value: Expression| Binding {
            name: Name { key: String::new(), span: value.span },
            value,
        });
        let bindings = named.or(nameless).repeated().collect();
        let bindings = bracketed(Bracket::Square, bindings, ExpressionKind::Bindings);

        let argument = choice((block, input));
        choice((
            call(head(|_, word| !word.reports && word.form == Form::Prefix), argument.clone()),
            call(head(|_, word| word.form == Form::Bindings), choice((bindings, argument.clone()))),
            argument,
            unknown(|_| true),
        ))
        .boxed()
    })
}

fn input<'a>(
    parentheses: impl Parser<'a, Terms<'a>, Expression> + Clone + 'a,
) -> impl Parser<'a, Terms<'a>, Expression> + Clone {
    recursive(|input| {
        let operand = recursive(|operand| {
            let minus = select_ref! { Term { kind: TermKind::Minus(_), span, .. } => *span };
            let negation =
                minus.then(operand.or_not()).map(|(minus, operand): (Span, Option<Expression>)| {
                    let operand = operand.unwrap_or_else(|| missing(minus.after()));
                    Expression {
                        span: minus.to(operand.span),
                        kind: ExpressionKind::Negate(Box::new(operand)),
                    }
                });
            let is_reporter = |meaning, word: Signature| {
                word.reports && word.form == Form::Prefix && !matches!(meaning, Meaning::Array(_))
            };
            choice((
                select_ref! {
                    Term { kind: TermKind::Number(number), span, .. } =>
                        leaf(ExpressionKind::Number(*number), *span),
                    Term { kind: TermKind::Variable(name), span, .. } =>
                        leaf(ExpressionKind::Variable(name.clone()), *span),
                },
                call(head(is_reporter), input.clone()),
                parentheses,
                negation,
                // At the start of a line, an unknown word is more likely the next command.
                unknown(|term| !term.starts_line),
            ))
        });

        let infix = select_ref! {
            Term { kind: TermKind::Word(meaning, Signature { form: Form::Infix, .. }), span, .. } =>
                (*meaning, *span),
            Term { kind: TermKind::Minus(meaning), span, .. } => (*meaning, *span),
        };
        let first = operand.clone().or(infix.rewind().map(|(_, span)| missing(span.before())));
        let step = infix.then(operand.or(unknown(|_| true)).or_not());
        let value = first.foldl(step.repeated(), |left, ((meaning, word), right)| {
            let right = right.unwrap_or_else(|| missing(word.after()));
            let span = left.span.to(right.span);
            let call = Call { meaning, word, is_infix: true, inputs: vec![left, right] };
            Expression { kind: ExpressionKind::Call(call), span }
        });

        // These are not numbers, so a `-` after one of them starts the next input.
        let text = select_ref! {
            Term { kind: TermKind::Quoted(word), span, .. } =>
                leaf(ExpressionKind::Quoted(word.clone()), *span),
            Term { kind: TermKind::Text(text), span, .. } =>
                leaf(ExpressionKind::Text(text.clone()), *span),
        };
        let array = call(head(|meaning, _| matches!(meaning, Meaning::Array(_))), input);
        choice((value, text, array))
    })
}

fn head<'a>(test: fn(Meaning, Signature) -> bool) -> impl Parser<'a, Terms<'a>, Head> + Clone {
    select_ref! {
        Term { kind: TermKind::Word(meaning, signature), span, .. }
            if test(*meaning, *signature) =>
        {
            Head { meaning: *meaning, span: *span, inputs: signature.inputs }
        }
    }
}

/// A word, then at most as many inputs as it takes.
fn call<'a>(
    head: impl Parser<'a, Terms<'a>, Head> + Clone,
    input: impl Parser<'a, Terms<'a>, Expression> + Clone,
) -> impl Parser<'a, Terms<'a>, Expression> + Clone {
    let inputs =
        input.with_ctx(()).repeated().configure(|config, head: &Head| config.at_most(head.inputs));
    head.then_with_ctx(inputs.collect::<Vec<_>>()).map(|(head, inputs)| Expression {
        span: inputs.last().map_or(head.span, |last| head.span.to(last.span)),
        kind: ExpressionKind::Call(Call {
            meaning: head.meaning,
            word: head.span,
            is_infix: false,
            inputs,
        }),
    })
}

fn bracketed<'a, T>(
    bracket: Bracket,
    inside: impl Parser<'a, Terms<'a>, T> + Clone,
    kind: fn(T) -> ExpressionKind,
) -> impl Parser<'a, Terms<'a>, Expression> + Clone {
    let open =
        select_ref! { Term { kind: TermKind::Open(open), span, .. } if *open == bracket => *span };
    let close = select_ref! { Term { kind: TermKind::Close(_), span, .. } => *span };
    open.then(inside)
        .then(close)
        .map(move |((open, inside), close)| leaf(kind(inside), open.to(close)))
}

fn unknown<'a>(test: fn(&Term) -> bool) -> impl Parser<'a, Terms<'a>, Expression> + Clone {
    select_ref! {
        term @ Term { kind: TermKind::Unknown, .. } if test(term) =>
            leaf(ExpressionKind::Error, term.span),
    }
}

fn leaf(kind: ExpressionKind, span: Span) -> Expression {
    Expression { kind, span }
}

fn missing(span: Span) -> Expression {
    leaf(ExpressionKind::Missing, span)
}
