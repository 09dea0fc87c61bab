//! `logoc compare`

use std::path::{Path, PathBuf};

use clap::Args;
use logoc::comparison::{self, Comparison, Layout, compare_programs};
use logoc::{Dialect, Optimisation, internal, verdict};
use logoc_compiler::Level;
use logoc_sim::Milliseconds;

use crate::arguments::{Building, Format, Input, Target, seconds};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Output, TextFile};
use crate::session::{Session, print};
use crate::{target, terminal};

#[derive(Args)]
pub struct Compare {
    /// The files of one program. `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "run")]
    files: Vec<PathBuf>,
    /// The boards to compare, if not all that are built in
    ///
    /// With --against: the old program's board, and then the new one's.
    #[arg(short, long, alias = "target", value_name = "A,B", value_delimiter = ',')]
    targets: Vec<String>,
    /// The board that it was written for, unless its `; target:` comment says
    #[arg(long, value_name = "NAME")]
    from: Option<String>,
    /// Run another program against it, such as a port that you have edited
    #[arg(long, value_name = "NEW")]
    against: Option<PathBuf>,
    /// Where a port or a motor has gone in that program, as in 7=a or c=b
    #[arg(long = "map", value_name = "OLD=NEW", requires = "against")]
    maps: Vec<String>,
    /// Exit with status 1 if the behaviour differs, or a board has nothing to run
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    building: Building,
    /// Run with these inputs, rather than with made-up ones
    #[arg(long = "set", value_name = "[MS:]NAME=VALUE")]
    settings: Vec<String>,
    /// How long each run lasts in the robot's time, if the program's waits are not to decide
    #[arg(long = "for", value_name = "SECONDS", value_parser = seconds)]
    length: Option<Milliseconds>,
    /// List the code of every line, and not only of those that differ
    #[arg(long)]
    all: bool,
    /// Draw the boards' runs above one another, with the first difference marked
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Compare {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let files = self.read(&self.files, session)?;
        let comparison = match &self.against {
            Some(new_path) => self.of_programs(&files, new_path, session)?,
            None => self.of_boards(&files, session)?,
        };
        if let Some(path) = &self.plot {
            Output::picture(path, session)?.save(comparison.plot().as_bytes())?;
        }
        let printed = match self.format {
            _ if self.plot.as_deref().is_some_and(files::is_stream) => Ok(()),
            Format::Json => print(comparison.json()),
            Format::Text => print(comparison.text(self.layout())),
        };
        // A reader who closes the pipe early must not turn a failed check into a success.
        if self.fails(&comparison) { Err(Failure::REPORTED) } else { printed }
    }

    fn read(&self, paths: &[PathBuf], session: &mut Session) -> Outcome<Vec<TextFile>> {
        let input =
            Input { files: paths.to_vec(), building: self.building.clone(), ..Input::default() };
        Ok(input.read(session)?.files)
    }

    fn of_boards(&self, files: &[TextFile], session: &mut Session) -> Outcome<Comparison> {
        let mut boards = Vec::new();
        for name in &self.targets {
            boards.push(internal::dialect(target::named(name, session)?));
        }
        if boards.is_empty() {
            boards.extend(logoc_dialects::built_ins().map(internal::dialect));
        }
        let written_for = match &self.from {
            Some(name) => Some(target::named(name, session)?),
            // The comment only helps to choose where ports start, so a wrong one is no error.
            None => Target::default().stated(files, session).unwrap_or_default(),
        };
        let mut options = self.options();
        options.written_for = written_for.map(internal::dialect);
        logoc::compare(&texts(files, session), &boards, &options).map_err(wrong_usage)
    }

    fn of_programs(
        &self,
        old_files: &[TextFile],
        new_path: &Path,
        session: &mut Session,
    ) -> Outcome<Comparison> {
        if self.targets.len() > 2 {
            let help = "Name the old program's board and the new one's, as in `--targets OLD,NEW`.";
            return Err(Failure::usage("`--against` compares two boards at most", help));
        }
        if files::is_stream(new_path) && self.files.iter().any(|path| files::is_stream(path)) {
            let help = "Name a file for one of them.";
            return Err(Failure::usage("both programs would be read from standard input", help));
        }
        let new_files = self.read(&[new_path.to_owned()], session)?;
        let old_name = self.from.as_ref().or(self.targets.first());
        let old_board = Target { target: old_name.cloned(), fallback: None };
        // One name is the new program's too, unless `--from` or a comment says otherwise.
        let new_board = match (&self.from, &self.targets[..]) {
            (_, [_, name]) | (Some(_), [name]) => {
                Target { target: Some(name.clone()), fallback: None }
            }
            _ => Target { target: None, fallback: self.targets.first().cloned() },
        };
        let from: Dialect = internal::dialect(old_board.choose(old_files, session)?);
        let to = internal::dialect(new_board.choose(&new_files, session)?);
        let (old, new) = (texts(old_files, session), texts(&new_files, session));
        compare_programs((&old, &from), (&new, &to), &self.options()).map_err(wrong_usage)
    }

    fn options(&self) -> comparison::Options {
        let mut options = comparison::Options::default();
        if self.building.level() == Level::Small {
            options.optimisation = Optimisation::Size;
        }
        options.run.clone_from(&self.building.run);
        options.libraries.clone_from(&self.building.libraries);
        options.inputs.clone_from(&self.settings);
        options.map.clone_from(&self.maps);
        options.length_ms = self.length;
        options
    }

    fn layout(&self) -> Layout {
        let mut layout = Layout::default();
        // Some terminals break a line that reaches their last column.
        layout.width = terminal::stdout_columns().map_or(layout.width, |columns| columns - 1);
        layout.has_colour = terminal::stdout_has_colour();
        layout.shows_all = self.all;
        layout
    }

    fn fails(&self, comparison: &Comparison) -> bool {
        let has_errors = comparison.targets.iter().any(|target| !target.errors.is_empty());
        let differs = comparison.outcome == verdict::Outcome::Differs;
        (self.check && (differs || has_errors)) || (self.against.is_some() && has_errors)
    }
}

fn texts<'a>(files: &[TextFile], session: &'a Session) -> Vec<logoc::Source<'a>> {
    let source = |file: &TextFile| {
        let file = &session.sources[file.id];
        logoc::Source::new(file.name(), file.text())
    };
    files.iter().map(source).collect()
}

/// The library refuses only what the flags ask for, and no source is involved.
fn wrong_usage(error: logoc::Error) -> Failure {
    match error.diagnostics().first() {
        Some(diagnostic) => Failure::Usage(internal::original(diagnostic).0.clone()),
        None => Failure::REPORTED,
    }
}
