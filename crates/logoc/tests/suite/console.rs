//! The help that the simulated console gives.

use crate::support::Desk;

#[test]
fn a_value_is_shown() {
    let lines = "(3 + 4)\n.set sensora=120\nsensora ; light\nto tune note 60 1 output 0 - 300 end\ntune\n0\n";
    for flags in ["", "-Os", "-t bluedot", "-t handylogo"] {
        let ran = Desk::new().pipe(lines, &format!("console {flags}"));
        let values: Vec<_> =
            ran.stdout.lines().filter_map(|line| line.split("the value is ").nth(1)).collect();
        assert_eq!((&values[..], &*ran.stderr), (&["7", "120", "-300", "0"][..], ""), "{flags}");
        assert_eq!(ran.stdout.matches("plays note").count(), 1);
    }
    let json = Desk::new().pipe("3 + 4", "console --format json").output();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json, serde_json::json!({ "ms": 0, "event": "value", "value": 7 }));
}

#[test]
fn a_line_made_small_leaves_its_globals_for_the_next() {
    let output = Desk::new().pipe("global [x]\nsetx 5\nsend x", "console -Os").output();
    assert!(output.contains("sends 5"), "{output}");
}

#[test]
fn a_value_among_commands_is_still_a_mistake() {
    Desk::new().pipe("beep 3 + 4", "console").assert_refused(1, "[unused-value]");
}

#[test]
fn a_value_that_cannot_be_worked_out_says_why() {
    Desk::new().pipe("1 / 0", "console").assert_refused(1, "[division-by-zero]");
    Desk::new().pipe("(1 + 1) / (sensora)", "console").assert_refused(1, "[division-fault]");
}

#[test]
fn help_and_quit_lead_to_the_consoles_own_commands() {
    let ran = Desk::new().pipe("help\nquit\nhelp onfor\n.quit\nsend 1\n", "console");
    assert!(ran.stderr.contains(".save FILE") && ran.stderr.contains("type `.quit`"), "{ran:?}");
    assert!(ran.stdout.starts_with("onfor tenths") && !ran.output().contains("sends 1"));
    Desk::new().pipe(".sav x", "console").assert_refused(1, "Did you mean `.save`?");
}

#[test]
fn what_was_defined_is_saved_with_each_procedure_in_its_place() {
    let desk =
        Desk::with("; target: handycricket\r; Mine.\rto first\r  beep\rend\r\rto second rd end\r");
    desk.write("new.logo", "older");
    let lines = "global [n]\nto third oops end\nto first\n  send n + 2\nend\nfirst\n.save new.logo\n.save main.logo\n";
    desk.pipe(lines, "console main.logo -t bluedot").assert_refused(1, "would be lost");
    assert_eq!(
        String::from_utf8(desk.read("new.logo")).unwrap(),
        "; target: bluedot\n; Mine.\nto first\n  send n + 2\nend\n\nto second rd end\n\nglobal [n]\n"
    );
    assert_eq!(desk.read("new.logo.bak"), b"older");
    assert!(desk.run("run new.logo").output().contains("sends 2"));
    Desk::new()
        .pipe("beep\n.save new.logo", "console")
        .assert_refused(1, "nothing has been defined");
}

#[test]
fn a_setting_takes_effect_at_once() {
    let desk = Desk::with("to main send 9 end");
    let shown = desk
        .pipe(
            "when [switcha] [fastsend 1]\n.set switcha=1\nwhenoff\n.set ir=128",
            "console main.logo",
        )
        .output();
    assert!(shown.contains("sends 1") && shown.contains("sends 9"), "{shown}");
}

#[test]
fn a_line_that_waits_in_vain_or_overruns_memory_says_so() {
    let ran = Desk::new().pipe("waituntil [switchb]\nsetdp 2499 record 1 record 2", "console");
    assert!(
        ran.stderr.contains("It waited for `switchb`") && ran.stderr.contains("[data-overrun]")
    );
}
