//! `logoc disasm`

use std::path::PathBuf;

use clap::Args;
use logoc_bytecode::{chirp, discover};
use logoc_compiler::Code;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, encoding};
use logoc_dialects::Dialect;

use crate::arguments::Target;
use crate::failure::Outcome;
use crate::files::{self, RawFile};
use crate::program::{Program, read_chirp};
use crate::session::{Session, print};

#[derive(Args)]
pub struct Disasm {
    /// A Chirp file, raw code, or the memory that `upload --memory` saves
    file: PathBuf,
    #[command(flatten)]
    target: Target,
}

impl Disasm {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let file = RawFile::read(&self.file, session)?;
        let (name, dialect) = (files::name(&file.path), self.target.choose(&[], session)?);
        let (program, header) = if chirp::is_chirp(&file.bytes) {
            (read_chirp(&file, dialect)?, chirp::HEADER_BYTES)
        } else {
            (read_bare(&name, &file.bytes, dialect)?, 0)
        };
        print(program.code.listing(dialect).render(&session.sources))?;
        Ok(program.verify(&name, header)?)
    }
}

fn read_bare(name: &str, bytes: &[u8], dialect: &'static Dialect) -> Result<Program, Diagnostic> {
    let refuse = |what: &str, help: &str| {
        let message = format!("{} {what}", quote(name));
        Diagnostic::new(logoc_bytecode::codes::DAMAGED_CODE, message).help(help)
    };
    let (image, symbols) = if bytes.len() == dialect.memory.size {
        discover::in_memory(bytes, dialect)
    } else if bytes.last() != Some(&0) && encoding::decode(name, bytes, None).is_ok() {
        let what = if bytes.is_empty() { "is empty" } else { "is text, and not compiled code" };
        return Err(refuse(what, "To list the instructions of source, use `--emit listing`."));
    } else {
        let whole = logoc_bytecode::Image { code: bytes.to_vec(), ..Default::default() };
        whole.check_fits(dialect).map_err(|damage| damage.in_file(name, whole.load_address, 0))?;
        discover::in_raw_code(bytes, dialect)
    };
    if symbols.routines.is_empty() {
        let help = "The board may never have had one. If it is another kind, check `--target`.";
        return Err(refuse("holds no program: no start pointer leads to any code", help));
    }
    Ok(Program::compiled(Code { image, symbols }, dialect))
}
