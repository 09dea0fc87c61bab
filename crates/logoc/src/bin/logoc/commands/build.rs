//! `logoc build`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use logoc::backend::{self, Backend};
use logoc::internal;

use crate::arguments::Input;
use crate::failure::Outcome;
use crate::files::{self, Content, Output};
use crate::program::{memory_use, mention_guessed_start};
use crate::session::Session;

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    input: Input,
    /// Where to write. Without it, chirp and raw go beside the source, and text is printed
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value_t, value_name = "KIND")]
    emit: Kind,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Kind {
    /// A Chirp file, which `download` and `run` take
    #[default]
    Chirp,
    /// The code alone
    Raw,
    /// Intel HEX, with the start pointers
    Hex,
    /// The code as numbers on one line
    Bytes,
    /// The instructions under their source lines
    Listing,
    /// The code, its names and its size, for scripts
    Json,
    /// The syntax tree
    Ast,
}

impl Kind {
    fn backend(self) -> &'static dyn Backend {
        match self {
            Self::Chirp => &backend::Chirp,
            Self::Raw => &backend::Raw,
            Self::Hex => &backend::Hex,
            Self::Bytes => &backend::Bytes,
            Self::Listing => &backend::Listing,
            Self::Json => &backend::Json,
            Self::Ast => &backend::Ast,
        }
    }

    /// The ending of its file, if it is not text.
    fn extension(self) -> Option<&'static str> {
        match self {
            Self::Chirp => Some("chrp"),
            Self::Raw => Some("bin"),
            Self::Hex | Self::Bytes | Self::Listing | Self::Json | Self::Ast => None,
        }
    }
}

impl Build {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let (source, dialect) = self.input.open(session)?;
        let mut compilation = source.compile(dialect, &session.sources);
        session.report(std::mem::take(&mut compilation.diagnostics))?;
        let size = compilation.footprint.as_ref().map(|footprint| memory_use(footprint, dialect));
        let guessed_start = compilation.guessed_start.take();
        let image =
            internal::image(compilation, internal::dialect(dialect), session.sources.clone());
        let artifact = session.accept(self.emit.backend().emit(&session.accept(image)?))?;
        session.report_public(&artifact.warnings)?;

        let path = self.output_path();
        let content = if self.emit.extension().is_some() { Content::Binary } else { Content::Text };
        Output::new(&path, content, session)?.save(&artifact.contents)?;
        if !files::is_stream(&path) {
            let (name, size) = (files::name(&path), size.unwrap_or_default());
            session.summary(&format!("Wrote {name}: {size}."));
            mention_guessed_start(guessed_start.as_deref(), session);
        }
        Ok(())
    }

    fn output_path(&self) -> PathBuf {
        if let Some(path) = &self.output {
            return path.clone();
        }
        match (self.input.files.first(), self.emit.extension()) {
            (Some(file), Some(extension)) if !files::is_stream(file) => {
                file.with_extension(extension)
            }
            _ => "-".into(),
        }
    }
}
