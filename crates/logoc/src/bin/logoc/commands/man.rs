//! `logoc man`

use std::path::PathBuf;

use clap::{Args, Command};
use logoc_diagnostics::text::quote;

use crate::arguments::Arguments;
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::session::{Session, print};

#[derive(Args)]
pub struct Man {
    /// A folder to write logoc.1, logoc-build.1 and the rest to
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn execute(self, session: &Session) -> Outcome {
        let mut definition = Arguments::as_typed().disable_help_subcommand(true);
        definition.build();
        let Some(folder) = self.output else { return print(page(&definition).1) };
        std::fs::create_dir_all(&folder)
            .map_err(|error| Failure::writing(&quote(files::name(&folder)), &error))?;
        for (name, text) in definition.get_subcommands().chain([&definition]).map(page) {
            Output::new(&folder.join(name), Content::Text, session)?.save(&text)?;
        }
        Ok(())
    }
}

/// The file name and the text of a command's page.
fn page(command: &Command) -> (String, Vec<u8>) {
    // A man page has no place for what help shows first, so the example goes last.
    let example = command.get_before_help().cloned().unwrap_or_default();
    let manual = clap_mangen::Man::new(command.clone().after_help(example));
    let mut text = Vec::new();
    manual.render(&mut text).expect("writing to memory cannot fail");
    (manual.get_filename(), text)
}
