//! `logoc build`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use logoc_bytecode::{chirp, hex};
use logoc_diagnostics::Sources;
use logoc_diagnostics::render::json_line;
use serde_json::json;

use crate::arguments::Input;
use crate::failure::Outcome;
use crate::files::{self, Content, Output};
use crate::program::{Program, memory_use};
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
        let compilation = source.compile(dialect, &session.sources);
        let tree = (self.emit == Kind::Ast && compilation.code.is_some())
            .then(|| logoc_syntax::tree(&compilation.ast, &session.sources));
        let program = Program::of(compilation, dialect, session)?;
        let (image, sources) = (&program.code.image, &session.sources);
        let bytes = match self.emit {
            Kind::Chirp => chirp::write(image),
            Kind::Raw => image.code.clone(),
            Kind::Hex => hex::write(image, dialect).into(),
            Kind::Bytes => {
                let numbers: Vec<_> = image.code.iter().map(u8::to_string).collect();
                (numbers.join(" ") + "\n").into()
            }
            Kind::Listing => program.code.listing(dialect).render(sources).into(),
            Kind::Json => json_line(&describe(&program, sources)).into(),
            Kind::Ast => tree.unwrap_or_default().into(),
        };

        let first = self.input.files.first().filter(|file| !files::is_stream(file));
        let beside = first.zip(self.emit.extension()).map(|(file, it)| file.with_extension(it));
        let path = self.output.or(beside).unwrap_or_else(|| "-".into());
        let content = if self.emit.extension().is_some() { Content::Binary } else { Content::Text };
        Output::new(&path, content, session)?.save(&bytes)?;
        if let Some(footprint) = program.footprint.filter(|_| !files::is_stream(&path)) {
            session.summary(&format!(
                "Wrote {}: {}.",
                files::name(&path),
                memory_use(&footprint, dialect)
            ));
        }
        Ok(())
    }
}

/// `--emit json`. Its fields are a promise: add to them, but never change one.
fn describe(program: &Program, sources: &Sources) -> serde_json::Value {
    let listing = program.code.listing(program.dialect);
    let (image, symbols) = (listing.image, listing.symbols);
    let routines = symbols.routines.iter().map(|routine| {
        let instructions = listing.rows(routine).into_iter().map(|row| {
            let (file, line) = row.line(sources).unzip();
            json!({
                "address": row.address,
                "code": row.bytes,
                "text": row.text,
                "file": file.map(|file| sources[file].name()),
                "line": line,
            })
        });
        json!({
            "name": routine.name,
            "kind": if routine.is_procedure() { "procedure" } else { "start-line" },
            "inputs": routine.inputs(),
            "address": routine.range.start,
            "bytes": routine.range.len(),
            "instructions": instructions.collect::<Vec<_>>(),
        })
    });
    let arrays = symbols.arrays.iter().map(|array| {
        json!({ "name": array.name, "address": array.range.start, "bytes": array.range.len() })
    });
    json!({
        "target": program.dialect.name,
        "bytes": image.range().end,
        "byte_limit": program.footprint.as_ref().map(|footprint| footprint.limit),
        "load_address": image.load_address.0,
        "start_lines": image.start_lines.iter().map(|address| address.0).collect::<Vec<_>>(),
        "code": image.code,
        "global_names": symbols.globals,
        "arrays": arrays.collect::<Vec<_>>(),
        "routines": routines.collect::<Vec<_>>(),
    })
}
