//! Every diagnostic code: its page, its examples, and how its message looks.

use logoc_diagnostics::{Code, Example};

use crate::support::{Desk, Ran, snapshot};

/// Each crate's codes, with the command that gives them.
const CODES: [(&[&Code], &str); 8] = [
    (logoc_diagnostics::codes::ALL, "check main.logo"),
    (logoc_dialects::codes::ALL, "check main.logo"),
    (logoc_syntax::codes::ALL, "check main.logo"),
    (logoc_bytecode::codes::ALL, ""),
    (logoc_compiler::codes::ALL, "check main.logo"),
    (logoc_sim::codes::ALL, "run main.logo --steps 1000000 --for 2 --allow may-not-output"),
    (logoc_port::codes::ALL, "port main.logo --to handycricket -o new.logo"),
    (logoc_device::codes::ALL, ""),
];

/// Writes out `; ...and 5 more lines like that`. In those lines, `{n}` counts.
fn expand(text: &str) -> String {
    let (mut lines, mut previous) = (Vec::new(), "");
    for line in text.lines() {
        let more = line
            .trim()
            .strip_prefix("; ...and ")
            .and_then(|rest| rest.strip_suffix(" more lines like that"));
        match more.map(|count| count.parse::<usize>().unwrap()) {
            Some(count) => lines
                .extend((2..count + 2).map(|number| previous.replace("{n}", &number.to_string()))),
            None => lines.push(line.replace("{n}", "1")),
        }
        previous = line;
    }
    lines.join("\n") + "\n"
}

fn try_example(example: &Example, command: &str) -> Ran {
    let desk = Desk::with(if example.language == "toml" {
        "; target: board.toml\nbeep".into()
    } else {
        expand(&example.text)
    });
    desk.write("board.toml", &example.text);
    desk.run(command)
}

#[test]
fn each_wrong_example_gives_its_code_and_each_right_one_is_clean() {
    for (codes, command) in CODES {
        for code in codes {
            let examples = code.examples();
            let verdicts: Vec<_> = examples.iter().map(|example| example.is_wrong).collect();
            assert!(
                verdicts.is_empty() || verdicts.contains(&true) && verdicts.contains(&false),
                "{}",
                code.name
            );
            let mut messages = String::new();
            for example in examples {
                let Ran { status, stderr, .. } = try_example(&example, command);
                if example.is_wrong {
                    assert!(
                        stderr.contains(&format!("[{}]", code.name)),
                        "{}:\n{stderr}",
                        code.name
                    );
                    messages += &stderr;
                } else {
                    assert!(
                        status == 0 && !stderr.contains("warning["),
                        "{}:\n{stderr}",
                        code.name
                    );
                }
            }
            if !messages.is_empty() {
                snapshot("codes", code.name, &messages);
            }
        }
    }
}

/// These have no example, as it is not a program that causes them.
#[test]
fn the_messages_about_files_and_devices() {
    use logoc_device::LinkError::{
        Broken, Busy, Denied, Garbled, LostContact, NoCricket, NoInterface, NoPort, NotAPort,
        Overrun,
    };
    use logoc_diagnostics::render::{Style, render};
    let desk = Desk::with("beep");
    desk.write("mac.logo", b"to gr\x9a\xa7e end");
    desk.write("table.csv", "seconds;sensora\n1,5;300\n");
    desk.write("untidy.logo", "to main\nbeep\nend\n");
    desk.write("cut.chrp", b"CHRP\0\0\0\x03\0\x06\0\x0c");
    desk.write("folder/inside.logo", "beep");
    let lines = [
        "run main.logo --set sensor9=1",
        "mian.logo",
        "run main.logo --inputs table.csv",
        "fmt --check untidy.logo",
        "run main.logo --plot same --wav ./same",
        "folder",
        "main.logo -o main.logo",
        "mac.logo --encoding utf-8",
        "disasm cut.chrp",
        "download main.logo -t handylogo",
    ];
    let link_errors = [
        NoPort,
        NotAPort,
        Denied,
        Busy,
        Broken("broken pipe".into()),
        NoInterface,
        NoCricket,
        LostContact,
        Garbled,
        Overrun,
    ];
    let others = link_errors.iter().map(|error| error.diagnostic("/dev/ttyUSB0"));
    let others = others
        .chain(logoc_device::data_warning(1400, logoc_dialects::default_dialect()))
        .chain([logoc_device::disturbance_warning()]);
    let mut text: String =
        lines.iter().map(|line| format!("$ logoc {line}\n{}", desk.run(line).stderr)).collect();
    text.extend(
        others.map(|other| render(&other, &Default::default(), Style::Human { colour: false })),
    );

    let unseen =
        |code: &&&Code| code.examples().is_empty() && !text.contains(&format!("[{}]", code.name));
    let unseen: Vec<_> =
        CODES.iter().flat_map(|(codes, _)| *codes).filter(unseen).map(|code| code.name).collect();
    assert_eq!(unseen, ["internal-error"], "only a fault in logoc cannot be shown");
    snapshot("codes", "files-and-devices", &text);
}

#[test]
fn explain_knows_every_code_once() {
    let desk = Desk::new();
    let mut listed: Vec<_> = desk
        .run("explain")
        .output()
        .lines()
        .map(|line| line.split_whitespace().nth(1).unwrap().to_owned())
        .collect();
    listed.sort();
    listed.dedup();
    let mut names: Vec<_> =
        CODES.iter().flat_map(|(codes, _)| *codes).map(|code| code.name).collect();
    names.sort_unstable();
    assert_eq!(listed, names);
    // Scripts rely on these. A line may be added here, but never changed or removed.
    snapshot("codes", "released-codes", &names.join("\n"));
    desk.run("explain left-to-rihgt").assert_refused(2, "Did you mean `left-to-right`?");
}
