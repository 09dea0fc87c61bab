//! Each strategy has to keep what the processes did.

mod generator;

use logoc_compiler::codes::{DEEP_CALLS, PROGRAM_TOO_LARGE, TOO_MANY_GLOBALS};
use logoc_diagnostics::Diagnostic;
use logoc_dialects::Port;
use logoc_sim::{Input, Setting};

use self::generator::Generator;
use super::Strategy::{self, Blocking, Host, Loop, Player};
use crate::check::{Outcome, Plan};
use crate::passes::Choices;
use crate::port::Porter;
use crate::testing::{assert_same, best_for_blue_dot, dialect, for_blue_dot, with};
use crate::{Ported, codes};

const CRICKETS: [&str; 2] = ["bluedot", "handycricket"];

/// Each strategy that is possible, once, but for the last resort.
fn exact_choices(porter: &Porter<'_>) -> Vec<Choices> {
    let (first, others) = porter.choices();
    let all = std::iter::once(first).chain(others);
    let mut exact =
        Vec::from_iter(all.filter(|each| !each.is_last_resort() && each.saving == first.saving));
    exact.dedup_by_key(|choices| choices.strategy());
    exact
}

/// The port of `text` by each of those.
fn ports(text: &str, to: &str) -> Vec<(Option<Strategy>, Ported)> {
    with(text, ["handylogo", to], &[], |porter| {
        let port = |choices: Choices| (choices.strategy(), porter.check(porter.candidate(choices)));
        exact_choices(porter).into_iter().map(port).collect()
    })
}

/// Requires just the `expected` strategies, and that each does the same.
#[track_caller]
fn same_by(expected: &[Strategy], text: &str) -> String {
    let ports = ports(text, "bluedot");
    assert_eq!(Vec::from_iter(ports.iter().flat_map(|(strategy, _)| *strategy)), expected);
    ports.iter().for_each(|(_, ported)| assert_same(ported));
    ports[0].1.text.clone()
}

#[test]
fn one_process_stays_as_it_was_written() {
    let text = same_by(&[Host, Player], "to main\n  on\n  forever [beep wait 3]\nend\n");
    assert!(text.ends_with("  on\n  loop [beep wait 3]\nend\n"), "{text}");
    let text = same_by(&[Host, Loop], "to main\n  when [switch 7] [onfor 5]\nend\n");
    assert!(text.ends_with("  when [switcha] [onfor 5]\nend\n"), "{text}");
}

#[test]
fn a_process_that_never_waits_has_no_steps() {
    let text = same_by(&[Loop, Host], "when [switch 7] [a, on] when [switch 8] [a, off]");
    assert!(!text.contains("-step") && !text.contains("timer"), "{text}");
}

#[test]
fn a_round_of_45_seconds_is_small() {
    let text =
        "to main forever [ab, on waituntil [switch 7] wait 5] wait 450 stoprules ab, off end";
    same_by(&[Host, Loop], text);
    let code = for_blue_dot(text).code.unwrap();
    assert!(code.image.code.len() <= 165, "{} bytes", code.image.code.len());
}

#[test]
fn a_start_line_that_wakes_with_a_process_stops_it_first() {
    same_by(&[Loop, Host], "forever [on wait 5 off wait 5] wait 20 stoprules");
}

#[test]
fn a_process_has_a_turn_even_if_the_switch_that_stops_it_is_already_pressed() {
    let tune = "forever [note 60 3 wait 2] waituntil [switch 8] stoprules";
    same_by(&[Player], tune);
    same_by(&[Player], &format!("waituntil [switch 7] {tune}"));
}

#[test]
fn a_process_that_is_stopped_after_one_statement_does_not_play_its_second() {
    let ported = best_for_blue_dot("forever [a, beep wait 5] waituntil [switch 7] stoprules");
    assert_same(&ported);
}

#[test]
fn a_head_start_takes_no_more_stack_than_the_rule() {
    let ported =
        best_for_blue_dot("forever [note 60 3 note 64 3 wait 5] waituntil [switch 7] stoprules");
    assert_same(&ported);
    assert!(ported.diagnostics.is_empty(), "{:#?}", ported.diagnostics);
}

#[test]
fn a_head_start_does_not_resume_the_start_line_of_an_earlier_run() {
    let text =
        best_for_blue_dot("to main forever [note 60 3 wait 5] waituntil [switch 7] stoprules end")
            .text;
    let [cleared, rule] = ["setmain-step 0", "when ["].map(|part| text.find(part).unwrap());
    assert!(cleared < rule, "{text}");
}

#[test]
fn a_head_start_can_stop_the_start_line() {
    let guard = "forever [if switch 8 [stoprules beep] wait 500]";
    same_by(&[Player], &format!("{guard} waituntil [switch 7] wait 1 on stoprules"));
}

#[test]
fn an_every_that_never_waits_needs_only_its_deadline() {
    let text = same_by(&[Loop, Host], "every 7 [a, on rd] every 10 [b, on rd]");
    assert!(text.contains("global [every-1-due every-1-2-due]"), "{text}");
}

#[test]
fn an_onfor_that_is_cut_short_switches_its_own_motor_off() {
    same_by(&[Loop, Host], "forever [b, onfor 7 wait 1] a, on wait 10 stoprules wait 3 off");
}

#[test]
fn a_process_can_stop_the_start_line_and_a_rival() {
    let rivals =
        "when [switch 7] [stoprules b, onfor 3 on] when [switch 8] [b, onfor 2 on stoprules]";
    same_by(&[Loop], &format!("{rivals} a, onfor 90"));
}

#[test]
fn each_family_has_its_own_copy_of_a_procedure_that_starts_processes() {
    let text = "to main launch [b, blink wait 43 stoprules] a, blink wait 21 stoprules end
                to blink forever [onfor 2 wait 2] end";
    assert!(same_by(&[Loop, Host], text).contains("to blink-2"));
}

#[test]
fn a_selection_that_is_not_known_is_kept_in_a_global() {
    let text = "forever [ifelse switch 7 [a,] [b,] wait 3 rd] forever [ab, on wait 70]";
    assert!(same_by(&[Loop, Host], text).contains("forever-1-motors"));
}

#[test]
fn an_inlined_procedure_drives_the_motors_of_its_own_caller() {
    let text =
        "to main launch [a, pulse] b, on wait 1 pulse end to pulse repeat 2 [onfor 2 wait 3] end";
    let (_, ported) = ports(text, "bluedot").pop().unwrap();
    assert_same(&ported);
    assert!(
        ported.text.contains("step-main") && !ported.text.contains("selected"),
        "{}",
        ported.text
    );
}

#[test]
fn a_loop_that_tests_before_it_waits_loses_no_time() {
    same_by(&[Loop, Host], "every 7 [b, rd on] forever [a, rd waituntil [not switch 8] onfor 1]");
}

#[test]
fn deadlines_survive_the_timer_starting_again_and_resett() {
    let clock = "every 130 [b, onfor 10] a, repeat 6 [wait 90 if timer > 10000 [resett onfor 1]]";
    same_by(&[Host, Loop], clock);
}

#[test]
fn an_every_keeps_its_period_whatever_its_action_takes() {
    same_by(&[Loop, Host], "every 5 [a, onfor 8] every 7 [b, onfor 2]");
    same_by(&[Loop, Host], "every 10 [if switch 7 [a, onfor 13] b, rd on]");
}

#[test]
fn a_condition_that_turns_true_at_once_is_not_missed() {
    let text = "global [go] to main when [go] [a, onfor 2] when [go] [b, on] setgo 1 end";
    let text = with(text, ["handylogo", "bluedot"], &[], |porter| {
        let ported = porter.check(porter.candidate(porter.choices().0));
        assert_same(&ported);
        ported.text
    });
    assert!(text.contains("-ready go = 0"), "{text}");
}

#[test]
fn a_when_looks_at_its_switch_in_the_moment_in_which_its_action_ends() {
    let text = "ab, on when [switch 7] [a, rd wait 5 rd] when [switch 8] [b, rd wait 5 rd]";
    let press = |(ms, value)| Setting { ms, input: Input::Switch(Port(7)), value };
    let script = [(100, 1), (200, 0), (601, 1)].map(press).to_vec();
    with(text, ["handylogo", "bluedot"], &[], |porter| {
        assert!(agrees_or_warns(porter, porter.choices().0, text, &[script]));
    });
}

#[test]
fn a_process_can_start_itself_again() {
    let text = "to main forever [b, onfor 3 wait 1] again end to again launch [a, onfor 2 wait 5 again] end";
    same_by(&[Loop, Host], text);
}

#[test]
fn calls_that_come_last_are_jumps() {
    let text = "to main launch [up 1 2] b, loop [onfor 3 wait 4] end
                to up :x :y onfor :x wait 1 ifelse switch 7 [down] [if :x < 3 [wait 1]] end
                to down rd swap 2 5 3 end
                to swap :x :y :n if :n = 0 [stop] onfor :x wait 1 swap :y :x :n - 1 end";
    let (_, ported) = ports(text, "bluedot").pop().unwrap();
    assert!(ported.diagnostics.is_empty(), "{:#?}", ported.diagnostics);
    assert_same(&ported);
}

#[test]
fn sounds_of_two_processes_queue_and_the_port_says_so() {
    let text = "forever [note 60 5 a, onfor 8] forever [wait 4 beep note 72 3 b, onfor 2]";
    let candidate = for_blue_dot(text);
    assert_eq!(candidate.messages(codes::TAKES_TURNS).len(), 1);
    let (strategy, ported) = ports(text, "bluedot").remove(0);
    assert_eq!(strategy, Some(Player));
    assert_ne!(ported.verdict.unwrap().outcome(), Outcome::Differs, "{:#?}", ported.diagnostics);
    let strategies = with(text, ["handylogo", "bluedot"], &[], |porter| porter.choices().1);
    assert_eq!(strategies[0].strategy(), Some(Blocking));
}

#[test]
fn recursion_that_cannot_be_split_keeps_the_foreground_or_is_reported() {
    let tree = "to tree :n if :n > 0 [tree :n - 1 onfor 2 wait 1] end";
    let text = format!("to main forever [b, onfor 1 wait 3] a, tree 2 end {tree}");
    let (strategy, ported) = ports(&text, "handycricket").remove(0);
    assert_eq!(strategy, Some(Host));
    assert_same(&ported);
    let text = format!("to main launch [b, tree 2] a, tree 2 end {tree}");
    assert!(!for_blue_dot(&text).messages(codes::TAKES_TURNS).is_empty());
}

#[test]
fn only_a_process_that_may_overlap_itself_gets_a_warning() {
    let warns = |text: &str| for_blue_dot(text).warns_of("no second copy");
    assert!(warns("when [switch 7] [launch [onfor 20]]"));
    assert!(warns("repeat 2 [every 5 [rd] wait 3]"));
    assert!(!warns("loop [every 5 [rd] wait 30 stoprules]"));
    assert!(!warns("ifelse switch 7 [launch [onfor 5]] [launch [onfor 9]] wait 1"));
}

/// Requires that the port of `text` by `choices` does the same under some `scripts`, or says why
/// not. Says whether it does the same.
fn agrees_or_warns(
    porter: &Porter<'_>,
    choices: Choices,
    text: &str,
    scripts: &[Vec<Setting>],
) -> bool {
    let candidate = porter.candidate(choices);
    let (new, diagnostics) = (&candidate.text, &candidate.report.diagnostics);
    let messages = Vec::from_iter(diagnostics.iter().map(|diagnostic| &diagnostic.message));
    let context = format!("{choices:?}\n{text}\n{new}\n{messages:#?}");

    let added = new.split_once("; What follows").map_or("", |(_, added)| added);
    assert!(added.lines().all(|line| line.len() <= 100), "{context}");
    assert!(new.matches("a remark").count() >= text.matches("a remark").count(), "{context}");
    let excuses = [codes::TAKES_TURNS, PROGRAM_TOO_LARGE, TOO_MANY_GLOBALS, DEEP_CALLS];
    let is_excuse = |found: &Diagnostic| excuses.contains(&found.code);
    assert!(
        diagnostics.iter().all(|found| is_excuse(found) || found.message.contains("array")),
        "{context}"
    );

    for script in scripts {
        let plan = Plan { settings: Some(script.clone()), length: Some(70_000) };
        let verdict = porter.with_pair(&candidate, |pair| pair.check(&plan));
        let difference = verdict.map(|verdict| Some(verdict.diagnostic()?.message));
        if difference != Some(None) {
            assert!(diagnostics.iter().any(is_excuse), "{context}\n{script:?}\n{difference:#?}");
            return false;
        }
    }
    true
}

#[test]
fn random_processes_do_the_same_by_every_strategy_or_say_why_not() {
    let mut outcomes = Vec::new();
    for seed in 0..u64::from(logoc_testing::config(40).cases) {
        let to = CRICKETS[seed as usize % 2];
        let mut generator = Generator::new(seed);
        let text = generator.program(&dialect(to).motors.names);
        let scripts = [(); 3].map(|()| generator.script());
        with(&text, ["handylogo", to], &[], |porter| {
            for choices in exact_choices(porter) {
                outcomes.push(agrees_or_warns(porter, choices, &text, &scripts));
            }
        });
    }
    let agreed = outcomes.iter().filter(|&&agrees| agrees).count();
    assert!(10 * agreed >= 9 * outcomes.len(), "{agreed} of {} agreed", outcomes.len());
}
