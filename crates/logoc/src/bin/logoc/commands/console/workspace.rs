//! The program at the console: its files, what has been typed into it, and the line to run.

use std::ops::Range;

use logoc_bytecode::{Address, Image, Location};
use logoc_compiler::ir::Node;
use logoc_compiler::{Code, Compilation, codes, compile_alone};
use logoc_diagnostics::{Diagnostic, Edit, FileId, Sources, Span, apply_edits};
use logoc_dialects::{Dialect, Operation};
use logoc_sim::{Event, EventKind};

use super::transcript::Transcript;
use crate::failure::{Failure, Outcome};
use crate::program::Source;
use crate::session::Session;

/// How many lines that have started tasks are kept, before those tasks are ended to make room.
const MOST_KEPT_LINES: usize = 32;

/// A typed line, compiled with the program.
pub struct Typed {
    /// Its start lines are the program's own.
    pub code: Code,
    pub start: Address,
    /// Whether code has moved that a rule or a process may still be running.
    pub moves_tasks: bool,
    /// The addresses of arrays that have been declared since the last line.
    pub new_arrays: Range<usize>,
    /// If the line is a value: the address of the `note` that carries it.
    value_address: Option<usize>,
}

impl Typed {
    /// The value of the line, if `event` carries it.
    pub fn value_in(&self, event: &Event) -> Option<i16> {
        match event.kind {
            EventKind::Note { pitch, .. } if event.address == self.value_address => Some(pitch),
            _ => None,
        }
    }
}

pub struct Workspace {
    /// Its typed lines are those that a rule or a process may still be running.
    source: Source,
    dialect: &'static Dialect,
    /// The code that running tasks rely on.
    in_use: Option<(Address, Vec<u8>)>,
    arrays_end: usize,
    words: Vec<String>,
    transcript: Transcript,
}

impl Workspace {
    pub fn new(source: Source, dialect: &'static Dialect, session: &mut Session) -> Outcome<Self> {
        let files = source.unit.files.clone();
        let (words, transcript) = Default::default();
        let mut workspace =
            Self { source, dialect, in_use: None, arrays_end: 0, words, transcript };
        let nothing = session.sources.add("console", "");
        let Compilation { ast, diagnostics, .. } =
            workspace.compile(files.clone(), nothing, session);
        session.report(diagnostics)?;
        for file in files {
            workspace.transcript.add(session.sources[file].text(), procedures_in(file, &ast));
        }
        Ok(workspace)
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.dialect
    }

    /// The program as one file that names its board, unless it is empty. A `target` from the
    /// command line takes the place of the one that its files name.
    pub fn text(&self, target: Option<&str>) -> Option<String> {
        let text = Some(self.transcript.text()).filter(|text| !text.is_empty())?;
        let mut scratch = Sources::default();
        let saved = scratch.add("", text.as_str());
        let comment = format!("; target: {}", target.unwrap_or(&self.dialect.name));
        Some(match logoc_syntax::target_comment(&scratch, saved) {
            Some(_) if target.is_none() => text,
            Some((_, span)) => apply_edits(&text, &[Edit { span, replacement: comment }]),
            None => format!("{comment}\n\n{text}"),
        })
    }

    /// The program with a line that does nothing.
    pub fn program(&mut self, session: &mut Session) -> Outcome<Typed> {
        let nothing = session.sources.add("console", "");
        self.compile_line(nothing, None, session)
    }

    /// All that can be called.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Takes what has been typed. Commands are given back compiled, and definitions are kept. A line
    /// that is only a value is a mistake, unless the board `shows_values`.
    pub fn enter(
        &mut self,
        text: &str,
        shows_values: bool,
        session: &mut Session,
    ) -> Outcome<Option<Typed>> {
        let entry = session.sources.add("console", text);
        let tokens = logoc_syntax::lex(text, entry).tokens;
        let Some(first) = tokens.first() else { return Ok(None) };
        let mut files = self.source.unit.files.clone();
        if !["to", "global", "array", "menu"].iter().any(|keyword| first.is(keyword)) {
            if shows_values && let Some(line) = self.as_value(entry, session) {
                return self.compile_value(line, session).map(Some);
            }
            return self.compile_line(entry, Some(entry), session).map(Some);
        }
        let name = tokens.get(1).and_then(|name| name.word()).filter(|_| first.is("to"));
        match name.and_then(|name| self.without_procedure(name, &mut session.sources)) {
            // The new one takes the old one's place, so that as little code moves as can.
            Some((index, rest)) => _ = files.splice(index..=index, [rest, entry]),
            None => files.push(entry),
        }
        let nothing = session.sources.add("console", "");
        let compilation = self.compile(files.clone(), nothing, session);
        let procedures = procedures_in(entry, &compilation.ast);
        report(compilation, Some(entry), session)?;
        self.transcript.add(text, procedures);
        self.source.unit.files = files;
        Ok(None)
    }

    /// If `entry` is one value, a line that plays it as a note of no length. No other instruction
    /// of every board hands all 16 bits of a number to the simulator, and changes nothing.
    fn as_value(&mut self, entry: FileId, session: &mut Session) -> Option<FileId> {
        let tokens = logoc_syntax::lex(session.sources[entry].text(), entry).tokens;
        let whole = tokens.first()?.span.to(tokens.last()?.span);
        let is_unused_value = |diagnostic: &Diagnostic| {
            diagnostic.code == codes::UNUSED_VALUE && diagnostic.span() == Some(whole)
        };
        let files = self.source.unit.files.clone();
        if !self.compile(files, entry, session).diagnostics.iter().any(is_unused_value) {
            return None;
        }
        let note = &self.dialect.word_for(Operation::Note)?.name;
        let text = format!("{note} (\n{}) 0", session.sources[entry].text());
        Some(session.sources.add("console", text))
    }

    fn compile_value(&mut self, line: FileId, session: &Session) -> Outcome<Typed> {
        let mut typed = self.compile_line(line, None, session)?;
        let whole = 0..session.sources[line].text().len();
        let is_the_note =
            |location: &&Location| location.span.file == line && location.span.range() == whole;
        typed.value_address =
            typed.code.symbols.locations.iter().find(is_the_note).map(|location| location.address);
        Ok(typed)
    }

    /// Which file defines the procedure `name`, and a copy of it without that. Its lines stay put.
    fn without_procedure(&self, name: &str, sources: &mut Sources) -> Option<(usize, FileId)> {
        let (program, _) = logoc_syntax::parse(sources, &self.source.unit, self.dialect);
        let procedure = program.procedures.iter().find(|procedure| procedure.name.key == name)?;
        let span = procedure.header.to(procedure.end);
        let index = self.source.unit.files.iter().position(|&file| file == span.file)?;
        let replacement = sources.text(span).replace(|character| !"\r\n".contains(character), " ");
        let text = apply_edits(sources[span.file].text(), &[Edit { span, replacement }]);
        Some((index, sources.add(sources[span.file].name().to_owned(), text)))
    }

    fn compile(&mut self, files: Vec<FileId>, line: FileId, session: &Session) -> Compilation {
        let mut unit = logoc_syntax::Unit { files, ..self.source.unit.clone() };
        unit.typed.push(line);
        let compilation = compile_alone(&session.sources, &unit, self.dialect, self.source.level);
        if compilation.code.is_some() {
            let words = compilation.ast.scope.spellings(&session.sources);
            self.words = words.into_iter().map(|(word, _)| word).collect();
        }
        compilation
    }

    /// Compiles the program with `line`. Only the warnings about the file `entry` are reported.
    fn compile_line(
        &mut self,
        line: FileId,
        entry: Option<FileId>,
        session: &Session,
    ) -> Outcome<Typed> {
        let files = self.source.unit.files.clone();
        let mut compilation = self.compile(files.clone(), line, session);
        let has_moved = |(address, bytes): &mut (Address, Vec<u8>)| {
            let stays =
                |image: &Image| image.load_address == *address && image.code.starts_with(bytes);
            let is_full = self.source.unit.typed.len() == MOST_KEPT_LINES;
            compilation.code.as_ref().is_some_and(|code| is_full || !stays(&code.image))
        };
        let moves_tasks = self.in_use.take_if(has_moved).is_some();
        if moves_tasks {
            self.source.unit.typed.clear();
            compilation = self.compile(files, line, session);
        }
        let starts_task = compilation.checked.as_ref().is_some_and(|program| starts_task(program));
        let mut code = report(compilation, entry, session)?;

        let (image, kept) = (&mut code.image, &mut self.source.unit.typed);
        let start = *image.start_lines.last().expect("the typed line is the last");
        image.start_lines.truncate(image.start_lines.len() - kept.len() - 1);
        if starts_task {
            kept.push(line);
            self.in_use = Some((image.load_address, image.code.clone()));
        }
        let arrays_end = image.load_address.index();
        let new_arrays = std::mem::replace(&mut self.arrays_end, arrays_end)..arrays_end;
        Ok(Typed { code, start, moves_tasks, new_arrays, value_address: None })
    }
}

/// The name and the place of each procedure in `file`.
fn procedures_in(
    file: FileId,
    program: &logoc_syntax::ast::Program,
) -> Vec<(String, Range<usize>)> {
    let own = program.procedures.iter().filter(|procedure| procedure.header.file == file);
    own.map(|procedure| (procedure.name.key.clone(), procedure.span().range())).collect()
}

/// Whether the last start line of `program` may start a rule or a process.
fn starts_task(program: &logoc_compiler::ir::Program) -> bool {
    let mut alone = program.clone();
    alone.start_lines.drain(..alone.start_lines.len() - 1);
    alone.remove_unreachable(|_| false);
    alone.find(Node::starts_task).is_some()
}

/// Reports the errors, and the warnings that are about `entry`. The others have been shown already.
fn report(
    Compilation { code, mut diagnostics, .. }: Compilation,
    entry: Option<FileId>,
    session: &Session,
) -> Outcome<Code> {
    let is_about_entry = |span: Span| Some(span.file) == entry;
    diagnostics.retain(|diagnostic| {
        diagnostic.is_error() || diagnostic.span().is_some_and(is_about_entry)
    });
    session.report(diagnostics)?;
    code.ok_or(Failure::REPORTED)
}
