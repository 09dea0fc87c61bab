//! `--emit arduino` as a command: its flags, its files and its messages.
//!
//! `.ci/arduino` builds sketches and runs them.

use crate::support::{Desk, finish, logoc, root, snapshot};

const PINS: &str = "format = 1\nboard = \"nano\"\n[motors]\na = { pwm = 5, direction = 4 }\n";

#[test]
fn a_whole_sketch() {
    let line = "examples/handycricket/bumper-car.logo --emit arduino -o -";
    snapshot("sketches", "bumper-car", &finish(logoc(&root(), line), "").output());
}

#[test]
fn a_sketch_goes_into_a_folder_of_its_name_with_what_to_plug_where() {
    let desk = Desk::new();
    desk.write("class/car.logo", "a, onfor 10");
    let said = desk.run("class/car.logo --emit arduino").stderr;
    for part in ["Wrote class/car/car.ino", "motor a", "bytes of flash", "bytes of RAM"] {
        assert!(said.to_lowercase().contains(&part.to_lowercase()), "{said}");
    }
    let printed = desk.run("class/car.logo --emit arduino -o -").output();
    desk.run("class/car.logo --emit arduino -o new/van/van.ino").output();
    assert_eq!(desk.read("class/car/car.ino"), printed.as_bytes());
    assert_eq!(desk.read("new/van/van.ino"), printed.as_bytes());
}

#[test]
fn only_a_sketch_that_has_been_edited_is_backed_up() {
    let desk = Desk::with("a, on");
    desk.run("main.logo --emit arduino").output();
    desk.write("main.logo", "a, onfor 5");
    assert!(!desk.run("main.logo --emit arduino").stderr.contains("edited"));
    assert!(!desk.path().join("main/main.ino.bak").exists());

    let written = desk.read("main/main.ino");
    let edited = [b"// mine\n", &written[..]].concat();
    desk.write("main/main.ino", &edited);
    assert!(desk.run("main.logo --emit arduino").stderr.contains("kept as main/main.ino.bak"));
    assert_eq!((desk.read("main/main.ino"), desk.read("main/main.ino.bak")), (written, edited));
}

#[test]
fn pins_are_built_in_or_come_from_a_file() {
    let desk = Desk::with("a, on");
    let help = desk.run("build --help").output();
    for name in logoc::backend::Arduino::built_in_names() {
        let said = desk.run(&format!("main.logo --emit arduino --pins {name}")).stderr;
        assert!(said.contains(name) && help.contains(name), "{said}");
    }
    desk.write("pins.toml", PINS);
    assert!(desk.run("main.logo --emit arduino --pins pins.toml").stderr.contains("Nano"));
    for (flags, complaint) in [
        ("--emit arduino --pins uno", "`uno-l298n`"),
        ("--emit arduino --pins pin.toml", "Did you mean `pins.toml`?"),
        ("--emit arduino --pins pins.toml -o pins.toml", "would be lost"),
        ("--emit arduino -o pins.toml/pins.ino", "which is a file"),
        ("--pins mega", "--emit arduino"),
    ] {
        desk.run(&format!("main.logo {flags}")).assert_refused(2, complaint);
    }
}

#[test]
fn a_mistake_in_the_pins_is_shown_at_its_line_and_nothing_is_written() {
    let desk = Desk::with("a, on");
    desk.write("pins.toml", PINS.replace("pwm = 5", "pwm = 2"));
    desk.run("main.logo --emit arduino --pins pins.toml").assert_refused(1, "pins.toml:4:");
    assert!(!desk.path().join("main").exists());
    assert!(desk.run("explain unsuitable-pin").output().starts_with("error[unsuitable-pin]"));
}

#[test]
fn a_program_that_records_is_told_of_the_reset() {
    let desk = Desk::with("record sensora");
    desk.write("pins.toml", "format = 1\nboard = 'uno'\nautostart = false\nports.a = 'A0'");
    let is_told =
        |flags| desk.run(&format!("main.logo --emit arduino {flags}")).stderr.contains("resets");
    assert!(is_told("") && !is_told("--pins pins.toml"));
}

#[test]
fn a_download_of_handy_logo_points_to_the_sketch() {
    Desk::with("; target: handylogo\nbeep")
        .run("download main.logo")
        .assert_refused(2, "--emit arduino");
}
