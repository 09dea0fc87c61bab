//! Calls that are written as in Python or C, with their inputs in parentheses.

use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{Form, InputKind, Operation, Operator};

use super::step::Recovery;
use super::text::Quotation;
use crate::comments::hides_command_after;
use crate::context::Context;
use crate::cursor::Cursor;
use crate::spelling::{number, plain};
use crate::token::{parenthesised, span_of};
use crate::{Token, codes};

/// `print("hi")`
pub(super) fn printed_string(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let word = cursor.token();
    if context.first_input(word) != Some(InputKind::Printable) {
        return None;
    }
    let list = parenthesised(cursor.ahead())?;
    let inside =
        Cursor { tokens: &cursor.tokens[..cursor.index + list.len()], index: cursor.index + 2 };
    let first = list.get(1).filter(|_| list.len() > 2)?;
    if !plain(context.text(first)).starts_with(['"', '\'']) {
        return None;
    }
    let span = word.span.to(span_of(list)?);
    let error = Diagnostic::new(codes::FOREIGN_SYNTAX, "text to show goes in square brackets")
        .at(span, "not the Logo way");
    let name = context.text(word);
    let error = match Quotation::at(inside, context) {
        Some(quotation) if quotation.tokens.len() == list.len() - 2 => {
            let meant = format!("{name} {}", quotation.list);
            let fix = Fix::likely(span, &meant).unambiguous_if(quotation.is_plain_text(context));
            error.help(format!("Write {}.", quote(meant))).fix(fix)
        }
        _ => error.help(format!(
            "Each word shows one thing: a text, as in {}, or a number, as in {}.",
            quote(format!("{name} [the score]")),
            quote(format!("{name} 5"))
        )),
    };
    Some(Recovery::as_unknown(1 + list.len(), error))
}

/// `note(60, 5)` and `sensora()`.
pub(super) fn argument_list(cursor: Cursor<'_>, context: Context<'_>) -> Option<Recovery> {
    let word = cursor.token();
    let signature = context.signature(word).filter(|word| word.form == Form::Prefix)?;
    let list = parenthesised(cursor.ahead())?;
    let inside = &list[1..list.len() - 1];
    let arguments = split_arguments(span_of(inside), context)?;
    let fits = arguments.len() == signature.inputs;
    // A comma may be a selector's, as in `loop (a, on)`, or a number's, as in `wait(1,000)`.
    let separates_arguments =
        |token: &Token| context.text(token).ends_with(',') && context.signature(token).is_none();
    if arguments.len() == 1 || !fits && !inside.iter().any(separates_arguments) {
        return None;
    }

    let (name, span) = (context.text(word), word.span.to(span_of(list)?));
    let message = if arguments.is_empty() {
        format!("{} needs no parentheses after it", quote(name))
    } else {
        format!("the inputs of {} follow it with no parentheses or commas", quote(name))
    };
    let error = Diagnostic::new(codes::FOREIGN_SYNTAX, message).at(span, "not the Logo way");
    if !fits {
        let help = random_range(word, &arguments, context)
            .unwrap_or_else(|| format!("It takes {}.", count(signature.inputs, "input")));
        return Some(Recovery::as_unknown(1 + list.len(), error.help(help)));
    }
    let call =
        arguments.iter().fold(name.to_owned(), |call, argument| call + " " + &grouped(argument));
    // Without parentheses around it, a last input would take in the operator after the call.
    let after = cursor.rest().get(1 + list.len());
    let goes_on = after.is_some_and(|after| !after.is_bracket() && !context.is_command(after));
    let call = if signature.reports && signature.inputs > 0 && goes_on {
        format!("({call})")
    } else {
        call
    };
    let touches_word =
        after.is_some_and(|next| list[list.len() - 1].touches(next) && !next.is_bracket());
    // In `on(); off()` the `;` has to go too, or it goes on hiding the second command.
    let fix = Fix::likely(span, if touches_word { format!("{call} ") } else { call.clone() })
        .unambiguous_if(!hides_command_after(span, context));
    let error = error.help(format!("Write {}.", quote(call))).fix(fix);
    Some(Recovery::as_unknown(1 + list.len(), error))
}

/// What to write for `random(1, 6)`.
fn random_range(word: &Token, arguments: &[&str], context: Context<'_>) -> Option<String> {
    let [low, high] = <[&str; 2]>::try_from(arguments).ok()?.map(number);
    let (low, high, name) = (low?, high?, context.text(word));
    let size = high.checked_sub(low)?.checked_add(1).filter(|&size| size > 0)?;
    let below_size = match context.operation(word)? {
        Operation::RandomBelow => format!("{name} {size}"),
        Operation::Random => {
            let remainder = context.dialect.word_for(Operation::Binary(Operator::Remainder))?;
            format!("{name} {} {size}", remainder.name)
        }
        _ => return None,
    };
    Some(format!("For a number from {low} to {high}, write `{low} + ({below_size})`."))
}

/// `tone(440, 5)` and `analogRead(A0)`. The word gets the one error.
pub(super) fn arguments_of_unknown_word(
    cursor: Cursor<'_>,
    context: Context<'_>,
) -> Option<Recovery> {
    let word = cursor.back().filter(|word| context.is_unknown(word.token()))?;
    let list = parenthesised(word.ahead())?;
    let has_marks = plain(context.sources.text(span_of(list)?)).contains([',', '"', '\'']);
    if !has_marks && !word.token().touches(cursor.token()) {
        return None;
    }
    Some(Recovery { length: list.len(), replacement: None, error: None })
}

/// Splits the text at the commas outside any inner brackets. Gives `None` if an argument is empty.
fn split_arguments<'a>(inside: Option<Span>, context: Context<'a>) -> Option<Vec<&'a str>> {
    let Some(inside) = inside else { return Some(Vec::new()) };
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        character == ',' && depth == 0
    };
    let arguments: Vec<_> =
        context.sources.text(inside).split(is_separator).map(str::trim).collect();
    if arguments.contains(&"") { None } else { Some(arguments) }
}

/// `argument` in parentheses, unless it is one word or one block.
fn grouped(argument: &str) -> String {
    let ends_word = |character: char| character.is_whitespace() || "(+*/=<>".contains(character);
    let is_one_word = !argument.contains(ends_word);
    if is_one_word || argument.starts_with('[') { argument.into() } else { format!("({argument})") }
}

#[cfg(test)]
mod tests {
    use crate::testing::{
        BOARD, CRICKET, assert_clean, assert_explains, assert_fixes, assert_suggests,
    };

    #[test]
    fn a_call_loses_its_parentheses_and_commas() {
        assert_fixes(CRICKET, "note(60, 5)", "note 60 5");
        assert_fixes(CRICKET, "note (60,ir + 1)beep", "note 60 (ir + 1) beep");
        assert_fixes(CRICKET, "if sensora() > 9 [beep ()]", "if sensora > 9 [beep ()]");
        assert_fixes(CRICKET, "repeat(3, [a, on])", "repeat 3 [a, on]");
        assert_fixes(CRICKET, "beep(); be loud", "beep; be loud");
        assert_suggests(CRICKET, "note(60, 5); beep", "note 60 5; beep");
        assert_fixes(BOARD, "send and(1, 2) + 3", "send (and 1 2) + 3");
    }

    #[test]
    fn a_call_with_the_wrong_count_is_one_error() {
        assert_explains(CRICKET, "note(60, 5, 1)", "takes 2 inputs");
        assert_explains(CRICKET, "wait random(1, 6)", "`1 + (random % 6)`");
        assert_explains(BOARD, "wait random(5, 9)", "`5 + (random 5)`");
        assert_explains(CRICKET, "wait(1,000)", "`1000`");
        assert_explains(CRICKET, "blink(13, \"fast\")", "`blink`");
    }

    #[test]
    fn parentheses_that_only_group_are_left_alone() {
        for text in ["wait(10)", "note (60) (5)", "loop (a, on)"] {
            assert_clean(CRICKET, text);
        }
        assert_clean(BOARD, "print (1 + 2)");
    }

    #[test]
    fn a_string_in_parentheses_becomes_a_list() {
        assert_fixes(BOARD, "print(\"hi\")", "print [hi]");
        assert_fixes(BOARD, "print ('hi, you')", "print [hi, you]");
        assert_suggests(BOARD, "say(\"go on now\")", "say [go on now]");
        assert_explains(BOARD, "print(\"sum\", 5)", "one thing");
    }
}
