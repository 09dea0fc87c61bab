//! Reading files within limits, and writing them whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use clap::CommandFactory;
use logoc_diagnostics::encoding::{self, MAX_FILE_BYTES, Storage};
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, codes};
use tempfile::NamedTempFile;

use crate::arguments::{Arguments, Decoding};
use crate::failure::{Failure, Outcome, cause};
use crate::session::{Session, print};

/// A file that has been read, before anything is made of it.
pub struct RawFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

/// A file of text that is among the session's sources.
#[derive(Clone)]
pub struct TextFile {
    pub path: PathBuf,
    pub id: FileId,
    pub storage: Storage,
}

/// Whether `path` stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call the file at `path`.
pub fn name(path: &Path) -> String {
    if is_stream(path) { "<stdin>".into() } else { path.display().to_string() }
}

impl RawFile {
    /// Reads a file, or as much of it as shows that it is too large.
    pub fn read(path: &Path, session: &mut Session) -> Outcome<Self> {
        let mut bytes = Vec::new();
        let mut read =
            |file: &mut dyn Read| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
        let result = match path {
            _ if is_stream(path) => read(&mut io::stdin().lock()),
            _ if path.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            _ => File::open(path).and_then(|mut file| read(&mut file)),
        };
        result.map_err(|error| cannot_read(path, &error))?;
        session.inputs.push(path.to_owned());
        Ok(Self { path: path.to_owned(), bytes })
    }

    /// Decodes it, and adds it to the session's sources.
    pub fn into_text(self, decoding: Decoding, session: &mut Session) -> Outcome<TextFile> {
        let name = name(&self.path);
        let decoded = encoding::decode(&name, &self.bytes, decoding.encoding)?;
        let id = session.sources.add(name, decoded.text);
        Ok(TextFile { path: self.path, id, storage: decoded.storage })
    }
}

impl TextFile {
    pub fn read(path: &Path, decoding: Decoding, session: &mut Session) -> Outcome<Self> {
        RawFile::read(path, session)?.into_text(decoding, session)
    }

    /// Puts `text` in its place, saved the same way. Standard input goes to standard output.
    pub fn rewrite(&self, text: &str) -> Outcome {
        let lacks_letter = || io::Error::from(io::ErrorKind::InvalidData);
        let bytes =
            self.storage.encode(text).ok_or_else(|| cannot_write(&self.path, &lacks_letter()))?;
        if is_stream(&self.path) {
            print(bytes)
        } else {
            Output::replacing(&self.path)?.save(&bytes)
        }
    }
}

fn cannot_read(path: &Path, error: &io::Error) -> Failure {
    let shown = quote(name(path));
    let (message, help) = match error.kind() {
        io::ErrorKind::IsADirectory => (
            format!("{shown} is a folder, and logoc needs a file"),
            format!("Name the files in it, as in {}.", quote(name(&path.join("main.logo")))),
        ),
        io::ErrorKind::NotFound => (
            format!("there is no file called {shown}"),
            likely_meant(path).map_or_else(
                || "Check the spelling, and that you are in the right folder.".to_owned(),
                |meant| format!("Did you mean {}?", quote(meant)),
            ),
        ),
        _ => (
            format!("{shown} cannot be read: {}", cause(error)),
            "Check that you may read it.".to_owned(),
        ),
    };
    Failure::Usage(Diagnostic::new(codes::CANNOT_READ, message).help(help))
}

/// The file or the command that a name which does not exist is a slip for.
fn likely_meant(path: &Path) -> Option<String> {
    let typed = path.file_name()?.to_str()?;
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten().take(10_000);
    let mut names: Vec<_> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| !name.ends_with(".chrp") || typed.ends_with(".chrp"));
    names.sort();
    let longer = names.iter().find(|name| name.starts_with(&format!("{typed}.")));
    let file =
        longer.map(String::as_str).or_else(|| closest(typed, names.iter().map(String::as_str)));
    let definition = Arguments::command();
    let command = closest(path.to_str()?, definition.get_subcommands().map(|it| it.get_name()));
    let command = command.filter(|_| longer.is_none()).map(|command| format!("logoc {command}"));
    command.or_else(|| file.map(|file| name(&path.with_file_name(file))))
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::writing(&quote(name(path)), error)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses two outputs that would go to one place.
pub fn check_apart(first: Option<&Path>, second: Option<&Path>) -> Outcome {
    let place = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    match first.zip(second).filter(|&(first, second)| place(first) == place(second)) {
        Some((path, _)) => Err(Failure::usage(
            format!("two outputs would both go to {}", quote(name(path))),
            "Give each a name of its own.",
        )),
        None => Ok(()),
    }
}

/// What an output holds, which decides where it may go.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Source,
    Text,
    Binary,
}

/// A place for a result. Nothing shows there until it is saved.
pub struct Output {
    path: PathBuf,
    /// Lies beside the file that it replaces. A pipe or a device has none.
    draft: Option<NamedTempFile>,
}

impl Output {
    /// Prepares to write to `path`, unless that would replace a source file.
    pub fn new(path: &Path, content: Content, session: &Session) -> Outcome<Self> {
        if is_stream(path) {
            if content == Content::Binary && io::stdout().is_terminal() {
                let help = "Name a file for it, or send standard output to one with `>`.";
                return Err(Failure::usage(
                    "this output is not text, and would garble the terminal",
                    help,
                ));
            }
            return Ok(Self { path: path.to_owned(), draft: None });
        }
        if let Ok(real) = fs::canonicalize(path) {
            let is_input =
                session.inputs.iter().any(|it| fs::canonicalize(it).is_ok_and(|it| it == real));
            let is_logo = real.extension().is_some_and(|it| it.eq_ignore_ascii_case("logo"));
            if real.is_file() && (is_input || is_logo && content != Content::Source) {
                let message = format!("{} is a source file, and would be lost", quote(name(path)));
                let error = Diagnostic::new(codes::CANNOT_WRITE, message);
                return Err(Failure::Usage(error.help("Choose another name for the output.")));
            }
        }
        Self::replacing(path)
    }

    fn replacing(path: &Path) -> Outcome<Self> {
        // A link keeps leading to the file.
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let draft = match fs::metadata(&real) {
            Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => Ok(None),
            Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
            old => draft_beside(&real, old.ok().map(|old| old.permissions())).map(Some),
        };
        Ok(Self { draft: draft.map_err(|error| cannot_write(path, &error))?, path: real })
    }

    /// The draft, for output that is written piece by piece.
    pub fn draft(&self) -> Option<&File> {
        self.draft.as_ref().map(NamedTempFile::as_file)
    }

    /// Trouble with writing the draft.
    pub fn failure(&self, error: &io::Error) -> Failure {
        cannot_write(&self.path, error)
    }

    /// Adds `bytes`, and puts the whole in its place.
    pub fn save(self, bytes: &[u8]) -> Outcome {
        let result = match self.draft {
            None if is_stream(&self.path) => return print(bytes),
            None => fs::write(&self.path, bytes),
            Some(mut draft) => draft
                .write_all(bytes)
                .and_then(|()| draft.persist(&self.path).map(drop).map_err(|it| it.error)),
        };
        result.map_err(|error| cannot_write(&self.path, &error))
    }
}

fn draft_beside(path: &Path, permissions: Option<fs::Permissions>) -> io::Result<NamedTempFile> {
    // The default would make a new file private to its owner.
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    let draft = tempfile::Builder::new().prefix(".logoc").make_in(folder_of(path), create)?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    Ok(draft)
}
