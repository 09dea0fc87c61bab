//! Reading files, within limits.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use logoc_diagnostics::encoding::{self, MAX_FILE_BYTES, Storage};
use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, codes};

use super::output::{Content, Output, cannot_write};
use super::path::{exact_name, folder_of, is_stream, name};
use crate::arguments::Decoding;
use crate::failure::{Failure, Outcome, cause};
use crate::session::{Session, print};
use crate::terminal;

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

impl RawFile {
    /// Reads a file, or as much of it as shows that it is too large.
    pub fn read(path: &Path, session: &mut Session) -> Outcome<Self> {
        let mut bytes = Vec::new();
        let mut read =
            |file: &mut dyn Read| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
        let result = if is_stream(path) {
            read(&mut io::stdin().lock())
        } else if path.is_dir() {
            Err(io::ErrorKind::IsADirectory.into())
        } else {
            File::open(path).and_then(|mut file| read(&mut file))
        };
        result.map_err(|error| cannot_read(path, &error, session))?;
        session.inputs.push(path.to_owned());
        Ok(Self { path: path.to_owned(), bytes })
    }

    /// Decodes it, and adds it to the session's sources.
    pub fn into_text(self, decoding: Decoding, session: &mut Session) -> Outcome<TextFile> {
        let name = exact_name(&self.path);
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
        if is_stream(&self.path) && io::stdout().is_terminal() {
            return print(terminal::mask_source(text));
        }
        let Some(bytes) = self.storage.encode(text) else {
            return Err(cannot_write(&self.path, &io::ErrorKind::InvalidData.into()));
        };
        Output::replacing(&self.path, Content::Source)?.save(&bytes)
    }
}

fn cannot_read(path: &Path, error: &io::Error, session: &Session) -> Failure {
    let shown = quote(name(path));
    let (message, help) = match error.kind() {
        io::ErrorKind::IsADirectory => (
            format!("{shown} is a folder, and logoc needs a file"),
            format!("Name the files in it, as in {}.", quote(name(&path.join("main.logo")))),
        ),
        io::ErrorKind::NotFound => (
            format!("there is no file called {shown}"),
            likely_meant(path, &(session.definition)()).map_or_else(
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

/// The file or the command that a name which does not exist is a misspelling of.
fn likely_meant(path: &Path, definition: &clap::Command) -> Option<String> {
    let typed = path.file_name()?.to_str()?;
    let entries = fs::read_dir(folder_of(path)).into_iter().flatten().flatten().take(10_000);
    let mut names: Vec<_> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| !name.ends_with(".chrp") || typed.ends_with(".chrp"));
    names.sort();
    let longer = names.iter().find(|name| name.starts_with(&format!("{typed}.")));
    let file =
        longer.map(String::as_str).or_else(|| closest(typed, names.iter().map(String::as_str)));
    let command =
        closest(path.to_str()?, definition.get_subcommands().map(clap::Command::get_name));
    let command = command.filter(|_| longer.is_none()).map(|command| format!("logoc {command}"));
    command.or_else(|| file.map(|file| name(&path.with_file_name(file))))
}
