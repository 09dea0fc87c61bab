//! Downloads, uploads and the console, against `logoc emulate`.

use crate::support::{Desk, Emulated};

#[test]
fn a_downloaded_program_runs_and_its_data_and_memory_come_back() {
    for flags in ["", "--no-write-reply"] {
        let desk = Desk::with(
            "array [row 3]\nto main\n  resetdp record sensora record 7\nend\nmenu 2 [beep]\n",
        );
        let mut cricket = Emulated::start(&format!("--set sensora=120 {flags}"));
        let port = format!("--port {}", cricket.port);
        desk.run("main.logo").output();
        desk.run(&format!("download main.chrp {port} --start")).output();
        let events = [(); 4].map(|()| cricket.next_line().split_once("  ").unwrap().1.to_owned());
        assert_eq!(
            events[1..],
            ["records 120 as data point 0", "records 7 as data point 1", "finished"]
        );

        let csv = desk.run(&format!("upload {port} --count 3 --plot data.svg")).output();
        assert_eq!(csv, "index,value\n0,120\n1,7\n2,0\n");
        assert!(desk.read("data.svg").starts_with(b"<svg"));
        desk.run(&format!("upload {port} --memory -o memory.bin")).output();
        assert_eq!(desk.run("disasm memory.bin").output(), desk.run("disasm main.chrp").output());
    }
}

#[test]
fn a_download_says_what_it_assumes_and_what_it_overwrites() {
    let (desk, cricket) = (Desk::with("array [big 500]\nbeep"), Emulated::start("-t bluedot"));
    let ran = desk.run(&format!("download main.logo -t bluedot --port {}", cricket.port));
    ran.assert_refused(0, "overwrites-data");
    assert_eq!(ran.stderr.matches("assumed").count(), 1);
}

#[test]
fn a_cricket_that_is_running_does_not_answer() {
    let (desk, cricket) = (Desk::with("loop []"), Emulated::start(""));
    let line = format!("download main.logo --start --port {}", cricket.port);
    desk.run(&line).output();
    desk.run(&line).assert_refused(1, "no Cricket answers");
}

#[test]
fn the_console_runs_lines_on_the_cricket_and_shows_what_comes_back() {
    let (desk, cricket) =
        (Desk::with("global [x]\nto twice :n output :n * 2 end"), Emulated::start(""));
    let ran = desk.pipe(
        "setx 21\nwait 3 send twice x\n",
        &format!("console main.logo --port {}", cricket.port),
    );
    assert_eq!(ran.output(), "the Cricket sends 42\n");
}

#[test]
fn the_console_waits_for_a_line_that_the_sensors_make_longer() {
    let cricket = Emulated::start("--set sensora=5");
    let lines = "repeat sensora [wait 2] send 4\nsend 7\n";
    let ran = Desk::new().pipe(lines, &format!("console --port {}", cricket.port));
    assert_eq!(ran.output(), "the Cricket sends 4\nthe Cricket sends 7\n");
}

/// The one firmware that is known to have tail calls returns to the byte after one.
#[test]
fn the_stop_after_a_tail_call_is_kept_and_the_form_is_marked_as_assumed() {
    let desk =
        Desk::with("to main count 3 end\nto count :n if :n = 0 [stop] beep count :n - 1 end");
    for target in ["bluedot", "handycricket"] {
        let bytes = desk.run(&format!("main.logo -Os --emit bytes -t {target}")).output();
        assert!(bytes.contains(" 192 0 7 "), "{bytes}");
        let facts = desk.run(&format!("targets {target}")).output();
        let (_, assumed) = facts.split_once("Assumed, and not documented").unwrap();
        assert!(assumed.contains("calls itself last, with inputs, can still return"));
    }
}
