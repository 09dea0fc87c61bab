//! Reads the frame of a procedure: `to`, its name, its inputs and its `end`.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Sources, Span, spelling::closest};
use rustc_hash::FxHashSet;

use crate::ast::Name;
use crate::scope::check_name;
use crate::token::{rest_of_line, span_of};
use crate::{Scope, Token, TokenKind, codes, spelling};

/// A procedure whose body has not been read yet.
pub(crate) struct Frame<'a> {
    pub name: Name,
    pub inputs: Vec<Name>,
    pub header: Span,
    pub body: &'a [Token],
    pub end: Span,
}

/// The error for a `to` that no name follows.
pub(crate) fn nameless(to: Span) -> Diagnostic {
    Diagnostic::new(codes::BAD_HEADER, "this procedure has no name")
        .at(to, "a name must follow this")
        .help("Write the name straight after `to`, as in `to dance`.")
}

impl<'a> Frame<'a> {
    /// Reads the name and the `end`. The inputs wait until every name of the program is known.
    pub fn new(
        tokens: &'a [Token],
        end: Option<&Token>,
        sources: &Sources,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let to = tokens[0].span;
        let Some(name) = tokens
            .get(1)
            .filter(|it| !it.is_bracket() && !matches!(it.kind, TokenKind::Variable(_)))
        else {
            errors.push(nameless(to));
            return None;
        };
        let name = Name { key: spelling::key(sources.text(name.span)), span: name.span };
        let header = to.to(name.span);
        let mut frame = Self { name, inputs: Vec::new(), header, body: &tokens[2..], end: header };
        errors.extend(frame.part_name_from_inputs(sources));
        frame.end = end.map_or_else(|| frame.missing_end(sources, errors), |end| end.span);
        Some(frame)
    }

    /// `to obey:order`
    fn part_name_from_inputs(&mut self, sources: &Sources) -> Option<Diagnostic> {
        let (span, written) = (self.name.span, sources.text(self.name.span));
        let mut start = span.start();
        let mut names = written.split(':').map(|part| {
            let name = Name {
                key: spelling::key(part),
                span: Span::new(span.file, start..start + part.len()),
            };
            start += part.len() + 1;
            Some(name).filter(|name| spelling::is_name(&name.key))
        });
        let (name, inputs) = (names.next()??, names.collect::<Option<Vec<_>>>()?);
        inputs.first()?;
        (self.name, self.inputs) = (name, inputs);
        let spaced = written.replace(':', " :");
        let error = Diagnostic::new(codes::SPACING, "an input needs a space before its colon")
            .at(span, "logoc reads this as one word")
            .help(format!("Write {}.", quote(format!("to {spaced}"))));
        Some(error.fix(Fix::certain(span, spaced)))
    }

    fn missing_end(&mut self, sources: &Sources, errors: &mut Vec<Diagnostic>) -> Span {
        let name = quote(sources.text(self.name.span));
        let error =
            Diagnostic::new(codes::MISSING_END, format!("the procedure {name} has no `end`"));
        let is_slip = |word: &str| word.starts_with("end") || closest(word, ["end"]).is_some();
        match self.body.split_last() {
            Some((last, body)) if last.starts_line && last.word().is_some_and(is_slip) => {
                self.body = body;
                errors.push(
                    error
                        .at(last.span, "this is not quite `end`")
                        .help("Write just `end` here.")
                        .fix(Fix::likely(last.span, "end")),
                );
                last.span
            }
            last => {
                let last = last.map_or(self.header, |(last, _)| last.span);
                let file = &sources[last.file];
                let line_end = file.line_range(file.line_at(last.end())).end;
                let place = Span::new(last.file, line_end..line_end);
                errors.push(
                    error
                        .at(self.header, "it starts here")
                        .help(format!(
                            "Put `end` on a line of its own after the last command of {name}, \
                             which is on line {}.",
                            sources.line(last)
                        ))
                        .fix(Fix::likely(place, format!("{}end", file.line_end()))),
                );
                last.after()
            }
        }
    }

    /// Moves the inputs from the front of the body into the header.
    pub fn read_inputs(
        &mut self,
        scope: &mut Scope,
        sources: &Sources,
        errors: &mut Vec<Diagnostic>,
    ) {
        if let Some(error) = self.read_foreign_inputs(scope, sources) {
            errors.push(error);
        }
        while let [Token { kind: TokenKind::Variable(key), span, .. }, rest @ ..] = self.body {
            // `:n = 5` on the next line is a statement gone wrong, not one more input.
            let is_operand = rest.first().and_then(Token::word).and_then(|word| scope.get(word));
            if is_operand.is_some_and(|(_, next)| next.form == logoc_dialects::Form::Infix) {
                break;
            }
            self.inputs.push(Name { key: key.clone(), span: *span });
            self.header = self.header.to(*span);
            self.body = rest;
        }
        let mut seen = FxHashSet::default();
        for input in &self.inputs {
            errors.extend(check_name(input, sources).err());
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

    /// Recognises inputs written as in other languages: `(a, b)`, `[a b]`, or without colons.
    fn read_foreign_inputs(&mut self, scope: &mut Scope, sources: &Sources) -> Option<Diagnostic> {
        let line = rest_of_line(self.body);
        let is_part = |token: &&Token| match &token.kind {
            TokenKind::Word(word) => {
                !scope.knows(word)
                    && word.chars().all(|it| spelling::is_name_char(it) || ",:".contains(it))
                    && !word.starts_with(['#', '-'])
            }
            TokenKind::Variable(_) | TokenKind::Quoted(_) => true,
            TokenKind::Open(bracket) | TokenKind::Close(bracket) => {
                *bracket != crate::Bracket::Curly
            }
            TokenKind::Number(_) => false,
        };
        let (written, body) = self.body.split_at(line.iter().take_while(is_part).count());
        let is_proper = |token: &Token| match &token.kind {
            TokenKind::Variable(key) => !key.contains([',', ':']),
            _ => false,
        };
        let opened =
            written.iter().filter(|token| matches!(token.kind, TokenKind::Open(_))).count();
        if written.iter().all(is_proper)
            || 2 * opened != written.iter().filter(|it| it.is_bracket()).count()
        {
            return None;
        }
        let span = span_of(written)?;
        let names: Vec<_> = written
            .iter()
            .flat_map(|it| sources.text(it.span).split(|it| !spelling::is_name_char(it)))
            .filter(|it| !it.is_empty())
            .collect();
        // A word that the body never mentions is more likely a misspelt command.
        let mentioned: FxHashSet<_> = body
            .iter()
            .filter_map(|token| match &token.kind {
                TokenKind::Word(key) | TokenKind::Variable(key) => Some(key.as_str()),
                _ => None,
            })
            .collect();
        let is_slip = |token: &Token| {
            token.word().is_some_and(|it| spelling::is_name(it) && !mentioned.contains(it))
        };
        if opened == 0 && written.iter().any(is_slip) {
            return None;
        }
        for name in &names {
            let key = spelling::key(name);
            if !scope.knows(&key) {
                scope.excuse(&key);
            }
            self.inputs.push(Name { key, span });
        }
        self.body = body;
        self.header = self.header.to(span);
        let inputs: String = names.iter().map(|name| format!(" :{name}")).collect();
        let proper = quote(format!("to {}{inputs}", sources.text(self.name.span)));
        let message = if names.is_empty() {
            "nothing but inputs can follow the name of a procedure"
        } else {
            "each input is a name with a colon before it, and only spaces go between them"
        };
        Some(
            Diagnostic::new(codes::BAD_HEADER, message)
                .at(span, "not the Logo way")
                .help(format!("Write {proper}."))
                .fix(Fix::certain(self.name.span.after().to(span), inputs)),
        )
    }
}
