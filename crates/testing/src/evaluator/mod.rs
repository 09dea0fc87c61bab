//! The reference evaluator: runs a syntax tree directly, as the manual describes the language and
//! the board. The compiler and the simulator together must give the same events.
//!
//! It is an oracle, so it shares no logic with either. It takes only data from them: the tree, the
//! dialect's tables, and the types of events. Arithmetic, the board, time and processes are its
//! own. It has no bytecode and no limit on the stack.

mod arithmetic;
mod board;
mod interpreter;
mod scheduler;
mod truth;

use logoc_dialects::Dialect;
use logoc_sim::{Event, FaultKind, Milliseconds, Setting};
use logoc_syntax::ast::Program;

/// What the program's first procedure does before `limit`, with the inputs of `script`.
///
/// There is no answer if it overruns its arrays or the data buffer, as what happens then depends
/// on where the code lies.
pub fn evaluate(
    program: &Program,
    dialect: &Dialect,
    script: &[Setting],
    limit: Milliseconds,
) -> Option<Vec<Event>> {
    scheduler::run(program, dialect, script, limit)
}

/// What ends a run early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Failure {
    Fault(FaultKind),
    /// An index or a data pointer has left its part of memory.
    Overrun,
}

#[cfg(test)]
mod tests {
    use logoc_diagnostics::Sources;
    use logoc_sim::EventKind;

    use super::*;

    /// The bytes that are sent and the changes of motors, as `ms:what`.
    fn timeline(target: &str, main: &str) -> String {
        let dialect = logoc_dialects::built_in(target).unwrap();
        let mut sources = Sources::default();
        let file = sources.add("test.logo", format!("global [x]\nto main {main} end"));
        let (program, diagnostics) = logoc_syntax::parse(&sources, &file.into(), dialect);
        assert!(diagnostics.is_empty(), "{diagnostics:?}");
        let describe = |event: Event| {
            let what = match event.kind {
                EventKind::Serial { value } | EventKind::Infrared { value } => value.to_string(),
                EventKind::Motor { motor, .. } => motor.to_string(),
                EventKind::End(_) => "end".to_owned(),
                other => panic!("{other:?}"),
            };
            format!("{}:{what}", event.ms)
        };
        let events = evaluate(&program, dialect, &[], 1000).unwrap();
        events.into_iter().map(describe).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn processes_take_turns_a_statement_at_a_time() {
        let main = "launch [send 1 send 2 send 3] send 7 send 8";
        assert_eq!(timeline("handylogo", main), "0:1 0:7 0:2 0:8 0:3 0:end");
    }

    #[test]
    fn an_if_is_one_turn_up_to_its_first_wait() {
        let main = "launch [if 1 [send 1 send 2 wait 1 send 3 send 4]] send 7 wait 1 send 8 send 9";
        assert_eq!(timeline("handylogo", main), "0:1 0:2 0:7 100:8 100:3 100:9 100:4 100:end");
    }

    #[test]
    fn stoprules_ends_its_own_family_and_switches_an_onfor_off() {
        let main = "launch [wait 3 send 1] forever [b, onfor 5] wait 2 stoprules";
        assert_eq!(timeline("handylogo", main), "0:b 200:b 300:1 300:end");
    }

    #[test]
    fn a_rule_interrupts_a_wait_that_keeps_its_deadline() {
        let main = "when [timer > 99] [send 1] wait 3 fastsend 2 whenoff";
        assert_eq!(timeline("handycricket", main), "100:1 300:2 300:end");
    }

    #[test]
    fn a_rule_does_not_fire_if_it_is_true_from_the_first() {
        assert_eq!(timeline("handycricket", "when [1] [send 1]"), "1000:end");
    }
}
