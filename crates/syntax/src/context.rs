//! What the later steps of parsing know about the whole program.

use std::cell::OnceCell;

use logoc_diagnostics::Sources;
use logoc_dialects::{Dialect, Form, InputKind, Operation, Word};
use rustc_hash::FxHashMap;

use crate::ast::Meaning;
use crate::{Bracket, Scope, Signature, Token, TokenKind};

/// A program whose names have all been collected.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub sources: &'a Sources,
    pub dialect: &'a Dialect,
    pub scope: &'a Scope,
    pub mentions: &'a Mentions<'a>,
}

impl<'a> Context<'a> {
    /// `token` as it is written.
    pub fn text(&self, token: &Token) -> &'a str {
        self.sources.text(token.span)
    }

    /// Whether `token` is a word that means nothing.
    pub fn is_unknown(&self, token: &Token) -> bool {
        token.word().is_some_and(|word| !self.scope.knows(word))
    }

    /// The word of the dialect that `token` is, if it is one.
    pub fn primitive(&self, token: &Token) -> Option<&'a Word> {
        self.dialect.word(token.word()?)
    }

    pub fn operation(&self, token: &Token) -> Option<Operation> {
        self.primitive(token)?.operation()
    }

    /// What `token` takes as its first input, if it is a word of the dialect.
    pub fn first_input(&self, token: &Token) -> Option<InputKind> {
        Some(self.primitive(token)?.inputs.first()?.kind)
    }

    pub fn meaning(&self, token: &Token) -> Option<Meaning> {
        Some(self.scope.get(token.word()?)?.0)
    }

    pub fn signature(&self, token: &Token) -> Option<Signature> {
        Some(self.scope.get(token.word()?)?.1)
    }

    pub fn is_command(&self, token: &Token) -> bool {
        self.signature(token).is_some_and(|signature| !signature.reports)
    }

    pub fn is_operator(&self, token: &Token) -> bool {
        self.signature(token).is_some_and(|signature| signature.form == Form::Infix)
    }

    /// Whether a value can start with `token`.
    pub fn starts_value(&self, token: &Token) -> bool {
        match token.kind {
            TokenKind::Number(_) | TokenKind::Variable(_) | TokenKind::Open(Bracket::Round) => true,
            _ => {
                self.signature(token).is_some_and(|word| word.reports && word.form == Form::Prefix)
            }
        }
    }

    /// Whether a value can end with `token`.
    pub fn ends_value(&self, token: &Token) -> bool {
        match token.kind {
            TokenKind::Number(_) | TokenKind::Variable(_) | TokenKind::Close(Bracket::Round) => {
                true
            }
            _ => self.signature(token).is_some_and(|word| word.reports && word.inputs == 0),
        }
    }
}

/// How often each name stands in a program's text. Only a program with errors pays for counting.
pub(crate) struct Mentions<'a> {
    files: Vec<&'a [Token]>,
    counts: OnceCell<FxHashMap<String, Count>>,
}

#[derive(Clone, Copy, Default)]
struct Count {
    bare: usize,
    with_colon: usize,
}

impl<'a> Mentions<'a> {
    pub fn new(files: Vec<&'a [Token]>) -> Self {
        Self { files, counts: OnceCell::new() }
    }

    /// How often `key` stands as a word, its definition included.
    pub fn of_word(&self, key: &str) -> usize {
        self.count(key).bare
    }

    /// How often `key` stands as a word, or with `set` before it.
    pub fn of_global(&self, key: &str) -> usize {
        self.of_word(key) + self.of_word(&format!("set{key}"))
    }

    /// How often `key` stands after a colon.
    pub fn of_variable(&self, key: &str) -> usize {
        self.count(key).with_colon
    }

    fn count(&self, key: &str) -> Count {
        let counts = self.counts.get_or_init(|| {
            let mut counts = FxHashMap::<_, Count>::default();
            for token in self.files.iter().copied().flatten() {
                match &token.kind {
                    TokenKind::Word(key) => counts.entry(key.clone()).or_default().bare += 1,
                    TokenKind::Variable(key) => {
                        counts.entry(key.clone()).or_default().with_colon += 1;
                    }
                    _ => {}
                }
            }
            counts
        });
        counts.get(key).copied().unwrap_or_default()
    }
}
