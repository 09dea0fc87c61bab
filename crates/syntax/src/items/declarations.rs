//! Reads `global [..]`, `array [..]` and all of `menu N [..]` but its commands.
//!
//! ```text
//! declaration = ("global" | "array") "[" entry* "]"
//! arrays      = (name length)*
//! menu        = "menu" number "[" commands "]"
//! ```
//!
//! Each grammar also accepts the usual mistakes, so that their names still count as declared.

use chumsky::prelude::*;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Sources, Span};

use super::combinators::{Tokens, closed_list, keyword, remainder, token};
use crate::ast::{Array, Name};
use crate::brackets::never_closed;
use crate::context::Mentions;
use crate::token::span_of;
use crate::{Bracket, Keyword, Token, TokenKind, codes, spelling};

const PROSE_HINT: &str = "If this line is only a note, put `;` before it.";

/// Reads declarations, and collects their errors.
pub(crate) struct Reader<'a> {
    pub sources: &'a Sources,
    pub mentions: &'a Mentions<'a>,
    pub errors: Vec<Diagnostic>,
}

/// How the entries of a declaration are enclosed.
#[derive(Clone, Copy)]
enum List<'a> {
    Closed(Tokens<'a>),
    Unclosed(&'a Token, Tokens<'a>),
    Bare(Tokens<'a>),
}

impl Reader<'_> {
    /// The names of a `global`.
    pub fn globals(&mut self, tokens: &[Token]) -> Vec<Name> {
        let mut names = self.entries(tokens, "global [speed count]");
        for name in &mut names {
            self.errors.extend(remove_mark(name, self.sources));
        }
        let is_value = |name: &Name| name.key == "=" || spelling::number(&name.key).is_some();
        if let Some(value) = names.iter().find(|name| is_value(name)) {
            self.errors.push(
                Diagnostic::new(codes::BAD_DECLARATION, "`global` takes only names, not values")
                    .at(value.span, "this is not a name")
                    .help(
                        "Declare it with `global [speed]`, and give it a value inside a procedure \
                         with `setspeed 5`.",
                    ),
            );
            names.retain(|name| !is_value(name));
        }
        names
    }

    /// The names and lengths of an `array`.
    pub fn arrays(&mut self, tokens: &[Token]) -> Vec<Array> {
        let entries = self.entries(tokens, "array [scores 10]");
        let mut arrays = Vec::new();
        for (name, length) in names_with_lengths(&entries) {
            let value = length.and_then(|length| spelling::number(&length.key));
            let value =
                value.and_then(|number| usize::try_from(number).ok()).filter(|&number| number > 0);
            // After one mistake the names and lengths are out of step.
            if self.errors.is_empty() {
                self.errors.extend(self.bad_array(name, length, value));
            }
            arrays
                .extend(name.map(|name| Array { name: name.clone(), length: value.unwrap_or(1) }));
        }
        arrays
    }

    fn bad_array(
        &self,
        name: Option<&Name>,
        length: Option<&Name>,
        value: Option<usize>,
    ) -> Option<Diagnostic> {
        let (place, message) = match (name, length, value) {
            (None, Some(length), _) => (length, "an array needs a name before its length".into()),
            (Some(name), None, _) => {
                (name, format!("the array {} has no length", quote(self.sources.text(name.span))))
            }
            (_, Some(length), None) => (length, "an array holds from 1 to 32767 numbers".into()),
            _ => return None,
        };
        let help = "Write each name, then how many numbers it holds: `array [scores 10 times 5]`.";
        Some(Diagnostic::new(codes::BAD_DECLARATION, message).at(place.span, "here").help(help))
    }

    /// The words in the list of a declaration. Commas separate them too.
    fn entries(&mut self, tokens: &[Token], example: &str) -> Vec<Name> {
        let keyword = &tokens[0];
        match list(&tokens[1..]) {
            List::Closed(inside) => self.split(inside),
            List::Unclosed(opener, inside) => {
                self.errors.push(never_closed(Bracket::Square, opener.span));
                self.split(inside)
            }
            List::Bare(written) => {
                let mut entries = self.split(written);
                let is_array = keyword.is_keyword(Keyword::Array);
                let fits = |key: &str| spelling::is_name(key) || is_array && is_length(key);
                let is_bracket =
                    |key: &str| key.chars().all(|character| "[](){}".contains(character));
                let is_whole =
                    entries.iter().all(|entry| fits(&entry.key) || is_bracket(&entry.key));
                entries.retain(|entry| fits(&entry.key));
                let meant = if is_whole { entries.as_slice() } else { &[] };
                self.errors.push(self.missing_brackets(keyword, written, meant, example));
                entries
            }
        }
    }

    /// `global speed`. The `entries` are empty unless they are all that is written.
    fn missing_brackets(
        &self,
        keyword: &Token,
        written: &[Token],
        entries: &[Name],
        example: &str,
    ) -> Diagnostic {
        let (word, place) = (self.sources.text(keyword.span), span_of(written));
        let message = format!("{} needs a list in square brackets", quote(word));
        let error = Diagnostic::new(codes::BAD_DECLARATION, message)
            .at(place.unwrap_or(keyword.span), "no `[` here");
        let Some(place) = place.filter(|_| !entries.is_empty()) else {
            return error.help(format!("Write it like `{example}`. {PROSE_HINT}"));
        };
        let texts: Vec<_> = entries.iter().map(|entry| self.sources.text(entry.span)).collect();
        let list = format!(" [{}]", texts.join(" "));
        let error = error.help(format!("Write {}.", quote(format!("{word}{list}"))));
        // "Global warming is real" is prose. Names that the program goes on to use are not.
        let is_used = |entry: &Name| {
            let as_declared = written.iter().filter(|token| token.is(&entry.key)).count();
            is_length(&entry.key) || self.mentions.of_global(&entry.key) > as_declared
        };
        let is_declaration = entries.iter().all(is_used);
        let fix = Fix::likely(keyword.span.after().to(place), list).unambiguous_if(is_declaration);
        if is_declaration { error.fix(fix) } else { error.help(PROSE_HINT).fix(fix) }
    }

    fn split(&self, tokens: &[Token]) -> Vec<Name> {
        let parts = tokens.iter().flat_map(|token| Name::split(token.span, ',', self.sources));
        parts.filter(|name| !name.key.is_empty()).collect()
    }
}

fn list(tokens: Tokens<'_>) -> List<'_> {
    let (open, close) = (token(Token::opens_list), token(Token::closes_list));
    let inside = token(|token| !token.closes_list()).repeated().to_slice();
    let parser = choice((
        inside.delimited_by(open, close.then(end())).map(List::Closed),
        open.then(remainder()).map(|(opener, inside)| List::Unclosed(opener, inside)),
    ));
    parser.parse(tokens).into_output().unwrap_or(List::Bare(tokens))
}

/// Pairs the entries of an `array`. One of each pair may be missing.
fn names_with_lengths(entries: &[Name]) -> Vec<(Option<&Name>, Option<&Name>)> {
    let entry = any_ref::<&[Name], extra::Default>();
    let length = entry.filter(|entry| is_length(&entry.key));
    let nameless = length.map(|length| (None, Some(length)));
    let named = entry.map(Some).then(length.or_not());
    nameless.or(named).repeated().collect().parse(entries).into_output().unwrap_or_default()
}

/// Whether `key` is meant as a number, though it may be a wrong one.
fn is_length(key: &str) -> bool {
    !spelling::is_name(key) && key.starts_with(|first| "-$0123456789".contains(first))
}

/// `global [:speed]`
fn remove_mark(name: &mut Name, sources: &Sources) -> Option<Diagnostic> {
    let bare = name.key.strip_prefix([':', '"']).filter(|bare| spelling::is_name(bare))?;
    name.key = bare.to_owned();
    let written: String = sources.text(name.span).chars().skip(1).collect();
    Some(
        Diagnostic::new(codes::BAD_DECLARATION, "the name of a global has no mark before it")
            .at(name.span, "remove the first character")
            .help(format!("Write {}, here and wherever you use it.", quote(&written)))
            .fix(Fix::unambiguous(name.span, written)),
    )
}

/// A `menu` whose commands have not been parsed yet.
pub(crate) struct UnparsedMenu<'a> {
    pub number: i16,
    pub number_span: Span,
    pub commands: Tokens<'a>,
    /// The whole item.
    pub span: Span,
}

pub(crate) fn menu(tokens: Tokens<'_>) -> Result<UnparsedMenu<'_>, Diagnostic> {
    let number =
        select_ref! { Token { kind: TokenKind::Number(number), span, .. } => (*number, *span) };
    let unclosed = token(Token::opens_list).then_ignore(remainder());
    let list = closed_list().map(Ok).or(unclosed.map(Err));
    match group((keyword(Keyword::Menu), number, list)).parse(tokens).into_output() {
        Some((menu, (number, number_span), Ok([_, commands @ .., closer]))) => {
            Ok(UnparsedMenu { number, number_span, commands, span: menu.span.to(closer.span) })
        }
        Some((.., Err(opener))) => Err(never_closed(Bracket::Square, opener.span)),
        _ => {
            let message = "`menu` needs a number, then commands in square brackets";
            Err(Diagnostic::new(codes::BAD_MENU, message)
                .at(tokens[0].span, "this starts a menu item")
                .help(format!("Write it like `menu 1 [dance]`. {PROSE_HINT}")))
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{BOARD, CRICKET, assert_explains, assert_fixes, assert_suggests, parse};

    #[test]
    fn commas_separate_entries() {
        let (program, errors) = parse(CRICKET, "global [x,y , z] array [p 2, q $10]");
        assert_eq!((program.globals.len(), errors.len()), (3, 0));
        assert_eq!(program.arrays.iter().map(|array| array.length).collect::<Vec<_>>(), [2, 16]);
    }

    #[test]
    fn brackets_are_supplied_for_names_that_the_program_uses() {
        for list in ["x y", "x, y", "(x y)", "{x, y}", "x y]"] {
            assert_fixes(CRICKET, &format!("global {list}\nsetx y"), "global [x y]\nsetx y");
        }
        assert_fixes(CRICKET, "array p 3\naset p 0 1", "array [p 3]\naset p 0 1");
        assert_suggests(BOARD, "Global warming\nto f end", "Global [warming]\nto f end");
        assert_suggests(CRICKET, "global x is big\nsetx 1", "global [x is big]\nsetx 1");
    }

    #[test]
    fn a_wrong_declaration_is_one_error_and_still_declares() {
        assert_explains(CRICKET, "global x = 5\nsetx 1", "`global [speed count]`");
        assert_explains(CRICKET, "global [x 5]\nsetx 1", "only names");
        assert_explains(CRICKET, "global [x\nto f setx 1 end", "never closed");
        assert_explains(CRICKET, "array [p q 3 4]\naset p 0 1", "`p` has no length");
        assert_explains(CRICKET, "array [3 p]", "a name before");
        assert_explains(CRICKET, "array [p 0]", "from 1 to");
        assert_explains(BOARD, "array [p 3]\naset p 0 1", "no arrays");
        assert_fixes(CRICKET, "global [:x] setx 1", "global [x] setx 1");
    }

    #[test]
    fn a_menu_needs_its_number_and_both_brackets() {
        assert_explains(CRICKET, "menu [beep]", "needs a number");
        assert_explains(CRICKET, "menu 1 beep", "needs a number");
        assert_explains(CRICKET, "menu 1 [beep", "never closed");
    }
}
