//! What each word means in one program: its own names, the dialect's words, and note names.

use logoc_diagnostics::{Sources, Span};
use logoc_dialects::{Dialect, Form, InputKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Meaning, Name};
use crate::spelling::{is_keyword, is_name};

/// What the parser needs to know about a word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    /// How many inputs it takes.
    pub inputs: usize,
    /// Whether it gives a value.
    pub reports: bool,
    /// Where it stands among its inputs.
    pub form: Form,
}

/// The meaning of every known word.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    words: FxHashMap<String, Entry>,
    /// The length of all those words together.
    letters: usize,
    /// Names whose definition is wrong. Their uses are not mistakes of their own.
    poisoned: FxHashSet<String>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    meaning: Meaning,
    signature: Signature,
    definition: Option<Span>,
}

/// Why a name cannot be defined. The `word` is the name, or a global's `set` word.
#[derive(Debug)]
pub(crate) enum Refusal {
    /// It holds what names cannot.
    Malformed,
    /// It is a keyword or a primitive.
    Reserved { word: String },
    /// The program has defined it at `first` already.
    Duplicate { word: String, meaning: Meaning, first: Span },
}

impl Scope {
    pub(crate) fn new(dialect: &Dialect) -> Self {
        let entry = |meaning, signature| Entry { meaning, signature, definition: None };
        let primitives = dialect.words().map(|(id, word)| {
            let signature =
                Signature { inputs: word.inputs.len(), reports: word.reports(), form: word.form };
            (crate::spelling::key(&word.name), entry(Meaning::Primitive(id), signature))
        });
        let notes = dialect.notes.iter().map(|(name, &pitch)| {
            (
                name.clone(),
                entry(Meaning::Note(pitch), Signature { reports: true, ..Signature::default() }),
            )
        });
        let words: FxHashMap<_, _> = notes.chain(primitives).collect();
        let letters = words.keys().map(String::len).sum();
        Self { words, letters, poisoned: FxHashSet::default() }
    }

    /// What the word with this key means, and how it is parsed.
    pub fn get(&self, key: &str) -> Option<(Meaning, Signature)> {
        let entry = self.words.get(key).filter(|_| !self.is_poisoned(key))?;
        Some((entry.meaning, entry.signature))
    }

    /// Whether `key` is taken, by a primitive, a note or a name of the program.
    pub fn knows(&self, key: &str) -> bool {
        self.words.contains_key(key)
    }

    /// Every known word, in no order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Meaning, Signature)> {
        self.words.iter().map(|(key, entry)| (key.as_str(), entry.meaning, entry.signature))
    }

    /// The length of all known words together.
    pub(crate) fn letters(&self) -> usize {
        self.letters
    }

    /// Every known word as its definition spells it, in order.
    pub fn spellings(&self, sources: &Sources) -> Vec<(String, Meaning)> {
        let spell = |(key, entry): (&String, &Entry)| match (entry.definition, entry.meaning) {
            (Some(name), Meaning::SetGlobal(_)) => {
                (format!("set{}", sources.text(name)), entry.meaning)
            }
            (Some(name), meaning) => (sources.text(name).to_owned(), meaning),
            (None, meaning) => (key.clone(), meaning),
        };
        let mut words: Vec<_> = self.words.iter().map(spell).collect();
        words.sort_by(|left, right| left.0.cmp(&right.0));
        words
    }

    /// Where the program defines the word with this key.
    pub fn definition(&self, key: &str) -> Option<Span> {
        self.words.get(key)?.definition
    }

    /// Makes `key` resolve to nothing, without an error, because its definition has one.
    pub(crate) fn poison(&mut self, key: &str) {
        self.poisoned.insert(key.to_owned());
    }

    pub(crate) fn is_poisoned(&self, key: &str) -> bool {
        !self.poisoned.is_empty() && self.poisoned.contains(key)
    }

    pub(crate) fn set_signature(&mut self, key: &str, signature: Signature) {
        if let Some(entry) = self.words.get_mut(key).filter(|entry| entry.definition.is_some()) {
            entry.signature = signature;
        }
    }

    /// Gives `name` its meaning. A global gets its `set` word too.
    pub(crate) fn define(&mut self, name: &Name, meaning: Meaning) -> Result<(), Refusal> {
        let reports = !matches!(meaning, Meaning::Procedure(_));
        let mut words =
            vec![(name.key.clone(), meaning, Signature { reports, ..Signature::default() })];
        if let Meaning::Global(global) = meaning {
            let signature = Signature { inputs: 1, ..Signature::default() };
            words.push((format!("set{}", name.key), Meaning::SetGlobal(global), signature));
        }
        let verdict = if is_name(&name.key) {
            words.iter().try_for_each(|(key, ..)| self.check_free(key))
        } else {
            Err(Refusal::Malformed)
        };
        for (key, meaning, signature) in words {
            if verdict.is_ok() {
                self.letters += key.len();
                self.words.insert(key, Entry { meaning, signature, definition: Some(name.span) });
            } else {
                self.poison(&key);
            }
        }
        verdict
    }

    fn check_free(&self, key: &str) -> Result<(), Refusal> {
        match self.words.get(key) {
            Some(&Entry { meaning, definition: Some(first), .. }) => {
                Err(Refusal::Duplicate { word: key.to_owned(), meaning, first })
            }
            None | Some(Entry { meaning: Meaning::Note(_), .. }) if !is_keyword(key) => Ok(()),
            _ => Err(Refusal::Reserved { word: key.to_owned() }),
        }
    }
}

/// Whether the list after the word `key` is text to print rather than code.
pub(crate) fn takes_text(key: &str, dialect: &Dialect) -> bool {
    let first = dialect.word(key).and_then(|word| word.inputs.first());
    first.is_some_and(|input| input.kind == InputKind::Printable)
}
