//! The command line: flags, exit statuses, output kinds, and what scripts rely on.

use std::io::Read;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Desk, finish, logoc, snapshot};

const BEEP: &str = "to main\n  beep\nend\n";

fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_build_writes_the_published_chirp_file_beside_the_source() {
    let desk = Desk::with(BEEP);
    let ran = desk.run("--target bluedot main.logo");
    assert_eq!(ran.stderr, "Wrote main.chrp: 6 of 1792 bytes (1%) on the Blue Dot Cricket.\n");
    assert_eq!(desk.read("main.chrp"), [67, 72, 82, 80, 0, 0, 0, 3, 0, 6, 0, 12, 7, 128, 0, 0]);
    assert_eq!(desk.run("run main.chrp").output(), desk.run("run main.logo").output());
}

#[test]
fn every_kind_of_output() {
    let desk = Desk::with("global [x]\narray [row 2]\nto main ; starts\n  setx aget row 1\nend\n");
    desk.run("main.logo --emit raw").output();
    desk.run("main.logo").output();
    let lines =
        ["hex", "bytes", "listing", "json", "ast"].map(|kind| format!("main.logo --emit {kind}"));
    let others = [
        "disasm main.chrp",
        "disasm main.bin",
        "size main.logo --format json",
        "compare main.logo --format json",
    ];
    let shown = lines
        .iter()
        .map(String::as_str)
        .chain(others)
        .map(|line| format!("$ logoc {line}\n{}\n", desk.run(line).output()));
    snapshot("commands", "output", &shown.collect::<String>());
}

#[test]
fn every_format_of_message() {
    let desk = Desk::with("to main\n  größe beeep\nend\nto größe end\n");
    let show = |format| {
        format!(
            "--message-format {format}\n{}\n",
            desk.run(&format!("main.logo --message-format {format}")).stderr
        )
    };
    snapshot(
        "commands",
        "message-formats",
        &["human", "plain", "short", "json"].map(show).concat(),
    );
}

#[test]
fn events_have_their_promised_fields() {
    let desk =
        Desk::with("a, on brake beep note 60 1 fastsend 300 bsend $110 record 7 wait 1 / sensora");
    let ran = desk.run("run main.logo --format json --set 5:switcha=1");
    assert_eq!(ran.status, 1);
    let (code, message) = ("division-fault", "a number was divided by 0");
    assert_eq!(
        json_lines(&ran.stdout),
        [
            json!({ "ms": 0, "event": "motor", "motor": "a", "state": "thisway", "power": 4 }),
            json!({ "ms": 0, "event": "motor", "motor": "a", "state": "brake" }),
            json!({ "ms": 0, "event": "beep" }),
            json!({ "ms": 100, "event": "note", "pitch": 60, "tenths": 1 }),
            json!({ "ms": 200, "event": "ir", "value": 44 }),
            json!({ "ms": 200, "event": "bus", "value": 272 }),
            json!({ "ms": 200, "event": "record", "index": 0, "value": 7 }),
            json!({ "ms": 220, "event": "end", "reason": "fault", "code": code, "message": message }),
        ]
    );
}

#[test]
fn the_flag_beats_the_comment_which_beats_the_environment() {
    let desk = Desk::with("; target: bluedot\nbeep");
    desk.write("plain.logo", "beep");
    let board = |line: &str, variable: &str| {
        let mut command = logoc(desk.path(), line);
        command.env("LOGOC_TARGET", variable);
        finish(command, "").stderr
    };
    assert!(board("check main.logo -t handycricket", "handylogo").contains("Handy Cricket"));
    assert!(board("check main.logo", "handylogo").contains("Blue Dot"));
    assert!(board("check plain.logo", "handylogo").contains("Handy Board"));
    assert!(board("check plain.logo", "").contains("Handy Cricket"));
}

#[test]
fn a_dumped_dialect_stands_alone_and_means_the_same() {
    let desk = Desk::with(BEEP);
    for name in logoc_dialects::built_in_names() {
        desk.write("board.toml", desk.run(&format!("targets {name} --dump")).output());
        assert_eq!(
            desk.run(&format!("targets --diff {name} board.toml")).output(),
            "They do not differ.\n"
        );
        assert_eq!(
            desk.run("targets board.toml").output(),
            desk.run(&format!("targets {name}")).output()
        );
    }
}

#[test]
fn several_files_and_standard_input_make_one_program() {
    let desk = Desk::with("to main chirp end");
    assert_eq!(
        desk.pipe("to chirp beep end", "main.logo - --emit bytes").output(),
        "0 128 4 7 0 12 7 128 0 0\n"
    );
}

#[test]
fn only_the_library_procedures_that_are_called_take_room() {
    let listing =
        Desk::with("display 1").run("main.logo --lib display --lib servo --emit listing").output();
    assert!(
        listing.contains("display: ")
            && !listing.contains("display-bits")
            && !listing.contains("servo")
    );
}

#[test]
fn warnings_can_be_allowed_or_denied() {
    let desk = Desk::with("setpower 9");
    assert_eq!(desk.run("check main.logo").status, 0);
    desk.run("main.logo --deny-warnings").assert_refused(1, "out-of-range");
    assert!(!desk.path().join("main.chrp").exists());
    assert!(
        !desk
            .run("check main.logo --deny-warnings --allow out-of-range")
            .stderr
            .contains("warning")
    );
    desk.run("check main.logo --allow unknown-word").assert_refused(2, "only warnings");
}

#[test]
fn fifty_messages_are_shown_and_the_rest_counted() {
    let desk = Desk::with("setpower 9\n".repeat(60) + &"beeep\n".repeat(10));
    let messages = json_lines(&desk.run("check main.logo --message-format json").stderr);
    let count =
        |severity: &str| messages.iter().filter(|message| message["severity"] == severity).count();
    assert_eq!((count("error"), count("warning")), (10, 40));
    assert_eq!(messages[50]["message"], "...and 20 more, not shown.");
}

#[test]
fn wrong_usage_is_status_two() {
    let desk = Desk::with(BEEP);
    for (line, complaint) in [
        ("main.logo --emit nothing", "possible values"),
        ("main.logo -t reddot", "no target called"),
        ("chekc main.logo", "Did you mean `logoc check`?"),
        ("run main.logo --menu 2", "no start line 2"),
        ("run main.logo --for=-1", "number of seconds"),
        ("run main.logo --set switcha=2", "from 0 to 1"),
        ("port main.logo --to bluedot", "--from"),
        ("port main.logo --from handylogo --to bluedot --map 7=z", "ports a and b"),
        ("main.logo -t bluedot --lib display", "no bus"),
    ] {
        desk.run(line).assert_refused(2, complaint);
    }
}

#[test]
fn a_map_chooses_the_ports_and_the_motors() {
    let desk = Desk::with("; target: handylogo\nif switch 7 [c, on] irsend sensor 2");
    let ran = desk.run("port main.logo --to bluedot --map 7=a --map c=b");
    assert!(ran.stdout.contains("if switcha [b, on] send sensorb"), "{}", ran.stdout);
    assert!(ran.stderr.contains("Plug what was on port 2 into port b."), "{}", ran.stderr);
}

#[test]
fn devices_of_different_dialects_hear_each_other() {
    let desk = Desk::with("; target: handylogo\nwait 1 irsend 5 waituntil [ir = 6] say ir");
    desk.write("echo.logo", "waituntil [newir? and switcha] send ir + 1");
    let events = json_lines(
        &desk
            .run("run main.logo --with echo.logo@bluedot --set echo.switcha=1 --format json")
            .output(),
    );
    assert_eq!(events[1], json!({ "ms": 101, "event": "ir", "value": 6, "device": "echo" }));
    assert_eq!(events[2], json!({ "ms": 200, "event": "say", "text": "6", "device": "main" }));
}

#[test]
fn a_remote_control_code_starts_a_device_that_has_finished() {
    let desk = Desk::with("; target: handylogo\nwait 5 irsend 129");
    desk.write("idle.logo", "menu 1 []\nmenu 2 [send sensora]");
    let line = "run main.logo --with idle.logo@bluedot --set 200:idle.sensora=9 --format json";
    let events = json_lines(&desk.run(line).output());
    assert_eq!(events[2], json!({ "ms": 501, "event": "ir", "value": 9, "device": "idle" }));
}

#[test]
fn a_wrong_flag_is_reported_in_json_if_that_was_asked_for() {
    let ran = Desk::with("beep").run("run main.logo --message-format json --fro 5");
    assert_eq!((ran.status, &json_lines(&ran.stderr)[0]["code"]), (2, &json!("wrong-usage")));
}

#[test]
fn a_start_line_that_does_nothing_still_exists() {
    let ran = Desk::with("menu 1 [beep]\nmenu 2 [if 0 [beep]]").run("run main.logo -Os --menu 2");
    assert_eq!(ran.output().trim(), "0.000 s  finished");
}

#[test]
fn a_port_takes_run_for_its_first_start_line() {
    let desk = Desk::with("menu 1 [beep]\nto go send 1 end\n");
    let ran = desk.run("port main.logo --from bluedot --to handycricket --run 'go ; start'");
    assert!(ran.output().contains("menu 1 [go ; start\n]\nto go"));
}

#[test]
fn a_comparison_says_when_it_has_not_seen_the_end() {
    let compare = |times: u16| {
        let program = format!("repeat {times} [repeat {times} [on off]] send not 5");
        Desk::with(program).run("compare main.logo -t bluedot,handycricket").output()
    };
    assert!(compare(100).contains("behaves differently"));
    assert!(compare(30_000).contains("too busy"));
}

#[test]
fn the_seed_decides_what_random_gives() {
    let desk = Desk::with("repeat 3 [send random]");
    let run = |seed| desk.run(&format!("run main.logo --seed {seed}")).output();
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}

#[test]
fn a_programs_text_stays_text() {
    let desk = Desk::with("; target: handylogo\nprint [<b>&\u{1b}c\u{9b}] wait 10");
    for line in [
        "run main.logo",
        "run main.logo --format json",
        "main.logo --emit listing",
        "compare main.logo",
    ] {
        assert!(!desk.run(line).output().contains(['\u{1b}', '\u{9b}']), "{line}");
    }
    assert!(desk.run("run main.logo --plot -").output().contains("&lt;b&gt;&amp;"));
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let desk = Desk::with("loop [on off]");
    let mut command = logoc(desk.path(), "run main.logo --for 86400");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_console_keeps_its_state_between_lines() {
    let lines = "global [x]\nsetx 5 b,\nto show\n  send x\nend\nwhen [switcha] [show]\nbeeep\nto \
                 unused end\nsetx 6 when [switchb] [show]\n.set 300:switchb=1\nonfor 10\n";
    let ran = Desk::new().pipe(lines, "console");
    ran.assert_refused(1, "Did you mean `beep`?");
    snapshot("commands", "console", &ran.stdout);
}

#[test]
fn a_procedure_from_a_file_can_be_typed_anew_at_the_console() {
    let desk = Desk::with("to tell send 1 end\nto twice tell tell end");
    let ran = desk.pipe("to tell send 2 end\nto tell send 3 end\ntwice\n", "console main.logo");
    assert_eq!(ran.output().matches("sends 3").count(), 2);
}

#[test]
fn an_array_that_is_declared_at_the_console_starts_at_zero() {
    let ran = Desk::new().pipe("to f rd end\nf\narray [row 2]\nsend aget row 0\n", "console");
    assert!(ran.output().contains("sends 0 by"));
}

#[test]
fn help_leads_with_an_example() {
    let desk = Desk::new();
    assert!(desk.run("").output().contains("To start"));
    let overview = desk.run("--help").output();
    let commands = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names: Vec<_> = commands
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(overview.starts_with("Example") && names.len() > 15);
    for name in names.into_iter().filter(|name| *name != "help") {
        assert!(desk.run(&format!("{name} --help")).output().starts_with("Example"), "{name}");
    }
}

/// `tests/shells` tries them in the shells themselves.
#[test]
fn completions_know_that_build_may_be_left_out() {
    let script = |shell: &str| Desk::new().run(&format!("completions {shell}")).output();
    assert!(script("bash").contains("--deny-warnings"));
    let zsh = script("zsh");
    for part in ["{_logoc_commands; _files}", "|| line[1]=build", "'*:files"] {
        assert!(zsh.contains(part), "{part}");
    }
    assert!(!zsh.contains("[MS:]NAME=VALUE:"));
    let fish = script("fish");
    for part in ["bluedot", "__fish_logoc_needs_command -F", "-- $cmd value"] {
        assert!(fish.contains(part), "{part}");
    }
}

/// `tests/shells` has mandoc judge them.
#[test]
fn man_pages_have_a_dated_title_and_short_clean_lines() {
    let desk = Desk::new();
    let mut command = logoc(desk.path(), "man -o new/folder");
    command.env("SOURCE_DATE_EPOCH", "86400");
    finish(command, "").output();
    for name in ["logoc", "logoc-build"] {
        let page = String::from_utf8(desk.read(&format!("new/folder/{name}.1"))).unwrap();
        assert!(page.contains(&format!(".TH {} 1 1970-01-02", name.to_uppercase())), "{page}");
        assert!(page.contains("emit") && page.contains(".SH EXAMPLE\n.nf\nlogoc "), "{page}");
        assert!(page.lines().all(|line| line.len() <= 80 && !line.ends_with(' ')), "{page}");
        assert!(!page.contains(".br\n\n"), "{page}");
    }
}

#[test]
fn a_start_procedure_that_was_guessed_is_named() {
    for line in ["main.logo", "run main.logo", "download main.logo --port ./none"] {
        let said = |program| Desk::with(program).run(line).stderr;
        assert!(said("to Dance beep end").contains("starts at `Dance`"), "{line}");
        assert!(!said("to main beep end").contains("starts at"), "{line}");
    }
}

#[test]
fn a_word_is_explained_for_the_board_that_is_meant() {
    let desk = Desk::new();
    let shown = ["ONFOR", "erase -t bluedot", "irsend", "beep", "global"].map(|words| {
        format!("$ logoc explain {words}\n{}\n", desk.run(&format!("explain {words}")).output())
    });
    snapshot("commands", "explain", &shown.concat());
    desk.run("explain onfro").assert_refused(2, "Did you mean `onfor`?");

    let word = "[words]\nchirp = { code = \"beep beep\", help = \"Beeps twice.\" }";
    desk.write("mine.toml", format!("format = 1\nextends = \"bluedot\"\nname = \"mine\"\n{word}"));
    let page = desk.run("explain chirp -t mine.toml").output();
    assert!(page.contains("Beeps twice.") && page.contains("Does not have it."), "{page}");
}
