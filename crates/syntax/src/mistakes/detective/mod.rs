//! Finds the likeliest cause of each unknown word and input, and reports it once.

mod variables;

use std::cell::OnceCell;

use logoc_diagnostics::render::MAX_SHOWN;
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};
use logoc_dialects::{LIBRARIES, Operation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::habits::Cure;
use super::{foreign, glued, habits, missing_to, neighbours, numbers};
use crate::ast::{Body, Expression, ExpressionKind, Meaning};
use crate::body::Reader;
use crate::header::Frame;
use crate::scope::takes_text;
use crate::token::rest_of_line;
use crate::{Token, TokenKind, codes, spelling};

/// A search for a spelling looks at every name, so only this many are made: enough for the
/// messages that are shown.
const SPELLING_SEARCHES: usize = 2 * MAX_SHOWN;

/// Looks at the whole program's unknown words.
pub(crate) struct Detective<'a> {
    reader: Reader<'a>,
    files: &'a [&'a [Token]],
    /// Where each ignored text starts that finishes with `end`, by the name that it may define.
    headless: FxHashMap<&'a str, Span>,
    /// Each name that follows `set` in an unknown word.
    assigned: OnceCell<FxHashSet<&'a str>>,
    /// Those texts that have been reported.
    blamed: FxHashSet<Span>,
    /// Names whose missing definition has been reported.
    reported: FxHashSet<String>,
    /// The procedures that use an input which they lack.
    lacking_input: FxHashSet<String>,
    /// For each header such as `to turn left`: its two words, and the place of the second.
    long_names: FxHashMap<(String, String), Span>,
    searches_left: usize,
    errors: Vec<Diagnostic>,
}

/// The body being looked at.
struct Scene<'a> {
    tokens: &'a [Token],
    frame: Option<&'a Frame<'a>>,
    variables: FxHashSet<String>,
    /// The names that it tries to give a value, or whose lack has been reported.
    attempted: FxHashSet<String>,
    /// Whether it tries to make local variables in a dialect that has none.
    has_foreign_locals: bool,
    /// Unknown words before this offset are part of a mistake that has been reported.
    muted_until: usize,
}

impl<'a> Detective<'a> {
    pub fn new(
        reader: Reader<'a>,
        files: &'a [&'a [Token]],
        texts: impl Iterator<Item = &'a [Token]>,
    ) -> Self {
        let headless = texts.filter(|text| text[text.len() - 1].is("end")).flat_map(|text| {
            let glued = text[0].word().and_then(|word| word.strip_prefix("to"));
            let after_slip =
                text.get(1).filter(|_| text[0].word().is_some_and(habits::may_mean_to));
            let names = [text[0].word(), glued, after_slip.and_then(Token::word)];
            names.into_iter().flatten().map(|name| (name, text[0].span))
        });
        Self {
            reader,
            files,
            headless: headless.collect(),
            assigned: OnceCell::new(),
            blamed: FxHashSet::default(),
            reported: FxHashSet::default(),
            lacking_input: FxHashSet::default(),
            long_names: FxHashMap::default(),
            searches_left: SPELLING_SEARCHES,
            errors: Vec::new(),
        }
    }

    pub fn report_all(&mut self, errors: Vec<Diagnostic>) {
        self.errors.extend(errors);
    }

    /// Whether the ignored text that starts with `first` has been reported as a broken procedure.
    pub fn has_blamed(&self, first: &Token) -> bool {
        self.blamed.contains(&first.span)
    }

    pub fn has_missed_input(&self, procedure: &str) -> bool {
        self.lacking_input.contains(procedure)
    }

    /// Notes a name of two words. It is reported in its header, and not where it is called.
    pub fn note_header(&mut self, frame: &Frame<'_>) {
        if let [second, rest @ ..] = frame.body
            && let Some(word) = second.word().filter(|it| !self.reader.scope.knows(it))
            && frame.inputs.is_empty()
            && !second.starts_line
            && rest.first().is_none_or(|next| next.starts_line)
        {
            self.long_names.insert((frame.name.key.clone(), word.into()), second.span);
        }
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        self.errors
    }

    /// Reports the unknown words and inputs of `body`, and marks the inputs as errors.
    pub fn investigate(&mut self, body: &mut Body, tokens: &[Token], frame: Option<&Frame<'_>>) {
        let inputs = frame.iter().flat_map(|frame| &frame.inputs);
        let mut variables: FxHashSet<_> = inputs.map(|input| input.key.clone()).collect();
        let mut has_foreign_locals = false;
        body.walk(&mut |expression| match &expression.kind {
            ExpressionKind::Bindings(bindings) => {
                variables.extend(bindings.iter().map(|it| it.name.key.clone()))
            }
            ExpressionKind::Error => {
                has_foreign_locals |= foreign::declares_locals_elsewhere(&spelling::key(
                    self.reader.sources.text(expression.span),
                ));
            }
            _ => {}
        });
        // `make "x` without its `let`, and `let x` without brackets, are reported where they stand.
        let assigns = |token: &Token| {
            let word = token.word().and_then(|word| self.reader.dialect.word(word));
            word.is_some_and(|word| word.operation() == Some(Operation::SetInput))
        };
        let attempted = tokens.windows(2).filter(|pair| assigns(&pair[0])).filter_map(|pair| {
            match &pair[1].kind {
                TokenKind::Word(name) | TokenKind::Quoted(name) => Some(spelling::key(name)),
                _ => None,
            }
        });
        let mut scene = Scene {
            attempted: attempted.collect(),
            tokens,
            frame,
            variables,
            has_foreign_locals,
            muted_until: 0,
        };
        body.statements.iter_mut().for_each(|statement| self.visit(statement, &mut scene));
    }

    fn visit(&mut self, expression: &mut Expression, scene: &mut Scene<'_>) {
        let span = expression.span;
        let error = match &expression.kind {
            ExpressionKind::Variable(name) if !scene.variables.contains(name) => {
                let error = (!scene.has_foreign_locals && !scene.attempted.contains(name))
                    .then(|| self.unknown_variable(name, span, scene));
                expression.kind = ExpressionKind::Error;
                error.flatten()
            }
            // A slip of several tokens matches none of them, and has been reported.
            ExpressionKind::Error => match scene.tokens.binary_search_by_key(&span, |it| it.span) {
                Ok(index) if span.start() >= scene.muted_until => self.unknown_word(index, scene),
                _ => None,
            },
            _ => return expression.children_mut().for_each(|child| self.visit(child, scene)),
        };
        self.errors.extend(error);
    }

    fn unknown_word(&mut self, index: usize, scene: &mut Scene<'_>) -> Option<Diagnostic> {
        let Reader { sources, dialect, scope } = self.reader;
        let token = &scene.tokens[index];
        let (key, span, written) = (token.word()?, token.span, sources.text(token.span));
        let previous = index.checked_sub(1).map(|index| &scene.tokens[index]);
        let next = scene.tokens.get(index + 1);
        let long_name = |first: &str| self.long_names.get(&(first.into(), key.into())).copied();
        let is_half_a_name = scene.frame.and_then(|it| long_name(&it.name.key)) == Some(span);
        let calls_long_name = previous.and_then(Token::word).and_then(long_name).is_some();
        if scope.is_excused(key) || calls_long_name {
            return None;
        }
        if let Some(name) =
            [key, key.trim_end_matches(':')].into_iter().find(|it| scene.variables.contains(*it))
        {
            let right = format!(":{}", written.trim_end_matches(':'));
            return Some(
                Diagnostic::new(
                    codes::MISSING_COLON,
                    format!("the input {} needs a colon before it", quote(name)),
                )
                .at(span, "no colon")
                .help(format!(
                    "Write {}. Without the colon, Logo looks for a procedure of that name.",
                    quote(&right)
                ))
                .fix(Fix::certain(span, right)),
            );
        }
        if let Some(name) = key.strip_prefix("set").filter(|name| scene.variables.contains(*name)) {
            return Some(self.set_input(name, span));
        }
        if let Some(&first_word) = self.headless.get(key) {
            let header = quote(format!("to {written}"));
            return self.blamed.insert(first_word).then(|| missing_to(first_word, &header));
        }
        if next.is_some_and(|next| next.is("=")) && token.starts_line && spelling::is_name(key)
            || self.is_undeclared_global(key)
        {
            return self.undeclared_global(key, span);
        }
        let taker = previous.and_then(|it| dialect.word(it.word()?));
        let follows_note = taker.is_some_and(|it| it.operation() == Some(Operation::Note));
        let is_time = taker.and_then(|it| it.inputs.first()).is_some_and(|it| it.name == "tenths");
        if taker.is_some_and(|it| takes_text(&it.name, dialect)) {
            // The words after it were meant as text too.
            let line = rest_of_line(&scene.tokens[index + 1..]).iter();
            scene.muted_until =
                line.take_while(|it| !it.is_bracket()).last().map_or(0, |it| it.span.end());
        }
        if let Some(error) = next.and_then(|next| neighbours::motor(token, next, self.reader)) {
            scene.muted_until = error.span().map_or(0, Span::end);
            return Some(error);
        }
        let known_cause = follows_note
            .then(|| foreign::diagnose_note(key, span, dialect))
            .flatten()
            .or_else(|| self.missing_comma(key, span))
            .or_else(|| numbers::diagnose(key, span, is_time))
            .or_else(|| {
                foreign::diagnose_random(
                    [previous?, token, next?],
                    sources.text(next?.span),
                    dialect,
                )
            })
            .or_else(|| foreign::diagnose(key, span, dialect))
            .or_else(|| self.library(key, span))
            .or_else(|| neighbours::prefixed(key, span, self.reader))
            .or_else(|| {
                neighbours::after(previous.filter(|_| !token.starts_line)?, key, span, self.reader)
            });
        if known_cause.is_some() {
            return known_cause;
        }
        if let Some(habit) = habits::find(key)
            .or_else(|| habits::find_inside(key))
            .filter(|_| !is_half_a_name && !self.reported.contains(key))
        {
            self.reported.extend((habit.cure == Cure::Define).then(|| key.into()));
            if habit.cure == Cure::WholeLine {
                let line = rest_of_line(&scene.tokens[index + 1..]);
                scene.muted_until = line
                    .iter()
                    .take_while(|it| !it.opens_list())
                    .last()
                    .map_or(0, |it| it.span.end());
            }
            return Some(habit.diagnose(key, written, span));
        }
        self.glued(span, scene).or_else(|| self.misspelt_or_undefined(token, previous, scene))
    }

    fn misspelt_or_undefined(
        &mut self,
        token: &Token,
        previous: Option<&Token>,
        scene: &Scene<'_>,
    ) -> Option<Diagnostic> {
        let Reader { sources, scope, .. } = self.reader;
        let (key, span, written) = (token.word()?, token.span, sources.text(token.span));
        let error = Diagnostic::new(
            codes::UNKNOWN_WORD,
            format!("{} is not a word that logoc knows", quote(written)),
        )
        .at(span, "unknown word");
        if self.reported.contains(key) {
            return None;
        }
        let words = scope.iter().filter(|(_, meaning, _)| !matches!(meaning, Meaning::Note(_)));
        let guess = self.search(
            key,
            words.map(|(word, ..)| word).chain(scene.variables.iter().map(String::as_str)),
        );
        let is_searched = self.searches_left > 0;
        if let Some(guess) = guess {
            // If nothing else uses the name, the slip may as well be where it is defined.
            let definition = scope.definition(guess).filter(|_| self.is_never_used(guess));
            self.reported.extend(definition.map(|_| key.into()));
            let error = definition.into_iter().fold(error, |error, definition| {
                error.at(definition, "it is spelt otherwise here")
            });
            let guess = if scope.knows(guess) { guess.to_owned() } else { format!(":{guess}") };
            return Some(
                error
                    .help(format!("Did you mean {}?", quote(&guess)))
                    .fix(Fix::likely(span, guess)),
            );
        }
        if key.strip_prefix("set").is_some_and(spelling::is_name) {
            return self.undeclared_global(key, span);
        }
        // One missing definition is one mistake, however often it is used.
        if is_searched {
            self.reported.insert(key.into());
        }
        let named_here = scene.frame.filter(|frame| {
            frame.inputs.is_empty() && frame.body[0].span == span && !token.starts_line
        });
        let help = match named_here {
            _ if !spelling::is_name(key) => "Check it for characters that do not belong.".into(),
            _ if previous
                .and_then(Token::word)
                .is_some_and(|it| takes_text(it, self.reader.dialect)) =>
            {
                let (word, list) = (quote(format!("\"{written}")), quote(format!("[{written}]")));
                format!("To show the word itself, write {word} or {list}.")
            }
            Some(frame) => {
                let name = sources.text(frame.name.span);
                format!(
                    "A name is one word, as in {}, and an input has a colon, as in {}.",
                    quote(format!("to {name}-{written}")),
                    quote(format!("to {name} :{written}"))
                )
            }
            None => format!(
                "If it is a procedure, define it with {}. If it is a variable, declare it with {}.",
                quote(format!("to {written} ... end")),
                quote(format!("global [{written}]"))
            ),
        };
        Some(error.help(help))
    }

    /// Whether the word `key` stands only where it is defined.
    fn is_never_used(&self, key: &str) -> bool {
        self.files.iter().copied().flatten().filter(|token| token.is(key)).nth(1).is_none()
    }

    /// The closest of `candidates`, while there are searches left.
    fn search<'w>(
        &mut self,
        word: &str,
        candidates: impl Iterator<Item = &'w str>,
    ) -> Option<&'w str> {
        self.searches_left = self.searches_left.checked_sub(1)?;
        closest(word, candidates)
    }

    fn glued(&self, span: Span, scene: &Scene<'_>) -> Option<Diagnostic> {
        let is_known = |key: &str| match key.strip_prefix(':') {
            Some(name) => scene.variables.contains(name),
            None => self
                .reader
                .scope
                .get(key)
                .is_some_and(|(meaning, _)| !matches!(meaning, Meaning::Note(_))),
        };
        let has_prefix_minus = self.reader.dialect.language.prefix_minus;
        glued::diagnose(self.reader.sources.text(span), span, has_prefix_minus, &is_known)
    }

    fn missing_comma(&self, key: &str, span: Span) -> Option<Diagnostic> {
        let selector = format!("{},", key.trim_end_matches(['.', ':']));
        self.reader.dialect.word(&selector).map(|_| super::missing_comma(&selector, span))
    }

    fn library(&self, key: &str, span: Span) -> Option<Diagnostic> {
        let library =
            LIBRARIES.iter().find(|library| library.procedures().any(|name| name == key))?;
        let (dialect, name) = (self.reader.dialect, library.name);
        let help = match library.works_on(dialect) {
            true => format!(
                "It is in the library for that bus device. Add `--lib {name}` to the command."
            ),
            false => format!(
                "It is in the library for a bus device, but the {} has no bus. Do without it, or \
                 define it yourself.",
                dialect.title
            ),
        };
        let message = format!("{} is not a word that logoc knows", quote(key));
        Some(Diagnostic::new(codes::UNKNOWN_WORD, message).at(span, "unknown word").help(help))
    }
}
