//! Collects the items of all files, and builds the scope from the names that they define.

use logoc_diagnostics::{Diagnostic, Sources, Span};
use logoc_dialects::{Dialect, Form, Operation, built_ins};

use super::terms::text_length;
use crate::ast::{Array, ArrayId, GlobalId, Meaning, Name, ProcedureId};
use crate::context::Mentions;
use crate::dialects::{dialects_where, titles};
use crate::items::declarations::{self, UnparsedMenu};
use crate::items::header::{self, UnparsedProcedure};
use crate::items::outline::{Item, inner_item_length, outline};
use crate::items::{misread, names};
use crate::keyword::may_mean_output;
use crate::token::span_of;
use crate::{Keyword, Scope, Signature, Token, codes};

/// A run of text between items.
pub(crate) struct Text<'a> {
    pub tokens: &'a [Token],
    pub file_has_procedures: bool,
}

/// A procedure, with what its callers need to know.
pub(crate) struct Defined<'a> {
    pub procedure: UnparsedProcedure<'a>,
    pub reports: bool,
    pub is_from_library: bool,
}

/// All that a program defines. Its bodies are still tokens.
pub(crate) struct Definitions<'a> {
    sources: &'a Sources,
    dialect: &'a Dialect,
    mentions: &'a Mentions<'a>,
    pub scope: Scope,
    pub globals: Vec<Name>,
    pub arrays: Vec<Array>,
    pub declarations: Vec<Span>,
    pub procedures: Vec<Defined<'a>>,
    pub menus: Vec<UnparsedMenu<'a>>,
    pub texts: Vec<Text<'a>>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Definitions<'a> {
    /// Reads `files`, each of which comes with whether it is a library.
    pub fn collect(
        files: impl Iterator<Item = (&'a [Token], bool)>,
        sources: &'a Sources,
        dialect: &'a Dialect,
        mentions: &'a Mentions<'a>,
    ) -> Self {
        let mut definitions = Self {
            sources,
            dialect,
            mentions,
            scope: Scope::new(dialect),
            globals: Vec::new(),
            arrays: Vec::new(),
            declarations: Vec::new(),
            procedures: Vec::new(),
            menus: Vec::new(),
            texts: Vec::new(),
            errors: Vec::new(),
        };
        for (tokens, is_library) in files {
            definitions.add_file(tokens, is_library);
        }
        definitions.read_signatures();
        definitions
    }

    fn add_file(&mut self, tokens: &'a [Token], is_library: bool) {
        let items = outline(tokens, self.dialect);
        let file_has_procedures = items.iter().any(|item| matches!(item, Item::Procedure(..)));
        for item in items {
            match item {
                Item::Declaration(tokens) => self.add_declaration(tokens),
                Item::Menu(tokens) => match declarations::menu(tokens) {
                    Ok(menu) => self.menus.push(menu),
                    Err(error) => self.errors.push(error),
                },
                Item::Procedure(tokens, end) => self.add_procedure(tokens, end, is_library),
                Item::Text(tokens) => self.add_text(Text { tokens, file_has_procedures }),
            }
        }
    }

    fn add_text(&mut self, text: Text<'a>) {
        let Some((error, names)) = misread::misspelt_declaration(text.tokens) else {
            return self.texts.push(text);
        };
        self.errors.push(error);
        for name in names {
            self.scope.poison(name);
            self.scope.poison(&format!("set{name}"));
        }
    }

    fn add_declaration(&mut self, tokens: &[Token]) {
        self.declarations.extend(span_of(tokens));
        let (sources, mentions) = (self.sources, self.mentions);
        let mut reader = declarations::Reader { sources, mentions, errors: Vec::new() };
        if tokens[0].is_keyword(Keyword::Global) {
            for name in reader.globals(tokens) {
                let meaning = Meaning::Global(GlobalId(self.globals.len()));
                if self.declare(&name, meaning, &mut reader.errors) {
                    self.globals.push(name);
                }
            }
        } else if self.dialect.has_arrays() {
            for array in reader.arrays(tokens) {
                let meaning = Meaning::Array(ArrayId(self.arrays.len()));
                if self.declare(&array.name, meaning, &mut reader.errors) {
                    self.arrays.push(array);
                }
            }
        } else {
            self.refuse_arrays(tokens[0].span, &reader.arrays(tokens));
        }
        self.errors.append(&mut reader.errors);
    }

    /// Defines a name of a declaration, which has had `errors` so far. If those have put its
    /// entries in doubt, a name that is refused gets no error of its own.
    fn declare(&mut self, name: &Name, meaning: Meaning, errors: &mut Vec<Diagnostic>) -> bool {
        let Err(refusal) = self.scope.define(name, meaning) else { return true };
        let root_causes = [codes::BAD_DECLARATION, codes::UNCLOSED_BRACKET, codes::BAD_NAME];
        if !errors.first().is_some_and(|error| root_causes.contains(&error.code)) {
            errors.push(names::refused(name, &refusal, self.dialect, self.sources));
        }
        false
    }

    fn refuse_arrays(&mut self, keyword: Span, arrays: &[Array]) {
        let owners = titles(&dialects_where(Dialect::has_arrays));
        let message = format!("the {} has no arrays", self.dialect.title);
        self.errors.push(
            Diagnostic::new(codes::OTHER_DIALECT, message)
                .at(keyword, format!("this is for {owners}"))
                .help(format!(
                    "Arrays come from {owners}. Here, keep the numbers in globals, or store them \
                     with `record`."
                )),
        );
        let accessors = built_ins().flat_map(|other| {
            [Operation::Element, Operation::SetElement].map(|operation| other.word_for(operation))
        });
        let names = arrays.iter().map(|array| &array.name.key);
        for key in names.chain(accessors.flatten().map(|word| &word.name)) {
            self.scope.poison(key);
        }
    }

    fn add_procedure(&mut self, tokens: &'a [Token], end: Option<&Token>, is_from_library: bool) {
        if end.is_none()
            && let Some(error) = misread::sentence(tokens, self.dialect)
        {
            return self.errors.push(error);
        }
        let Some(procedure) = UnparsedProcedure::new(tokens, end, self.sources, &mut self.errors)
        else {
            return;
        };
        let name = &procedure.name;
        // If `to` is alone on its line, a primitive on the next line starts the body.
        if tokens[1].starts_line && self.dialect.word(&name.key).is_some() {
            return self.errors.push(header::nameless(tokens[0].span));
        }
        if is_from_library && self.scope.definition(&name.key).is_some() {
            return;
        }
        // A misplaced declaration is reported with the body. Its names are still defined, so that
        // their uses get no errors.
        for rest in code_positions(procedure.body, self.dialect) {
            if let Some(length) = inner_item_length(rest)
                && !rest[0].is_keyword(Keyword::Menu)
            {
                self.add_declaration(&rest[..length]);
            }
        }
        let meaning = Meaning::Procedure(ProcedureId(self.procedures.len()));
        if let Err(refusal) = self.scope.define(name, meaning) {
            self.errors.push(names::refused(name, &refusal, self.dialect, self.sources));
            // The calls of `to main:` are written without the colon.
            let bare = name.key.trim_end_matches([':', ',', '.']);
            if !self.scope.knows(bare) {
                self.scope.poison(bare);
            }
        }
        self.procedures.push(Defined { procedure, reports: false, is_from_library });
    }

    fn read_signatures(&mut self) {
        let scope = &mut self.scope;
        let words = self.dialect.words().map(|(_, word)| word);
        let outputs: Vec<_> =
            words.filter(|word| word.operation() == Some(Operation::Output)).collect();
        let is_output = |token: &Token| outputs.iter().any(|word| token.is(&word.name));
        for Defined { procedure, reports, .. } in &mut self.procedures {
            let errors_before = self.errors.len();
            procedure.read_inputs(scope, self.sources, &mut self.errors);
            let new_errors = &self.errors[errors_before..];
            let repeats_input = new_errors.iter().any(|error| error.code == codes::DUPLICATE_NAME);
            let mut code = code_positions(procedure.body, self.dialect).map(|rest| &rest[0]);
            *reports = code.clone().any(is_output);
            let (key, inputs) = (&procedure.name.key, procedure.inputs.len());
            scope.set_signature(key, Signature { inputs, reports: *reports, form: Form::Prefix });

            // If `output` is misspelt or an input is doubled, nobody can tell whether the calls are right.
            let is_misspelt_output = |word: &str| !scope.knows(word) && may_mean_output(word);
            if repeats_input
                || !*reports && code.any(|token| token.word().is_some_and(is_misspelt_output))
            {
                scope.poison(key);
            }
        }
    }
}

/// The rest of `tokens` from each one that is code: not printed text, nor an inner item's list.
fn code_positions<'a>(
    tokens: &'a [Token],
    dialect: &'a Dialect,
) -> impl Iterator<Item = &'a [Token]> + Clone {
    let step = move |rest: &&'a [Token]| {
        let with_text = || 1 + text_length(rest, dialect).unwrap_or(0);
        rest.get(inner_item_length(rest).unwrap_or_else(with_text)..)
    };
    std::iter::successors(Some(tokens), step).take_while(|rest| !rest.is_empty())
}

#[cfg(test)]
mod tests {
    use crate::testing::{BOARD, CRICKET, assert_clean, assert_explains, parse};

    #[test]
    fn a_name_counts_before_its_definition() {
        assert_clean(CRICKET, "to main setx twice x end to twice :n output :n * 2 end global [x]");
    }

    #[test]
    fn printed_text_makes_no_reporter() {
        let (program, _) = parse(BOARD, "to f print [output] end to g if 1 [output 1] end");
        assert_eq!(
            program.procedures.iter().map(|procedure| procedure.reports).collect::<Vec<_>>(),
            [false, true]
        );
    }

    #[test]
    fn a_misplaced_declaration_still_declares() {
        assert_explains(CRICKET, "to main\nglobal [x]\nsetx 1\nend", "cannot stand among");
    }

    #[test]
    fn the_calls_of_a_procedure_with_a_doubled_input_are_not_judged() {
        let (program, errors) = parse(CRICKET, "to go :n :n end to main go 1 end");
        assert_eq!((program.scope.get("go"), errors.len()), (None, 1));
    }
}
