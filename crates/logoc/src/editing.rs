//! What an editor shows about a file as it is typed: colours, messages, help and size.
//!
//! ```
//! use logoc::editing::Highlight;
//! use logoc::{Dialect, Options, Source};
//!
//! let file = Source::new("draft.logo", "wait 5 beeep");
//! let analysis = logoc::analyse(file, &Dialect::default(), &Options::default())?;
//! assert_eq!(analysis.highlights()[1], (5..6, Highlight::Number));
//! assert_eq!(analysis.help_at(0).unwrap().usage, "wait tenths");
//!
//! let fix = analysis.diagnostics()[0].fix().unwrap();
//! assert_eq!(fix.edits, [(7..12, "beep".to_owned())]);
//! # Ok::<(), logoc::Error>(())
//! ```

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use logoc_compiler::ir::Checked;
use logoc_compiler::{Footprint, compile_alone, with_deep_stack};
use logoc_diagnostics::{FileId, Sources};
use logoc_syntax::ast::Meaning;
use logoc_syntax::editing::{self as inner, Description, Occurrence, Symbol};

use crate::ast::Tree;
use crate::comparison::Size;
use crate::{Diagnostic, Dialect, Error, Hardware, Image, Options, Source, diagnostic, source};

/// What a piece of source is, for its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Highlight {
    /// A word of the file's structure, or a primitive that steers the program.
    Keyword,
    /// The name of a procedure.
    Procedure,
    /// Any other prefix word of the dialect.
    Primitive,
    /// An infix word.
    Operator,
    /// A global or an array.
    Global,
    /// An input or a local variable.
    Variable,
    /// A number, or the name of a note.
    Number,
    /// A quoted word, or a list that is printed.
    Text,
    /// A comment, or prose.
    Comment,
}

/// How a word is used, and what it does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Help {
    /// How it is written, or how it was defined.
    pub usage: String,
    /// The author's comment on a procedure, as plain text.
    pub comment: Option<String>,
    /// What logoc has to say, with code between backticks.
    pub paragraphs: Vec<String>,
    /// Whether the word is the dialect's, and not defined by the program or a driver.
    pub is_built_in: bool,
}

/// A `; target:` comment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TargetLine {
    /// The short name of a built-in dialect, however the line spells it, or else what it says.
    pub target: String,
    /// The bytes of the line, without its line end.
    pub range: Range<usize>,
}

/// The comment with which `text` names its board, if it has one.
pub fn target_line(text: &str) -> Option<TargetLine> {
    let mut sources = Sources::default();
    let file = sources.add("", text);
    let (target, span) = logoc_syntax::target_comment(&sources, file)?;
    Some(TargetLine { target, range: span.range() })
}

/// All that the compiler has made of one file, with mistakes or without.
pub struct Analysis {
    dialect: Dialect,
    tree: Tree,
    file: FileId,
    /// In source order.
    occurrences: Vec<Occurrence>,
    diagnostics: Vec<Diagnostic>,
    checked: Option<Checked>,
    footprint: Option<Footprint>,
    image: Option<Image>,
}

/// Compiles `file` as far as it can be. [`editing`](crate::editing) has an example.
///
/// # Errors
///
/// If the file holds more than 1 MiB, or an option names what does not exist. A program's own
/// errors are part of the result.
pub fn analyse(file: Source<'_>, dialect: &Dialect, options: &Options) -> Result<Analysis, Error> {
    let (sources, unit) = source::gather_unit(&[file], options.run.as_deref(), &options.libraries)?;
    let (file, facts) = (unit.files[0], dialect.facts());
    with_deep_stack(|| {
        let compilation = compile_alone(&sources, &unit, facts, options.optimisation.level());
        let occurrences = inner::occurrences(&compilation.ast, facts, file);
        let tree = Tree::new(compilation.ast, sources.into(), Vec::new());
        let diagnostics = diagnostic::publish(compilation.diagnostics, &tree.sources);
        let (checked, footprint) = (compilation.checked, compilation.footprint);
        let image = compilation.code.zip(footprint.as_ref()).map(|(code, footprint)| Image {
            code,
            dialect: dialect.clone(),
            tree: tree.clone(),
            byte_limit: footprint.limit,
            warnings: diagnostics.clone(),
        });
        let dialect = dialect.clone();
        Ok(Analysis { dialect, tree, file, occurrences, diagnostics, checked, footprint, image })
    })
}

impl Analysis {
    /// The first 50 errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The compiled program, if there are no errors.
    pub fn image(&self) -> Option<&Image> {
        self.image.as_ref()
    }

    /// What the program takes of the board, if its only errors are that it takes too much.
    pub fn size(&self) -> Option<Size> {
        let (footprint, memory) = (self.footprint.as_ref()?, &self.dialect.facts().memory);
        Some(Size {
            bytes: footprint.bytes(),
            byte_limit: footprint.limit,
            globals: footprint.globals,
            global_limit: memory.globals,
            stack: footprint.stack.cells,
            stack_limit: memory.stack,
        })
    }

    /// The motors, inputs and outputs that the program may use. It is known whenever [`Self::size`] is.
    pub fn hardware(&self) -> Option<Hardware> {
        let program = self.checked.as_ref()?;
        Some(with_deep_stack(|| Hardware::used_by(program, self.dialect.facts())))
    }

    /// The number of each start line and its commands. It is empty if there is no [`Self::size`].
    pub fn start_lines(&self) -> Vec<(usize, String)> {
        let Some(program) = &self.checked else { return Vec::new() };
        let commands = |line: &logoc_compiler::ir::Routine| match line.statements() {
            // A line that the compiler has added has no source, and is one call.
            [only]
                if only.operands.is_empty()
                    && let Some(callee) = only.callee() =>
            {
                program[callee].name.clone()
            }
            [] => String::new(),
            [first, ..] => {
                let span = line.statements().iter().fold(first.span, |all, next| all.to(next.span));
                self.tree.sources.text(span).to_owned()
            }
        };
        let defined = (1..).zip(&program.start_lines);
        let defined = defined.filter(|&(number, _)| self.tree.has_start_line(number));
        defined.map(|(number, line)| (number, commands(line))).collect()
    }

    /// Those of [`Options::libraries`] that the file calls.
    pub fn libraries(&self) -> Vec<String> {
        let library = |occurrence: &Occurrence| {
            let Symbol::Word(Meaning::Procedure(id)) = occurrence.symbol else { return None };
            let procedure = &self.tree.program.procedures[id.0];
            let file_name = self.tree.sources[procedure.header.file].name();
            procedure.is_from_library.then(|| file_name.trim_matches(['<', '>']).to_owned())
        };
        let names: BTreeSet<_> = self.occurrences.iter().filter_map(library).collect();
        names.into_iter().collect()
    }

    /// The bytes of each coloured piece of the file, in order and not overlapping.
    pub fn highlights(&self) -> Vec<(Range<usize>, Highlight)> {
        let (tree, dialect) = (&self.tree, self.dialect.facts());
        let pieces =
            with_deep_stack(|| inner::highlights(&tree.program, dialect, &tree.sources, self.file));
        pieces.into_iter().map(|(span, highlight)| (span.range(), publish(highlight))).collect()
    }

    /// Help for the name that holds the byte at `offset`.
    pub fn help_at(&self, offset: usize) -> Option<Help> {
        let before = self.occurrences.partition_point(|name| name.span.start() <= offset);
        let name = self.occurrences[..before].last().filter(|name| offset < name.span.end())?;
        Some(self.help(&name.symbol))
    }

    /// Every word that the file can use, the board's and its own, in order of name.
    pub fn words(&self) -> impl Iterator<Item = (String, Help)> {
        let spellings = self.tree.program.scope.spellings(&self.tree.sources);
        spellings.into_iter().map(|(name, meaning)| (name, self.help(&Symbol::Word(meaning))))
    }

    fn help(&self, symbol: &Symbol) -> Help {
        let Description { usage, comment, paragraphs } =
            Description::of(symbol, &self.tree.program, self.dialect.facts(), &self.tree.sources);
        let is_built_in = matches!(symbol, Symbol::Word(Meaning::Primitive(_) | Meaning::Note(_)));
        Help { usage, comment, paragraphs, is_built_in }
    }
}

fn publish(highlight: inner::Highlight) -> Highlight {
    match highlight {
        inner::Highlight::Keyword => Highlight::Keyword,
        inner::Highlight::Procedure => Highlight::Procedure,
        inner::Highlight::Primitive => Highlight::Primitive,
        inner::Highlight::Operator => Highlight::Operator,
        inner::Highlight::Global => Highlight::Global,
        inner::Highlight::Variable => Highlight::Variable,
        inner::Highlight::Number => Highlight::Number,
        inner::Highlight::Text => Highlight::Text,
        inner::Highlight::Comment => Highlight::Comment,
    }
}

impl fmt::Debug for Analysis {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Analysis");
        fields.field("diagnostics", &self.diagnostics).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn analysis(text: &str) -> Analysis {
        let dialect = Dialect::default();
        let options = Options { libraries: dialect.libraries(), ..Options::default() };
        analyse(Source::new("test", text), &dialect, &options).unwrap()
    }

    #[test]
    fn a_program_that_is_too_large_has_a_size_and_no_image() {
        let analysis = analysis("array [big 3000]\nto main aset big 0 1 end");
        let size = analysis.size().unwrap();
        assert!(size.bytes > size.byte_limit && analysis.image().is_none());
    }

    #[test]
    fn start_lines_are_named_by_their_commands() {
        let lines = |text| analysis(text).start_lines();
        assert_eq!(
            lines("to main beep end\nmenu 2 [a, onfor 3]"),
            [(1, "main".into()), (2, "a, onfor 3".into())]
        );
        assert_eq!(lines("to main beeep end"), []);
    }

    #[test]
    fn only_the_drivers_that_are_called_count_and_take_room() {
        let [plain, showing] = ["beep", "display 7"].map(analysis);
        assert_eq!((plain.libraries(), plain.image().unwrap().code()), (vec![], &[12, 0][..]));
        assert_eq!(showing.libraries(), ["display"]);
        let help = showing.help_at(0).unwrap();
        assert_eq!(help.paragraphs, ["It needs `--lib display`."]);
    }

    #[test]
    fn a_fix_of_several_edits_says_what_they_make() {
        let fix = analysis("wait 1 + 2 * 3").diagnostics()[0].fix().unwrap();
        assert_eq!((fix.edits.len(), fix.title.as_str()), (2, "Change to `(2 * 3)`"));
    }

    #[test]
    fn help_ends_with_the_name() {
        let analysis = analysis("; Says hello.\nto hello beep end");
        assert_eq!(analysis.help_at(21).unwrap().comment.unwrap(), "Says hello.");
        assert_eq!(analysis.help_at(22), None);
    }
}
