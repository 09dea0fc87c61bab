//! The help that `logoc run` gives: advice, watched globals, tables of inputs and warnings.

use crate::support::{Desk, snapshot};

/// The flags that `advice` says to try.
fn advised_flags(advice: &str) -> Option<&str> {
    advice.split_once("so try `")?.1.split('`').next()
}

#[test]
fn a_run_that_ends_while_waiting_says_how_to_go_on_and_that_works() {
    let mut all_advice = String::new();
    for (program, flags) in [
        ("on\n\nwaituntil [switcha]\nsend 77", ""),
        ("wait 25 waituntil [switcha] send 77", "--for 3"),
        ("waituntil [switcha]\nwaituntil [not switcha] send 77", "--set 2.5s:switcha=1"),
        ("waituntil [(sensora > 120) and ; near\n (sensora < 123) and switchb] send 77", ""),
        ("waituntil [(sensora > 150) and (sensorb > 150)] send 77", "-Os"),
        ("waituntil [ir = 42] send 77", ""),
        ("waituntil [timer > 20000] send 77", "--for 5"),
        ("wait 900 send 77", ""),
        ("loop [wait 6000 send 77]", ""),
        ("waituntil [switcha] send 77", "--set 100s:switcha=1"),
        ("when [switcha] [send 77]", "--set switcha=1"),
        ("global [go]\nwhen [newir?] [setgo 1]\nwaituntil [go] send 77", ""),
        ("loop [if switchb [send 77]]", ""),
        ("loop [wait 50 if sensora > 9 [send 77]]", ""),
        (
            "to main poll 3 end\nto poll :port\nif switch :port [irsend 77 stop]\npoll :port end",
            "-t handylogo",
        ),
        ("when [ir > 127] [irsend 77]", "-t handylogo"),
        ("send 1", "--with other.logo"),
        ("when [switch 7] [irsend 77]\nevery 900 [stoprules]", "-t handylogo --for 5"),
        ("to main when [step] [] end\nto step if switcha [fastsend 77] output 0 end", ""),
    ] {
        let desk = Desk::with(program);
        desk.write("other.logo", "waituntil [switchb] send 77");
        let first = desk.run(&format!("run main.logo {flags}"));
        assert!(first.status == 0 && !first.stdout.contains("sends 77"), "{first:?}");
        let more = advised_flags(&first.stderr).unwrap_or_else(|| panic!("{program}: {first:?}"));
        let second = desk.run(&format!("run main.logo {flags} {more}")).output();
        assert!(second.contains("sends 77"), "{program} {more}\n{second}");
        all_advice += &format!("{program}\n$ logoc run main.logo {flags}\n{}\n", first.stderr);
    }
    snapshot("commands", "advice", &all_advice);
}

#[test]
fn no_advice_is_given_that_would_not_help() {
    for (program, said) in [
        ("loop [beep wait 10]", ""),
        ("to main when [step] [] end to step on output 0 end", ""),
        ("to main blink 3 end to blink :n onfor :n wait :n blink :n end", ""),
        ("global [n]\nloop [setn sensora]", ""),
        (
            "global [go]\nto main waituntil [go = 1] setgo 1 end",
            "which only the program can bring about",
        ),
        ("waituntil [switcha and not switcha]", "found no setting"),
        ("waituntil [switcha] wait 1 / sensorb", "found no setting"),
    ] {
        let stderr = Desk::with(program).run("run main.logo").stderr;
        assert!(
            stderr.contains(said) && stderr.is_empty() == said.is_empty(),
            "{program}: {stderr}"
        );
    }
}

#[test]
fn a_compiled_file_is_advised_by_address() {
    let desk = Desk::with("waituntil [switcha]");
    desk.run("main.logo").output();
    let advice = "The code at address 4 waits for `switcha`, so try `--set 1s:switcha=1`.\n";
    assert_eq!(desk.run("run main.chrp").stderr, advice);
}

#[test]
fn a_watched_global_shows_its_changes() {
    let desk = Desk::with(
        "global [Laps other]\narray [row 1]\nrepeat 2 [wait 5 setlaps laps + 1 setlaps laps setother 1]",
    );
    assert_eq!(
        desk.run("run main.logo --watch laps").output(),
        "   0.500 s  (Laps is now 1)\n   1.000 s  (Laps is now 2)\n   1.000 s  finished\n"
    );
    let json =
        desk.run("run main.logo --with main.logo --watch main-2.other --format json").output();
    assert!(
        json.starts_with(
            r#"{"ms":500,"event":"global","name":"other","value":1,"device":"main-2"}"#
        )
    );
    desk.run("run main.logo --watch othre").assert_refused(2, "Did you mean `other`?");
    desk.run("run main.logo --watch row").assert_refused(2, "It is an array");
    desk.run("run main.logo --watch switcha").assert_refused(2, "It is an input");
    desk.run("run main.logo --watch laps -Os").assert_refused(2, "without `-Os`");
}

#[test]
fn a_table_is_replayed_in_any_encoding() {
    let desk = Desk::with("waituntil [switchb] send sensora");
    let table = "Meßreihe\r\nTime (s);Sensor A;switchb\r\n0;0;0\r\n0,5;40;0\r\n;;\r\n1,5;40;1\r\n";
    let utf16: Vec<_> =
        format!("\u{feff}{table}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<_> = table.chars().map(|character| character as u8).collect();
    for bytes in [utf16, latin1] {
        desk.write("in.csv", bytes);
        assert_eq!(
            desk.run("run main.logo --inputs in.csv").output(),
            "   0.500 s  (sensora reads 40)\n   1.500 s  (switchb is pressed)\n   1.500 s  sends 40 by infrared\n   1.600 s  finished\n"
        );
    }
    assert!(
        desk.run("run main.logo --inputs in.csv --set 1s:sensora=9").output().contains("sends 40")
    );
    desk.run("run main.logo --inputs in.csv --plot in.csv").assert_refused(2, "in.csv");
    desk.write("in.xlsx", b"PK\x03\x04");
    desk.run("run main.logo --inputs in.xlsx").assert_refused(2, "pick CSV");
}

#[test]
#[cfg(unix)]
fn what_upload_wrote_is_replayed_given_its_input_and_period() {
    let cricket = crate::support::Emulated::start("");
    let desk = Desk::with("repeat 3 [send sensorb wait 9]");
    let port = &cricket.port;
    desk.pipe("record 5 record 6 record 7", &format!("console --port {port}")).output();
    desk.run(&format!("upload --count 3 -o data.csv --port {port}")).output();
    desk.run("run main.logo --inputs data.csv").assert_refused(2, "--period 1s");
    let shown = desk.run("run main.logo --inputs data.csv --as sensorb --period 1s").output();
    let sent: Vec<_> = shown.split("sends ").skip(1).map(|rest| &rest[..1]).collect();
    assert_eq!(sent, ["5", "6", "7"]);
}

#[test]
fn each_hazard_is_reported_once_and_only_past_the_edge() {
    let warnings = |program: &str, flags: &str| {
        let stderr = Desk::with(program).run(&format!("run main.logo {flags}")).stderr;
        ["[data-overrun]", "[code-overwritten]"].map(|code| stderr.matches(code).count())
    };
    assert_eq!(warnings("setdp 1022 record 1 record 2", "-t bluedot"), [0, 0]);
    assert_eq!(warnings("setdp 1022 repeat 5 [record 1]", "-t bluedot"), [1, 0]);
    assert_eq!(warnings("setdp sensora + 2500 send recall", ""), [1, 0]);
    assert_eq!(warnings("erase sensora + 2501", "--for 100"), [1, 0]);
    assert_eq!(warnings("array [row 2]\naset row sensora + 1 9 db 900 1", ""), [0, 0]);
    assert_eq!(
        warnings("array [row 2]\nrepeat 2 [aset row sensora + 2 (eb 4) * 256 + (eb 5)]", ""),
        [0, 1]
    );
    assert_eq!(warnings("dw sensora 0", "-t handylogo"), [0, 1]);
}

#[test]
fn a_picture_or_a_sound_is_not_written_under_the_name_of_another_format() {
    let desk = Desk::with("beep");
    desk.run("run main.logo --plot x.PNG").assert_refused(2, "Name it `x.svg`");
    desk.run("compare main.logo --plot x.png").assert_refused(2, "Name it `x.svg`");
    desk.run("run main.logo --wav x.mp3").assert_refused(2, "Name it `x.wav`");
    assert_eq!(std::fs::read_dir(desk.path()).unwrap().count(), 1);
    desk.run("run main.logo --plot x.out --wav x.WAV").output();
}
