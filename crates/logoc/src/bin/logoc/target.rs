//! Finds the dialect that a command is meant for.

use std::path::Path;

use logoc_dialects::{Dialect, Named};

use crate::arguments::{Decoding, Target};
use crate::failure::{Failure, Outcome};
use crate::files::{TextFile, folder_of};
use crate::session::Session;

impl Target {
    /// The flag, or else the first `; target:` comment of `files`, or else the default.
    pub fn choose(&self, files: &[TextFile], session: &mut Session) -> Outcome<&'static Dialect> {
        Ok(self.chosen(files, session)?.unwrap_or_else(logoc_dialects::default_dialect))
    }

    /// The dialect that the flag, a comment or `LOGOC_TARGET` names, if one does.
    pub fn chosen(
        &self,
        files: &[TextFile],
        session: &mut Session,
    ) -> Outcome<Option<&'static Dialect>> {
        if let Some(dialect) = self.stated(files, session)? {
            return Ok(Some(dialect));
        }
        let Some(name) = std::env::var("LOGOC_TARGET").ok().filter(|name| !name.is_empty()) else {
            return Ok(None);
        };
        named(&name, session).map(Some).map_err(|failure| match failure {
            Failure::Usage(error) => Failure::Usage(error.help("It comes from LOGOC_TARGET.")),
            other => other,
        })
    }

    /// The dialect that the flag or a comment names, if one does.
    pub fn stated(
        &self,
        files: &[TextFile],
        session: &mut Session,
    ) -> Outcome<Option<&'static Dialect>> {
        if let Some(name) = &self.target {
            return named(name, session).map(Some);
        }
        let comment = |file: &TextFile| logoc_syntax::target_comment(&session.sources, file.id);
        let Some((file, (name, span))) = files.iter().find_map(|file| Some((file, comment(file)?)))
        else {
            return self.fallback.as_ref().map(|name| named(name, session)).transpose();
        };
        find(&name, folder_of(&file.path), session).map(Some).map_err(|failure| match failure {
            Failure::Usage(error) => error.at(span, "named here").into(),
            other => other,
        })
    }
}

/// The dialect that `name` stands for on the command line.
pub fn named(name: &str, session: &mut Session) -> Outcome<&'static Dialect> {
    find(name, Path::new("."), session)
}

fn find(name: &str, folder: &Path, session: &mut Session) -> Outcome<&'static Dialect> {
    let path = if folder == Path::new(".") { name.into() } else { folder.join(name) };
    match Named::of(name, || path.is_file()).map_err(Failure::Usage)? {
        Named::BuiltIn(dialect) => Ok(dialect),
        Named::File => {
            let file = TextFile::read(&path, Decoding::default(), session)?;
            let dialect =
                logoc_dialects::load(&session.sources, file.id).map_err(Failure::Fault)?;
            // Like the built-in ones, it is needed until the command ends.
            Ok(Box::leak(Box::new(dialect)))
        }
    }
}
