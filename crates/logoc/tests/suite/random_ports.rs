//! A random program and its port give the same events, unless the port has said why not.
//!
//! These programs race when they have processes. Those that do not are tested beside the porter.

use std::cell::Cell;

use logoc_compiler::Level;
use logoc_diagnostics::Sources;
use logoc_dialects::Dialect;
use logoc_port::{Ported, Request, Rewiring, codes};
use logoc_testing::Features;

use crate::random_programs::{Case, for_programs, roomy};
use crate::support::{compile, simulate};

const PORTABLE: Features = Features { processes: false, rule: false, is_portable: true };

fn port(text: &str, from: &Dialect, to: &Dialect) -> Ported {
    let mut sources = Sources::default();
    let unit = sources.add("test.logo", text).into();
    let rewiring = Rewiring::default();
    let request = Request {
        unit: &unit,
        from,
        to,
        target: &to.name,
        rewiring: &rewiring,
        level: Level::Literal,
    };
    logoc_port::port(&sources, &request).unwrap()
}

/// The ports of `case` that compile. The new board's own limits are the only excuse for others.
fn ports(case: &Case<'_>) -> Vec<(&'static Dialect, Ported)> {
    use logoc_compiler::codes::{
        BLOCK_TOO_LONG, FORBIDDEN_RECURSION, PROGRAM_TOO_LARGE, TOO_MANY_GLOBALS, UNREACHABLE,
    };
    let others = logoc_dialects::built_ins().filter(|other| other.name != case.dialect.name);
    let mut ports: Vec<_> = others.map(|to| (to, port(&case.text, case.dialect, to))).collect();
    ports.retain(|(_, ported)| {
        for error in ported.diagnostics.iter().filter(|found| found.is_error()) {
            let excuses = [
                BLOCK_TOO_LONG,
                FORBIDDEN_RECURSION,
                PROGRAM_TOO_LARGE,
                TOO_MANY_GLOBALS,
                codes::CANNOT_PORT,
            ];
            assert!(
                excuses.contains(&error.code),
                "{}\n{}\n{}",
                error.message,
                case.text,
                ported.text
            );
            assert!(ported.text.contains("; NOT PORTED"), "{}", ported.text);
        }
        let dead = ported.diagnostics.iter().find(|found| found.code == UNREACHABLE);
        assert!(dead.is_none(), "the port adds code that never runs:\n{}", ported.text);
        ported.verdict.is_some()
    });
    ports
}

#[test]
fn a_port_gives_exactly_the_same_events() {
    let compared = Cell::new(0);
    for_programs(40, PORTABLE, |case| {
        for (to, ported) in ports(case) {
            let code = compile(&ported.text, to, Level::Literal).0.code.unwrap();
            let mut expected = simulate(case.code(), case.dialect, &case.script, 8000, roomy());
            for event in &mut expected {
                if let logoc_sim::EventKind::Note { pitch, .. } = &mut event.kind
                    && to.sound != case.dialect.sound
                {
                    *pitch = to.sound.pitch_of_step(case.dialect.sound.step_of_pitch(*pitch));
                }
            }
            case.assert_same(
                &expected,
                &simulate(&code, to, &case.script, 8000, roomy()),
                &ported.text,
            );
            compared.set(compared.get() + 1);
        }
    });
    assert!(compared.get() > 150, "only {} ports were compared", compared.get());
}

#[test]
fn any_program_ports_to_source_that_compiles_or_is_marked() {
    let compiled = Cell::new(0);
    for_programs(25, Features { processes: true, rule: true, is_portable: false }, |case| {
        compiled.set(compiled.get() + ports(case).len());
    });
    assert!(compiled.get() > 50, "only {} ports compiled", compiled.get());
}
