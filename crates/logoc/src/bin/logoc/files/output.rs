//! Where results go, and what they must not replace.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, codes};

use super::atomic::{self, Durability, ReplaceError};
use super::path::{folder_of, follow_links, is_same_file, is_stream, name};
use crate::failure::{Failure, Outcome, cause};
use crate::session::{Session, print};
use crate::terminal;

/// What an output holds, which decides where it may go.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Source,
    Text,
    Binary,
}

/// A place for a result. Nothing shows there until it is saved.
pub struct Output {
    /// As the user gave it.
    path: PathBuf,
    content: Content,
    destination: Destination,
}

enum Destination {
    Stdout,
    /// A pipe or a device, which can only be written to.
    Special,
    File {
        /// Where any symbolic links lead.
        real: PathBuf,
        /// What has been written so far. It has no name, so it is gone however the process ends.
        draft: Option<File>,
    },
}

impl Output {
    /// Prepares to write to `path`, unless that would replace a source file. If the folder cannot be
    /// written to, it fails now, before any long work.
    pub fn new(path: &Path, content: Content, session: &Session) -> Outcome<Self> {
        Self::guarded(path, content, session)?.with_draft()
    }

    /// Writes `bytes` to `path` at once, unless that would replace a source file.
    pub fn write(path: &Path, content: Content, bytes: &[u8], session: &Session) -> Outcome {
        Self::guarded(path, content, session)?.save(bytes)
    }

    fn with_draft(mut self) -> Outcome<Self> {
        if let Destination::File { real, draft } = &mut self.destination {
            let file = tempfile::tempfile_in(folder_of(real));
            *draft = Some(file.map_err(|error| cannot_write(&self.path, &error))?);
        }
        Ok(self)
    }

    fn guarded(path: &Path, content: Content, session: &Session) -> Outcome<Self> {
        if is_stream(path) {
            if content == Content::Binary && io::stdout().is_terminal() {
                return Err(Failure::usage(
                    "this output is not text, and would garble the terminal",
                    "Name a file for it, or send standard output to one with `>`.",
                ));
            }
        } else if path.is_file() {
            let is_input = session.inputs.iter().any(|input| is_same_file(input, path));
            let is_logo = follow_links(path).is_ok_and(|real| {
                real.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("logo"))
            });
            if is_input || (is_logo && content != Content::Source) {
                let message = format!("{} is a source file, and would be lost", quote(name(path)));
                let error = Diagnostic::new(codes::CANNOT_WRITE, message);
                return Err(Failure::Usage(error.help("Choose another name for the output.")));
            }
        }
        Self::replacing(path, content)
    }

    /// Prepares to write to `path`, whatever is there.
    pub fn replacing(path: &Path, content: Content) -> Outcome<Self> {
        let destination = Destination::at(path).map_err(|error| cannot_write(path, &error))?;
        Ok(Self { path: path.to_owned(), content, destination })
    }

    /// The draft, for output that is written piece by piece. Only a real file has one.
    pub fn draft(&self) -> Option<&File> {
        match &self.destination {
            Destination::File { draft, .. } => draft.as_ref(),
            Destination::Stdout | Destination::Special => None,
        }
    }

    /// The failure for an error in writing the draft.
    pub fn failure(&self, error: &io::Error) -> Failure {
        cannot_write(&self.path, error)
    }

    /// Copies the file that `new_bytes` would replace to `NAME.bak`, and gives that path, unless
    /// nothing would be lost. Earlier backups stay: the next is `NAME.2.bak`, and so on.
    pub fn keep_backup(&self, new_bytes: &[u8]) -> Outcome<Option<PathBuf>> {
        let Destination::File { real, .. } = &self.destination else { return Ok(None) };
        let Ok(metadata) = fs::metadata(real) else { return Ok(None) };
        let old_bytes = fs::read(real).map_err(|error| self.failure(&error))?;
        if old_bytes.is_empty() || old_bytes == new_bytes {
            return Ok(None);
        }
        let mut backup = self.path.with_added_extension("bak");
        for number in 2.. {
            match fs::symlink_metadata(&backup) {
                Err(_) => {
                    atomic::create(&backup, &old_bytes[..], &metadata)
                        .map_err(|error| cannot_write(&backup, &error))?;
                    break;
                }
                // A link to the file itself would change along with it.
                Ok(earlier) if !earlier.is_file() || is_same_file(&backup, real) => {}
                Ok(_) if fs::read(&backup).is_ok_and(|earlier| earlier == old_bytes) => break,
                Ok(_) => {}
            }
            backup = self.path.with_added_extension(format!("{number}.bak"));
        }
        Ok(Some(backup))
    }

    /// Adds `bytes`, and puts the whole in its place.
    pub fn save(self, bytes: &[u8]) -> Outcome {
        let Self { path, content, destination } = self;
        match destination {
            Destination::Stdout if content == Content::Source && io::stdout().is_terminal() => {
                print(terminal::mask_source(&String::from_utf8_lossy(bytes)))
            }
            Destination::Stdout => print(bytes),
            Destination::Special => {
                fs::write(&path, bytes).map_err(|error| cannot_write(&path, &error))
            }
            Destination::File { real, draft } => {
                let durability = match content {
                    Content::Source => Durability::Synced,
                    Content::Text | Content::Binary => Durability::Cached,
                };
                let replaced = match draft {
                    Some(mut draft) => {
                        draft.rewind().map_err(|error| cannot_write(&path, &error))?;
                        atomic::replace(&real, draft.chain(bytes), durability)
                    }
                    None => atomic::replace(&real, bytes, durability),
                };
                replaced.map_err(|error| cannot_replace(&path, error))
            }
        }
    }
}

impl Destination {
    fn at(path: &Path) -> io::Result<Self> {
        if is_stream(path) {
            return Ok(Self::Stdout);
        }
        match fs::metadata(path) {
            Ok(old) if old.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => Ok(Self::Special),
            Ok(old) if old.permissions().readonly() => Err(io::ErrorKind::PermissionDenied.into()),
            Ok(_) | Err(_) => Ok(Self::File { real: follow_links(path)?, draft: None }),
        }
    }
}

/// Refuses two outputs that would go to one place.
pub fn check_apart(first: Option<&Path>, second: Option<&Path>) -> Outcome {
    let (Some(first), Some(second)) = (first, second) else { return Ok(()) };
    let place = |path: &Path| follow_links(path).and_then(std::path::absolute).ok();
    if place(first) == place(second) || is_same_file(first, second) {
        return Err(Failure::usage(
            format!("two outputs would both go to {}", quote(name(first))),
            "Give each a name of its own.",
        ));
    }
    Ok(())
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::writing(&quote(name(path)), error)
}

fn cannot_replace(path: &Path, error: ReplaceError) -> Failure {
    match error {
        ReplaceError::Untouched(error) => cannot_write(path, &error),
        ReplaceError::Damaged { error, copy } => {
            let message = format!("{} is only half written: {}", quote(name(path)), cause(&error));
            let help = format!("All that it should hold is in `{}`.", name(&copy));
            Failure::Usage(Diagnostic::new(codes::CANNOT_WRITE, message).help(help))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_that_would_be_lost_is_backed_up_once() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new.logo");
        let save = |text: &str| {
            let output = Output::replacing(&path, Content::Source).unwrap();
            let backup = output.keep_backup(text.as_bytes()).unwrap();
            output.save(text.as_bytes()).unwrap();
            backup.map(|backup| name(backup.strip_prefix(folder.path()).unwrap()))
        };
        assert_eq!([save("one"), save("one")], [None, None]);
        assert_eq!(save("two").unwrap(), "new.logo.bak");
        assert_eq!(save("one").unwrap(), "new.logo.2.bak");
        assert_eq!(save("three").unwrap(), "new.logo.bak");
        let texts = ["new.logo.bak", "new.logo.2.bak", "new.logo"]
            .map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
        assert_eq!(texts, ["one", "two", "three"]);
    }
}
