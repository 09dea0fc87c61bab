//! `logoc compare`

use std::path::PathBuf;

use clap::Args;
use logoc_diagnostics::render::json_line;
use logoc_port::compare::{Runs, compare};
use logoc_sim::Milliseconds;

use crate::arguments::{Building, Format, Input, seconds};
use crate::failure::Outcome;
use crate::scenario::setting;
use crate::session::{Session, print};
use crate::target;

#[derive(Args)]
pub struct Compare {
    /// The files of one program. `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "run")]
    files: Vec<PathBuf>,
    /// The boards to compare, if not all that are built in
    #[arg(short, long, alias = "target", value_name = "A,B", value_delimiter = ',')]
    targets: Vec<String>,
    #[command(flatten)]
    building: Building,
    /// Run with these inputs, rather than with made-up ones
    #[arg(long = "set", value_name = "[MS:]NAME=VALUE")]
    settings: Vec<String>,
    /// How long each run lasts, in the robot's time
    #[arg(long = "for", default_value = "60", value_name = "SECONDS", value_parser = seconds)]
    length: Milliseconds,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Compare {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let source = Input { files: self.files, building: self.building, ..Input::default() }
            .read(session)?;
        let mut dialects = self
            .targets
            .iter()
            .map(|name| target::named(name, session))
            .collect::<Outcome<Vec<_>>>()?;
        if dialects.is_empty() {
            dialects.extend(logoc_dialects::built_ins());
        }
        let script =
            |dialect: &&_| self.settings.iter().map(|text| setting(text, dialect)).collect();
        let scripts = (!self.settings.is_empty())
            .then(|| dialects.iter().map(script).collect())
            .transpose()?;
        let runs = Runs { scripts, length: self.length };
        let comparison = compare(&session.sources, &source.unit, &dialects, source.level, &runs);
        print(if self.format == Format::Json { json_line(&comparison) } else { comparison.text() })
    }
}
