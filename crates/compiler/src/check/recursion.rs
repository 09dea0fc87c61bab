//! The rule of dialects in which only a procedure's last statement may call it again.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::{Dialect, Recursion};

use super::context::Context;
use crate::analysis::CallGraph;
use crate::codes;
use crate::ir::{Node, Program, Routine};

pub(super) fn check(
    program: &Program,
    calls: &CallGraph,
    Context { ast, dialect, .. }: Context<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if dialect.language.recursion == Recursion::Any {
        return;
    }
    for group in calls.groups() {
        let mut has_reported_cycle = false;
        // Backwards, because the call that closes a cycle tends to be written last.
        for &caller in group.iter().rev().filter(|id| ast.procedures[id.0].body.damage.is_none()) {
            let procedure = &program[caller];
            let tail_call = procedure.tail_call(caller).map(Node::address);
            procedure.body.walk(&mut |call| {
                let Some(callee) = call.callee() else { return };
                if callee == caller {
                    if tail_call != Some(call.address()) {
                        diagnostics.push(direct(call, procedure, dialect));
                    }
                } else if calls.leads_back(caller, callee) && !has_reported_cycle {
                    has_reported_cycle = true;
                    diagnostics.push(mutual(call, [procedure, &program[callee]], dialect));
                }
            });
        }
    }
}

fn direct(call: &Node, procedure: &Routine, dialect: &Dialect) -> Diagnostic {
    let (board, name) = (&dialect.title, quote(&procedure.name));
    forbidden(call, format!("on the {board}, {name} can call itself only as its last command")).help(
        "Move the call to just before `end`, outside all brackets, and leave early with `if ... \
         [stop]`. Or use `loop`.",
    )
}

fn mutual(call: &Node, procedures: [&Routine; 2], dialect: &Dialect) -> Diagnostic {
    let [caller, callee] = procedures.map(|procedure| quote(&procedure.name));
    let board = &dialect.title;
    forbidden(
        call,
        format!("on the {board}, {caller} and {callee} cannot call each other in a circle"),
    )
    .help("Let each one finish instead, and call them in turn from a `loop`.")
}

fn forbidden(call: &Node, message: String) -> Diagnostic {
    Diagnostic::new(codes::FORBIDDEN_RECURSION, message)
        .at(call.span, "this recursion is not allowed")
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_explains, error_codes};

    #[test]
    fn only_a_last_call_of_itself_is_allowed() {
        assert!(error_codes("bluedot", "to go beep go end").is_empty());
        for text in ["to go go beep end", "to go if switcha [go] end"] {
            assert_explains("bluedot", text, "only as its last command");
            assert!(error_codes("handycricket", text).is_empty(), "{text}");
        }
    }

    #[test]
    fn a_circle_of_calls_is_one_error() {
        assert_explains("bluedot", "to p q end to q r end to r p end", "in a circle");
    }
}
