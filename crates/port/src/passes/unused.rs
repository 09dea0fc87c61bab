//! Procedures that no start line leads to, and that cannot be ported without one.
//!
//! Many old programs hold several, which their authors ran from the command centre. They must not
//! stand in the way of the rest.

use logoc_diagnostics::text::quote;
use logoc_dialects::Operation;

use crate::Wiring;
use crate::job::{Job, Report};
use crate::tree::{Program, Removal, Search, Source, Term};
use crate::wiring::ports_read;

pub(super) fn comment_out(
    program: &mut Program,
    job: &Job<'_>,
    wiring: &Wiring,
    report: &mut Report,
) {
    let reachable = program.reachable();
    let obstacles = Search::with_tasks(program, |term| is_obstacle(term, job, wiring));
    let mut reasons = Vec::new();
    for procedure in
        program.procedures().iter().filter(|procedure| !reachable.contains(&procedure.name))
    {
        reasons.extend(
            obstacles.first(&procedure.body, program).map(|obstacle| job.quoted_word(obstacle)),
        );
    }
    let removed = program.remove(|procedure| {
        !reachable.contains(&procedure.name) && obstacles.finds_in(&procedure.name)
    });
    for (procedure, reason) in removed.iter().zip(reasons) {
        let Source::Procedure { whole, name, .. } = procedure.source else { continue };
        let message = format!(
            "{} is now a comment: no start line leads to it, and its {reason} needs one to be ported",
            quote(&*procedure.name)
        );
        let help = "To keep it, call it from a `menu` item of the old program, and port again.";
        report.warn(Some(name), message, help);
        let remark = "No start line leads to this procedure, and it is not ported.".to_owned();
        program.removals.push(Removal { span: whole, remark, keeps_text: true });
    }
}

/// Whether porting `term` takes a place that is not free, or knowledge of the code around it.
fn is_obstacle(term: &Term, job: &Job<'_>, wiring: &Wiring) -> bool {
    match term.operation() {
        Some(Operation::Select(motors)) => !job.has(Operation::Select(wiring.moved(motors))),
        Some(operation @ (Operation::Toggle | Operation::Halt)) => !job.has(operation),
        Some(operation) if operation.starts_task() || operation == Operation::StopRules => {
            !job.to.has_processes() && !job.has(operation)
        }
        _ => {
            ports_read(term, job.from).iter().flatten().any(|port| !wiring.ports.contains_key(port))
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::for_blue_dot;

    #[test]
    fn an_unused_procedure_is_kept_unless_it_stands_in_the_way() {
        let new = for_blue_dot(
            "to main\n  irsend (sensor 4) + sensor 5\nend\nto tune\n  beep\nend\n\
             to test\n  irsend sensor 0\nend\nto demo\n  forever [tune]\nend\n",
        );
        assert!(!new.report.has_errors(), "{:?}", new.report.diagnostics);
        assert!(
            new.text.contains("\nto tune\n") && new.text.contains("\n; to test\n"),
            "{}",
            new.text
        );
        assert!(new.warns_of("`test` is now a comment") && new.warns_of("`demo` is now a comment"));
    }
}
