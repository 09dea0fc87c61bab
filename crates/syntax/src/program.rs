//! Puts the two steps of parsing together, over all the files of a program.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, Sources, Span};
use logoc_dialects::{Dialect, Form, Operation};

use crate::ast::{
    ArrayId, Body, GlobalId, Meaning, Menu, Name, Procedure, ProcedureId, Program, Prose,
};
use crate::body::{self, Reader};
use crate::header::Frame;
use crate::mistakes::{self, Detective};
use crate::outline::{Item, inner_item_length, outline};
use crate::token::span_of;
use crate::{Scope, Signature, Token, codes, declarations, lex};

/// The files that make one program.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// The user's files, in order.
    pub files: Vec<FileId>,
    /// Files of procedures that are used only if the program calls them and has none of that name.
    pub libraries: Vec<FileId>,
    /// Commands that take the place of start line 1.
    pub run: Option<FileId>,
    /// Lines typed at the console, which become start lines after the program's own.
    pub typed: Vec<FileId>,
}

impl Unit {
    /// The same, without the libraries if `dialect` cannot use them.
    pub fn on(&self, dialect: &Dialect) -> Self {
        let libraries = if dialect.has_bus() { self.libraries.clone() } else { Vec::new() };
        Self { libraries, ..self.clone() }
    }
}

impl From<FileId> for Unit {
    fn from(file: FileId) -> Self {
        Self { files: vec![file], ..Self::default() }
    }
}

/// Parses a program. The tree is whole even where there are errors.
pub fn parse(sources: &Sources, unit: &Unit, dialect: &Dialect) -> (Program, Vec<Diagnostic>) {
    let lex_file = |&file: &FileId| lex(sources[file].text(), file);
    let files: Vec<_> = unit.files.iter().chain(&unit.libraries).map(lex_file).collect();
    let run = unit.run.as_ref().map(lex_file);

    let program = Program { scope: Scope::new(dialect), ..Program::default() };
    let mut items = Items {
        sources,
        dialect,
        program,
        errors: Vec::new(),
        frames: Vec::new(),
        menus: Vec::new(),
        texts: Vec::new(),
    };
    for (index, file) in files.iter().enumerate() {
        items.add_file(&file.tokens, index >= unit.files.len());
        items.program.comments.extend(&file.comments);
    }
    items.read_signatures();
    let commands = match (&run, unit.run) {
        (Some(run), Some(file)) => Some((run.tokens.clone(), Span::new(file, 0..0))),
        _ => items.take_bare_commands(),
    };
    let typed: Vec<_> =
        unit.typed.iter().map(|file| (lex_file(file).tokens, Span::new(*file, 0..0))).collect();
    let all_tokens: Vec<_> = files.iter().chain(&run).map(|file| file.tokens.as_slice()).collect();
    let (program, mut errors) = items.read_bodies(commands, &typed, &all_tokens);
    errors.extend(files.iter().flat_map(|file| mistakes::hidden_commands(file, &program, sources)));
    errors.extend(crate::target::ignored_target_lines(sources, &unit.files, dialect));
    (program, errors)
}

/// The tokens of a start line, and a place for it in case there are none.
type Line = (Vec<Token>, Span);

/// A run of text between items.
struct Text<'a> {
    tokens: &'a [Token],
    file_has_procedures: bool,
}

/// The program so far, and the items whose insides are still to be read.
struct Items<'a> {
    sources: &'a Sources,
    dialect: &'a Dialect,
    program: Program,
    errors: Vec<Diagnostic>,
    /// Each with whether it comes from a library.
    frames: Vec<(Frame<'a>, bool)>,
    menus: Vec<&'a [Token]>,
    texts: Vec<Text<'a>>,
}

impl<'a> Items<'a> {
    fn add_file(&mut self, tokens: &'a [Token], is_library: bool) {
        let items = outline(tokens, self.dialect);
        let file_has_procedures = items.iter().any(|item| matches!(item, Item::Procedure(..)));
        for item in items {
            match item {
                Item::Declaration(tokens) => self.declare(tokens),
                Item::Menu(tokens) => self.menus.push(tokens),
                Item::Procedure(tokens, end) => self.add_procedure(tokens, end, is_library),
                Item::Text(tokens)
                    if let Some((error, names)) = mistakes::misspelt_declaration(tokens) =>
                {
                    self.errors.push(error);
                    let words =
                        names.into_iter().flat_map(|name| [name.to_owned(), format!("set{name}")]);
                    words.for_each(|word| self.program.scope.excuse(&word));
                }
                Item::Text(tokens) => self.texts.push(Text { tokens, file_has_procedures }),
            }
        }
    }

    fn declare(&mut self, tokens: &[Token]) {
        self.program.declarations.extend(span_of(tokens));
        let errors_before = self.errors.len();
        if tokens[0].is("global") {
            for name in declarations::globals(tokens, self.sources, &mut self.errors) {
                let meaning = Meaning::Global(GlobalId(self.program.globals.len()));
                if self.define(&name, meaning, errors_before) {
                    self.program.globals.push(name);
                }
            }
            return;
        }
        if !self.dialect.has_arrays() {
            self.errors.push(mistakes::no_arrays(tokens[0].span, self.dialect));
            let others = logoc_dialects::built_ins().flat_map(|other| {
                [Operation::Element, Operation::SetElement].map(|it| other.word_for(it))
            });
            others.flatten().for_each(|word| self.program.scope.excuse(&word.name));
        }
        for array in declarations::arrays(tokens, self.sources, &mut self.errors) {
            let meaning = Meaning::Array(ArrayId(self.program.arrays.len()));
            if !self.dialect.has_arrays() {
                self.program.scope.excuse(&array.name.key);
            } else if self.define(&array.name, meaning, errors_before) {
                self.program.arrays.push(array);
            }
        }
    }

    /// Defines a name. In an item that is already wrong, a bad name is no news.
    fn define(&mut self, name: &Name, meaning: Meaning, errors_before: usize) -> bool {
        let verdict = self.program.scope.define(name, meaning, self.dialect, self.sources);
        let is_broken = self.errors.get(errors_before).is_some_and(|error| {
            [codes::BAD_DECLARATION, codes::UNCLOSED_BRACKET, codes::BAD_NAME].contains(&error.code)
        });
        verdict.map_err(|error| self.errors.extend((!is_broken).then_some(error))).is_ok()
    }

    fn add_procedure(&mut self, tokens: &'a [Token], end: Option<&Token>, is_library: bool) {
        if end.is_none()
            && let Some(error) = mistakes::sentence(tokens, self.dialect)
        {
            return self.errors.push(error);
        }
        let Some(frame) = Frame::new(tokens, end, self.sources, &mut self.errors) else { return };
        // After a `to` that stands alone, the first command is no attempt at a name.
        if tokens[1].starts_line && self.dialect.word(&frame.name.key).is_some() {
            return self.errors.push(crate::header::nameless(tokens[0].span));
        }
        if is_library && self.program.scope.definition(&frame.name.key).is_some() {
            return;
        }
        // A misplaced declaration is reported with the body. It counts, so that its uses are not.
        let mut rest = frame.body;
        while let Some(first) = rest.first() {
            let length = inner_item_length(rest).filter(|_| !first.is("menu"));
            if let Some(length) = length {
                self.declare(&rest[..length]);
            }
            rest =
                &rest[length.unwrap_or(1 + body::text_length(rest, self.dialect).unwrap_or(0))..];
        }
        self.define(
            &frame.name,
            Meaning::Procedure(ProcedureId(self.frames.len())),
            self.errors.len(),
        );
        self.frames.push((frame, is_library));
    }

    fn read_signatures(&mut self) {
        let scope = &mut self.program.scope;
        for (frame, _) in &mut self.frames {
            frame.read_inputs(scope, self.sources, &mut self.errors);
            let reports = body::holds_output(frame.body, self.dialect);
            let signature = Signature { inputs: frame.inputs.len(), reports, form: Form::Prefix };
            scope.set_signature(&frame.name.key, signature);
            // If `output` is misspelt, nobody can tell whether the calls are right.
            let mut unknown =
                frame.body.iter().filter_map(Token::word).filter(|it| !scope.knows(it));
            if !reports && unknown.any(mistakes::may_mean_output) {
                scope.excuse(&frame.name.key);
            }
        }
    }

    /// Takes the text of the first file that has no procedures, unless `menu 1` comes before it.
    fn take_bare_commands(&mut self) -> Option<Line> {
        if self.menus.iter().any(|menu| matches!(declarations::menu(menu), Ok((1, ..)))) {
            return None;
        }
        let may_be_prose = self.dialect.language.prose_is_comment && !self.frames.is_empty();
        let reader =
            Reader { sources: self.sources, dialect: self.dialect, scope: &self.program.scope };
        let first = self.texts.iter().find(|text| {
            !text.file_has_procedures
                && (!may_be_prose || reader.read_if_clean(text.tokens).is_some())
        });
        let place = first?.tokens[0].span;
        let texts = self.texts.extract_if(.., |text| text.tokens[0].span.file == place.file);
        Some((texts.flat_map(|text| text.tokens).cloned().collect(), place))
    }

    fn read_bodies(
        self,
        commands: Option<Line>,
        typed: &[Line],
        all_tokens: &[&[Token]],
    ) -> (Program, Vec<Diagnostic>) {
        let Self { sources, dialect, mut program, mut errors, frames, menus, texts } = self;
        let scope = std::mem::take(&mut program.scope);
        let reader = Reader { sources, dialect, scope: &scope };
        let mut detective =
            Detective::new(reader, all_tokens, texts.iter().map(|text| text.tokens));
        frames.iter().for_each(|(frame, _)| detective.note_header(frame));
        for (frame, is_from_library) in frames {
            let reports = body::holds_output(frame.body, dialect);
            let body = reader.read(frame.body, frame.end.before(), Some(&frame), &mut detective);
            let Frame { name, inputs, header, end, .. } = frame;
            program.procedures.push(Procedure {
                lacks_input: detective.has_missed_input(&name.key),
                name,
                inputs,
                reports,
                is_from_library,
                body,
                header,
                end,
            });
        }
        for tokens in menus {
            match declarations::menu(tokens) {
                Ok((number, number_span, commands)) => {
                    let span = span_of(tokens).unwrap_or(number_span);
                    let body = reader.read(commands, span.after(), None, &mut detective);
                    program.menus.push(Menu { number, number_span, body, span });
                }
                Err(error) => errors.push(error),
            }
        }
        program.commands = commands.map(|(tokens, place)| match lacks_to(&tokens, reader) {
            None => reader.read(&tokens, place, None, &mut detective),
            Some(error) => {
                errors.push(error);
                Body { statements: Vec::new(), span: place, damage: Some(place) }
            }
        });
        program.typed = typed
            .iter()
            .map(|(tokens, place)| reader.read(tokens, *place, None, &mut detective))
            .collect();
        for Text { tokens, .. } in
            texts.iter().filter(|text| !detective.has_blamed(&text.tokens[0]))
        {
            let commands: Vec<_> =
                tokens.iter().filter(|token| !token.is("end")).cloned().collect();
            let as_commands = reader.read_if_clean(&commands);
            program.prose.extend(span_of(tokens).map(|span| Prose { span, as_commands }));
        }
        errors.extend(detective.finish());
        program.scope = scope;
        (program, errors)
    }
}

/// The error for bare commands that are really a procedure without its `to`.
fn lacks_to(tokens: &[Token], reader: Reader<'_>) -> Option<Diagnostic> {
    let first =
        tokens.first().filter(|it| it.word().is_some_and(|word| !reader.scope.knows(word)))?;
    let is_foreign = mistakes::may_mean_to(first.word()?)
        && tokens.get(1).is_some_and(|it| it.word().is_some() && !it.starts_line)
        && (first.word()?.len() > 2 || tokens.iter().any(|token| token.is("end")));
    if !is_foreign && !tokens.iter().skip(1).any(|token| token.is("end") && token.starts_line) {
        return None;
    }
    let name = tokens.get(1).filter(|it| is_foreign && it.word().is_some()).unwrap_or(first);
    let header = quote(format!("to {}", reader.sources.text(name.span)));
    Some(mistakes::missing_to(first.span, &header))
}
