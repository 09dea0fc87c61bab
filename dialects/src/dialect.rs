//! A loaded dialect.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Index;

use serde::Deserialize;

use crate::{
    Data, Download, Form, Infrared, Language, Memory, Motors, Opcodes, Operation, Ports, Sound,
    Timing, Word, WordId,
};

/// A lowering pass that a dialect can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pass {
    /// `not` of a plain number is 1 for 0, and 0 for the rest.
    LogicalNot,
    /// `not` of a plain number flips every bit.
    BitwiseNot,
    /// Local variables become extra inputs.
    Locals,
    /// A procedure whose last statement calls itself runs in constant stack.
    TailCalls,
    /// Parts of a block that is too long move into procedures.
    SplitBlocks,
}

impl Pass {
    /// Its name in dialect files.
    pub fn name(self) -> &'static str {
        match self {
            Self::LogicalNot => "logical-not",
            Self::BitwiseNot => "bitwise-not",
            Self::Locals => "locals",
            Self::TailCalls => "tail-calls",
            Self::SplitBlocks => "split-blocks",
        }
    }
}

/// Everything that logoc knows about one board and its Logo, checked for consistency.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dialect {
    /// The short name, as in `--target`.
    pub name: String,
    /// The name for people.
    pub title: String,
    /// The facts that rest on no document.
    pub assumed: Vec<String>,
    /// The lowering passes that it uses.
    pub passes: Vec<Pass>,
    /// Rules of the language.
    pub language: Language,
    /// The motors.
    pub motors: Motors,
    /// The sensor ports.
    pub ports: Ports,
    /// The memory map and limits.
    pub memory: Memory,
    /// The data buffer.
    pub data: Data,
    /// How long things take.
    pub timing: Timing,
    /// The beeper.
    pub sound: Sound,
    /// Special infrared codes.
    pub infrared: Infrared,
    /// How programs reach the board.
    pub download: Download,
    /// Names for pitches. A program's own names hide them.
    pub notes: BTreeMap<String, i16>,
    /// For some words, a remark that is added where one is used as on another board.
    pub hints: BTreeMap<String, String>,
    /// The opcode table.
    pub opcodes: Opcodes,
    /// Sorted by name.
    pub(crate) words: Vec<Word>,
    /// The file that it was read from.
    pub(crate) text: Cow<'static, str>,
}

impl Dialect {
    /// Every word, in order of name.
    pub fn words(&self) -> impl Iterator<Item = (WordId, &Word)> {
        self.words.iter().enumerate().map(|(index, word)| (WordId(index), word))
    }

    /// The word spelt `name`, in lower case.
    pub fn word(&self, name: &str) -> Option<&Word> {
        let index = self.words.binary_search_by(|word| word.name.as_str().cmp(name)).ok()?;
        Some(&self.words[index])
    }

    /// The word that selects `motors`, which are written without its comma: `ab,` for `ab`.
    pub fn selector(&self, motors: &str) -> Option<&Word> {
        self.word(&format!("{motors},"))
    }

    /// A word that stands for `operation` alone, by preference the one spelt like its mnemonic.
    pub fn word_for(&self, operation: Operation) -> Option<&Word> {
        let fits =
            |word: &&Word| word.operation() == Some(operation) && word.form != Form::Bindings;
        let mnemonic = &self.opcodes.find(operation)?.mnemonic;
        self.word(mnemonic).filter(fits).or_else(|| self.words.iter().find(fits))
    }

    /// Whether it lists `pass`.
    pub fn uses(&self, pass: Pass) -> bool {
        self.passes.contains(&pass)
    }

    /// Whether it has the bus that every library drives.
    pub fn has_bus(&self) -> bool {
        self.opcodes.has(Operation::BusSend)
    }

    /// Whether programs may declare arrays.
    pub fn has_arrays(&self) -> bool {
        self.opcodes.has(Operation::Element)
    }

    /// Whether tasks are processes that take turns, rather than one rule that interrupts.
    pub fn has_processes(&self) -> bool {
        self.language.processes > 0
    }

    /// The bytes that arrays and code may take.
    pub fn program_limit(&self, uses_data_buffer: bool) -> usize {
        if uses_data_buffer { self.memory.program_with_data } else { self.memory.program }
    }

    /// One dialect file that extends nothing and means the same.
    pub fn dump(&self) -> String {
        crate::layers::dump(&self.text)
    }
}

impl Index<WordId> for Dialect {
    type Output = Word;

    fn index(&self, word: WordId) -> &Word {
        &self.words[word.0]
    }
}
