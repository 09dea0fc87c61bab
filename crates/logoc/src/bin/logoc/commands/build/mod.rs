//! `logoc build`

pub mod sketch;

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use logoc::backend::{self, Backend};
use logoc::internal;

use crate::arguments::Input;
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output};
use crate::program::{memory_use, mention_guessed_start};
use crate::session::Session;

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    input: Input,
    /// Where to write. Without it, chirp, raw and arduino go beside the source, and the rest is printed
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value_t, value_name = "KIND")]
    emit: Kind,
    /// The Arduino's wiring: uno-motor-shield, uno-l298n, mega, or a pins file
    ///
    /// Without it, logoc takes a built-in one that suits the program. `logoc explain bad-pins-file`
    /// shows a pins file to start from.
    #[arg(long, value_name = "NAME|FILE")]
    pins: Option<PathBuf>,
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
    /// A sketch that runs the program on an Arduino
    Arduino,
}

impl Build {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let backend = self.backend(session)?;
        let (source, dialect) = self.input.open(session)?;
        let mut compilation = source.compile(dialect, &session.sources);
        session.report(std::mem::take(&mut compilation.diagnostics))?;
        let size = compilation.footprint.as_ref().map(|footprint| memory_use(footprint, dialect));
        let guessed_start = compilation.guessed_start.take();
        let image =
            internal::image(compilation, internal::dialect(dialect), session.sources.clone());
        let artifact = session.accept(backend.emit(&session.accept(image)?))?;
        session.report_public(&artifact.warnings)?;

        let path =
            self.output.clone().or_else(|| self.default_path()).unwrap_or_else(|| "-".into());
        self.save(&artifact.contents, &path, session)?;
        if !files::is_stream(&path) {
            let name = files::name(&path);
            session.summary(&match size {
                Some(size) if self.emit != Kind::Arduino => format!("Wrote {name}: {size}."),
                _ => format!("Wrote {name}. Open it in the Arduino IDE, and upload it."),
            });
            mention_guessed_start(guessed_start.as_deref(), session);
        }
        artifact.notes.iter().for_each(|note| session.note(note));
        Ok(())
    }

    fn backend(&self, session: &mut Session) -> Outcome<Box<dyn Backend>> {
        Ok(match self.emit {
            Kind::Arduino => Box::new(sketch::backend(self.pins.as_deref(), session)?),
            _ if self.pins.is_some() => {
                return Err(Failure::usage("`--pins` is for a sketch", "Add `--emit arduino`."));
            }
            Kind::Chirp => Box::new(backend::Chirp),
            Kind::Raw => Box::new(backend::Raw),
            Kind::Hex => Box::new(backend::Hex),
            Kind::Bytes => Box::new(backend::Bytes),
            Kind::Listing => Box::new(backend::Listing),
            Kind::Json => Box::new(backend::Json),
            Kind::Ast => Box::new(backend::Ast),
        })
    }

    /// The file beside the source, unless the output is printed.
    fn default_path(&self) -> Option<PathBuf> {
        let source = self.input.files.first().filter(|file| !files::is_stream(file))?;
        match self.emit {
            Kind::Chirp => Some(source.with_extension("chrp")),
            Kind::Raw => Some(source.with_extension("bin")),
            Kind::Arduino => Some(sketch::default_path(source)),
            Kind::Hex | Kind::Bytes | Kind::Listing | Kind::Json | Kind::Ast => None,
        }
    }

    fn save(&self, contents: &[u8], path: &Path, session: &Session) -> Outcome {
        let content = match self.emit {
            Kind::Arduino => return sketch::save(contents, path, session),
            Kind::Chirp | Kind::Raw => Content::Binary,
            Kind::Hex | Kind::Bytes | Kind::Listing | Kind::Json | Kind::Ast => Content::Text,
        };
        Output::write(path, content, contents, session)
    }
}
