//! Programs that are sure to record more points than the data buffer holds.

use logoc_diagnostics::Diagnostic;
use logoc_dialects::{Operation, Resource};

use super::linter::Linter;
use crate::codes;
use crate::ir::{Kind, Node};

pub(super) fn check<'a>(linter: &'a Linter<'a>, diagnostics: &mut Vec<Diagnostic>) {
    let program = linter.program;
    if program.find(|node| node.is(Operation::Record)).is_none() {
        return;
    }
    let mut counter =
        Counter { linter, by_procedure: vec![None; program.procedures.len()], diagnostics };
    for id in linter.facts.calls().callees_first() {
        counter.by_procedure[id.0] = counter.points(&program[id].body);
    }
    for line in &program.start_lines {
        counter.points(&line.body);
    }
}

struct Counter<'a, 'd> {
    linter: &'a Linter<'a>,
    by_procedure: Vec<Option<u32>>,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl Counter<'_, '_> {
    /// How many points `node` is sure to record in a row. There is no count if it may move the
    /// pointer or leave early, or if it has been reported.
    fn points(&mut self, node: &Node) -> Option<u32> {
        let (mut run, mut is_unbroken) = (0u32, true);
        for operand in &node.operands {
            let is_in_row = node.kind == Kind::Block;
            let total = self.points(operand).map(|points| run.saturating_add(points));
            match total.filter(|&total| !is_in_row || self.fits(total, operand)) {
                Some(total) => run = total,
                None => (run, is_unbroken) = (0, false),
            }
        }
        if !is_unbroken || node.kind.leaves() {
            return None;
        }
        match node.kind {
            Kind::Block => Some(run),
            Kind::Call(callee) => self.by_procedure[callee.0],
            Kind::Operation(Operation::Record) => Some(1),
            Kind::Operation(Operation::Repeat) => {
                let times = self.linter.facts.values(&node.operands[0]).low;
                Some(run.saturating_mul(u32::try_from(times).unwrap_or(0)))
            }
            Kind::Operation(operation) => {
                let writes = operation.effects().writes;
                let breaks = writes.contains(Resource::DataPointers) || operation.never_continues();
                if breaks { None } else { Some(0) }
            }
            _ => Some(0),
        }
    }

    /// Whether the buffer holds the `total` that `statement` brings the count to. If not, warns.
    fn fits(&mut self, total: u32, statement: &Node) -> bool {
        let dialect = self.linter.context.dialect;
        let room = u32::from(dialect.data.points);
        if total > room {
            let message = format!("the {} has room for only {room} data points", dialect.title);
            self.diagnostics.push(
                Diagnostic::new(codes::TOO_MUCH_DATA, message)
                    .at(statement.span, format!("after this, {total} have been recorded"))
                    .help(
                        "The robot does not check, and writes the rest over whatever lies behind \
                         the buffer. Record fewer points, with longer waits between them.",
                    ),
            );
        }
        total <= room
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::{BOARD, CRICKET, assert_quiet, assert_warns};

    #[test]
    fn more_points_than_the_buffer_holds() {
        assert_warns(
            "too-much-data",
            &[
                ("bluedot", "repeat 1025 [record 1]", "1025"),
                ("bluedot", "erase repeat 600 [record sensora record sensorb]", "1200"),
                (
                    CRICKET,
                    "repeat 9 [log 2000 log 2000] end to log :n repeat :n [record 1]",
                    "4000",
                ),
                (CRICKET, "when [switcha] [repeat 2501 [record 1]]", "2500"),
                (BOARD, "repeat 20000 [record 1]", "16382"),
            ],
        );
        assert_quiet(
            CRICKET,
            &[
                "repeat 2500 [record 1]",
                "repeat 2000 [record 1] resetdp repeat 2000 [record 1]",
                "repeat 3000 [if switcha [record 1]]",
                "repeat 3000 [record 1 if switcha [stop]]",
                "repeat 3000 [setdp x record 1]",
            ],
        );
    }
}
