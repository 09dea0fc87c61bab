//! Going to a definition, finding references, and renaming.

use logoc_diagnostics::text::quote;
use logoc_syntax::ast::Meaning;
use logoc_syntax::editing::{Occurrence, Symbol};
use logoc_syntax::spelling::{is_keyword, is_name, key};
use lsp_types::{Position, TextEdit};

use crate::document::{Document, Location, WorkspaceEdit};

impl Document {
    /// Every occurrence of the name at `position`.
    fn occurrences_like(&self, position: Position) -> impl Iterator<Item = &Occurrence> {
        let symbol = self.occurrence_at(position).map(|occurrence| &occurrence.symbol);
        self.occurrences.iter().filter(move |other| Some(&other.symbol) == symbol)
    }

    pub fn definition(&self, position: Position) -> Option<Location<'_>> {
        let found = self.occurrences_like(position).find(|other| other.is_definition)?;
        Some(self.location(found.span))
    }

    pub fn references(&self, position: Position, with_definitions: bool) -> Vec<Location<'_>> {
        self.occurrences_like(position)
            .filter(|other| with_definitions || !other.is_definition)
            .map(|other| self.location(other.span))
            .collect()
    }

    /// The edit that renames what is at `position`, or why it cannot be.
    pub fn rename(&self, position: Position, typed: &str) -> Result<WorkspaceEdit<'_>, String> {
        let (Some(target), Some(_)) = (self.occurrence_at(position), self.definition(position))
        else {
            return Err("only a name that this file defines can be renamed".to_owned());
        };
        // An editor offers the word under the cursor to be changed, with its prefix.
        let typed = typed.trim();
        let name =
            typed.strip_prefix(target.prefix).filter(|rest| !rest.is_empty()).unwrap_or(typed);
        let new_key = key(name);
        if !is_name(&new_key) || is_keyword(&new_key) {
            return Err(format!("{} cannot be a name", quote(name)));
        }
        if self.is_taken(&new_key, &target.symbol) {
            return Err(format!("{} is taken", quote(name)));
        }
        let edit = |occurrence: &Occurrence| {
            TextEdit::new(self.range(occurrence.span), format!("{}{name}", occurrence.prefix))
        };
        Ok(self.workspace_edit(self.occurrences_like(position).map(edit).collect()))
    }

    /// Whether giving `symbol` the name `new_key` would clash with another name.
    fn is_taken(&self, new_key: &str, symbol: &Symbol) -> bool {
        match *symbol {
            Symbol::Variable(body, _) => {
                let renamed = Symbol::Variable(body, new_key.to_owned());
                renamed != *symbol && self.occurrences.iter().any(|other| other.symbol == renamed)
            }
            Symbol::Word(meaning @ Meaning::Global(global)) => {
                self.means_other_than(new_key, meaning)
                    || self.means_other_than(&format!("set{new_key}"), Meaning::SetGlobal(global))
            }
            Symbol::Word(meaning) => self.means_other_than(new_key, meaning),
        }
    }

    fn means_other_than(&self, word: &str, own: Meaning) -> bool {
        match self.compilation.ast.scope.get(word) {
            None => false,
            // A program's names win over those of notes, which matters only if the note is used.
            Some((Meaning::Note(_), _)) => self.occurrences.iter().any(|other| {
                matches!(other.symbol, Symbol::Word(Meaning::Note(_)))
                    && key(self.sources.text(other.span)) == word
            }),
            Some((meaning, _)) => meaning != own,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROGRAM: &str = "; target: bluedot
global [x]
to setup :a :b setx :a note c 1 end
to other :a end";

    fn rename(line: u32, column: u32, name: &str) -> Result<Vec<String>, String> {
        let document = Document::of(PROGRAM);
        let edit = document.rename(Position::new(line, column), name)?;
        Ok(edit.changes.into_values().flatten().map(|edit| edit.new_text).collect())
    }

    #[test]
    fn a_variable_is_renamed_in_its_own_procedure_alone() {
        assert_eq!(rename(2, 10, ":speed").unwrap(), [":speed", ":speed"]);
        assert_eq!(rename(2, 10, "b"), Err("`b` is taken".into()));
        assert_eq!(rename(3, 10, "b").unwrap(), [":b"]);
    }

    #[test]
    fn a_global_needs_its_name_and_its_set_word_to_be_free() {
        assert_eq!(rename(1, 8, "X").unwrap(), ["X", "setX"]);
        assert_eq!(rename(1, 8, "d").unwrap(), ["d", "setd"]);
        for name in ["up", "other", "beep", "c"] {
            assert_eq!(rename(1, 8, name), Err(format!("`{name}` is taken")));
        }
        assert_eq!(rename(1, 8, "end"), Err("`end` cannot be a name".into()));
    }

    #[test]
    fn references_may_leave_out_the_definition() {
        let document = Document::of(PROGRAM);
        let count =
            |with_definitions| document.references(Position::new(1, 8), with_definitions).len();
        assert_eq!([count(true), count(false)], [2, 1]);
    }
}
