//! From the files that a command is given to a program, whether they are source or compiled.

use std::collections::BTreeSet;

use logoc_bytecode::{chirp, discover};
use logoc_compiler::{Code, Compilation, Footprint, Level};
use logoc_diagnostics::text::{count, quote};
use logoc_diagnostics::{Diagnostic, Sources};
use logoc_dialects::{Dialect, Library};
use logoc_syntax::Unit;

use crate::arguments::{Building, Input};
use crate::failure::{Failure, Outcome};
use crate::files::{self, RawFile, TextFile};
use crate::session::Session;

/// Source that has been read.
pub struct Source {
    pub files: Vec<TextFile>,
    pub unit: Unit,
    pub level: Level,
}

/// Code for a board.
pub struct Program {
    pub dialect: &'static Dialect,
    pub code: Code,
    /// Known unless the code was read from a compiled file.
    pub footprint: Option<Footprint>,
    /// The numbers of its start lines. A compiled file does not say which were skipped.
    pub start_lines: Vec<usize>,
    /// The procedure that start line 1 calls, if it was chosen only for coming first.
    pub guessed_start: Option<String>,
}

impl Source {
    fn decode(raw: Vec<RawFile>, building: &Building, session: &mut Session) -> Outcome<Self> {
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        for file in raw {
            match file.into_text(building.decoding, session) {
                Ok(file) => files.push(file),
                Err(Failure::Fault(found)) => errors.extend(found),
                Err(other) => return Err(other),
            }
        }
        if !errors.is_empty() {
            return Err(Failure::Fault(errors));
        }
        let sources = &mut session.sources;
        let libraries = building.libraries.iter().filter_map(|name| Library::named(name));
        let unit = Unit {
            files: files.iter().map(|file| file.id).collect(),
            libraries: libraries
                .map(|library| sources.add(format!("<{}>", library.name), library.text))
                .collect(),
            run: building.run.as_ref().map(|commands| sources.add("--run", commands)),
            ..Unit::default()
        };
        Ok(Self { files, unit, level: building.level() })
    }

    pub fn compile(&self, dialect: &Dialect, sources: &Sources) -> Compilation {
        logoc_compiler::compile(sources, &self.unit, dialect, self.level)
    }

    /// Compiles, and reports what there is to say.
    pub fn build(&self, dialect: &'static Dialect, session: &Session) -> Outcome<Program> {
        Program::of(self.compile(dialect, &session.sources), dialect, session)
    }
}

impl Input {
    /// Reads the source, whatever its dialect.
    pub fn read(&self, session: &mut Session) -> Outcome<Source> {
        Source::decode(self.read_raw(session)?, &self.building, session)
    }

    /// Reads the source, and finds its dialect.
    pub fn open(&self, session: &mut Session) -> Outcome<(Source, &'static Dialect)> {
        let mut source = self.read(session)?;
        let dialect = self.dialect(&mut source, session)?;
        Ok((source, dialect))
    }

    /// Reads one compiled file, or else builds the source. Compiled code is not verified.
    pub fn load(&self, session: &mut Session) -> Outcome<Program> {
        let raw = self.read_raw(session)?;
        if let [file] = &raw[..]
            && chirp::is_chirp(&file.bytes)
        {
            if self.building.run.is_some() {
                let message = "`--run` needs source, because a compiled file has no names";
                return Err(Failure::usage(message, "Give the file that it was compiled from."));
            }
            if self.building.level() == Level::Small || !self.building.libraries.is_empty() {
                let name = quote(files::name(&file.path));
                session.summary(&format!(
                    "{name} is compiled already, so `-Os` and `--lib` do not change it."
                ));
            }
            return read_chirp(file, self.target.choose(&[], session)?);
        }
        let mut source = Source::decode(raw, &self.building, session)?;
        let dialect = self.dialect(&mut source, session)?;
        let program = source.build(dialect, session)?;
        mention_guessed_start(program.guessed_start.as_deref(), session);
        Ok(program)
    }

    fn read_raw(&self, session: &mut Session) -> Outcome<Vec<RawFile>> {
        self.files.iter().map(|path| RawFile::read(path, session)).collect()
    }

    fn dialect(&self, source: &mut Source, session: &mut Session) -> Outcome<&'static Dialect> {
        let chosen = self.target.chosen(&source.files, session)?;
        source.unit.has_default_target = chosen.is_none();
        let dialect = chosen.unwrap_or_else(logoc_dialects::default_dialect);
        self.building.check_libraries(dialect).map(|()| dialect)
    }
}

impl Building {
    /// Refuses a `--lib` that `dialect` cannot use.
    pub fn check_libraries(&self, dialect: &Dialect) -> Outcome {
        let mut libraries = self.libraries.iter().filter_map(|name| Library::named(name));
        let Some(library) = libraries.find(|library| !library.works_on(dialect)) else {
            return Ok(());
        };
        let others = logoc_syntax::dialects_where(|other| library.works_on(other));
        Err(Failure::usage(
            format!("the {} has no bus for {} to drive", dialect.title, quote(library.name)),
            format!("Bus devices work with {}.", logoc_syntax::titles(&others)),
        ))
    }
}

/// Reads a Chirp file, and finds its procedures.
pub fn read_chirp(file: &RawFile, dialect: &'static Dialect) -> Outcome<Program> {
    let name = files::name(&file.path);
    let mut image = chirp::read(&name, &file.bytes)?;
    let fits = image.check_fits(dialect);
    fits.map_err(|damage| damage.in_file(&name, image.load_address, chirp::HEADER_BYTES))?;
    let symbols = discover::in_program(&mut image, dialect);
    Ok(Program::compiled(Code { image, symbols }, dialect))
}

impl Program {
    /// Reports what there is to say about a compilation, and takes its code.
    pub fn of(
        compilation: Compilation,
        dialect: &'static Dialect,
        session: &Session,
    ) -> Outcome<Self> {
        let Compilation { ast, code, footprint, guessed_start, diagnostics, .. } = compilation;
        session.report(diagnostics)?;
        let menus = ast.menus.iter().filter_map(|menu| usize::try_from(menu.number).ok());
        let start_lines = BTreeSet::from_iter(menus.chain([1])).into_iter().collect();
        Ok(Self {
            dialect,
            code: code.ok_or(Failure::REPORTED)?,
            footprint,
            start_lines,
            guessed_start,
        })
    }

    /// Code that has been read from a file.
    pub fn compiled(code: Code, dialect: &'static Dialect) -> Self {
        let start_lines = (1..=code.image.start_lines.len()).collect();
        Self { dialect, code, footprint: None, start_lines, guessed_start: None }
    }

    /// Checks code that came from the file called `name`, after `header` bytes.
    pub fn verify(&self, name: &str, header: usize) -> Result<(), Diagnostic> {
        let Code { image, symbols } = &self.code;
        logoc_bytecode::verify(image, &symbols.routines, self.dialect)
            .map_err(|damage| damage.in_file(name, image.load_address, header))
    }
}

/// Says which procedure starts the program, if nothing in the program has said so.
pub fn mention_guessed_start(procedure: Option<&str>, session: &Session) {
    if let Some(name) = procedure {
        session.summary(&format!("With no `main`, the program starts at {}.", quote(name)));
    }
}

/// How much of a board a program takes, in a few words.
pub fn memory_use(footprint: &Footprint, dialect: &Dialect) -> String {
    let (bytes, limit) = (footprint.bytes(), footprint.limit);
    let globals = match footprint.globals {
        0 => String::new(),
        used => format!(", and {used} of {}", count(dialect.memory.globals, "global")),
    };
    let percent = (100 * bytes).div_ceil(limit.max(1));
    format!("{bytes} of {limit} bytes ({percent}%){globals} on the {}", dialect.title)
}
