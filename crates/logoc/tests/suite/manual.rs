//! The README and `docs/` show what logoc really does.
//!
//! Each `$` line of a `console` block is run, and must print what follows it. Output that ends in
//! `...` is cut short there. A block fenced like `logo file=hello.logo` is a file for later
//! commands. With `UPDATE_DOCS=1` the pages are rewritten instead.

use std::fmt::Write;
use std::io::Read;
use std::path::Path;

use logoc_dialects::{Dialect, Immediate, Opcode, Operand};

use crate::support::{Desk, Emulated, files_in, logoc, root};

/// The manual's name for the port. The commands run against the emulator.
const PORT: &str = "/dev/ttyUSB0";

#[track_caller]
fn keep_current(path: &Path, current: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, current).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap();
    let same =
        written.lines().zip(current.lines()).take_while(|(left, right)| left == right).count();
    let hint = "is out of date. Run the tests with UPDATE_DOCS=1, and read the difference";
    assert_eq!(written.lines().nth(same), current.lines().nth(same), "{} {hint}", path.display());
}

/// Where a reader follows one page.
struct Reader {
    desk: Desk,
    cricket: Option<Emulated>,
}

impl Reader {
    fn new() -> Self {
        let desk = Desk::new();
        for folder in std::fs::read_dir(root().join("examples")).unwrap() {
            let files = std::fs::read_dir(folder.unwrap().path()).into_iter().flatten();
            for file in files.map(|entry| entry.unwrap().path()) {
                desk.write(
                    file.strip_prefix(root()).unwrap().to_str().unwrap(),
                    std::fs::read(&file).unwrap(),
                );
            }
        }
        std::fs::create_dir(desk.path().join("docs")).unwrap();
        Self { desk, cricket: None }
    }

    /// What a terminal shows for `line`.
    fn enter(&mut self, line: &str) -> String {
        if let Some(name) = line.strip_prefix("cat ") {
            return String::from_utf8(self.desk.read(name)).unwrap();
        }
        let (input, line) =
            line.split_once(" < ").map_or((None, line), |(line, file)| (Some(file), line));
        let mut arguments = ["logoc", "cargo run -q --"]
            .iter()
            .find_map(|prefix| line.strip_prefix(prefix))
            .unwrap()
            .to_owned();
        if arguments.contains(PORT) {
            let cricket = self.cricket.get_or_insert_with(|| Emulated::start("--set sensora=120"));
            arguments = arguments.replace(PORT, &cricket.port);
        }
        let (mut screen, writer) = std::io::pipe().unwrap();
        let mut command = logoc(self.desk.path(), &arguments);
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        input.inspect(|name| {
            _ = command.stdin(std::fs::File::open(self.desk.path().join(name)).unwrap())
        });
        let mut child = command.spawn().unwrap();
        drop(command);
        let mut shown = String::new();
        screen.read_to_string(&mut shown).unwrap();
        child.wait().unwrap();
        shown
    }

    /// A `console` block, with the real output of its commands.
    fn replay(&mut self, block: &[&str]) -> String {
        let mut text = String::new();
        for lines in block.chunk_by(|_, next| !next.starts_with("$ ")) {
            let shown = self.enter(&lines[0][2..]);
            let mut shown: Vec<_> = shown.trim_end().lines().collect();
            if lines.last() == Some(&"...") {
                shown.truncate(lines.len() - 2);
                shown.push("...");
            }
            text.extend([lines[0]].into_iter().chain(shown).flat_map(|line| [line, "\n"]));
        }
        text
    }
}

fn follow(page: &Path) {
    let (mut reader, written) = (Reader::new(), std::fs::read_to_string(page).unwrap());
    let (mut lines, mut current) = (written.lines(), String::new());
    while let Some(line) = lines.next() {
        current.extend([line, "\n"]);
        let Some(kind) = line.strip_prefix("```") else { continue };
        let block: Vec<_> = lines.by_ref().take_while(|line| *line != "```").collect();
        let text = if kind == "console" { reader.replay(&block) } else { block.join("\n") + "\n" };
        kind.split_once(" file=").inspect(|(_, name)| reader.desk.write(name, &text));
        current.extend([&text, "```\n"]);
    }
    keep_current(page, &current);
    for picture in files_in(&reader.desk.path().join("docs"), "svg") {
        keep_current(
            &root().join("docs").join(picture.file_name().unwrap()),
            &std::fs::read_to_string(&picture).unwrap(),
        );
    }
}

fn pages() -> Vec<std::path::PathBuf> {
    let mut pages = files_in(&root().join("docs"), "md");
    pages.extend(["README.md", "CONTRIBUTING.md"].map(|name| root().join(name)));
    pages
}

#[test]
#[cfg(unix)]
fn the_commands_print_what_is_shown() {
    pages().iter().filter(|page| !page.ends_with("words.md")).for_each(|page| follow(page));
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(page.with_file_name(link).exists(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_reference_follows_the_dialect_files() {
    let dialects: Vec<_> = logoc_dialects::built_ins().collect();
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let each = |cell: &dyn Fn(&Dialect) -> String| {
        dialects.iter().map(|dialect| cell(dialect)).collect::<Vec<_>>()
    };
    let heading = |before: &[&str], after: &[&str]| {
        let strings = |cells: &[&str]| cells.iter().map(ToString::to_string).collect::<Vec<_>>();
        let cells =
            [strings(before), each(&|dialect| format!("`{}`", dialect.name)), strings(after)]
                .concat();
        row(cells.clone()) + &row(vec!["---".into(); cells.len()])
    };
    let tick = |holds: bool| if holds { "yes" } else { "" }.to_owned();

    let mut page = String::from(
        "# Boards, words and opcodes\n\nThis page is generated from the files in `dialects/`. \
         `logoc targets NAME` prints it for one board.\n\n## Boards\n\n",
    );
    page += &heading(&[""], &[]);
    for (index, (topic, _)) in dialects[0].facts().into_iter().enumerate() {
        page += &row([
            vec![topic.heading().to_owned()],
            each(&|dialect| dialect.facts().swap_remove(index).1),
        ]
        .concat());
    }

    page += &format!("\n## Words\n\n{}", heading(&["word"], &["what it does"]));
    let words = dialects
        .iter()
        .flat_map(|dialect| dialect.words())
        .map(|(_, word)| (&word.name, word.usage(), &word.help));
    for (name, usage, help) in words.collect::<std::collections::BTreeSet<_>>() {
        let has = each(&|dialect| {
            tick(dialect.word(name).is_some_and(|word| word.usage() == usage && word.help == *help))
        });
        page += &row([vec![format!("`{usage}`")], has, vec![help.clone()]].concat());
    }

    page += "\n## Opcodes\n\nOperands come off the stack, and are listed in the order in which \
             they were pushed.\n\n";
    page += &heading(&["opcode", "mnemonic", "followed by", "takes", "leaves"], &[]);
    for opcode in (0..Opcode::COUNT as u8).map(Opcode) {
        let Some(entry) = dialects.iter().find_map(|dialect| dialect.opcodes.numbered(opcode))
        else {
            continue;
        };
        let follows = match entry.operation.immediate() {
            Immediate::None => "",
            Immediate::Byte => "1 byte",
            Immediate::Word => "2 bytes",
            Immediate::Text => "2 bytes of length, then UTF-8",
        };
        let takes = entry.operation.operands().iter().map(|operand| match operand {
            Operand::Value => "number",
            Operand::Block => "block",
            Operand::Condition => "condition",
        });
        let leaves = if entry.operation.reports() { "number" } else { "" };
        let cells = [
            opcode.0.to_string(),
            format!("`{}`", entry.mnemonic),
            follows.into(),
            takes.collect::<Vec<_>>().join(", "),
            leaves.into(),
        ];
        page += &row([
            cells.to_vec(),
            each(&|dialect| tick(dialect.opcodes.numbered(opcode) == Some(entry))),
        ]
        .concat());
    }

    page += "\n## What is assumed\n";
    for dialect in &dialects {
        writeln!(page, "\n`{}`\n", dialect.name).unwrap();
        page.extend(dialect.assumed.iter().map(|fact| format!("- {fact}\n")));
    }
    keep_current(&root().join("docs/words.md"), &page);
}
