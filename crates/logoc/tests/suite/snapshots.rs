//! The programs under `snapshots/`, each with what logoc makes of it.
//!
//! To add a test, add a `.logo` file. It counts for the dialect that its `; target:` line names,
//! or else for all. A `; flags:` line adds to the command.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use logoc_compiler::optimise::Pass;
use logoc_compiler::{Level, lay_out, lower};
use logoc_dialects::Dialect;
use logoc_syntax::ast::Meaning;

use crate::support::{Ran, compile, examples, files_in, finish, logoc, root, snapshot};

struct Sample {
    path: PathBuf,
    text: String,
}

impl Sample {
    fn read(path: PathBuf) -> Self {
        Self { text: std::fs::read_to_string(&path).unwrap(), path }
    }

    fn all(folder: &str) -> Vec<Self> {
        files_in(&root().join("snapshots").join(folder), "logo")
            .into_iter()
            .map(Self::read)
            .collect()
    }

    fn name(&self) -> &str {
        self.path.file_stem().unwrap().to_str().unwrap()
    }

    fn setting(&self, label: &str) -> Option<&str> {
        self.text.lines().find_map(|line| line.strip_prefix(label))
    }

    fn dialects(&self) -> Vec<&'static Dialect> {
        let named = self.setting("; target: ");
        logoc_dialects::built_ins()
            .filter(|dialect| named.is_none_or(|name| name == dialect.name))
            .collect()
    }

    fn run(&self, command: &str) -> Ran {
        let line = format!(
            "{command} {}.logo {}",
            self.name(),
            self.setting("; flags: ").unwrap_or_default()
        );
        finish(logoc(self.path.parent().unwrap(), &line), "")
    }

    /// The source, and then the result.
    fn snapshot(&self, folder: &str, variant: Option<&Dialect>, result: &str) {
        let name = variant
            .map_or(self.name().to_owned(), |dialect| format!("{}@{}", self.name(), dialect.name));
        let source = self
            .text
            .lines()
            .map(|line| logoc_diagnostics::text::mask(line) + "\n")
            .collect::<String>();
        snapshot(folder, &name, &format!("{source}\n{}\n\n{result}", "=".repeat(40)));
    }
}

#[test]
fn listings() {
    for sample in Sample::all("listings") {
        for dialect in sample.dialects() {
            let listing = sample.run(&format!("build --emit listing -t {}", dialect.name)).output();
            sample.snapshot("listings", Some(dialect), &listing);
        }
    }
}

#[test]
fn every_word_and_every_opcode_is_in_some_listing() {
    for dialect in logoc_dialects::built_ins() {
        let mut words: BTreeSet<_> = dialect.words().map(|(_, word)| &word.name).collect();
        let mut opcodes: BTreeSet<_> =
            dialect.opcodes.iter().map(|entry| entry.operation).collect();
        for sample in
            Sample::all("listings").iter().filter(|sample| sample.dialects().contains(&dialect))
        {
            let (compilation, _) = compile(&sample.text, dialect, Level::Literal);
            for body in compilation.ast.bodies() {
                body.walk(&mut |expression| {
                    if let Some(Meaning::Primitive(word)) =
                        expression.call().map(|call| call.meaning)
                    {
                        words.remove(&dialect[word].name);
                    }
                });
            }
            let code = compilation.code.unwrap();
            for routine in &code.symbols.routines {
                let instructions = code.image.instructions(routine.body(), dialect).flatten();
                for decoded in instructions.take_while(|next| next.address < routine.range.end) {
                    decoded
                        .instruction
                        .operation()
                        .inspect(|operation| _ = opcodes.remove(operation));
                }
            }
        }
        assert!(words.is_empty() && opcodes.is_empty(), "{}: {words:?} {opcodes:?}", dialect.name);
    }
}

#[test]
fn messages() {
    for sample in Sample::all("messages") {
        sample.snapshot("messages", None, &sample.run("check").stderr);
    }
}

#[test]
fn each_pass_of_the_optimiser_alone() {
    let (samples, dialect) = (Sample::all("optimise"), logoc_dialects::default_dialect());
    for pass in Pass::ALL {
        assert!(
            samples.iter().any(|sample| sample.name() == pass.name),
            "{} has no snapshot",
            pass.name
        );
    }
    for sample in samples {
        // `fold.more.logo` would be a second sample for `fold`.
        let pass = Pass::ALL
            .into_iter()
            .find(|pass| sample.name().split('.').next() == Some(pass.name))
            .unwrap();
        let (compilation, sources) = compile(&sample.text, dialect, Level::Literal);
        let literal = lower(&compilation.checked.unwrap(), dialect);
        let code = lay_out(&pass.alone(&literal, dialect).unwrap(), dialect);
        assert_eq!(logoc_bytecode::verify(&code.image, &code.symbols.routines, dialect), Ok(()));
        let sizes = format!("{} bytes become {}.\n\n", literal.code_size(), code.image.code.len());
        sample.snapshot("optimise", None, &(sizes + &code.listing(dialect).render(&sources)));
    }
}

/// The timeline. It is the same at both levels, unless it shows instructions or a full stack.
fn timeline(sample: &Sample, flags: &str) -> String {
    let Ran { stdout, stderr, .. } = sample.run(&format!("run {flags}"));
    if !sample.text.contains("--trace") && !stdout.contains("overflowed") {
        assert_eq!(sample.run(&format!("run -Os {flags}")).stdout, stdout, "{}", sample.name());
    }
    stdout + &stderr
}

#[test]
fn runs() {
    for sample in Sample::all("runs") {
        for dialect in sample.dialects() {
            sample.snapshot(
                "runs",
                Some(dialect),
                &timeline(&sample, &format!("-t {}", dialect.name)),
            );
        }
    }
}

#[test]
fn the_examples_are_tidy_and_run_without_a_warning() {
    let cricket = "--set 500:switcha=1 --set 900:switcha=0 --set 1500:sensora=200 --set 2200:ir=2 \
                   --set 3000:switchb=1";
    let board = "--set 500:switch7=1 --set 900:switch8=1 --set 1500:sensor3=200 --set \
                 2500:sensor0=77 --set 4000:sensor3=0";
    for sample in examples().into_iter().map(Sample::read) {
        let folder = sample.path.parent().and_then(Path::file_name).unwrap().to_str().unwrap();
        let has_processes = logoc_dialects::built_in(folder).is_some_and(Dialect::has_processes);
        let library = if sample.text.contains("--lib display") { "--lib display" } else { "" };
        let flags = format!(
            "--deny-warnings --for 12 {library} {}",
            if has_processes { board } else { cricket }
        );
        sample.run("fmt --check").output();
        snapshot(
            "examples",
            &format!("{}@{folder}", sample.name()),
            &format!("logoc run {flags}\n\n{}", timeline(&sample, &flags)),
        );
    }
}

#[test]
fn ports() {
    for sample in Sample::all("ports") {
        for to in logoc_dialects::built_ins().filter(|to| !sample.dialects().contains(to)) {
            let Ran { status, stdout, stderr } =
                sample.run(&format!("port --message-format short --to {}", to.name));
            sample.snapshot(
                "ports",
                Some(to),
                &format!("{stdout}\n{stderr}\nexit status {status}"),
            );
        }
    }
}

#[test]
fn comparisons() {
    for sample in Sample::all("comparisons") {
        let text = sample.run("compare").output();
        assert!(text.lines().all(|line| line.chars().count() < 80), "{text}");
        sample.snapshot("comparisons", None, &text);
    }
}

#[test]
fn formatting() {
    for sample in Sample::all("formatting") {
        sample.snapshot(
            "formatting",
            None,
            &finish(logoc(&root(), "fmt"), sample.text.clone()).output(),
        );
    }
}
