//! `logoc check`

use clap::Args;
use logoc_diagnostics::text::count;
use logoc_diagnostics::{Fix, apply_edits};
use logoc_dialects::Dialect;

use crate::arguments::Input;
use crate::failure::Outcome;
use crate::files;
use crate::program::{Source, memory_use};
use crate::session::Session;

/// One fix can uncover another, but not without end.
const MOST_ROUNDS: usize = 8;

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// Mend the mistakes that can mean only one thing, in the files themselves
    #[arg(long)]
    fix: bool,
}

impl Check {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let (mut source, dialect) = self.input.open(session)?;
        if self.fix {
            fix(&mut source, dialect, session)?;
        }
        if let Some(footprint) = source.build(dialect, session)?.footprint {
            session.summary(&format!("No errors: {}.", memory_use(&footprint, dialect)));
        }
        Ok(())
    }
}

fn fix(source: &mut Source, dialect: &Dialect, session: &mut Session) -> Outcome {
    let mut mended = vec![0; source.files.len()];
    for _ in 0..MOST_ROUNDS {
        let diagnostics = source.compile(dialect, &session.sources).diagnostics;
        let fixes = diagnostics
            .iter()
            .filter(|it| !session.is_allowed(it))
            .filter_map(|it| it.fix.as_deref());
        let certain: Vec<_> = fixes.filter(|fix| fix.is_certain).collect();
        let before = mended.clone();
        for (file, mended) in source.unit.files.iter_mut().zip(&mut mended) {
            let fixes =
                Fix::apart(certain.iter().copied().filter(|fix| fix.edits[0].span.file == *file));
            if !fixes.is_empty() {
                let old = &session.sources[*file];
                let text = apply_edits(old.text(), fixes.iter().flat_map(|fix| &fix.edits));
                *file = session.sources.add(old.name().to_owned(), text);
                *mended += fixes.len();
            }
        }
        if mended == before {
            break;
        }
    }
    for ((file, &latest), mended) in source.files.iter().zip(&source.unit.files).zip(mended) {
        if mended > 0 || files::is_stream(&file.path) {
            file.rewrite(session.sources[latest].text())?;
            session.summary(&format!(
                "Mended {} in {}.",
                count(mended, "mistake"),
                files::name(&file.path)
            ));
        }
    }
    Ok(())
}
