//! `logoc check`

use std::path::Path;

use clap::Args;
use logoc_diagnostics::text::count;
use logoc_dialects::Dialect;

use crate::arguments::Input;
use crate::failure::{Failure, Outcome};
use crate::program::{Source, memory_use, mention_guessed_start};
use crate::session::{Session, print};
use crate::{diff, files};

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// Fix the mistakes that can mean only one thing, in the files themselves, and show the changes
    #[arg(long)]
    fix: bool,
    /// Take each file as a program of its own
    #[arg(long, requires = "files")]
    each: bool,
}

impl Check {
    pub fn execute(self, session: &mut Session) -> Outcome {
        if self.each {
            return self.check_each(session);
        }
        self.check(&self.input, "No errors", session)
    }

    /// One file's failure is no reason to leave the others unchecked.
    fn check_each(&self, session: &mut Session) -> Outcome {
        let (mut failed, mut has_wrong_usage) = (0, false);
        for path in &self.input.files {
            let (name, input) = (files::name(path), self.alone(path));
            let errors = match self.check(&input, &format!("{name}: no errors"), session) {
                Ok(()) => continue,
                Err(Failure::Fault(errors)) => errors,
                Err(Failure::Usage(error)) => {
                    has_wrong_usage = true;
                    vec![error]
                }
                Err(other) => return Err(other),
            };
            let _ = session.report(errors);
            session.summary(&format!("{name}: failed."));
            failed += 1;
        }
        let all = self.input.files.len();
        session.summary(&format!("{} of {} passed.", all - failed, count(all, "program")));
        match (failed, has_wrong_usage) {
            (0, _) => Ok(()),
            (_, false) => Err(Failure::REPORTED),
            (_, true) => Err(Failure::usage(
                "not every file could be checked",
                "The messages above say which, and why.",
            )),
        }
    }

    fn alone(&self, path: &Path) -> Input {
        let Input { target, building, .. } = &self.input;
        Input { files: vec![path.into()], target: target.clone(), building: building.clone() }
    }

    fn check(&self, input: &Input, verdict: &str, session: &mut Session) -> Outcome {
        let (source, dialect) = input.open(session)?;
        if self.fix {
            fix(&source, dialect, session)?;
        }
        let program = source.build(dialect, session)?;
        if let Some(footprint) = &program.footprint {
            session.summary(&format!("{verdict}: {}.", memory_use(footprint, dialect)));
        }
        mention_guessed_start(program.guessed_start.as_deref(), session);
        Ok(())
    }
}

fn fix(source: &Source, dialect: &Dialect, session: &mut Session) -> Outcome {
    let text_of = |file: &files::TextFile| session.sources[file.id].text().to_owned();
    let old_texts: Vec<_> = source.files.iter().map(text_of).collect();
    let counts = logoc_compiler::apply_certain_fixes(&mut session.sources, &source.unit, dialect);
    let has_stream = source.files.iter().any(|file| files::is_stream(&file.path));
    for ((file, old), fixes) in source.files.iter().zip(old_texts).zip(counts) {
        let (name, new) = (files::name(&file.path), session.sources[file.id].text());
        if fixes > 0 || files::is_stream(&file.path) {
            file.rewrite(new)?;
        }
        if fixes == 0 {
            continue;
        }
        let changes = diff::unified(&name, &old, new);
        if has_stream {
            // Standard output holds the program itself.
            session.summary(&diff::for_note(&changes));
        } else {
            // Nobody may be reading, but the other files are still to be fixed and checked.
            match print(diff::for_stdout(changes)) {
                Ok(()) | Err(Failure::ClosedPipe) => {}
                Err(failure) => return Err(failure),
            }
        }
        session.summary(&format!("Fixed {} in {name}.", count(fixes, "mistake")));
    }
    Ok(())
}
