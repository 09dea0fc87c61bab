//! The rule of dialects in which only a procedure's last statement may call it again.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::Recursion;

use super::context::Context;
use crate::analysis::CallGraph;
use crate::codes;
use crate::ir::Program;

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
        let mut has_reported_circle = false;
        // Backwards, because the call that closes a circle tends to be written last.
        for &caller in group.iter().rev().filter(|id| ast.procedures[id.0].body.damage.is_none()) {
            let procedure = &program[caller];
            let jump = procedure.tail_call(caller);
            procedure.body.walk(&mut |node| {
                let Some(callee) = node.callee().filter(|&callee| calls.leads_back(caller, callee))
                else {
                    return;
                };
                let name = quote(&procedure.name);
                let (message, help) = if callee == caller {
                    if jump.is_some_and(|jump| std::ptr::eq(jump, node)) {
                        return;
                    }
                    (
                        format!(
                            "on the {}, {name} can call itself only as its last command",
                            dialect.title
                        ),
                        "Move the call to just before `end`, outside all brackets, and leave \
                         early with `if ... [stop]`. Or use `loop`.",
                    )
                } else if std::mem::replace(&mut has_reported_circle, true) {
                    return;
                } else {
                    (
                        format!(
                            "on the {}, {name} and {} cannot call each other in a circle",
                            dialect.title,
                            quote(&program[callee].name)
                        ),
                        "Let each one finish instead, and call them in turn from a `loop`.",
                    )
                };
                diagnostics.push(
                    Diagnostic::new(codes::FORBIDDEN_RECURSION, message)
                        .at(node.span, "this recursion is not allowed")
                        .help(help),
                );
            });
        }
    }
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
