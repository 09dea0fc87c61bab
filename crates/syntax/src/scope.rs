//! What each word means in one program: its own names, the dialect's words, and note names.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Sources, Span};
use logoc_dialects::{Dialect, Form, InputKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::{Meaning, Name};
use crate::codes;
use crate::spelling::{KEYWORDS, is_name, is_name_char};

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
    /// Names whose definition is wrong. Their uses are not mistakes of their own.
    excused: FxHashSet<String>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    meaning: Meaning,
    signature: Signature,
    definition: Option<Span>,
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
        Self { words: notes.chain(primitives).collect(), excused: FxHashSet::default() }
    }

    /// What the word with this key means, and how it is parsed.
    pub fn get(&self, key: &str) -> Option<(Meaning, Signature)> {
        let entry = self.words.get(key).filter(|_| !self.is_excused(key))?;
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

    pub(crate) fn excuse(&mut self, key: &str) {
        self.excused.insert(key.to_owned());
    }

    pub(crate) fn is_excused(&self, key: &str) -> bool {
        !self.excused.is_empty() && self.excused.contains(key)
    }

    pub(crate) fn set_signature(&mut self, key: &str, signature: Signature) {
        if let Some(entry) = self.words.get_mut(key).filter(|entry| entry.definition.is_some()) {
            entry.signature = signature;
        }
    }

    /// Gives `name` its meaning. A global gets its `set` word too.
    pub(crate) fn define(
        &mut self,
        name: &Name,
        meaning: Meaning,
        dialect: &Dialect,
        sources: &Sources,
    ) -> Result<(), Diagnostic> {
        let reports = !matches!(meaning, Meaning::Procedure(_));
        let mut words =
            vec![(name.key.clone(), meaning, Signature { reports, ..Signature::default() })];
        if let Meaning::Global(global) = meaning {
            let signature = Signature { inputs: 1, ..Signature::default() };
            words.push((format!("set{}", name.key), Meaning::SetGlobal(global), signature));
        }
        let verdict = check_name(name, sources).and_then(|()| {
            words.iter().try_for_each(|(key, ..)| self.check_free(key, name, dialect, sources))
        });
        for (key, meaning, signature) in words {
            if verdict.is_ok() {
                self.words.insert(key, Entry { meaning, signature, definition: Some(name.span) });
            } else {
                self.excuse(&key);
            }
        }
        verdict
    }

    fn check_free(
        &self,
        key: &str,
        name: &Name,
        dialect: &Dialect,
        sources: &Sources,
    ) -> Result<(), Diagnostic> {
        let taken = self.words.get(key).filter(|entry| !matches!(entry.meaning, Meaning::Note(_)));
        if taken.is_none() && !KEYWORDS.contains(&key) {
            return Ok(());
        }
        let written = sources.text(name.span);
        let subject = if key == name.key {
            quote(written)
        } else {
            format!("the global {} needs the word {}, which", quote(written), quote(key))
        };
        let rename = format!("Choose another name, such as {}.", quote(format!("my-{written}")));
        Err(match taken.and_then(|entry| Some((entry.meaning, entry.definition?))) {
            Some((meaning, first)) => {
                let label = match meaning {
                    Meaning::SetGlobal(_) => "it is the word that changes this global",
                    _ => "it was first used here",
                };
                Diagnostic::new(codes::DUPLICATE_NAME, format!("{subject} is already defined"))
                    .at(name.span, "the second time")
                    .at(first, label)
                    .help("A name can mean only one thing. Rename one of the two, or remove it.")
            }
            None => {
                let message = format!("{subject} is already a word of the {}", dialect.title);
                Diagnostic::new(codes::REDEFINED_PRIMITIVE, message)
                    .at(name.span, "this name is taken")
                    .help(rename)
            }
        })
    }
}

/// Refuses a name that holds what names cannot.
pub(crate) fn check_name(name: &Name, sources: &Sources) -> Result<(), Diagnostic> {
    if is_name(&name.key) {
        return Ok(());
    }
    let label = match name.key.chars().find(|&character| !is_name_char(character)) {
        Some(character) => format!("a name cannot hold {}", quote(character.to_string())),
        None => "a name needs a letter".to_owned(),
    };
    let message = format!("{} cannot be a name", quote(sources.text(name.span)));
    Err(Diagnostic::new(codes::BAD_NAME, message)
        .at(name.span, label)
        .help("Make names from letters, digits and `-`, `_`, `?`, `!` or `#`, as in `turn-left`."))
}

/// Whether the list after the word `key` is text to print rather than code.
pub(crate) fn takes_text(key: &str, dialect: &Dialect) -> bool {
    let first = dialect.word(key).and_then(|word| word.inputs.first());
    first.is_some_and(|input| input.kind == InputKind::Printable)
}
