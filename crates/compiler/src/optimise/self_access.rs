//! Finds programs that may read or write their own code, which must then stay where it is.

use logoc_bytecode::Array;
use logoc_dialects::{Dialect, Operation};

use super::fold::constant;
use crate::ir::{Kind, Node, Program};

/// Whether `program` may reach the memory in which `literal` and its start pointers lie.
///
/// An index that is computed is trusted to stay inside the arrays, as the program's author does.
pub(super) fn may_reach_code(program: &Program, literal: &Program, dialect: &Dialect) -> bool {
    let code = literal.array_size()..literal.array_size() + literal.code_size();
    let first_pointer = usize::from(dialect.memory.start_pointers);
    let pointers = first_pointer..first_pointer + 2 * dialect.memory.start_lines;
    let is_code = |address: usize| code.contains(&address) || pointers.contains(&address);
    let unsigned_operand =
        |node: &Node| constant(&node.operands[0]).map(|number| usize::from(number.cast_unsigned()));
    program.any(|node| match node.kind {
        Kind::Element(_) | Kind::SetElement(_) => {
            unsigned_operand(node).is_some_and(|index| is_code(index * Array::ELEMENT_BYTES))
        }
        // The code lies before the data buffer.
        Kind::Operation(Operation::SetDataPointer) => {
            constant(&node.operands[0]).is_some_and(|point| point < 0)
        }
        Kind::Operation(operation) if operation.addresses_memory() => {
            let is_word = matches!(operation, Operation::ExamineWord | Operation::DepositWord);
            unsigned_operand(node)
                .is_none_or(|address| is_code(address) || is_word && is_code(address + 1))
        }
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower;
    use crate::testing::Sample;

    fn reaches(target: &str, text: &str) -> bool {
        let Sample { program, dialect, .. } = &Sample::new(target, text);
        let literal = lower(program, dialect);
        may_reach_code(&literal, &literal, dialect)
    }

    #[test]
    fn an_address_in_the_code_or_an_unknown_one_counts() {
        for text in ["db 1 0", "wait eb sensora", "db 4080 0", "db 4083 0", "setdp -1"] {
            assert!(reaches("handycricket", text), "{text}");
        }
        for text in ["db 2000 0", "db 4079 0", "db 4084 0", "setdp 0"] {
            assert!(!reaches("handycricket", text), "{text}");
        }
    }

    #[test]
    fn each_start_line_has_a_pointer() {
        assert!(reaches("handylogo", "db $400d 0"));
        assert!(!reaches("handylogo", "db $400e 0"));
    }

    #[test]
    fn a_word_has_two_bytes() {
        assert!(reaches("handylogo", "dw $3fff 0"));
        assert!(!reaches("handylogo", "dw $3ffe 0"));
    }

    #[test]
    fn a_constant_index_counts_once_it_is_past_the_arrays() {
        let with_index = |index| format!("array [row 4] to main wait aget row {index} end");
        assert!(reaches("handycricket", &with_index("2 + 2")));
        assert!(!reaches("handycricket", &with_index("3")));
        assert!(!reaches("handycricket", &with_index("sensora")));
    }
}
