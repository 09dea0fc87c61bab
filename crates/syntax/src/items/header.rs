//! Reads what stands around the body of a procedure: `to`, its name, its inputs and its `end`.
//!
//! ```text
//! procedure = "to" name inputs body "end"
//! inputs    = (part | "(" part* ")" | "[" part* "]")* variable*
//! ```
//!
//! The parts are inputs as other languages write them. They are read so that the error can say
//! what to write instead.

use chumsky::prelude::*;
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Sources, Span};
use logoc_dialects::Form;
use rustc_hash::FxHashSet;

use super::combinators::{Tokens, keyword, remainder, token};
use super::names;
use crate::ast::Name;
use crate::token::span_of;
use crate::{Bracket, Keyword, Scope, Token, TokenKind, codes, spelling};

/// A procedure whose body has not been parsed yet.
pub(crate) struct UnparsedProcedure<'a> {
    pub name: Name,
    pub inputs: Vec<Name>,
    /// From `to` to the last input.
    pub header: Span,
    pub body: Tokens<'a>,
    pub end: Span,
}

/// The error for a `to` that no name follows.
pub(crate) fn nameless(to: Span) -> Diagnostic {
    Diagnostic::new(codes::BAD_HEADER, "this procedure has no name")
        .at(to, "a name must follow this")
        .help("Write the name straight after `to`, as in `to dance`.")
}

impl<'a> UnparsedProcedure<'a> {
    /// Reads the name and the `end`. The inputs wait until every name of the program is known.
    pub fn new(
        tokens: Tokens<'a>,
        end: Option<&Token>,
        sources: &Sources,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let name = token(|name| !name.is_bracket() && name.variable().is_none());
        let parser = group((keyword(Keyword::To), name, remainder()));
        let Some((to, name, body)) = parser.parse(tokens).into_output() else {
            errors.push(nameless(tokens[0].span));
            return None;
        };
        let header = to.span.to(name.span);
        let name = Name { key: spelling::key(sources.text(name.span)), span: name.span };
        let mut procedure = Self { name, inputs: Vec::new(), header, body, end: header };
        errors.extend(procedure.split_inputs_from_name(sources));
        match end {
            Some(end) => procedure.end = end.span,
            None => errors.push(procedure.supply_end(sources)),
        }
        Some(procedure)
    }

    /// `to obey:order`
    fn split_inputs_from_name(&mut self, sources: &Sources) -> Option<Diagnostic> {
        let (span, written) = (self.name.span, sources.text(self.name.span));
        let mut names: Vec<_> = Name::split(span, ':', sources).collect();
        if names.len() < 2 || !names.iter().all(|name| spelling::is_name(&name.key)) {
            return None;
        }
        self.name = names.remove(0);
        self.inputs = names;
        let spaced = written.replace(':', " :");
        let error = Diagnostic::new(codes::SPACING, "an input needs a space before its colon")
            .at(span, "logoc reads this as one word")
            .help(format!("Write {}.", quote(format!("to {spaced}"))));
        // If the body has no use for the inputs, the colon may have strayed into a name.
        let mentioned = mentioned_in(self.body);
        let are_used = self.inputs.iter().all(|input| mentioned.contains(input.key.as_str()));
        Some(error.fix(Fix::likely(span, spaced).unambiguous_if(are_used)))
    }

    /// Decides where the missing `end` belongs, and gives the error.
    fn supply_end(&mut self, sources: &Sources) -> Diagnostic {
        let name = quote(sources.text(self.name.span));
        let error =
            Diagnostic::new(codes::MISSING_END, format!("the procedure {name} has no `end`"));
        let end = Keyword::End.name();
        let is_nearly_end = |word: &str| word.starts_with(end) || closest(word, [end]).is_some();
        if let [body @ .., last] = self.body
            && last.starts_line
            && last.word().is_some_and(is_nearly_end)
        {
            (self.body, self.end) = (body, last.span);
            return error
                .at(last.span, "this is not quite `end`")
                .help("Write just `end` here.")
                .fix(Fix::likely(last.span, end));
        }
        let last = self.body.last().map_or(self.header, |last| last.span);
        self.end = last.after();
        let file = &sources[last.file];
        let line_end = file.line_range(file.line_at(last.end())).end;
        let place = Span::new(last.file, line_end..line_end);
        error
            .at(self.header, "it starts here")
            .help(format!(
                "Put `end` on a line of its own after the last command of {name}, which is on \
                 line {}.",
                sources.line(last)
            ))
            .fix(Fix::likely(place, format!("{}{end}", file.line_end())))
    }

    /// Moves the inputs from the front of the body into the header.
    pub fn read_inputs(
        &mut self,
        scope: &mut Scope,
        sources: &Sources,
        errors: &mut Vec<Diagnostic>,
    ) {
        let tokens = self.body;
        let (foreign, variables) = {
            let foreign = foreign_inputs(scope).filter(|written| are_inputs(written, tokens));
            let variables = input(scope).repeated().to_slice();
            let parser = foreign.or_not().then(variables).then_ignore(remainder());
            let (foreign, variables) = parser.parse(tokens).into_output().unwrap_or_default();
            (foreign.map_or(0, <[Token]>::len), variables.len())
        };
        let (written, body) = tokens.split_at(foreign + variables);
        self.body = body;
        self.header = span_of(written).map_or(self.header, |inputs| self.header.to(inputs));

        let (foreign, variables) = written.split_at(foreign);
        errors.extend(self.add_foreign_inputs(foreign, scope, sources));
        for token in variables {
            let name = |key: &str| Name { key: key.to_owned(), span: token.span };
            self.inputs.extend(token.variable().map(name));
        }
        self.check_inputs(sources, errors);
    }

    fn add_foreign_inputs(
        &mut self,
        written: &[Token],
        scope: &mut Scope,
        sources: &Sources,
    ) -> Option<Diagnostic> {
        let span = span_of(written)?;
        let is_separator = |character| !spelling::is_name_char(character);
        let parts = written.iter().flat_map(|token| sources.text(token.span).split(is_separator));
        let mut inputs: String =
            self.inputs.iter().map(|input| format!(" :{}", input.key)).collect();
        let already_written = inputs.len();
        for name in parts.filter(|part| !part.is_empty()) {
            let key = spelling::key(name);
            // The body probably uses the name without a colon too, which needs no more errors.
            if !scope.knows(&key) {
                scope.poison(&key);
            }
            self.inputs.push(Name { key, span });
            inputs += &format!(" :{name}");
        }
        let message = if inputs.is_empty() {
            "nothing but inputs can follow the name of a procedure"
        } else {
            "each input is a name with a colon before it, and only spaces go between them"
        };
        let header = quote(format!("to {}{inputs}", sources.text(self.name.span)));
        let fix = Fix::likely(self.name.span.after().to(span), &inputs);
        // In `to main(void)` and `to go (slowly)`, a word that the body never uses may be no input.
        let mentioned = mentioned_in(self.body);
        let is_used = |input: &Name| {
            mentioned.contains(input.key.as_str())
                || mentioned.contains(format!("{},", input.key).as_str())
        };
        let has_one_reading = already_written == 0 && self.inputs.iter().all(is_used);
        Some(
            Diagnostic::new(codes::BAD_HEADER, message)
                .at(span, "not the Logo way")
                .help(format!("Write {header}."))
                .fix(fix.unambiguous_if(has_one_reading)),
        )
    }

    fn check_inputs(&self, sources: &Sources, errors: &mut Vec<Diagnostic>) {
        let mut seen = FxHashSet::default();
        for input in &self.inputs {
            if !spelling::is_name(&input.key) {
                errors.push(names::malformed(input, sources));
            }
            if !seen.insert(&input.key) {
                let message = format!("two inputs are called {}", quote(sources.text(input.span)));
                errors.push(
                    Diagnostic::new(codes::DUPLICATE_NAME, message)
                        .at(input.span, "the second one")
                        .help("Give each input a name of its own."),
                );
            }
        }
    }
}

/// `:name`, unless an operator follows: `:n = 5` is a statement gone wrong, not one more input.
fn input<'a>(scope: &'a Scope) -> impl Parser<'a, Tokens<'a>, &'a Token> + Clone {
    let is_operator = |token: &Token| {
        let entry = token.word().and_then(|word| scope.get(word));
        entry.is_some_and(|(_, signature)| signature.form == Form::Infix)
    };
    token(|token| token.variable().is_some()).then_ignore(token(is_operator).not())
}

/// What could be inputs on the header's line: `(a, b)`, `[a b]`, or names with or without marks.
fn foreign_inputs<'a>(scope: &'a Scope) -> impl Parser<'a, Tokens<'a>, Tokens<'a>> + Clone {
    let is_name_part = |character| spelling::is_name_char(character) || ",:".contains(character);
    let on_line = token(|token| !token.starts_line);
    let part = on_line.filter(move |token| match &token.kind {
        TokenKind::Word(word) => {
            !scope.knows(word) && word.chars().all(is_name_part) && !word.starts_with(['#', '-'])
        }
        TokenKind::Variable(_) | TokenKind::Quoted(_) => true,
        TokenKind::Open(_) | TokenKind::Close(_) | TokenKind::Number(_) => false,
    });
    // Between parentheses a name may well be a word of the board too, as `a,` is in `(a, b)`.
    let enclosed_part = on_line.filter(move |token| match &token.kind {
        TokenKind::Word(word) => word.chars().all(is_name_part) && word.ends_with(','),
        _ => false,
    });
    let enclosed = move |bracket| {
        let open = on_line.filter(move |token| token.kind == TokenKind::Open(bracket));
        let close = on_line.filter(move |token| token.kind == TokenKind::Close(bracket));
        part.or(enclosed_part).repeated().delimited_by(open, close)
    };
    let inputs = choice((part.ignored(), enclosed(Bracket::Round), enclosed(Bracket::Square)));
    inputs.repeated().at_least(1).to_slice()
}

/// Whether `written`, with which `tokens` start, are inputs in the wrong form.
fn are_inputs(written: &[Token], tokens: &[Token]) -> bool {
    let is_proper = |token: &Token| token.variable().is_some_and(|key| !key.contains([',', ':']));
    if written.iter().all(is_proper) {
        return false;
    }
    // A bare word that the body never mentions is more likely a misspelt command.
    let mentioned = mentioned_in(&tokens[written.len()..]);
    let mut bare = written.iter().filter_map(Token::word).filter(|word| spelling::is_name(word));
    // In `to go :a a on`, the bare `a` is the start of the body, and no second input.
    let proper: FxHashSet<_> = written.iter().filter_map(Token::variable).collect();
    written.iter().any(Token::is_bracket)
        || bare.all(|word| mentioned.contains(word) && !proper.contains(word))
}

/// The names in `body`, with or without a colon.
fn mentioned_in(body: Tokens<'_>) -> FxHashSet<&str> {
    body.iter().filter_map(|token| token.word().or(token.variable())).collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::{CRICKET, assert_explains, assert_fixes, assert_suggests, parse};

    #[test]
    fn inputs_may_go_on_over_lines_and_end_at_an_operand() {
        let (program, _) = parse(CRICKET, "to go :far\n:fast\n:far = 5 end");
        let inputs: Vec<_> = program.procedures[0].inputs.iter().map(|input| &input.key).collect();
        assert_eq!(inputs, ["far", "fast"]);
    }

    #[test]
    fn inputs_in_the_manner_of_other_languages_are_rewritten() {
        for inputs in ["(x, y)", " [x y]", " x y", " :x, :y", "(x,y):", ":x:y", " \"x \"y"] {
            let text = format!("to go{inputs}\nnote :x :y end");
            assert_fixes(CRICKET, &text, "to go :x :y\nnote :x :y end");
        }
        assert_fixes(CRICKET, "to go(a, b) note :a :b end", "to go :a :b note :a :b end");
        assert_fixes(CRICKET, "to go() end", "to go end");
    }

    #[test]
    fn a_word_that_the_body_never_uses_is_no_input() {
        assert_explains(CRICKET, "to go beeep end", "`beep`?");
        assert_suggests(CRICKET, "to main(void) beep end", "to main :void beep end");
        assert_suggests(CRICKET, "to mai:n beep end", "to mai :n beep end");
    }

    #[test]
    fn a_missing_name_or_end_is_one_error() {
        assert_explains(CRICKET, "to :x end", "no name");
        assert_explains(CRICKET, "to\nbeep\nend", "no name");
        assert_suggests(CRICKET, "to go\nbeep\nned", "to go\nbeep\nend");
        assert_suggests(CRICKET, "to go\nbeep ; x\nto f end", "to go\nbeep ; x\nend\nto f end");
    }
}
