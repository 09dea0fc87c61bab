//! What the tests share.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use logoc_compiler::{Code, Compilation, Level};
use logoc_diagnostics::Sources;
use logoc_dialects::Dialect;
use logoc_sim::{Event, Machine, Milliseconds, Options, Setting, Simulation};
use logoc_syntax::Unit;

/// The top of the repository.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// The files in `folder` that end in `extension`, in order.
pub fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    paths.sort();
    paths
}

/// Every example program.
pub fn examples() -> Vec<PathBuf> {
    let folders = logoc_dialects::built_in_names().chain(["dialect"]);
    folders.flat_map(|folder| files_in(&root().join("examples").join(folder), "logo")).collect()
}

/// Compares `text` with the snapshot `name` in `folder`, which lies under `snapshots/`.
pub fn snapshot(folder: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(root().join("snapshots").join(folder));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

pub fn compile(text: &str, dialect: &Dialect, level: Level) -> (Compilation, Sources) {
    let mut sources = Sources::default();
    let unit = Unit::from(sources.add("test.logo", text));
    (logoc_compiler::compile_alone(&sources, &unit, dialect, level), sources)
}

pub fn simulate(
    code: &Code,
    dialect: &Dialect,
    script: &[Setting],
    limit: Milliseconds,
    options: Options,
) -> Vec<Event> {
    Simulation::behaviour(Machine::running(&code.image, 0, dialect, options), script, limit)
        .collect()
}

/// How a command has ended.
#[derive(Debug, PartialEq)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// Its standard output. It must have succeeded.
    #[track_caller]
    pub fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    /// It must have ended with `status`, and said `complaint`.
    #[track_caller]
    pub fn assert_refused(&self, status: i32, complaint: &str) {
        assert!(self.status == status && self.stderr.contains(complaint), "{self:#?}");
    }
}

/// The command with the words of `line`, to be run in `folder`. It inherits no environment
/// variable: besides its own, it heeds those that its libraries read, such as `CI` for colour.
pub fn logoc(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_logoc"));
    command.current_dir(folder).args(shlex::split(line).unwrap()).env_clear();
    command
}

/// Runs `command` with `input`. A hang or a crash fails the test.
pub fn finish(command: Command, input: impl Into<Vec<u8>>) -> Ran {
    let output = assert_cmd::Command::from_std(command)
        .write_stdin(input)
        .timeout(Duration::from_secs(100))
        .output()
        .unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let status = output.status.code().filter(|status| (0..=2).contains(status));
    Ran { status: status.unwrap_or_else(|| panic!("{}: {stderr}", output.status)), stdout, stderr }
}

/// An empty folder to work in.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// One that holds `main.logo`.
    pub fn with(program: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write("main.logo", program);
        desk
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    pub fn run(&self, line: &str) -> Ran {
        self.pipe("", line)
    }

    pub fn pipe(&self, input: &str, line: &str) -> Ran {
        finish(logoc(self.path(), line), input)
    }
}

/// A running `logoc emulate`. It is the only kind of port that the tests open.
pub struct Emulated {
    pub port: String,
    child: Child,
    events: BufReader<ChildStdout>,
}

impl Emulated {
    pub fn start(flags: &str) -> Self {
        let mut command = logoc(&root(), &format!("emulate {flags}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let events = BufReader::new(child.stdout.take().unwrap());
        let mut emulated = Self { port: String::new(), child, events };
        emulated.port = emulated.next_line();
        emulated
    }

    pub fn next_line(&mut self) -> String {
        let mut line = String::new();
        self.events.read_line(&mut line).unwrap();
        line.trim().to_owned()
    }
}

impl Drop for Emulated {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
