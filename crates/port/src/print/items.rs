//! The file as a whole: declarations, procedures, start lines, prose, and what is added to them.

use logoc_diagnostics::Span;
use logoc_diagnostics::encoding::DOS_END_MARK;
use logoc_syntax::{Keyword, target_comment};

use super::Printer;
use super::writer::INDENT;
use crate::tree::{Array, Global, Program, Removal, Routine, Source};

const ADDED: &str = "; added by the port";

/// What is written in the place of a part of the old file.
enum Item<'p> {
    /// The line that names the old board.
    OldTarget,
    Prose,
    Declaration,
    /// The place of the declarations that the port adds. A blank line follows if they stand alone.
    NewDeclarations {
        stand_alone: bool,
    },
    Routine(&'p Routine),
    Removed(&'p Removal),
}

fn global_entry(global: &Global) -> String {
    global.name.to_string()
}

fn array_entry(array: &Array) -> String {
    format!("{} {}", array.name, array.length)
}

impl Printer<'_> {
    pub(super) fn file(&mut self, program: &Program, target: &str) {
        self.writer.push_comment(&format!("; target: {target}"));
        self.writer.end_line();
        let text = self.words.sources[self.file.id].text();
        let length = text.find(DOS_END_MARK).unwrap_or(text.len());
        let length = text[..length].trim_end_matches(['\0', ' ', '\t', '\n', '\r']).len();
        let whole = Span::new(self.file.id, 0..length);

        let mut previous = whole.before();
        for (span, item) in self.items(program, whole) {
            if previous.end() < span.start() {
                self.copy(previous.after().to(span.before()));
            }
            self.item(program, span, item);
            previous = if span.end() < previous.end() { previous } else { span };
        }
        if previous.end() < whole.end() {
            self.copy(previous.after().to(whole.after()));
        }
        self.new_start_lines(program);
        self.new_procedures(program);
    }

    /// The parts of the `whole` old file that are not simply copied, in order.
    fn items<'p>(&self, program: &'p Program, whole: Span) -> Vec<(Span, Item<'p>)> {
        let (ast, file) = (self.file.ast, self.file.id);
        let mut items = Vec::new();
        items.extend(ast.declarations.iter().map(|&span| (span, Item::Declaration)));
        items.extend(
            program
                .routines()
                .filter_map(|routine| Some((routine.span()?, Item::Routine(routine)))),
        );
        items.extend(program.removals.iter().map(|removal| (removal.span, Item::Removed(removal))));
        items.retain(|(span, _)| span.file == file);
        let spans = Vec::from_iter(items.iter().map(|&(span, _)| span));
        if let Some(place) = self.below_declarations(&spans, whole) {
            items.insert(0, (place, Item::NewDeclarations { stand_alone: false }));
        } else if let Some(&first) = spans.iter().min() {
            let place = self.above_comments(first);
            items.insert(0, (place, Item::NewDeclarations { stand_alone: true }));
        }
        if self.file.has_unwanted_prose {
            items.extend(ast.prose.iter().map(|prose| (prose.span, Item::Prose)));
        }
        if let Some((_, line)) = target_comment(self.words.sources, file)
            && !items.iter().any(|(span, _)| span.contains(line))
        {
            items.push((line, Item::OldTarget));
        }
        items.sort_by_key(|(span, _)| (span.start(), span.end()));
        items
    }

    /// The start of the line after the last declaration, unless one of `items` runs across it.
    /// What is declared there leaves the program's own globals their numbers.
    fn below_declarations(&self, items: &[Span], whole: Span) -> Option<Span> {
        let source = &self.words.sources[whole.file];
        let last =
            self.file.ast.declarations.iter().filter(|span| span.file == whole.file).max()?;
        let line = source.line_at(last.end());
        if line >= source.line_at(whole.end()) {
            return None;
        }
        let start = source.line_range(line + 1).start;
        let prose = self.file.ast.prose.iter().map(|prose| &prose.span);
        let is_inside = |item: &Span| item.start() < start && start < item.end();
        (!items.iter().chain(prose).any(is_inside)).then(|| Span::new(whole.file, start..start))
    }

    /// The place before `item` and the comment lines straight above it.
    fn above_comments(&self, item: Span) -> Span {
        let source = &self.words.sources[item.file];
        let is_comment = |line: &usize| source.line(*line).trim_start().starts_with(';');
        let line = source.line_at(item.start());
        // Comments at the very top are about the file, and stay there.
        let first = (1..line).rev().take_while(is_comment).last().filter(|&first| first > 1);
        let start = source.line_range(first.unwrap_or(line)).start;
        Span::new(item.file, start..start)
    }

    fn item(&mut self, program: &Program, span: Span, item: Item<'_>) {
        match item {
            Item::OldTarget => {
                self.account_for(span);
                self.writer.vacate();
            }
            Item::Prose => self.as_comments(span),
            Item::Declaration => self.declaration(program, span),
            Item::NewDeclarations { stand_alone } => self.new_declarations(program, stand_alone),
            Item::Routine(routine) => self.old_routine(program, routine),
            Item::Removed(removal) => {
                self.writer.new_line("");
                self.writer.remark(&removal.remark);
                self.writer.vacate();
                if removal.keeps_text {
                    self.as_comments(span);
                }
            }
        }
    }

    fn as_comments(&mut self, span: Span) {
        self.account_for(span);
        self.writer.separate();
        for (index, line) in self.text(span).replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
            if index > 0 {
                self.writer.end_line();
            }
            if line.trim_start().starts_with(';') {
                self.writer.push_comment(line);
            } else if !line.trim().is_empty() {
                self.writer.push_comment(&format!("; {line}"));
            }
        }
    }

    /// A declaration stays as it is unless one of its names has changed or gone.
    fn declaration(&mut self, program: &Program, span: Span) {
        let ast = self.file.ast;
        let is_here = |place: Option<Span>| place.is_some_and(|place| span.contains(place));
        let (sources, old_names) = (
            self.words.sources,
            ast.globals.iter().chain(ast.arrays.iter().map(|array| &array.name)),
        );
        let old =
            old_names.filter(|name| span.contains(name.span)).map(|name| sources.text(name.span));
        let globals = Vec::from_iter(program.globals.iter().filter(|global| is_here(global.span)));
        let arrays = Vec::from_iter(program.arrays.iter().filter(|array| is_here(array.span)));
        let new =
            globals.iter().map(|item| &*item.name).chain(arrays.iter().map(|item| &*item.name));
        self.writer.mark(Some(span));
        if old.eq(new) {
            self.copy(span);
        } else if globals.is_empty() && arrays.is_empty() {
            self.as_comments(span);
        } else {
            self.declare(Keyword::Global, globals.into_iter().map(global_entry).collect());
            self.declare(Keyword::Array, arrays.into_iter().map(array_entry).collect());
        }
    }

    /// Says whether there was anything to declare.
    fn declare(&mut self, keyword: Keyword, entries: Vec<String>) -> bool {
        if !entries.is_empty() {
            self.writer.push_words(&format!("{} [{}]", keyword.name(), entries.join(" ")), INDENT);
        }
        !entries.is_empty()
    }

    fn new_declarations(&mut self, program: &Program, stand_alone: bool) {
        let globals = program.globals.iter().filter(|global| global.span.is_none());
        let arrays = program.arrays.iter().filter(|array| array.span.is_none());
        let declarations = [
            (Keyword::Global, globals.map(global_entry).collect()),
            (Keyword::Array, arrays.map(array_entry).collect()),
        ];
        let mut has_any = false;
        for (keyword, entries) in declarations {
            self.writer.mark(None);
            if self.declare(keyword, entries) {
                if self.writer.fits(&format!(" {ADDED}")) {
                    self.writer.push_comment(&format!(" {ADDED}"));
                }
                self.writer.end_line();
                has_any = true;
            }
        }
        if has_any && stand_alone {
            self.writer.end_line();
        }
    }

    fn old_routine(&mut self, program: &Program, routine: &Routine) {
        let (Some(whole), Some(inside)) = (routine.span(), routine.body.span()) else { return };
        let mut header = whole.before().to(inside.before());
        self.writer.push("");
        match routine.source {
            // Bare commands count only in a file that has no other item.
            Source::Bare(_) if has_additions(program) => {
                self.writer.mark(Some(whole));
                self.writer.push(&format!("{} 1", Keyword::Menu.name()));
                return self.bracketed(&routine.body);
            }
            Source::Procedure { name, inputs, .. } => {
                self.writer.mark(Some(name));
                self.copy(whole.before().to(name.before()));
                self.writer.push(&routine.name);
                self.copy(name.after().to(inside.before()));
                for input in &routine.inputs[inputs..] {
                    self.writer.push(&format!(" :{input}"));
                }
                header = header.after();
            }
            _ => self.writer.mark(Some(whole)),
        }
        self.copy(header);
        self.block_in_place(&routine.body);
        if matches!(routine.source, Source::Procedure { .. }) {
            self.writer.separate();
        }
        self.copy(inside.after().to(whole.after()));
    }

    /// Writes the start lines that the new file would not imply.
    fn new_start_lines(&mut self, program: &Program) {
        for line in &program.start_lines {
            let statements = Vec::from_iter(line.body.statements());
            let is_needed = match (&line.source, &statements[..]) {
                // Without one, a helper might be taken for the start.
                (Source::Implied(None), []) => &*line.name == "1" && has_additions(program),
                (Source::Implied(Some(first)), [only]) => {
                    only.callee() != Some(first) || !only.operands.is_empty()
                }
                _ => line.span().is_none_or(|span| span.file != self.file.id),
            };
            if is_needed {
                self.writer.new_paragraph();
                self.writer.push(&format!("{} {}", Keyword::Menu.name(), line.name));
                self.bracketed(&line.body);
            }
        }
    }

    fn new_procedures(&mut self, program: &Program) {
        let mut heading = Some("; What follows was added by the port.");
        let (helpers, others): (Vec<_>, Vec<_>) = program
            .procedures()
            .iter()
            .partition(|procedure| procedure.span().is_none() && program.is_helper(procedure));
        for procedure in others.into_iter().chain(helpers) {
            let Source::Added(purpose) = &procedure.source else { continue };
            if let Some(heading) = heading.take() {
                self.writer.new_paragraph();
                self.writer.push_comment(heading);
            }
            self.writer.new_paragraph();
            self.writer.remark(purpose);
            self.writer.mark(None);
            self.writer.push(&format!("{} {}", Keyword::To.name(), procedure.name));
            procedure.inputs.iter().for_each(|input| self.writer.push(&format!(" :{input}")));
            self.block_on_lines(&procedure.body);
            self.writer.push(Keyword::End.name());
        }
    }
}

fn has_additions(program: &Program) -> bool {
    program.procedures().iter().any(|procedure| procedure.span().is_none())
}
