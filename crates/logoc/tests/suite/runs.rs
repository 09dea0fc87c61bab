//! What `logoc run` and the simulated console say.

use logoc_compiler::{Code, Level};
use logoc_dialects::Dialect;
use logoc_sim::timeline::describe;
use logoc_sim::{Ending, Event, EventKind, Machine, Options, ProcessStatus, Setting, Simulation};

use crate::support::{compile, simulate};

fn dialect(name: &str) -> &'static Dialect {
    logoc_dialects::built_ins().find(|dialect| dialect.name == name).unwrap()
}

fn build(text: &str, dialect: &Dialect) -> Code {
    let (compilation, _) = compile(text, dialect, Level::Literal);
    compilation.code.unwrap_or_else(|| panic!("{text}\n{:?}", compilation.diagnostics))
}

/// What `text` does in five seconds, as one line.
fn story(target: &str, text: &str, settings: &[&str]) -> String {
    let dialect = dialect(target);
    let script: Vec<_> =
        settings.iter().map(|setting| Setting::parse(setting, dialect).unwrap()).collect();
    let events = simulate(&build(text, dialect), dialect, &script, 5000, Options::default());
    let lines: Vec<_> = events
        .iter()
        .map(|event| format!("{} {}", event.ms, describe(&event.kind, dialect)))
        .collect();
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

/// Each process of `text` after a second: its kind, its source, its wait and the inputs it reads.
fn processes(target: &str, text: &str) -> Vec<String> {
    let dialect = dialect(target);
    let (compilation, sources) = compile(text, dialect, Level::Literal);
    let code = compilation.code.unwrap();
    let mut machine = Machine::running(&code.image, 0, dialect, Options::default());
    while machine.next_event(1000).is_some() {}
    let describe = |status: ProcessStatus| {
        let source = sources.text(code.symbols.location(status.address).unwrap().span);
        let inputs: Vec<_> = status.inputs.iter().map(|input| input.name(dialect)).collect();
        format!("{:?} at `{source}`: {:?} {}", status.kind, status.wait, inputs.join(" "))
    };
    machine.processes().into_iter().map(describe).collect()
}

#[test]
fn each_process_says_where_it_is_and_what_it_waits_for() {
    assert_eq!(
        processes("handycricket", "when [newir?] [beep] wait sensora + 2 waituntil [switchb]"),
        [
            "When at `when [newir?] [beep]`: Condition { since: 0 } ir",
            "StartLine at `waituntil [switchb]`: Condition { since: 200 } switchb",
        ]
    );
    let text = "to main every 30 [beep] forever [if switch 7 [rd]] launch [poll 1] onfor 25 end
        to poll :port if (sensor :port) > 9 [stop] poll :port end";
    assert_eq!(
        processes("handylogo", text),
        [
            "StartLine at `onfor 25`: Time { since: 0, until: 2500 } ",
            "Every at `every 30 [beep]`: Time { since: 0, until: 3000 } ",
            "Forever at `forever [if switch 7 [rd]]`: NextPass { since: 0 } switch7",
            "Launch at `poll :port`: NextPass { since: 0 } sensor1",
        ]
    );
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

/// The events of 70 seconds, in which the timer wraps twice, and the instructions that they took.
fn long_run(code: &Code, dialect: &Dialect, skips_idle_time: bool) -> (Vec<Event>, u64) {
    let options = Options { skips_idle_time, ..Options::default() };
    let mut machine = Machine::running(&code.image, 0, dialect, options);
    for setting in ["4321:switcha=1", "40001:switcha=0"] {
        machine.schedule(Setting::parse(setting, dialect).unwrap());
    }
    let mut run = Simulation::new(vec![machine], 70_000);
    (run.by_ref().map(|(_, event)| event).collect(), run.machines()[0].instructions())
}

#[test]
fn passes_that_only_watch_the_timer_are_skipped_exactly() {
    let declarations = "global [due]
        to since :then output mask (timer - :then) 32767 end
        to poll :limit if timer > :limit [rd resett] poll :limit end";
    let everywhere = [
        "loop [if timer > 1001 [rd resett]]",
        "poll 999",
        "loop [waituntil [(since due) > 499] rd setdue due + 500]",
        "when [(since due) < 16384] [rd setdue due + 3000] setdue 1234",
        "loop [ifelse mask (timer / 1500) 1 [thisway] [thatway]]",
        "loop [setpower (20000 - (timer * 3)) / 5000 if switcha [setdue timer / 777]]",
        "when [(mask timer 4096) = 0] [rd wait 3] loop [waituntil [timer < 50] beep]",
    ];
    let with_processes = [
        "forever [setpower timer / 5000] forever [if timer > 20000 [resett]] every 70 [rd]",
        "forever [watch]",
    ];
    for dialect in logoc_dialects::built_ins() {
        let (more, procedures) = if dialect.has_processes() {
            let procedures = "to mask :x :y output and :x :y end
                to watch let [now timer] if :now > 900 [rd resett] end";
            (&with_processes[..], procedures)
        } else {
            (&[][..], "to mask :x :y output :x and :y end")
        };
        for line in everywhere.iter().chain(more) {
            let text = format!("{declarations}\n{procedures}\nmenu 1 [ab, on {line}]");
            let code = build(&text, dialect);
            let (expected, all) = long_run(&code, dialect, false);
            let (events, few) = long_run(&code, dialect, true);
            assert_eq!(events, expected, "{line}");
            assert!(
                events.len() > 8 && few * 20 < all,
                "{line}: {few} of {all} on {}",
                dialect.name
            );
        }
    }
}

#[test]
fn a_pass_that_keeps_what_the_timer_read_is_not_skipped() {
    let dialect = dialect("handycricket");
    for text in [
        "global [last]\nwhen [switcha] [send last] loop [setlast timer]",
        "array [last 1]\nwhen [switcha] [send aget last 0] loop [aset last 0 timer + 1]",
        "to main chase 0 end to chase :last if switcha [send :last stop] chase timer end",
        "loop [if (timer xor 5) = 77 [send 1]]",
    ] {
        let code = build(text, dialect);
        assert_eq!(long_run(&code, dialect, true).0, long_run(&code, dialect, false).0, "{text}");
    }
}

#[test]
fn a_program_may_change_code_that_has_already_run() {
    // `tell` starts at address 2: its count of inputs, `byte 10`, `byte 1`, `+`, and `fastsend`.
    let text = "array [before 1]
        to tell fastsend 10 + 1 end
        menu 1 [tell aset before 2 (20 * 256) + 1 tell db 6 2 tell]";
    let sent = "0 sends 11 by infrared; 0 sends 21 by infrared; 0 sends 22 by infrared; 0 finished";
    assert_eq!(story("handycricket", text, &[]), sent);
}

#[test]
fn a_superinstruction_faults_where_its_parts_would() {
    let dialect = dialect("handycricket");
    let mut faults = 0;
    for statement in [
        "send 1 + (2 + (zero + 3))",
        "send 1 + (2 + (sensora + zero))",
        "send 1 + (2 + (:n - 1))",
        "send 1 + (2 + (sensora / zero))",
        "setzero 5 fastsend zero",
        "setzero zero - 2 fastsend zero",
        "if :n [beep]",
        "ifelse :n [beep] [rd]",
    ] {
        let code =
            build(&format!("global [zero]\nmenu 1 [try 1]\nto try :n {statement} end"), dialect);
        for cells in 4..10 {
            // A trace runs one instruction at a time.
            let [fused, single] = [false, true].map(|traces| {
                let options = Options { stack: Some(cells), traces, ..Options::default() };
                let events = simulate(&code, dialect, &[], 1000, options);
                events.into_iter().map(|event| (event.kind, event.address)).collect::<Vec<_>>()
            });
            assert_eq!(fused, single, "{statement} with {cells} cells");
            faults += fused.iter().filter(|(kind, _)| kind.fault().is_some()).count();
        }
    }
    assert!(faults > 20, "only {faults} runs faulted");
}
