//! Renames what the program has defined under a name that is a word of the new board.

use std::collections::HashMap;

use logoc_syntax::spelling::key;

use crate::job::{Job, Report};
use crate::tree::{Name, Program};

pub(super) fn rename(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let is_word = |name: &str| job.to.word(&key(name)).is_some();
    let procedures = program.procedures().iter().map(|procedure| &procedure.name);
    let arrays = program.arrays.iter().map(|array| &array.name);
    let globals = program.globals.iter().map(|global| &global.name);
    let clashing: Vec<Name> = (procedures.chain(arrays).filter(|name| is_word(name)))
        .chain(globals.filter(|name| is_word(name) || is_word(&format!("set{name}"))))
        .cloned()
        .collect();

    let mut new_names = HashMap::new();
    for old in clashing {
        let new = program.fresh_name(&format!("my-{old}"));
        let word = if is_word(&old) { old.to_string() } else { format!("set{old}") };
        report.changed(format!("`{word}` is a word of the new board, so `{old}` is now `{new}`."));
        new_names.insert(old, new);
    }
    program.rename(&new_names);
}

#[cfg(test)]
mod tests {
    use crate::testing::same;

    #[test]
    fn a_name_or_its_set_word_may_be_taken() {
        let text = "global [dp] to main setdp 3 brake end to brake irsend dp end";
        let new = same(text, ["handylogo", "handycricket"]);
        assert!(new.contains("setmy-dp 3 my-brake end to my-brake send my-dp end"), "{new}");
    }
}
