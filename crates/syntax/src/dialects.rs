//! Questions about dialects, for messages that say what a board has.

use std::sync::LazyLock;

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::{list, quote};
use logoc_dialects::{Dialect, InputKind, Operation, built_ins};

/// The built-in dialects of which `test` holds.
pub fn dialects_where(test: impl Fn(&Dialect) -> bool) -> Vec<&'static Dialect> {
    built_ins().filter(|dialect| test(dialect)).collect()
}

/// The names of `dialects` for a message, such as "`bluedot` and `handycricket`".
pub fn titles(dialects: &[&Dialect]) -> String {
    list(dialects.iter().map(|dialect| quote(&dialect.name)), "and")
}

/// How `dialect` writes the operations that pass `test`, such as "`sensora` or `sensorb`".
pub(crate) fn usages_where(dialect: &Dialect, test: fn(Operation) -> bool) -> String {
    let words = dialect.words().filter(|(_, word)| word.operation().is_some_and(test));
    list(words.map(|(_, word)| quote(word.usage())), "or")
}

/// Whether `key` is, or nearly is, some dialect's word whose first input is of one of `kinds`.
pub(crate) fn resembles_word_taking(key: &str, kinds: [InputKind; 2]) -> bool {
    /// The few words whose first input is neither a value nor a block.
    static WORDS: LazyLock<Vec<(&str, InputKind)>> = LazyLock::new(|| {
        let words = built_ins().flat_map(Dialect::words);
        words
            .filter_map(|(_, word)| Some((word.name.as_str(), word.inputs.first()?.kind)))
            .filter(|(_, kind)| !matches!(kind, InputKind::Value | InputKind::Block))
            .collect()
    });
    let fitting = WORDS.iter().filter(|(_, kind)| kinds.contains(kind));
    closest(key, fitting.map(|&(name, _)| name)).is_some()
}
