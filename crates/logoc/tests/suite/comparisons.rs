//! `logoc compare`: its causes, its ports, two programs, and its forms.

use logoc::comparison::{Layout, Options};
use logoc::{Dialect, Source};
use serde_json::{Value, json};

use crate::support::{Desk, examples, finish, logoc};

fn json_of(desk: &Desk, flags: &str) -> Value {
    serde_json::from_str(&desk.run(&format!("compare --format json {flags}")).output()).unwrap()
}

/// The line and the name of each cause of a difference between `boards`.
fn causes(program: &str, boards: &str) -> Vec<String> {
    let json = json_of(&Desk::with(program), &format!("main.logo -t {boards}"));
    let describe = |difference: &Value| {
        let cause = difference["cause"].as_str().and_then(|cause| cause.lines().next());
        format!("{}: {}", difference["line"], cause.unwrap_or("unknown"))
    };
    json["behaviour"][0]["differences"].as_array().unwrap().iter().map(describe).collect()
}

#[test]
fn no_cause_hides_another() {
    let program = "to main\nonfor 5\nnote 60 2\nsend 3\nnote 70 (not 3) + 6\n\
                   when [switcha] [onfor 20]\nloop [wait 10 beep]\nend";
    let mut found = causes(program, "bluedot,handylogo");
    found.sort();
    assert_eq!(
        found,
        [
            "2: The power-on state.",
            "3: The meaning of a pitch.",
            "4: The meaning of `send`.",
            "5: What `not` makes of a number.",
            "7: The kind of tasks.",
        ]
    );
}

#[test]
fn each_respect_is_named_when_it_is_the_only_cause() {
    let deep = "to main down 30 end to down :n if :n > 0 [down :n - 1] wait 1 end";
    for (program, boards, cause) in [
        ("loop [if newir? [beep] wait 1]", "bluedot,handycricket", "What clears `newir?`."),
        ("waituntil [timer > 0] send timer", "bluedot,handycricket", "The step of the timer."),
        ("loop [record 1 wait 9]", "handycricket,bluedot", "The data buffer."),
        ("repeat 9 [record 1]", "bluedot,handylogo", "How long commands take."),
        (deep, "handylogo,handycricket", "The size of the stack."),
        ("loop [if ir = 1 [beep] wait 1]", "bluedot,handylogo", "The remote control's codes."),
        ("send 1 beep", "handylogo,bluedot", "The meaning of `send`."),
        ("record 300", "bluedot,handylogo", "The data buffer."),
    ] {
        assert_eq!(causes(program, boards), [format!("1: {cause}")], "{program}");
    }
    assert_eq!(causes("erase\nbeep", "bluedot,handylogo")[0], "1: The meaning of `erase`.");
}

#[test]
fn the_answer_names_the_board_compared_with_and_what_was_left_out() {
    let answer = |program: &str| {
        let text = Desk::with(program).run("compare main.logo").output();
        text.split("\n\n").next().unwrap().replace('\n', " ")
    };
    let printing = answer("; target: handylogo\nto main print 1 onfor 5 end");
    assert!(printing.ends_with("apart from what is left out: printing."), "{printing}");
    let pitch = answer("note 60 1");
    assert!(pitch.ends_with("differently on handylogo than on bluedot."), "{pitch}");
}

#[test]
fn a_port_stands_in_and_the_old_fields_are_still_about_the_source() {
    let desk = Desk::with("to main\n  waituntil [switch 7]\n  irsend 1\nend\n");
    let json = json_of(&desk, "main.logo");
    let (cricket, board) = (&json["targets"][0], &json["targets"][2]);
    assert_eq!((&cricket["compiles"], &cricket["bytes"]), (&json!(false), &Value::Null));
    assert_eq!((&board["compiles"], &board["ported"]), (&json!(true), &Value::Null));
    assert!(json["lines"][1]["instructions"][0].is_null() && json["behaviour"] == json!([]));

    let port = &cricket["ported"];
    desk.run("port main.logo --from handylogo --to bluedot -o new.logo").output();
    let bytes = desk.run("new.logo --emit bytes").output().split_whitespace().count();
    assert_eq!((&port["bytes"], &port["verdict"]), (&json!(bytes), &json!("same")));
    assert_eq!((&port["from"], &port["ports"]), (&json!("handylogo"), &json!({ "7": "a" })));
}

#[test]
fn a_ports_code_stands_under_the_old_line_whatever_the_files_are_like() {
    let desk = Desk::with("; a note\r\n; and more\r\nto tell\r\n  beep\r\n  irsend 77\r\nend\r\n");
    desk.write("more.logo", "to both\n  tell\n  irsend 88\nend\n");
    let json = json_of(&desk, "main.logo more.logo --run 'both irsend 99' -t bluedot");
    let lines = json["targets"][0]["ported"]["lines"].as_array().unwrap();
    let place = |text: &str| {
        let line = lines.iter().find(|line| line["instructions"].to_string().contains(text));
        line.map(|line| format!("{}:{}", line["file"].as_str().unwrap(), line["line"])).unwrap()
    };
    assert_eq!(
        ["byte 77", "byte 88", "byte 99"].map(place),
        ["main.logo:5", "more.logo:3", "--run:1"]
    );
}

#[test]
fn a_ports_difference_is_put_down_to_its_warning_on_another_line() {
    let desk = Desk::with("to main\nloop [\nwaituntil [newir?]\nif ir = 1 [onfor 5]\n]\nend");
    let json = json_of(&desk, "main.logo -t handycricket,handylogo");
    let cause = json["targets"][1]["ported"]["behaviour"]["difference"]["cause"].as_str().unwrap();
    assert!(cause.starts_with("Perhaps line 3, where the port warns: "), "{cause}");
}

#[test]
fn only_what_cannot_be_ported_is_an_error() {
    let desk = Desk::with("forever [beep]\nirsend (sensor 0) + (sensor 1) + (sensor 2)");
    let text = desk.run("compare main.logo").output();
    assert!(text.contains("It cannot be ported to bluedot or handycricket."), "{text}");
    assert!(!text.contains("does not have `forever`"), "{text}");
    assert!(json_of(&desk, "main.logo")["targets"][0]["ported"].is_null());
    assert_eq!(desk.run("compare main.logo --check").status, 1);
}

#[test]
fn a_program_that_is_too_large_does_not_fit() {
    let desk = Desk::with(format!("to main record 1\n{}end", "send 1000\n".repeat(200)));
    let text = desk.run("compare main.logo -t bluedot,handycricket").output();
    assert!(text.starts_with("It fits handycricket. It does not fit bluedot."), "{text}");
    assert!(text.contains("of 768 (over)"), "{text}");
}

#[test]
fn every_example_without_a_bus_device_has_code_on_two_boards_at_least() {
    let boards: Vec<_> = Dialect::built_in_names().filter_map(Dialect::built_in).collect();
    let mut options = Options::default();
    options.length_ms = Some(100);
    for path in examples().into_iter().filter(|path| !path.parent().unwrap().ends_with("dialect")) {
        let text = std::fs::read_to_string(&path).unwrap();
        if text.contains("--lib") {
            continue;
        }
        let comparison =
            logoc::compare(&[Source::new("example", &text)], &boards, &options).unwrap();
        let running = comparison.targets.iter().filter(|target| target.errors.is_empty());
        assert!(running.count() >= 2, "{}", comparison.text(Layout::default()));
    }
}

#[test]
fn a_port_that_was_edited_is_checked_against_the_old_program() {
    let desk = Desk::with("; target: handylogo\nwaituntil [switch 7]\nonfor 5\n");
    let check = |new: &str, flags: &str| {
        desk.write("new.logo", format!("; target: bluedot\n{new}"));
        desk.run(&format!("compare main.logo --against new.logo {flags}"))
    };
    let right = "a, setpower 8\nwaituntil [switchb]\nonfor 5\n";
    assert!(check(right, "--check --map 7=b").output().contains("Verdict: same"));
    assert_eq!([check(right, "--check").status, check(right, "").status], [1, 0]);
    let forgetful = check("waituntil [switcha]\nonfor 5\n", "").output();
    assert!(forgetful.contains("new.logo:3 | onfor 5") && forgetful.contains("power-on state"));
    assert_eq!(check("beeep", "").status, 1);
    check(right, "--map 7=z").assert_refused(2, "--map 7=z");
    check(right, "--set switcha=2").assert_refused(2, "from 0 to 1");
}

#[test]
fn the_boards_of_two_programs_can_be_named() {
    let desk = Desk::with("irsend 1");
    desk.write("new.logo", "send 1");
    let boards = |flags| {
        json_of(&desk, &format!("main.logo --against new.logo {flags}"))["behaviour"][0]["target_names"].clone()
    };
    assert_eq!(boards("-t handylogo,bluedot"), json!(["handylogo", "bluedot"]));
    assert_eq!(boards("--from handylogo -t bluedot"), json!(["handylogo", "bluedot"]));
    assert_eq!(boards("--from handylogo"), json!(["handylogo", "handycricket"]));
    assert_eq!(boards("-t handylogo"), json!(["handylogo", "handylogo"]));
}

#[test]
fn files_that_clash_get_a_hint() {
    let desk = Desk::with("to main beep end");
    desk.write("new.logo", "to main beep end");
    let hint = "`logoc compare main.logo --against new.logo`";
    assert!(desk.run("compare main.logo new.logo").output().contains(hint));
    desk.write("new.logo", "to other beeep end");
    assert!(!desk.run("compare main.logo new.logo").output().contains("--against"));
}

#[test]
fn lines_with_the_same_code_are_folded_unless_all_are_asked_for() {
    let desk = Desk::with("to main\nwait 1\nwait 2\nsend 3\nend");
    let folded = desk.run("compare main.logo").output();
    assert!(folded.contains("the same code for lines 1 to 3") && !folded.contains("byte 2"));
    assert!(desk.run("compare main.logo --all").output().contains("byte 2"));
}

#[test]
fn the_text_fits_any_width_and_colour_changes_nothing_else() {
    let boards: Vec<_> = Dialect::built_in_names().filter_map(Dialect::built_in).collect();
    let program =
        "to main\nwaituntil [sensora > 100] onfor 5 note 60 2 ; 漢字 and a long remark\nend";
    let comparison =
        logoc::compare(&[Source::new("a", program)], &boards, &Options::default()).unwrap();
    let mut layout = Layout::default();
    for width in [40, 59, 79, 200] {
        (layout.width, layout.has_colour) = (width, false);
        let plain = comparison.text(layout);
        assert!(plain.lines().all(|line| textwrap::core::display_width(line) <= width), "{plain}");
        layout.has_colour = true;
        let coloured = comparison.text(layout);
        assert!(coloured != plain && anstream::adapter::strip_str(&coloured).to_string() == plain);
    }
}

#[test]
fn colour_is_for_terminals() {
    let desk = Desk::with("beep");
    let mut forced = logoc(desk.path(), "compare main.logo");
    forced.env("CLICOLOR_FORCE", "1");
    assert!(finish(forced, "").output().contains('\u{1b}'));
    assert!(!desk.run("compare main.logo").output().contains('\u{1b}'));
}

#[test]
fn the_plot_has_every_board_and_marks_the_first_difference() {
    let desk = Desk::with("wait 15 note 60 5");
    desk.run("compare main.logo --plot out.svg").output();
    let svg = String::from_utf8(desk.read("out.svg")).unwrap();
    for text in [">bluedot<", ">handycricket<", ">handylogo<", "differs from bluedot at 1.5 s<"] {
        assert!(svg.contains(text), "{text}");
    }
    desk.run("compare main.logo --plot main.logo").assert_refused(2, "would be lost");

    let svg = Desk::with("waituntil [switch 7] beep")
        .run("compare main.logo -t bluedot --plot -")
        .output();
    for text in [">bluedot, ported from handylogo<", ">switch7<", ">switcha<"] {
        assert!(svg.starts_with("<svg") && svg.contains(text), "{text}");
    }
}
