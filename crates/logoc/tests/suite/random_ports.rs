//! A random program and its port give the same events, unless the port has said why not.

use std::cell::Cell;

use logoc_compiler::Level;
use logoc_diagnostics::Sources;
use logoc_dialects::Dialect;
use logoc_port::{Ported, Request, Rewiring, Verdict, codes};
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
        for error in ported.diagnostics.iter().filter(|it| it.is_error()) {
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
        let dead = ported.diagnostics.iter().find(|it| it.code == UNREACHABLE);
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
    let (agreed, checked) = (Cell::new(0), Cell::new(0));
    for_programs(25, Features { processes: true, rule: true, is_portable: false }, |case| {
        for (_, ported) in ports(case) {
            checked.set(checked.get() + 1);
            agreed.set(agreed.get() + usize::from(ported.verdict.is_some_and(|it| it.agrees())));
        }
    });
    assert!(agreed.get() * 2 > checked.get(), "{} of {} agreed", agreed.get(), checked.get());
}

/// A Handy Logo program of processes whose actions take no time, and never fall due together.
fn quick_processes(random: &mut fastrand::Rng) -> String {
    fn pick<'a>(random: &mut fastrand::Rng, choices: &[&'a str]) -> &'a str {
        choices[random.usize(..choices.len())]
    }
    let command = |random: &mut fastrand::Rng| {
        let verbs = ["on", "off", "rd", "thatway", "setpower 3", "toggle"];
        format!("{} {}", pick(random, &["", "", "a,", "b,", "ab,"]), pick(random, &verbs))
    };
    let timed =
        ["every 7 [@]", "every 173 [@]", "forever [wait 11 @]", "forever [@ wait 13] wait 1"];
    let mut lines = vec![
        "when [switch 7] [@]",
        "when [(sensor 2) > 100] [@]",
        "launch [@] wait 1",
        "wait 2",
        "@",
    ];
    lines.push(pick(random, &timed));
    random.shuffle(&mut lines);
    lines.truncate(random.usize(2..=lines.len()));
    lines.push(pick(random, &["", "", "loop [wait 400]", "wait 201 stoprules off"]));
    let with_action = |line: &str| {
        let gap = pick(random, &[" ", " ; a note\n"]);
        line.replace('@', &format!("{}{gap}{}", command(random), command(random)))
    };
    format!("to main\n{}\nend\n", lines.into_iter().map(with_action).collect::<Vec<_>>().join("\n"))
}

#[test]
fn processes_that_take_no_time_do_the_same_on_a_cricket() {
    let from = logoc_dialects::built_ins().find(|it| it.has_processes()).unwrap();
    for seed in 0..20 {
        let text = quick_processes(&mut fastrand::Rng::with_seed(seed));
        let ported = port(&text, from, logoc_dialects::default_dialect());
        let Ported { text: new, verdict, .. } = &ported;
        assert!(verdict.as_ref().is_some_and(Verdict::agrees), "{verdict:?}\n{text}\n{new}");
        assert_eq!(new.matches("; a note").count(), text.matches("; a note").count(), "{new}");
    }
}
