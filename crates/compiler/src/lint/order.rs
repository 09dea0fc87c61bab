//! Expressions that read one way and are worked out another.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix};
use logoc_dialects::{Operation, Operator};
use logoc_syntax::ast::{Body, Call, Expression, ExpressionKind, Meaning};

use crate::check::Context;
use crate::codes;

/// How tightly an operator binds in school arithmetic.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Logic,
    Comparison,
    Sum,
    Product,
}

pub(super) fn check(body: &Body, context: Context<'_>, diagnostics: &mut Vec<Diagnostic>) {
    body.statements.iter().for_each(|statement| visit(statement, false, context, diagnostics));
}

fn visit(
    expression: &Expression,
    is_condition: bool,
    context: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let chain = chain(expression, context);
    if let Some(&(_, first, _)) = chain.first() {
        diagnostics.extend(left_to_right(&chain, context));
        let operands =
            [&first.inputs[0]].into_iter().chain(chain.iter().map(|(_, call, _)| &call.inputs[1]));
        let is_logic = chain.last().is_some_and(|&(.., rank)| rank == Rank::Logic);
        return operands
            .for_each(|operand| visit(operand, is_condition && is_logic, context, diagnostics));
    }
    diagnostics.extend(
        swallowed_comparison(expression, is_condition, context)
            .or_else(|| swallowed_operator(expression, context))
            .or_else(|| swallowed_arithmetic(expression, context)),
    );
    diagnostics.extend(closing_quote(expression));
    for (index, child) in expression.children().enumerate() {
        let is_condition = match context.operation(expression) {
            Some(
                Operation::If
                | Operation::IfElse
                | Operation::WaitUntil
                | Operation::When
                | Operation::WhenProcess,
            ) => index == 0,
            Some(Operation::Not | Operation::Binary(_)) => is_condition,
            _ => is_condition && expression.call().is_none(),
        };
        visit(child, is_condition, context, diagnostics);
    }
}

/// The infix operators of `expression` that no parentheses hide, from left to right.
fn chain<'a>(
    mut expression: &'a Expression,
    context: Context<'_>,
) -> Vec<(&'a Expression, &'a Call, Rank)> {
    let mut links = Vec::new();
    while let Some(call) = expression.call().filter(|call| call.is_infix) {
        let rank = match context.operation(expression) {
            Some(Operation::Binary(operator)) if operator.is_bitwise() => Rank::Logic,
            Some(Operation::Binary(operator)) if operator.is_comparison() => Rank::Comparison,
            Some(Operation::Binary(Operator::Add | Operator::Subtract)) => Rank::Sum,
            _ => Rank::Product,
        };
        links.push((expression, call, rank));
        expression = &call.inputs[0];
    }
    links.reverse();
    links
}

fn left_to_right(chain: &[(&Expression, &Call, Rank)], context: Context<'_>) -> Option<Diagnostic> {
    let is_surprise = |earlier: Rank, later: Rank| {
        earlier < later || (earlier, later) == (Rank::Comparison, Rank::Comparison)
    };
    let index = chain.windows(2).position(|pair| is_surprise(pair[0].2, pair[1].2))?;
    let ((done_first, earlier, earlier_rank), (_, later, _)) = (chain[index], chain[index + 1]);
    let text = |span| context.sources.text(span);
    let warning = Diagnostic::new(
        codes::LEFT_TO_RIGHT,
        format!(
            "{} is worked out before {} here",
            context.quote(earlier.word),
            context.quote(later.word)
        ),
    )
    .at(done_first.span, "Logo goes from left to right, so this comes first");
    // What school arithmetic would group: the operators that bind more tightly than the first.
    let Some((last, ..)) =
        chain[index + 1..].iter().take_while(|link| link.2 > earlier_rank).last()
    else {
        return Some(warning.help(
            "Its answer, 0 or 1, is then compared. To test for a range, put each comparison in \
             parentheses and join them with `and`.",
        ));
    };
    let group = earlier.inputs[1].span.to(last.span.after());
    let school = format!("{}({})", text(done_first.span.before().to(group.before())), text(group));
    let logo = format!(
        "({}){}",
        text(done_first.span),
        text(done_first.span.after().to(last.span.after()))
    );
    Some(
        warning
            .help(format!("For the order that you learned at school, write {}.", quote(school)))
            .help(format!("If left to right is what you want, {} says so.", quote(logo)))
            .fix(Fix::likely(group.before(), "(").and(group.after(), ")")),
    )
}

/// `sensor 0 > 100`
fn swallowed_comparison(
    expression: &Expression,
    is_condition: bool,
    context: Context<'_>,
) -> Option<Diagnostic> {
    let call = expression.call().filter(|_| !context.is_command(expression))?;
    let takes_conditions = match call.meaning {
        Meaning::Primitive(_) => {
            matches!(context.operation(expression), Some(Operation::Not | Operation::Binary(_)))
        }
        // A procedure may well want a comparison as its input, unless a test is what is missing.
        _ => !is_condition,
    };
    let chain = chain(call.inputs.last().filter(|_| !takes_conditions)?, context);
    let (_, comparison, _) = chain.iter().find(|link| link.2 == Rank::Comparison)?;
    let meant = call.word.to(comparison.inputs[0].span);
    let rest = context.sources.text(meant.after().to(expression.span.after()));
    let message = format!("{} takes the whole comparison as its input", context.quote(call.word));
    Some(
        Diagnostic::new(codes::SWALLOWED_COMPARISON, message)
            .at(call.inputs.last()?.span, "this is worked out first, to 0 or 1")
            .help(format!(
                "To compare what it gives, write {}.",
                quote(format!("({}){rest}", context.sources.text(meant)))
            ))
            .fix(Fix::likely(meant.before(), "(").and(meant.after(), ")")),
    )
}

/// `twice(2) + 3`
fn swallowed_operator(expression: &Expression, context: Context<'_>) -> Option<Diagnostic> {
    let call = expression.call().filter(|_| !context.is_command(expression))?;
    let input = call.inputs.last()?;
    let &(_, first, _) = chain(input, context).first()?;
    let group = &first.inputs[0];
    let ExpressionKind::Parentheses(inside) = &group.kind else { return None };
    // With a space before them, parentheses around an expression may be there just to group it.
    let text = |span| context.sources.text(span);
    let is_attached = !text(call.word.to(group.span.before())).ends_with(char::is_whitespace);
    let is_one_word = inside.iter().all(|value| value.children().next().is_none());
    if !is_attached && !is_one_word {
        return None;
    }
    let before = text(call.word.to(group.span.before())).trim_end();
    let argument = if is_one_word { inside.first()?.span } else { group.span };
    let meant = format!("({before} {})", text(argument));
    let rest = text(group.span.after().to(input.span.after()));
    let message =
        format!("{} takes more than the parentheses as its input", context.quote(call.word));
    Some(
        Diagnostic::new(codes::SWALLOWED_OPERATOR, message)
            .at(input.span, "all of this is the input")
            .help(format!(
                "In Logo the parentheses go around the whole call: {}.",
                quote(format!("{meant}{rest}"))
            ))
            .fix(Fix::likely(call.word.to(group.span), meant)),
    )
}

/// `sensor 0 + sensor 1` and `sensor 3 / 2`. A port's number is worked out only from variables.
fn swallowed_arithmetic(expression: &Expression, context: Context<'_>) -> Option<Diagnostic> {
    if !matches!(context.operation(expression)?, Operation::SensorAt | Operation::SwitchAt) {
        return None;
    }
    let call = expression.call()?;
    let input = call.inputs.first()?;
    let port = &chain(input, context).first()?.1.inputs[0];
    let mut may_choose_port = false;
    input.walk(&mut |part| {
        may_choose_port |= matches!(part.kind, ExpressionKind::Variable(_))
            || matches!(part.meaning(), Some(Meaning::Global(_) | Meaning::Procedure(_)))
            || matches!(
                context.operation(part),
                Some(Operation::RandomBelow | Operation::SwitchAt)
            );
    });
    match port.kind {
        ExpressionKind::Number(number) if number == 0 || !may_choose_port => {}
        _ => return None,
    }
    let reading = call.word.to(port.span);
    let [inside, rest] =
        [reading, reading.after().to(input.span.after())].map(|span| context.sources.text(span));
    let message =
        format!("{} takes the whole sum as the number of its port", context.quote(call.word));
    Some(
        Diagnostic::new(codes::SWALLOWED_OPERATOR, message)
            .at(input.span, "all of this is the input")
            .help(format!(
                "To work with the reading, write {}.",
                quote(format!("({inside}){rest}"))
            ))
            .fix(Fix::likely(reading.before(), "(").and(reading.after(), ")")),
    )
}

/// `print "hello"`
fn closing_quote(expression: &Expression) -> Option<Diagnostic> {
    let ExpressionKind::Quoted(word) = &expression.kind else { return None };
    let right = format!("\"{}", word.strip_suffix('"')?);
    Some(
        Diagnostic::new(
            codes::CLOSING_QUOTE,
            "the second quotation mark is part of the word, and will be shown",
        )
        .at(expression.span, "Logo needs only the first mark")
        .help(format!("Write {}.", quote(&right)))
        .fix(Fix::likely(expression.span, right)),
    )
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn parentheses_that_do_not_end_an_input() {
        assert_warns(
            "swallowed-operator",
            &[
                (
                    CRICKET,
                    "send half(x + 1) * 3 end to half :n output :n / 2",
                    "`(half (x + 1)) * 3`",
                ),
                (CRICKET, "send low-byte (x) + 1", "`(low-byte x) + 1`"),
                (BOARD, "print sensor 0 + sensor 1", "`(sensor 0) + sensor 1`"),
                (BOARD, "setx 9 print sensor 0 - x + 9", "`(sensor 0) - x + 9`"),
                (BOARD, "wait sensor 4 / 2", "`(sensor 4) / 2`"),
                (BOARD, "wait random(10) + 5", "`(random 10) + 5`"),
            ],
        );
        assert_quiet(BOARD, &["print sensor 1 + x print sensor x + 1 print sensor 2 + random 2"]);
        assert_warns(
            "swallowed-comparison",
            &[
                (BOARD, "if sensor(0) > 9 [beep]", "sensor"),
                (BOARD, "if random 2 = 1 [beep]", "`(random 2) = 1`"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "wait(x + 1) * 2",
                "send low-byte (x + 1) * 2",
                "send 1 + low-byte(x)",
                "send (not x) + 1",
            ],
        );
    }

    #[test]
    fn operators_that_school_would_group_otherwise() {
        assert_warns(
            "left-to-right",
            &[
                (CRICKET, "wait 3 + timer * 5", "`3 + (timer * 5)`"),
                (CRICKET, "if ir > 1 and ir < 5 [beep]", "`ir > 1 and (ir < 5)`"),
            ],
        );
        assert_quiet(
            CRICKET,
            &["wait timer * 5 + 3", "wait (3 + timer) * 5", "if ir + 1 > 5 [beep]"],
        );
    }

    #[test]
    fn a_word_with_a_closing_quotation_mark() {
        assert_warns("closing-quote", &[(BOARD, "print \"hi\"", "will be shown")]);
    }
}
