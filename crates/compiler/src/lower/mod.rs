//! Lowers a checked program to nodes that its dialect can encode, by the passes that it names.

mod arrays;
mod locals;
mod not;
pub(crate) mod split_blocks;
mod start_lines;
mod tail_calls;

use logoc_dialects::{Dialect, Pass};

use crate::ir::{Checked, Lowered, Program};

type Run = fn(&mut Program, &Dialect);

/// The passes that a dialect can name, in the order in which they must run: a procedure with
/// locals has inputs by the time its tail call is lowered, and a tail call can make a long block.
const PASSES: [(Pass, Run); 5] = [
    (Pass::LogicalNot, not::logical),
    (Pass::BitwiseNot, not::bitwise),
    (Pass::Locals, locals::run),
    (Pass::TailCalls, tail_calls::run),
    (Pass::SplitBlocks, split_blocks::run),
];

/// Translates `checked` literally.
pub fn lower(checked: &Checked, dialect: &Dialect) -> Lowered {
    let mut program = checked.0.clone();
    program.remove_unreachable(|procedure| !procedure.is_from_library);
    arrays::run(&mut program);
    start_lines::run(&mut program);
    for (_, run) in PASSES.iter().filter(|(pass, _)| dialect.uses(*pass)) {
        run(&mut program, dialect);
    }
    Lowered(program)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lay_out;
    use crate::testing::Sample;

    fn bytes(target: &str, text: &str) -> Vec<u8> {
        let Sample { program, dialect, .. } = &Sample::new(target, text);
        lay_out(&lower(program, dialect), dialect).image.code
    }

    #[test]
    fn an_index_counts_from_the_first_array() {
        let with = |line| bytes("bluedot", &format!("array [one 3 two 4] menu 1 [send {line}]"));
        assert_eq!(with("aget two 1"), [1, 0, 1, 4, 38, 19, 0]);
        assert_eq!(with("aget one sensora"), [1, 0, 55, 38, 19, 0]);
        assert_eq!(with("aget two sensora"), [1, 0, 55, 1, 3, 23, 38, 19, 0]);
    }

    #[test]
    fn the_not_opcode_is_only_used_on_truth_values() {
        assert_eq!(bytes("bluedot", "send not switcha"), [57, 34, 19, 0]);
        assert_eq!(bytes("bluedot", "send not sensora"), [2, 255, 255, 55, 24, 19, 0]);
        assert_eq!(bytes("handycricket", "send not sensora"), [55, 1, 0, 28, 19, 0]);
    }

    #[test]
    fn a_tail_call_is_a_loop_unless_it_has_inputs() {
        let with = |text| bytes("bluedot", text);
        assert_eq!(with("to main beep main end"), with("to main loop [beep] end"));
        assert_eq!(with("menu 1 [] to go :n go 5 end"), [1, 1, 5, 192, 0, 7, 0]);
    }

    #[test]
    fn a_local_variable_is_an_input_that_starts_at_0() {
        let local = bytes("handylogo", "menu 1 [go 5] to go :n let [m :n] end");
        assert_eq!(local, bytes("handylogo", "menu 1 [go 5 0] to go :n :m make \"m :n end"));
    }

    #[test]
    fn a_start_line_that_stops_becomes_a_procedure() {
        assert_eq!(bytes("bluedot", "beep stop"), [0, 12, 7, 7, 128, 0, 0]);
    }
}
