//! `logoc serve`: a page on which to write, run, compare and port a program.
//!
//! The page's modules, in `page/`, only draw. Each question that they have is a request, which
//! [`http`] admits and [`api`] answers through the public library.

mod analysis;
mod api;
mod assets;
mod comparison;
mod downloads;
mod error;
mod file;
mod http;
mod messages;
mod porting;
mod presses;
mod runs;
mod workspace;

use std::path::{Path, PathBuf};

use clap::Args;
use logoc_diagnostics::text::quote;

use self::api::Api;
use self::file::ServedFile;
use self::workspace::{BoardChoice, Workspace};
use crate::arguments::{Decoding, Target};
use crate::failure::{Failure, Outcome};
use crate::files::{self, TextFile};
use crate::session::{Session, print};

#[derive(Args)]
pub struct Serve {
    /// The program to edit. Saving makes it, if it does not exist
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    decoding: Decoding,
    /// Print the page's address, and open no browser
    #[arg(long)]
    no_open: bool,
    /// The TCP port to listen on, in place of the first free one from 8642
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl Serve {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let existing = self.read_file(session)?;
        let file = self.file.as_deref().map(|path| ServedFile::new(path, self.decoding.encoding));
        let name = file.as_ref().map_or("program.logo".to_owned(), ServedFile::name);
        let workspace = self.workspace(name, existing.as_slice(), session)?;
        let (address, server) = http::listen(self.port, Api::new(workspace, file))?;
        print(format!("{address}\n"))?;
        if !self.no_open && open::that_detached(&address).is_err() {
            session.summary("No browser could be started. Open that address in one.");
        }
        session.summary("The page works until you press Ctrl-C here.");
        server.join().map_err(|error| {
            session.note(&format!("The server has stopped: {error}."));
            Failure::REPORTED
        })
    }

    /// Reads the file once, so that one which cannot be edited is refused before a page opens.
    fn read_file(&self, session: &mut Session) -> Outcome<Option<TextFile>> {
        let Some(path) = &self.file else { return Ok(None) };
        if files::is_stream(path) || (path.exists() && !path.is_file() && !path.is_dir()) {
            return Err(Failure::usage(
                format!("the page saves to its file, and {} is none", quote(files::name(path))),
                "Name a plain file, or none.",
            ));
        }
        if !path.exists() && files::folder_of(path).is_dir() {
            session.summary(&format!("There is no {} yet. Saving makes it.", files::name(path)));
            return Ok(None);
        }
        TextFile::read(path, self.decoding, session).map(Some)
    }

    /// The built-in boards, and any dialect file that the flag or the program names. No request can
    /// make the server read another.
    fn workspace(
        &self,
        name: String,
        program: &[TextFile],
        session: &mut Session,
    ) -> Outcome<Workspace> {
        let default = self.target.choose(&[], session)?;
        let path = self.target.target.clone().or_else(|| std::env::var("LOGOC_TARGET").ok());
        let path = path.and_then(|path| std::path::absolute(Path::new(&path)).ok());
        let default = BoardChoice::new(default, path.map(|path| path.display().to_string()));
        let mut workspace = Workspace::new(name, default, self.target.target.is_some());
        // A wrong target line is for the page to point out, where it can be mended.
        if let (Ok(Some(dialect)), [file]) = (Target::default().stated(program, session), program) {
            let line = logoc::editing::target_line(session.sources[file.id].text());
            workspace.add(BoardChoice::new(dialect, line.map(|line| line.target)));
        }
        Ok(workspace)
    }
}
