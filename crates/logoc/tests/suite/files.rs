//! Files as people save them, and never losing one.

use crate::support::Desk;

const CLEAN: &str = "; für später\nto größe :n\n  wait 5 - :n\nend\n\nmenu 1 [größe 2]\n";

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn eight_bit(text: &str, letters: [u8; 4]) -> Vec<u8> {
    text.chars()
        .map(|letter| {
            "üäöß".chars().position(|known| known == letter).map_or(letter as u8, |at| letters[at])
        })
        .collect()
}

/// `text` in every way of saving it.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let (mac, windows) = (text.replace('\n', "\r"), text.replace('\n', "\r\n"));
    vec![
        text.into(),
        format!("\u{feff}{windows}").into(),
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(&mac, u16::to_be_bytes),
        eight_bit(&mac, [0x9f, 0x8a, 0x9a, 0xa7]),
        eight_bit(&format!("{windows}\u{1a}"), [0xfc, 0xe4, 0xf6, 0xdf]),
    ]
}

#[test]
fn every_way_of_saving_or_typing_gives_the_same_bytes() {
    let bytes =
        |file: &[u8]| Desk::with(file).run("main.logo --emit bytes --deny-warnings").output();
    let typed = [
        CLEAN.to_uppercase(),
        CLEAN.replace(' ', "\u{a0}").replace('-', "\u{2013}").replace("wait", "wa\u{200b}it"),
        CLEAN.replace("  ", "\t").replace("\nmenu", "\n\u{c}menu"),
        CLEAN.replacen("größe", "gro\u{308}ße", 1),
    ];
    for file in saved(CLEAN).into_iter().chain(typed.map(String::into_bytes)) {
        assert_eq!(bytes(&file), bytes(CLEAN.as_bytes()), "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn lines_and_columns_are_right_however_the_file_was_saved() {
    for file in saved(&CLEAN.replace("größe 2", "größe 2 spät")) {
        Desk::with(file)
            .run("check main.logo --message-format short")
            .assert_refused(1, "main.logo:6:17: error[unknown-word]: `spät`");
    }
}

#[test]
fn fixing_and_formatting_keep_the_encoding_and_the_line_ends() {
    for (line, broken) in [
        ("check --fix main.logo", CLEAN.replace("5 - :n", "5-:n")),
        ("fmt main.logo", CLEAN.replace("  wait", "wait  ")),
    ] {
        for (before, after) in saved(&broken).into_iter().zip(saved(CLEAN)) {
            let desk = Desk::with(before);
            desk.run(line).output();
            assert_eq!(desk.read("main.logo"), after, "{line}");
        }
    }
}

#[test]
fn only_certain_fixes_are_applied() {
    let desk = Desk::with("to go time\n  ab on // start\n  if ir == 0 [wait time] beeep\nend\n");
    desk.run("check --fix main.logo").assert_refused(1, "Did you mean `beep`?");
    assert_eq!(
        desk.read("main.logo"),
        b"to go :time\n  ab, on ; start\n  if ir = 0 [wait :time] beeep\nend\n"
    );
}

#[test]
fn what_could_mean_two_things_is_not_fixed() {
    for text in ["a,b, on", "a, b on", "a b on", "wait sensora // sensorb", "loop [beep // loud]"] {
        for dialect in logoc_dialects::built_in_names() {
            let desk = Desk::with(text);
            assert_eq!(desk.run(&format!("check --fix main.logo -t {dialect}")).status, 1);
            assert_eq!(desk.read("main.logo"), text.as_bytes());
        }
    }
}

#[test]
fn a_file_with_a_syntax_error_is_not_formatted() {
    let desk = Desk::with("to main\nloop [beep\nend\n");
    desk.write("other.logo", "to other\nhelper-from-elsewhere\nend");
    desk.run("fmt --check other.logo").assert_refused(1, "other.logo:2:1");
    desk.run("fmt main.logo other.logo").assert_refused(1, "never closed");
    assert_eq!(desk.read("main.logo"), b"to main\nloop [beep\nend\n");
    assert_eq!(desk.read("other.logo"), b"to other\n  helper-from-elsewhere\nend\n");
}

#[test]
fn output_never_replaces_source_or_a_good_file() {
    let desk = Desk::with("beep");
    desk.write("other.logo", "rd");
    desk.write("text.chrp", "beep");
    for line in [
        "main.logo -o ./main.logo",
        "main.logo -o other.logo",
        "text.chrp",
        "run main.logo --plot main.logo",
        "port main.logo --from bluedot --to handylogo -o main.logo",
    ] {
        desk.run(line).assert_refused(2, "would be lost");
    }
    desk.write("kept.chrp", "old");
    assert_eq!(desk.pipe("beeep", "- -o kept.chrp").status, 1);
    let kept = ["main.logo", "other.logo", "text.chrp", "kept.chrp"].map(|name| desk.read(name));
    assert_eq!(kept, [&b"beep"[..], b"rd", b"beep", b"old"]);
    assert_eq!(
        std::fs::read_dir(desk.path()).unwrap().count(),
        kept.len(),
        "no draft is left behind"
    );
}

#[test]
fn a_damaged_compiled_file_is_refused_with_the_offset() {
    let desk = Desk::new();
    desk.write("bad.chrp", b"CHRP\0\0\0\x03\0\x06\0\x7f\x07\x80\0\0");
    desk.run("disasm bad.chrp").assert_refused(1, "offset 11: 127 is not an opcode");
    desk.run("download bad.chrp").assert_refused(1, "offset 11");
    desk.run("run bad.chrp").assert_refused(1, "at address 1, 127 is not an opcode");
    desk.run("check bad.chrp").assert_refused(1, "a compiled program");
}

#[cfg(unix)]
mod links_and_signals {
    use std::fs;
    use std::io::Read;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::process::Stdio;

    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    use crate::support::{Desk, logoc};

    fn names_in(desk: &Desk) -> Vec<String> {
        let entries = fs::read_dir(desk.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[test]
    fn a_rewritten_file_keeps_its_links() {
        let desk = Desk::with("wait     3+4\n");
        fs::hard_link(desk.path().join("main.logo"), desk.path().join("hard.logo")).unwrap();
        symlink("main.logo", desk.path().join("soft.logo")).unwrap();
        desk.run("check --fix soft.logo").output();
        desk.run("fmt soft.logo").output();
        assert_eq!(desk.read("hard.logo"), b"wait 3 + 4\n");
        assert!(desk.path().join("soft.logo").is_symlink());
        assert_eq!(names_in(&desk), ["hard.logo", "main.logo", "soft.logo"]);
    }

    #[test]
    fn a_rewritten_file_keeps_its_owner_and_permissions() {
        let desk = Desk::with("wait     3\n");
        let path = desk.path().join("main.logo");
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        // Only root can give a file away. For anyone else the owner to keep is their own.
        let _ = chown(&path, Some(1234), Some(5678));
        let identity =
            || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
        let before = identity();
        desk.run("fmt main.logo").output();
        assert_eq!((desk.read("main.logo"), identity()), (b"wait 3\n".into(), before));
    }

    #[test]
    fn output_follows_a_link_to_a_new_file_but_not_to_the_source() {
        let desk = Desk::with("beep");
        symlink("new.chrp", desk.path().join("soft.chrp")).unwrap();
        desk.run("main.logo -o soft.chrp").output();
        assert!(desk.read("new.chrp").starts_with(b"CHRP"));

        fs::hard_link(desk.path().join("main.logo"), desk.path().join("hard.chrp")).unwrap();
        desk.run("main.logo -o hard.chrp").assert_refused(2, "would be lost");
        symlink("ring", desk.path().join("ring")).unwrap();
        desk.run("main.logo -o ring").assert_refused(2, "cannot be written");
    }

    #[test]
    fn ctrl_c_leaves_no_temporary_file() {
        let desk = Desk::with("loop [on off]");
        let mut command = logoc(desk.path(), "run main.logo --for 3000 --plot a.svg --wav a.wav");
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        // The run has begun, and cannot end while nobody reads the rest of its events.
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
        kill(Pid::from_raw(child.id().try_into().unwrap()), Signal::SIGINT).unwrap();
        assert!(!child.wait().unwrap().success());
        assert_eq!(names_in(&desk), ["main.logo"]);
    }
}
