//! What `logoc run` and the simulated console say.

use logoc_compiler::{Code, Level};
use logoc_dialects::Dialect;
use logoc_sim::timeline::describe;
use logoc_sim::{Ending, EventKind, Machine, Options, Setting, Simulation};

use crate::support::{compile, simulate};

fn dialect(name: &str) -> &'static Dialect {
    logoc_dialects::built_ins().find(|dialect| dialect.name == name).unwrap()
}

fn build(text: &str, dialect: &Dialect) -> Code {
    compile(text, dialect, Level::Literal).0.code.unwrap()
}

/// What `text` does in five seconds, as one line.
fn story(target: &str, text: &str, settings: &[&str]) -> String {
    let dialect = dialect(target);
    let script: Vec<_> = settings.iter().map(|it| Setting::parse(it, dialect).unwrap()).collect();
    let events = simulate(&build(text, dialect), dialect, &script, 5000, Options::default());
    let lines: Vec<_> =
        events.iter().map(|it| format!("{} {}", it.ms, describe(&it.kind, dialect))).collect();
    lines.join("; ")
}

/// The order in which two processes that wake together send their digits.
fn turns(first: &str, second: &str, procedures: &str) -> String {
    let text = format!("to main launch [wait 1 {first}] launch [wait 1 {second}] end {procedures}");
    let story = story("handylogo", &text, &[]);
    story.split("sends ").skip(1).map(|rest| &rest[..1]).collect()
}

#[test]
fn processes_take_turns_a_statement_at_a_time() {
    let other = "send 7 send 8 send 9";
    let pair = "to pair send 1 send 2 end";
    for (statements, procedures, expected) in [
        ("pair send 3", pair, "172839"),
        ("if 1 [pair send 3] send 4", pair, "1237489"),
        ("ifelse 0 [] [if 1 [send 1] send 2] send 3", "", "127389"),
        ("if 0 [send 1] send 2", "", "7289"),
        ("if 1 [launch [] send 1 stoprules send 2]", "", "12789"),
        ("leave send 2", "to leave if 1 [send 1 stop] end", "17289"),
        ("if ready [send 2] send 3", "to ready send 1 output 1 end", "127389"),
    ] {
        assert_eq!(turns(statements, other, procedures), expected, "{statements}");
    }
    assert_eq!(turns("if 1 [wait 1 send 1 send 2]", "wait 1 send 7 send 8", ""), "1728");
}

#[test]
fn an_onfor_that_is_cut_short_switches_its_own_motors_off() {
    assert_eq!(
        story("handylogo", "to main forever [c, onfor 30] b, wait 2 stoprules wait 1 end", &[]),
        "0 motor c turns this way, power 8; 200 motor c stops; 300 finished"
    );
}

#[test]
fn a_scripted_remote_control_reaches_a_board_that_has_finished() {
    let text = "menu 1 [send 1]\nmenu 2 [on]";
    assert_eq!(
        story("handylogo", text, &["700:ir=129", "900:ir=149", "950:ir=5", "9000:ir=128"]),
        "0 sends 1 down the serial line; 700 motor a turns this way, power 8; \
         900 motor a stops; 900 finished"
    );
    assert_eq!(story("handylogo", "remote-off", &["700:ir=128"]), "0 finished");
}

#[test]
fn events_and_coverage_name_their_instructions() {
    let dialect = dialect("handycricket");
    let code = build("a, onfor 2 if switcha [beep]", dialect);
    let options = Options { records_coverage: true, ..Options::default() };
    let mut run = Simulation::new(vec![Machine::running(&code.image, 0, dialect, options)], 1000);
    let causes: Vec<_> = run.by_ref().map(|(_, event)| event.address).collect();
    assert_eq!(causes, [Some(3), Some(3), None]);
    let reached: Vec<_> = (0..20).filter(|&at| run.machines()[0].was_reached(at)).collect();
    assert_eq!(reached, [0, 1, 3, 4, 5, 9, 10]);
}

#[test]
fn a_run_is_abandoned_at_its_instruction_limit() {
    let dialect = dialect("handycricket");
    let code = build("global [n]\nloop [setn n + 1]", dialect);
    let options = Options { instruction_limit: 1000, ..Options::default() };
    let mut run = Simulation::new(vec![Machine::running(&code.image, 0, dialect, options)], 9000);
    let kinds: Vec<_> = run.by_ref().map(|(_, event)| event.kind).collect();
    assert_eq!(kinds, [EventKind::End(Ending::InstructionLimit)]);
    assert_eq!(run.machines()[0].instructions(), 1000);
}
