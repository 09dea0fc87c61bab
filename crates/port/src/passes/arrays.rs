//! Arrays, on a board that has none but can reach its memory by address.

use logoc_diagnostics::text::count;
use logoc_dialects::Operation::{DepositWord, ExamineWord};

use crate::job::{Job, Report};
use crate::tree::build::{apply, call, output, variable};
use crate::tree::{Helper, Kind, Program, Term};

/// The arrays lie this far after the start pointers.
const GAP: u16 = 0x100;

pub(super) fn move_to_memory(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let is_possible = job.has(ExamineWord) && job.has(DepositWord);
    if program.arrays.is_empty() || job.to.has_arrays() || !is_possible {
        return;
    }
    let start = job.to.memory.start_pointers.saturating_add(GAP);
    report.changed(format!(
        "Arrays lie in memory from address ${start:x}, which logoc's memory map leaves free."
    ));
    let address = || {
        let element = variable("array").plus(variable("index"));
        Term::from(start as i16).plus(element.times(2))
    };
    program.rewrite(|term, program| {
        let (array, helper, body) = match term.kind.clone() {
            Kind::Element(array) => {
                let (inputs, purpose) = (&["array", "index"], "One element of an array.");
                let body = output(apply(ExamineWord, [address()]));
                (array, Helper { name: "aget", inputs, purpose }, body)
            }
            Kind::SetElement(array) => {
                let inputs = &["array", "index", "value"];
                let body = apply(DepositWord, [address(), variable("value")]);
                let purpose = "Changes one element of an array.";
                (array, Helper { name: "aset", inputs, purpose }, body)
            }
            _ => return,
        };
        let helper = program.helper(helper, |_| vec![body]);
        term.operands.insert(0, call(&array, []));
        term.kind = Kind::Call(helper);
    });
    let mut offset = 0;
    for array in std::mem::take(&mut program.arrays) {
        let purpose = format!("Where the {} of the array start.", count(array.length, "element"));
        program.define(&array.name, &[], &purpose, [output(offset as i16)]);
        offset += array.length;
    }
}
