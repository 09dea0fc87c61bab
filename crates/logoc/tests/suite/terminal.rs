//! What reaches a terminal: colour when it is wanted, and no control character of a user's.

use std::fs::File;
use std::io::Read;
use std::process::Command;

use crate::support::{Desk, finish, logoc};

const CLEAR_SCREEN: &str = "\u{1b}[2J";

/// The command of `line`, on a colour terminal's settings and with `variables`.
fn command(desk: &Desk, line: &str, variables: &[(&str, &str)]) -> Command {
    let mut command = logoc(desk.path(), line);
    command.env("TERM", "xterm").envs(variables.iter().copied());
    command
}

/// All that `command` prints on a pseudo-terminal.
fn on_terminal(mut command: Command) -> String {
    let terminal = nix::pty::openpty(None, None).unwrap();
    command.stdout(terminal.slave.try_clone().unwrap()).stderr(terminal.slave);
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut printed = Vec::new();
    // Linux ends the reading with an error once the other end is closed.
    let _ = File::from(terminal.master).read_to_end(&mut printed);
    child.wait().unwrap();
    String::from_utf8(printed).unwrap().replace("\r\n", "\n")
}

#[test]
fn diagnostics_are_coloured_when_help_is() {
    let desk = Desk::with("beeep");
    for (variables, on_a_terminal, in_a_pipe) in [
        (&[][..], true, false),
        (&[("NO_COLOR", "1")], false, false),
        (&[("CLICOLOR", "0")], false, false),
        (&[("TERM", "dumb")], false, false),
        (&[("CLICOLOR_FORCE", "1")], true, true),
        (&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")], false, false),
    ] {
        for line in ["check main.logo", "--help"] {
            let piped = finish(command(&desk, line, variables), "");
            let printed =
                [on_terminal(command(&desk, line, variables)), piped.stdout + &piped.stderr];
            let is_coloured = printed.map(|text| text.contains('\u{1b}'));
            assert_eq!(is_coloured, [on_a_terminal, in_a_pipe], "{line} {variables:?}");
        }
    }
}

#[test]
fn source_is_masked_on_a_terminal_and_whole_in_a_pipe() {
    let desk = Desk::with(format!("; {CLEAR_SCREEN}\rbeep\r"));
    for line in ["fmt", "check --fix -", "port - --from bluedot --to handylogo"] {
        let mut reading = command(&desk, line, &[("NO_COLOR", "1")]);
        reading.stdin(File::open(desk.path().join("main.logo")).unwrap());
        let shown = on_terminal(reading);
        assert!(shown.contains("; ␛[2J\n") && !shown.contains(['\u{1b}', '\r']), "{shown:?}");
        let piped = finish(logoc(desk.path(), line), desk.read("main.logo"));
        assert!(piped.output().contains(CLEAR_SCREEN), "{line}");
    }
}

#[test]
fn file_names_are_masked() {
    let desk = Desk::new();
    let name = |stem: &str| format!("{stem}{CLEAR_SCREEN}\nforged.logo");
    desk.write(&name("good"), "wait   1");
    desk.write(&name("bad"), "beeep");
    desk.write(&name("glued"), "wait 3+4");
    desk.write(&name("fault"), "wait 1 / sensora");
    for (words, stem) in [
        ("build", "good"),
        ("build --emit listing", "good"),
        ("fmt --check", "good"),
        ("disasm", "good"),
        ("check", "bad"),
        ("check", "missing"),
        ("check --fix", "glued"),
        ("check --no-such-flag", "good"),
        ("check --message-format plain", "bad"),
        ("check --message-format short", "bad"),
        ("run", "fault"),
        ("run --run beep --with", "good"),
    ] {
        let ran = desk.run(&format!("{words} '{}'", name(stem)));
        let printed = ran.stdout + &ran.stderr;
        assert!(!printed.contains('\u{1b}') && !printed.contains("\nforged"), "{words}: {printed}");
    }
}
