//! What `logoc port` writes, and the verdict that it gives.

use serde_json::{Value, json};

use crate::support::{Desk, Ran};

/// The one message of a port that has a verdict.
fn verdict(Ran { stderr, .. }: &Ran) -> Value {
    let messages = stderr.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let verdicts: Vec<_> = messages.filter(|message| !message["verdict"].is_null()).collect();
    let [verdict] = &verdicts[..] else { panic!("{stderr}") };
    verdict.clone()
}

fn port(program: &str, flags: &str) -> Ran {
    Desk::with(program).run(&format!("port main.logo --from handylogo {flags}"))
}

#[test]
fn one_json_message_has_the_verdict_and_the_wiring() {
    let ran = port("waituntil [switch 7] c, on", "--to bluedot --map c=b --message-format json");
    let message = verdict(&ran);
    assert_eq!((&message["severity"], &message["verdict"]), (&json!("note"), &json!("same")));
    assert_eq!((&message["ports"], &message["motors"]["c"]), (&json!({ "7": "a" }), &json!("b")));
}

#[test]
fn an_unchecked_port_names_the_lines_that_were_never_reached() {
    let program = "to main\n  beep\nend\nto spare\n  irsend 1\nend\n";
    let message = verdict(&port(program, "--to bluedot --message-format json"));
    assert_eq!((&message["verdict"], &message["unreached"]), (&json!("unchecked"), &json!([5])));
    let Ran { status, stderr, .. } = port(program, "--to bluedot");
    assert!(status == 0 && stderr.contains("Verdict: unchecked.") && stderr.contains("line 5"));
    assert!(!stderr.contains("the same"), "{stderr}");
}

#[test]
fn a_port_that_is_not_complete_is_unchecked() {
    let program = "irsend (sensor 0) + (sensor 1) + (sensor 2)";
    let ran = port(program, "--to bluedot --message-format json");
    assert_eq!((ran.status, &verdict(&ran)["verdict"]), (1, &json!("unchecked")));
}

#[test]
fn a_new_fault_is_an_error_and_its_commands_show_it() {
    let desk = Desk::with("to main down 40 end to down :n if :n > 0 [down :n - 1] wait 1 end");
    let ran = desk.run("port main.logo --from handylogo --to handycricket -o 'new one.logo'");
    ran.assert_refused(1, "error[port-faults]");
    let commands = ran.stderr.split('`').filter_map(|quoted| quoted.strip_prefix("logoc run "));
    let statuses: Vec<_> = commands.map(|line| desk.run(&format!("run {line}")).status).collect();
    assert_eq!(statuses, [0, 1]);
}

#[test]
fn other_text_at_the_output_is_kept_as_a_backup() {
    let desk = Desk::with("; target: handylogo\nirsend 1\n");
    let port = || desk.run("port main.logo --to bluedot -o new.logo").stderr;
    assert!(!port().contains(".bak") && !port().contains(".bak"));
    desk.write("new.logo", "send 2 ; by hand\n");
    assert!(port().contains("kept as new.logo.bak"));
    assert_eq!(desk.read("new.logo.bak"), b"send 2 ; by hand\n");
    assert!(String::from_utf8(desk.read("new.logo")).unwrap().contains("send 1"));
}

#[test]
fn the_report_masks_control_characters() {
    let desk = Desk::with("; target: handylogo\nprint [\u{1b}[2J\u{9b}]] note 127 1 ; \u{1b}c\n");
    for format in ["human", "plain", "short", "json"] {
        let line =
            format!("port main.logo --to bluedot -o 'a\u{1b}c.logo' --message-format {format}");
        let Ran { stderr, .. } = desk.run(&line);
        assert!(stderr.contains("Verdict") && !stderr.contains(['\u{1b}', '\u{9b}']), "{stderr}");
    }
}
