//! The work of `check --fix`.

use logoc_diagnostics::{Patch, Sources};
use logoc_dialects::Dialect;
use logoc_syntax::Unit;

use crate::driver::{Level, compile};

/// One fix can uncover another, so fixing is repeated, at most this often.
const MOST_ROUNDS: usize = 8;

/// Changes the files of `unit` in `sources` until no certain fix is left. Gives the number of fixes
/// for each file.
pub fn apply_certain_fixes(sources: &mut Sources, unit: &Unit, dialect: &Dialect) -> Vec<usize> {
    let mut counts = vec![0; unit.files.len()];
    for _ in 0..MOST_ROUNDS {
        let diagnostics = compile(sources, unit, dialect, Level::Literal).diagnostics;
        let mut patch = Patch::default();
        for fix in diagnostics.iter().filter_map(|diagnostic| diagnostic.fix.as_deref()) {
            if let Some(index) = unit.files.iter().position(|&file| file == fix.file())
                && fix.is_certain()
                && patch.add(fix)
            {
                counts[index] += 1;
            }
        }
        if patch.is_empty() {
            break;
        }
        for &file in &unit.files {
            sources.replace(file, patch.apply(file, sources[file].text()));
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_file_has_its_own_count() {
        let mut sources = Sources::default();
        let texts = ["to main go end", "to go ab on wait 3+4 end"];
        let unit =
            Unit { files: texts.map(|text| sources.add("", text)).into(), ..Unit::default() };
        let counts = apply_certain_fixes(&mut sources, &unit, logoc_dialects::default_dialect());
        assert_eq!(counts, [0, 2]);
        assert_eq!(sources[unit.files[1]].text(), "to go ab, on wait 3 + 4 end");
    }

    #[test]
    fn more_mistakes_than_are_shown_are_all_fixed() {
        let mut sources = Sources::default();
        let unit = sources.add("", "wait 3+4\n".repeat(2000)).into();
        let counts = apply_certain_fixes(&mut sources, &unit, logoc_dialects::default_dialect());
        assert_eq!(counts, [2000]);
    }

    #[test]
    fn a_program_for_another_board_is_left_alone_unless_this_one_was_named() {
        let counts = [true, false].map(|has_default_target| {
            let mut sources = Sources::default();
            let unit = Unit { has_default_target, ..sources.add("", "irsend 1").into() };
            apply_certain_fixes(&mut sources, &unit, logoc_dialects::default_dialect())[0]
        });
        assert_eq!(counts, [0, 1]);
    }
}
