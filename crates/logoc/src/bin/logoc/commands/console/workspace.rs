//! The program at the console: its files, what has been typed into it, and the line to run.

use std::ops::Range;

use logoc_bytecode::{Address, Image};
use logoc_compiler::ir::Node;
use logoc_compiler::{Code, Compilation, compile_alone};
use logoc_diagnostics::{Edit, FileId, Sources, apply_edits};
use logoc_dialects::Dialect;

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
}

pub struct Workspace {
    /// Its typed lines are those that a rule or a process may still be running.
    source: Source,
    dialect: &'static Dialect,
    /// The code that running tasks rely on.
    in_use: Option<(Address, Vec<u8>)>,
    arrays_end: usize,
    words: Vec<String>,
}

impl Workspace {
    pub fn new(source: Source, dialect: &'static Dialect, session: &mut Session) -> Outcome<Self> {
        let mut workspace =
            Self { source, dialect, in_use: None, arrays_end: 0, words: Vec::new() };
        let nothing = session.sources.add("console", "");
        let diagnostics =
            workspace.compile(workspace.source.unit.files.clone(), nothing, session).diagnostics;
        session.report(diagnostics).map(|()| workspace)
    }

    /// All that can be called.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Takes what has been typed. Commands are given back compiled, and definitions are kept.
    pub fn enter(&mut self, text: &str, session: &mut Session) -> Outcome<Option<Typed>> {
        let entry = session.sources.add("console", text);
        let tokens = logoc_syntax::lex(text, entry).tokens;
        let Some(first) = tokens.first() else { return Ok(None) };
        let mut files = self.source.unit.files.clone();
        if !["to", "global", "array", "menu"].iter().any(|keyword| first.is(keyword)) {
            return self.compile_line(entry, session).map(Some);
        }
        let name = tokens.get(1).and_then(|name| name.word()).filter(|_| first.is("to"));
        match name.and_then(|name| self.without_procedure(name, &mut session.sources)) {
            // The new one takes the old one's place, so that as little code moves as can.
            Some((index, rest)) => _ = files.splice(index..=index, [rest, entry]),
            None => files.push(entry),
        }
        let nothing = session.sources.add("console", "");
        report(self.compile(files.clone(), nothing, session), entry, session)?;
        self.source.unit.files = files;
        Ok(None)
    }

    /// Which file defines the procedure `name`, and a copy of it without that. Its lines stay put.
    fn without_procedure(&self, name: &str, sources: &mut Sources) -> Option<(usize, FileId)> {
        let (program, _) = logoc_syntax::parse(sources, &self.source.unit, self.dialect);
        let procedure = program.procedures.iter().find(|it| it.name.key == name)?;
        let span = procedure.header.to(procedure.end);
        let index = self.source.unit.files.iter().position(|&file| file == span.file)?;
        let replacement = sources.text(span).replace(|it| !"\r\n".contains(it), " ");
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

    fn compile_line(&mut self, line: FileId, session: &Session) -> Outcome<Typed> {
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
        let mut code = report(compilation, line, session)?;

        let (image, kept) = (&mut code.image, &mut self.source.unit.typed);
        let start = *image.start_lines.last().expect("the typed line is the last");
        image.start_lines.truncate(image.start_lines.len() - kept.len() - 1);
        if starts_task {
            kept.push(line);
            self.in_use = Some((image.load_address, image.code.clone()));
        }
        let arrays_end = image.load_address.index();
        let new_arrays = std::mem::replace(&mut self.arrays_end, arrays_end)..arrays_end;
        Ok(Typed { code, start, moves_tasks, new_arrays })
    }
}

/// Whether the last start line of `program` may start a rule or a process.
fn starts_task(program: &logoc_compiler::ir::Program) -> bool {
    let mut alone = program.clone();
    alone.start_lines.drain(..alone.start_lines.len() - 1);
    alone.remove_unreachable(|_| false);
    alone.find(Node::starts_task).is_some()
}

/// Reports the errors, and the warnings that are about `entry`. The others are no news.
fn report(
    Compilation { code, mut diagnostics, .. }: Compilation,
    entry: FileId,
    session: &Session,
) -> Outcome<Code> {
    diagnostics.retain(|it| it.is_error() || it.span().is_some_and(|span| span.file == entry));
    session.report(diagnostics)?;
    code.ok_or(Failure::REPORTED)
}
