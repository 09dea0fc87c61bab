//! Pairs of programs that are written by hand, so that the check is tested apart from the porter.

use logoc_compiler::{Level, compile_alone};
use logoc_diagnostics::Sources;
use logoc_dialects::{Dialect, Motor, Port, built_in};
use logoc_sim::Input;

use super::Outcome::{Differs, Same, Unchecked};
use super::*;

/// Two sources, and how they are to be checked.
struct Case {
    texts: [String; 2],
    boards: [&'static str; 2],
    wiring: Wiring,
    relation: Relation,
    plan: Plan,
}

/// A Handy Logo program and its port to a Handy Cricket, with ports 7 and 8 on a and b.
fn ported(old: &str, new: &str) -> Case {
    let mut case = rewritten(old, new);
    case.boards[0] = "handylogo";
    case.wiring.ports.extend([(Port(7), Port(0)), (Port(8), Port(1))]);
    case
}

/// Two programs for the Handy Cricket.
fn rewritten(old: &str, new: &str) -> Case {
    Case {
        texts: [old, new].map(str::to_owned),
        boards: ["handycricket"; 2],
        wiring: Wiring::default(),
        relation: Relation::Port { reshapes_data: false },
        plan: Plan::default(),
    }
}

/// A built-in board, or else a Blue Dot with `name` as its only custom instruction.
fn board(name: &str) -> Dialect {
    if let Some(dialect) = built_in(name) {
        return dialect.clone();
    }
    let text = format!(
        "format = 1\nname = 'own'\nextends = 'bluedot'\n\
         custom.{name} = {{ opcode = 82, inputs = 1 }}\n\
         words.{name} = {{ inputs = ['level'], help = 'Does it.' }}"
    );
    let mut sources = Sources::default();
    let file = sources.add("own.toml", text);
    logoc_dialects::load(&sources, file).unwrap()
}

impl Case {
    fn on(self, old: &'static str, new: &'static str) -> Self {
        Self { boards: [old, new], ..self }
    }

    fn with_pair<T>(&self, work: impl FnOnce(&Pair<'_>, &Sources) -> T) -> T {
        let mut sources = Sources::default();
        let boards = self.boards.map(board);
        let [old, new] = [0, 1].map(|side| {
            let unit = sources.add(["old", "new"][side], &self.texts[side]).into();
            let compilation = compile_alone(&sources, &unit, &boards[side], Level::Literal);
            assert!(compilation.code.is_some(), "{:?}", compilation.diagnostics);
            compilation
        });
        let pair = Pair {
            program: old.checked.as_ref().unwrap(),
            old: Executable { code: old.code.as_ref().unwrap(), dialect: &boards[0] },
            new: Executable { code: new.code.as_ref().unwrap(), dialect: &boards[1] },
            wiring: &self.wiring,
            relation: self.relation,
            origin: &|_| None,
        };
        work(&pair, &sources)
    }

    fn verdict(&self) -> Verdict {
        self.with_pair(|pair, _| pair.check(&self.plan))
    }

    fn outcome(&self) -> Outcome {
        self.verdict().outcome()
    }

    /// The outcome, and its reasons as one text.
    fn explained(&self) -> (Outcome, String) {
        self.with_pair(|pair, sources| {
            let verdict = pair.check(&self.plan);
            (verdict.outcome(), verdict.reasons(sources).join(" "))
        })
    }

    #[track_caller]
    fn assert_says(&self, outcome: Outcome, reason: &str) {
        let (found, reasons) = self.explained();
        assert!(found == outcome && reasons.contains(reason), "{found}: {reasons}");
    }

    /// The first difference, which there must be.
    #[track_caller]
    fn difference(&self) -> Difference {
        self.verdict().differences.first().expect("they differ").clone()
    }
}

#[test]
fn a_difference_that_needs_a_press_in_the_first_second_is_found() {
    let old = "global [x] to main wait 7 setx switcha wait 3 send switcha and not x end";
    let new = "wait 10 send 0";
    assert_eq!(rewritten(old, new).outcome(), Differs);
}

#[test]
fn a_code_may_have_arrived_before_the_start() {
    let obeys = |code: u8| format!("if ir = {code} [beep]");
    assert_eq!(rewritten(&obeys(2), &obeys(2)).outcome(), Same);
    assert_eq!(rewritten(&obeys(2), &obeys(3)).outcome(), Differs);
}

#[test]
fn an_event_may_be_fifty_milliseconds_late_and_no_more() {
    let beep_after = |ms: u16| format!("waituntil [timer > {}] beep", ms - 1);
    let outcome =
        |ms| rewritten(&beep_after(1000), &beep_after(ms)).on("bluedot", "bluedot").outcome();
    assert_eq!([950, 1050, 949, 1051].map(outcome), [Same, Same, Differs, Differs]);
}

#[test]
fn the_order_of_motors_within_a_moment_is_no_difference() {
    let case = rewritten("a, on b, on wait 5 ab, off", "b, on a, on wait 5 b, off a, off");
    assert_eq!(case.outcome(), Same);
}

#[test]
fn each_part_of_an_event_counts() {
    for (old, new) in [
        ("a, on", "b, on"),
        ("a, on", "a, thatway on"),
        ("a, on", "a, setpower 5 on"),
        ("a, on wait 1 brake", "a, on wait 1 off"),
        ("a, on", "a, on c, on"),
        ("note 100 2", "note 100 3"),
        ("note 100 2", "note 101 2"),
        ("beep", "beep beep"),
        ("send 1", "send 2"),
        ("record 1", "record 2"),
        ("bsend 1", "bsend 2"),
    ] {
        assert_eq!(rewritten(old, new).outcome(), Differs, "{old} / {new}");
        assert_eq!(rewritten(new, old).outcome(), Differs, "{new} / {old}");
        assert_eq!(rewritten(old, old).outcome(), Same, "{old}");
    }
}

#[test]
fn a_pitch_is_compared_by_ear() {
    let outcome = |count| ported("note 60 2", &format!("note {count} 2")).outcome();
    assert_eq!(
        [119, 122, 116, 126, 112, 60].map(outcome),
        [Same, Same, Same, Differs, Differs, Differs]
    );
}

#[test]
fn a_motor_ignores_a_glitch_but_not_a_flicker() {
    let on_for = |ms: u16| format!("a, on waituntil [timer = {ms}] off beep");
    let outcome = |new: &str| rewritten("beep", new).on("bluedot", "bluedot").outcome();
    assert_eq!([outcome(&on_for(4)), outcome(&on_for(5))], [Same, Differs]);
    let case = rewritten("beep loop []", "beep loop [a, on off]");
    assert_eq!(case.difference().descriptions[1], "at 0.1 s: motor a starts to flicker");
}

#[test]
fn flickers_agree_if_they_start_together() {
    let case = rewritten("beep loop [a, on off]", "beep loop [a, rd on off]");
    assert_eq!(case.outcome(), Same);
}

#[test]
fn motors_and_ports_are_followed_through_the_wiring() {
    let mut case = ported("waituntil [switch 8] c, on", "waituntil [switchb] b, setpower 8 on");
    assert_eq!(case.outcome(), Differs);
    case.wiring.motors.insert(Motor(2), Motor(1));
    assert_eq!(case.outcome(), Same);
    case.texts[1] = case.texts[1].replace("switchb", "switcha");
    assert_eq!(case.outcome(), Differs);
}

#[test]
fn a_motor_that_has_no_place_is_missed() {
    assert_eq!(ported("d, on beep", "beep").on("handylogo", "bluedot").outcome(), Differs);
    assert_eq!(rewritten("beep", "d, on beep").on("bluedot", "handycricket").outcome(), Differs);
}

#[test]
fn two_switches_on_one_port_are_in_parallel() {
    let old = "loop [ifelse or (switch 7) (switch 8) [on] [off]]";
    let mut case = ported(old, "a, setpower 8 loop [ifelse switcha [on] [off]]");
    assert_eq!(case.outcome(), Differs);
    case.wiring.ports.insert(Port(8), Port(0));
    assert_eq!(case.outcome(), Same);
}

#[test]
fn a_port_that_the_old_program_never_reads_is_driven_too() {
    assert_eq!(rewritten("beep loop []", "beep waituntil [switchb] beep").outcome(), Differs);
}

#[test]
fn runs_last_as_long_as_the_programs_own_waits() {
    for waiting in [
        "wait 30000",
        "repeat 100 [onfor 100]",
        "repeat 20 [resett waituntil [timer > 30000]]",
        "repeat 3000 [beep]",
        "nap 5000 nap 5000",
    ] {
        let program = |end: &str| format!("to main on {waiting} {end} end to nap :t wait :t end");
        let case = rewritten(&program("nap 0 send 1"), &program("nap 0 send 2"));
        assert!(case.difference().ms >= 300_000, "{waiting}");
    }
}

#[test]
fn a_statement_that_waits_for_a_count_is_reached() {
    let program = |value| {
        format!("global [n] to main loop [wait 10 setn n + 1 if n = 900 [send {value}]] end")
    };
    assert_eq!(rewritten(&program(1), &program(1)).outcome(), Same);
    assert_eq!(rewritten(&program(1), &program(2)).difference().ms, 900_000);
}

#[test]
fn a_threshold_is_tried_on_both_sides() {
    let program = |limit| format!("loop [ifelse sensora > {limit} [on] [off] wait 1]");
    assert_eq!(rewritten(&program(137), &program(138)).outcome(), Differs);
    assert_eq!(rewritten(&program(137), &program(136)).outcome(), Differs);
}

#[test]
fn runs_draw_other_random_numbers() {
    for remainder in 0..3 {
        let old = format!("send (random % 3) = {remainder}");
        assert_eq!(rewritten(&old, "send 0").outcome(), Differs, "{old}");
    }
}

#[test]
fn a_sequence_of_inputs_is_found_by_coverage() {
    let step = |code| format!("waituntil [newir?] if not (ir = {code}) [stop]\n");
    let lock = |value| format!("to main\n{}{}{}send {value}\nend", step(41), step(77), step(53));
    assert_eq!(rewritten(&lock(1), &lock(2)).outcome(), Differs);
}

#[test]
fn a_press_is_put_inside_each_action() {
    // The new program is deaf for one tenth of a second, long after most runs have ended.
    let old = "when [switcha] [b, rd on] wait 2000 beep wait 50 whenoff";
    let new = "when [switcha] [b, rd on] wait 2000 whenoff beep when [switcha] [b, rd on] wait 50 whenoff";
    let difference = rewritten(old, new).difference();
    assert!((200_000..200_200).contains(&difference.ms), "{difference:?}");
}

#[test]
fn the_new_boards_remote_control_codes_are_sent() {
    let old = "loop [if ir = 3 [beep] wait 5]";
    let case = |setup| rewritten(old, &format!("{setup} {old}")).on("handycricket", "handylogo");
    assert_eq!([case("").outcome(), case("remote-off").outcome()], [Differs, Same]);
}

#[test]
fn every_start_line_is_run() {
    let case = rewritten("menu 1 [beep]\nmenu 2 [send 1]", "menu 1 [beep]");
    assert_eq!(
        case.difference().scripts[0].flags(built_in("bluedot").unwrap()),
        "--for 2 --menu 2"
    );
}

#[test]
fn an_example_keeps_only_the_inputs_that_it_needs() {
    let old = "loop [if sensora > 9 [on] if switchb [send 1] wait 1]";
    let difference = rewritten(old, &old.replace("send 1", "send 2")).difference();
    let [setting] = difference.scripts[0].settings[..] else { panic!("{difference:?}") };
    assert_eq!((setting.input, setting.value), (Input::Switch(Port(1)), 1));
    assert!(difference.scripts[0].length <= difference.ms + 2000);
}

#[test]
fn each_channel_that_differs_has_its_example_but_a_statement_has_one() {
    let verdict = rewritten("ab, on\nsend 1\nbeep", "ab, thatway on\nsend 2\nbeep").verdict();
    let channels: Vec<_> = verdict.differences.iter().map(|found| found.channel).collect();
    assert_eq!(channels, [Channel::Motor('a'), Channel::Infrared]);
}

#[test]
fn lines_that_are_never_reached_are_named() {
    let old = "to main\nbeep\nif (sensora + 1) = 0 [\nsend 1\nsend 2\nsend 3]\nend";
    rewritten(old, "beep").assert_says(Unchecked, "No run reached a statement on lines 4 to 6.");
    let old = "to main\nbeep\nend\nto spare\nsend 1\nend";
    rewritten(old, "beep").assert_says(Unchecked, "No start line leads to line 5.");
    assert_eq!(rewritten(old, "beep").verdict().unreached().len(), 1);
}

#[test]
fn a_statement_is_not_reached_while_its_input_is_worked_out() {
    let old = "to main\nsend 1 + never\nend\nto never\nif switcha or 1 [loop []] output 1\nend";
    rewritten(old, "loop []").assert_says(Unchecked, "a statement on lines 2 and 5.");
}

#[test]
fn a_procedure_counts_as_called_through_others() {
    let text = "to main outer end to outer inner end to inner beep end";
    assert_eq!(rewritten(text, text).explained(), (Same, String::new()));
}

#[test]
fn what_rules_out_the_same_is_said_first() {
    let (_, reasons) = ported("print 6 * 7", "wait 0").explained();
    assert!(reasons.starts_with("What is left out is the program's whole result."), "{reasons}");
}

#[test]
fn a_program_whose_whole_result_was_printed_is_unchecked() {
    ported("print 6 * 7", "wait 0").assert_says(Unchecked, "whole result");
    ported("print sensor 0 beep", "beep").assert_says(Unchecked, "whole result");
    ported("print [done] beep", "beep").assert_says(Same, "Printing is left out");
    ported("say sensor 0\nirsend 1", "send 1").assert_says(Same, "Serial output is left out");
}

#[test]
fn what_the_new_board_can_give_is_not_left_out() {
    assert_eq!(ported("print 1 beep", "beep").on("handylogo", "handylogo").outcome(), Differs);
    let mut case = rewritten("send 1", "send 1").on("bluedot", "handylogo");
    case.relation = Relation::SameSource;
    let sides = ["at 0 s: sends 1 by infrared", "up to 2 s: does not send that by infrared"];
    assert_eq!(case.difference().descriptions, sides);
}

#[test]
fn output_that_the_new_board_lacks_is_named_and_no_difference() {
    for (board, output, reason) in [
        ("handylogo", "send 1", "Serial output is left out"),
        ("handycricket", "bsend 1", "Output on the bus is left out"),
        ("lamp", "lamp 1", "A custom instruction is left out"),
    ] {
        let case = rewritten(&format!("{output} beep"), "beep").on(board, "bluedot");
        case.assert_says(Same, reason);
        let case = rewritten(output, "wait 0").on(board, "bluedot");
        case.assert_says(Unchecked, "whole result");
    }
}

#[test]
fn a_custom_instruction_is_matched_by_name_and_not_by_number() {
    let outcome = |board, new| rewritten("lamp 1 beep", new).on("lamp", board).outcome();
    assert_eq!(outcome("lamp", "lamp 1 beep"), Same);
    assert_eq!(outcome("lamp", "beep"), Differs);
    assert_eq!(outcome("horn", "beep"), Same);
    assert_eq!(outcome("horn", "horn 1 beep"), Differs);
}

#[test]
fn a_board_without_a_brake_may_coast() {
    let case = rewritten("a, onfor 1 brake", "setpower 4 onfor 1").on("handycricket", "handylogo");
    case.assert_says(Same, "Braking is left out");
}

#[test]
fn sounds_that_overlap_are_not_compared_and_that_is_said() {
    ported("launch [note 60 5]\nwait 1 beep", "note 119 5 beep")
        .assert_says(Unchecked, "those of lines 1 and 2 were never compared");
    let old = "when [switch 7] [beep] loop [note 60 5 wait 30]";
    ported(old, "when [switcha] [beep] loop [note 119 5 wait 30]")
        .assert_says(Same, "sound was not compared for the rest of that run");
    assert_eq!(
        ported("beep launch [note 60 5] wait 1 beep", "wait 1 note 119 5").outcome(),
        Differs
    );
}

#[test]
fn a_new_fault_is_an_error_and_a_shared_one_is_said() {
    let faulty = "send 1 send 9 / (sensora * 0)";
    let verdict = rewritten("send 1 send 0", faulty).verdict();
    assert_eq!(verdict.diagnostic().unwrap().code, crate::codes::PORT_FAULTS);
    assert_eq!(verdict.differences.len(), 1);
    let verdict = rewritten(faulty, "send 1 send 0").verdict();
    assert_eq!(verdict.diagnostic().unwrap().code, crate::codes::PORT_DIFFERS);
    let faulty = "send 9 / sensora";
    for new in [faulty, &format!("wait 0 {faulty}")] {
        rewritten(faulty, new).assert_says(Same, "Both programs can stop with a fault on line 1");
    }
}

#[test]
fn an_overflow_is_the_difference_rather_than_its_beeps() {
    let text = "to main down 30 end to down :n if :n > 0 [down :n - 1] wait 1 end";
    let verdict = ported(text, text).verdict();
    let fault = verdict.differences[0].new_fault.as_ref().unwrap();
    assert_eq!(fault.kind, logoc_sim::FaultKind::StackOverflow);
    assert_eq!((verdict.differences.len(), verdict.differences[0].ms), (1, 0));
}

#[test]
fn an_endless_log_that_outgrows_the_new_buffer_differs() {
    let log = "loop [record 1 wait 100]";
    let difference = rewritten(log, log).on("handycricket", "bluedot").difference();
    assert!(difference.descriptions[1].ends_with("outside its buffer of 1024 points"));
    assert_eq!(rewritten(log, log).on("bluedot", "handycricket").outcome(), Same);
    assert_eq!(rewritten(log, log).outcome(), Same);
}

#[test]
fn a_number_that_is_recorded_as_two_points_is_joined() {
    let outcome = |low| {
        let mut case = ported(
            "record 1 wait 1 record 515",
            &format!("record 0 record 1 wait 1 record 2 record {low}"),
        );
        case.relation = Relation::Port { reshapes_data: true };
        case.outcome()
    };
    assert_eq!([3, 4].map(outcome), [Same, Differs]);
}

#[test]
fn a_program_that_cannot_be_followed_is_unchecked() {
    let text = "repeat 30000 [repeat 30000 [on off]] beep";
    rewritten(text, text).assert_says(Unchecked, "too busy");
}

#[test]
fn a_race_with_an_input_is_no_difference_but_is_said() {
    let program = |lead| format!("waituntil [timer = {lead}] repeat 12 [send switcha wait 9]");
    rewritten(&program(99), &program(101)).on("bluedot", "bluedot").assert_says(Same, "raced");
    assert_eq!(rewritten(&program(60), &program(100)).on("bluedot", "bluedot").outcome(), Differs);
}

#[test]
fn races_are_a_difference_only_if_they_are_common_at_an_everyday_pace() {
    // After each press, the new program goes on 2 ms later than the old one.
    let late = |action: &str| {
        let press = "waituntil [not switcha] waituntil [switcha]";
        let [old, new] =
            [75, 77].map(|ms| format!("loop [{press} resett waituntil [timer = {ms}] {action}]"));
        rewritten(&old, &new).on("bluedot", "bluedot")
    };
    // No everyday press is over so soon.
    late("a, ifelse switcha [on] [off]").assert_says(Same, "raced");
    assert!(late("repeat 20 [send switchb]").difference().is_race);
}

#[test]
fn a_plan_fixes_the_inputs_and_the_length() {
    let mut case = rewritten("wait 20 if switcha [send 1]", "wait 20 if switcha [send 2]");
    let press = Setting { ms: 5, input: Input::Switch(Port(0)), value: 1 };
    case.plan.settings = Some(Vec::new());
    assert_eq!((case.outcome(), case.verdict().agreed_runs), (Unchecked, 1));
    case.plan.settings = Some(vec![press]);
    assert_eq!(case.difference().scripts[0].settings, [press]);
    case.plan = Plan { settings: None, length: Some(1500) };
    assert_eq!(case.outcome(), Unchecked);
}

#[test]
fn the_brief_check_finds_a_plain_difference() {
    let old = "waituntil [switcha] send 1";
    let differs = |new| rewritten(old, new).with_pair(|pair, _| pair.differs());
    assert_eq!([old, "waituntil [switchb] send 1"].map(differs), [false, true]);
}
