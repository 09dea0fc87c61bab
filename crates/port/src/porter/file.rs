//! The file as a whole: declarations, procedures, start lines, prose, and what is added to them.

use logoc_compiler::ir::{ProcedureId, Program, Routine};
use logoc_diagnostics::Span;
use logoc_diagnostics::encoding::DOS_END_MARK;
use logoc_diagnostics::text::count;
use logoc_syntax::ast::{ArrayId, Body, GlobalId, Meaning};

use super::phrase::{Phrase, commands};
use super::{Porter, draft};
use crate::codes;

/// Text to put in the place of a span.
type Edits = Vec<(Span, String)>;

impl<'a> Porter<'a> {
    /// The draft of the whole file, with LF line ends.
    pub(super) fn file(&mut self) -> String {
        let (ast, file, source) = (self.setting.ast, self.setting.file, self.source());
        let mut edits = Edits::new();
        for (index, _) in ast.procedures.iter().enumerate().filter(|(_, it)| !it.is_from_library) {
            self.procedure(ProcedureId(index), &mut edits);
        }
        let lines = self.start_lines(&mut edits);
        let mut ending = self.frame_start_lines(&lines, &mut edits);
        self.declarations(&mut edits);
        if self.from.language.prose_is_comment && !self.to.language.prose_is_comment {
            for prose in &ast.prose {
                self.changed("Text between procedures is now comments.");
                edits.push((prose.span, as_comment(self.text(prose.span))));
            }
        }

        let mut beginning = format!("; target: {}\n", self.setting.target);
        if let Some((_, old)) = logoc_syntax::target_comment(self.setting.sources, file)
            && !ast.prose.iter().any(|prose| prose.span.contains(old))
        {
            let next = source.line_range(source.line_at(old.start()) + 1).start;
            edits.push((Span::new(file, old.start()..next), String::new()));
        }
        let first_item = ast
            .declarations
            .iter()
            .copied()
            .chain(ast.procedures.iter().map(|it| it.header))
            .chain(ast.menus.iter().map(|it| it.span));
        match (self.new_declarations(), first_item.filter(|it| it.file == file).min()) {
            (added, _) if added.is_empty() => {}
            (added, Some(first)) if ast.commands.is_none() => {
                edits.push((self.above_comments(first), added + "\n"))
            }
            (added, _) => beginning += &added,
        }
        if !self.additions.procedures.is_empty() {
            let none = draft::origin(Span::new(file, 0..0));
            ending += &format!(
                "\n{none}; What follows was added by the port.\n\n{}",
                self.additions.procedures.join("\n")
            );
        }
        let length = source.text().find(DOS_END_MARK).unwrap_or(source.text().len());
        let text = draft::splice(source, Span::new(file, 0..length), edits);
        let text = text.trim_end_matches(|it: char| it.is_whitespace() || it == '\0');
        format!("{beginning}{text}\n{ending}").replace("\r\n", "\n").replace('\r', "\n")
    }

    /// The place before `item` and the comment lines straight above it.
    fn above_comments(&self, item: Span) -> Span {
        let source = self.source();
        let is_comment = |line: &usize| source.line(*line).trim_start().starts_with(';');
        let line = source.line_at(item.start());
        // Comments at the very top are about the file, and stay there.
        let first = (1..line)
            .rev()
            .take_while(is_comment)
            .last()
            .filter(|&first| first > 1)
            .unwrap_or(line);
        let start = source.line_range(first).start;
        Span::new(item.file, start..start)
    }

    fn procedure(&mut self, id: ProcedureId, edits: &mut Edits) {
        let procedure = &self.setting.ast.procedures[id.0];
        self.procedure = Some(id);
        let name = self.spelling(Meaning::Procedure(id), procedure.name.span);
        let mut header = draft::splice(
            self.source(),
            procedure.header,
            vec![(procedure.name.span, draft::origin(procedure.name.span) + &name)],
        );
        header += &self.extra_inputs(id);
        edits.push((procedure.header, header));
        let is_jump = self.survey.program[id].tail_call(id).is_some();
        let closing = if is_jump || procedure.reports || !self.continues(&self.survey.program[id]) {
            String::new()
        } else {
            self.closing(id)
        };
        let opening = self.opening(id);
        self.surround(&procedure.body, &opening, &closing, edits);
        edits.extend(self.statements(&procedure.body.statements));
    }

    /// What the new program calls the name that is defined at `span`.
    fn spelling(&self, meaning: Meaning, span: Span) -> String {
        self.variables.new_name(meaning).unwrap_or_else(|| self.text(span).into())
    }

    /// Whether `routine` may reach its end.
    pub(super) fn continues(&self, routine: &Routine) -> bool {
        self.survey.flows.of_node(&routine.body).continues
    }

    /// Puts commands before and after the statements of `body`, on their own lines if those are.
    fn surround(&self, body: &Body, opening: &str, closing: &str, edits: &mut Edits) {
        let source = self.source();
        let gap = |statement: Span| {
            let before = &source.text()[source.line_start(statement.start())..statement.start()];
            if before.trim().is_empty() { format!("\n{before}") } else { " ".to_owned() }
        };
        let (Some(first), Some(last)) = (body.statements.first(), body.statements.last()) else {
            return;
        };
        if !opening.is_empty() {
            edits.push((first.span.before(), format!("{opening}{}", gap(first.span))));
        }
        if !closing.is_empty() {
            // A comment at the end of the last line stays with that line.
            let line_end = source.line_range(source.line_at(last.span.end())).end;
            let has_comment =
                source.text()[last.span.end()..line_end].trim_start().starts_with(';');
            let gap = Some(gap(first.span))
                .filter(|gap| gap != " " || !has_comment)
                .unwrap_or("\n  ".into());
            let place = if has_comment { line_end } else { last.span.end() };
            edits.push((Span::new(last.span.file, place..place), format!("{gap}{closing}")));
        }
    }

    /// Rewrites the menus and any bare commands, and returns those that the new board has room for.
    fn start_lines(&mut self, edits: &mut Edits) -> Vec<(i16, &'a Body)> {
        let (ast, most) = (self.setting.ast, self.to.memory.start_lines);
        let mut lines: Vec<_> = ast.commands.iter().map(|body| (1, body)).collect();
        for menu in &ast.menus {
            if menu.number as usize <= most {
                lines.push((menu.number, &menu.body));
                continue;
            }
            let message = format!(
                "there is no place for menu {}: the {} has {}",
                menu.number,
                self.to.title,
                count(most, "start line")
            );
            self.refuse(
                menu.span,
                message,
                "Let one start line choose between several jobs with a switch, or download them \
                 one at a time with `--run`.",
            );
            edits.push((
                menu.span,
                std::mem::take(&mut self.remarks) + &draft::comment(self.text(menu.span)),
            ));
        }
        for &(number, body) in &lines {
            self.procedure = Some(ProcedureId(ast.procedures.len() + number as usize - 1));
            edits.extend(self.statements(&body.statements));
        }
        lines
    }

    /// Gives each start line what must come before and after it. Returns any new start line.
    fn frame_start_lines(&mut self, lines: &[(i16, &Body)], edits: &mut Edits) -> String {
        let ast = self.setting.ast;
        let (before_tasks, closing) = self.task_frame();
        let power_on = commands([self.power_on_state(), self.forget_saved_values()]);
        let opening = commands([&power_on, &before_tasks]);
        if let Some(body) = ast
            .commands
            .as_ref()
            .filter(|_| !self.additions.procedures.is_empty() || self.needs_array_reporters())
        {
            // Bare commands count only in a file without procedures.
            self.changed("The commands are now a procedure, as the file has others.");
            edits.push((body.span.before(), format!("to {}\n", self.additions.fresh("program"))));
            edits.push((
                body.span.after(),
                format!(
                    "\n{}end",
                    if closing.is_empty() { String::new() } else { format!("{closing}\n") }
                ),
            ));
            self.surround(body, &opening, "", edits);
            return String::new();
        }
        for &(number, body) in lines {
            let line = &self.survey.program.start_lines[number as usize - 1];
            let starts_task = self.survey.summaries.of_node(&line.body).starts_task;
            let opening = if starts_task { &opening } else { &power_on };
            let closing = if starts_task && self.continues(line) { &closing } else { "" };
            self.surround(body, opening, closing, edits);
        }
        if lines.iter().any(|(number, _)| *number == 1) {
            return String::new();
        }
        let Some(id) = ast.first_procedure() else {
            if let Some(first) = ast
                .procedures
                .first()
                .filter(|_| lines.is_empty() && !commands([&opening, &closing]).is_empty())
            {
                let after =
                    (!closing.is_empty()).then(|| format!(", and `{closing}` after the last"));
                let help =
                    format!("Put `{opening}` before the first call{}.", after.unwrap_or_default());
                self.warn(
                    codes::PORT_CHANGES,
                    first.name.span,
                    "there is no start line in which to set the new board up",
                    &help,
                );
            }
            // A helper must not become the start line.
            return if self.additions.procedures.is_empty() {
                String::new()
            } else {
                "\nmenu 1 []\n".into()
            };
        };
        let procedure = &ast.procedures[id.0];
        let name = self.spelling(Meaning::Procedure(id), procedure.name.span);
        self.procedure = None;
        let call = self.with_saved_variables(Phrase::atom(&name), id, procedure.name.span);
        let may_skip_closing = !closing.is_empty() && self.survey.program[id].body.may_leave();
        if self.is_outermost(id) && !may_skip_closing && !procedure.body.statements.is_empty() {
            self.surround(&procedure.body, &opening, &closing, edits);
        } else if !opening.is_empty() || !closing.is_empty() || call.text != name {
            return format!("\nmenu 1 [{}]\n", commands([opening, call.text, closing]));
        }
        String::new()
    }

    /// Whether `id` is a start line, or the procedure that is all of start line 1 and nothing else.
    pub(super) fn is_outermost(&self, id: ProcedureId) -> bool {
        id.0 >= self.survey.program.procedures.len() || self.entry == Some(id)
    }

    fn needs_array_reporters(&self) -> bool {
        self.simulates_arrays() && !self.setting.ast.arrays.is_empty()
    }

    fn declarations(&mut self, edits: &mut Edits) {
        let ast = self.setting.ast;
        for (old, new) in std::mem::take(&mut self.variables.renamed) {
            self.changed(format!("`{old}` is a word of the new board, so yours is now `{new}`."));
        }
        for (index, name) in ast.globals.iter().enumerate() {
            let is_spilled = self.variables.spilled.first().is_some_and(|first| first.0 <= index);
            let new = self.variables.new_name(Meaning::Global(GlobalId(index)));
            edits.extend(new.map(|new| match is_spilled {
                true => {
                    (name.span, draft::comment(&format!("{} is now {new}", self.text(name.span))))
                }
                false => (name.span, new),
            }));
        }
        let names: Vec<_> = ast
            .arrays
            .iter()
            .enumerate()
            .map(|(index, it)| self.spelling(Meaning::Array(ArrayId(index)), it.name.span))
            .collect();
        if !self.needs_array_reporters() {
            return edits.extend(ast.arrays.iter().map(|array| array.name.span).zip(names));
        }
        let is_of_arrays = |it: &&Span| {
            self.text(**it).get(..1).is_some_and(|first| first.eq_ignore_ascii_case("a"))
        };
        edits.extend(
            ast.declarations
                .iter()
                .filter(is_of_arrays)
                .map(|&span| (span, draft::comment(self.text(span)))),
        );
        for (array, name) in self.survey.program.arrays.iter().zip(names) {
            let (length, offset) = (count(array.length, "element"), array.offset);
            self.additions.procedures.push(format!(
                "; Where the {length} of the array start.\nto {name}\n  output {offset}\nend\n"
            ));
        }
    }

    fn new_declarations(&mut self) -> String {
        let globals = commands(self.variables.globals.iter().chain(&self.additions.globals));
        let mut text = if globals.is_empty() {
            globals
        } else {
            format!("global [{globals}] ; added by the port\n")
        };
        for (array, length) in self.variables.array.clone().into_iter().chain(self.saving_array()) {
            text += &format!("array [{array} {length}] ; added by the port\n");
        }
        if let Some((_, length)) = self.variables.array {
            let ast = self.setting.ast;
            let place = self.variables.spilled.first().map(|global| ast.globals[global.0].span);
            let message = format!(
                "the {} has {}, so {} kept in an array",
                self.to.title,
                count(self.to.memory.globals, "global"),
                if length == 1 {
                    "one variable is".into()
                } else {
                    format!("{length} variables are")
                }
            );
            let help = "An array is slower to change, wears out with much use, and does not start \
                        at 0. Use fewer variables if you can.";
            let place = place.or_else(|| ast.bodies().next().map(|body| body.span.before()));
            place
                .into_iter()
                .for_each(|place| self.warn(codes::PORT_CHANGES, place, message.clone(), help));
        }
        text
    }
}

/// The procedure that is all of start line 1, if nothing else calls it.
pub(super) fn entry(program: &Program) -> Option<ProcedureId> {
    let [only] = program.start_lines.first()?.statements() else { return None };
    only.callee().filter(|&callee| program.call_counts()[callee.0] == 1)
}

/// Each line of `text` as a comment.
fn as_comment(text: &str) -> String {
    let is_plain = |line: &str| !line.trim().is_empty() && !line.trim_start().starts_with(';');
    text.split_inclusive(['\r', '\n'])
        .map(|line| if is_plain(line) { format!("; {line}") } else { line.to_owned() })
        .collect()
}
