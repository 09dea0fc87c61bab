//! Writes a tree as source in the words of the new board.
//!
//! The new file is the old one with its items written again. What no pass has changed comes out as
//! its own source text, and no comment is lost.

mod items;
mod statements;
mod values;
mod words;
mod writer;

use std::collections::BTreeSet;

use logoc_diagnostics::{FileId, Span};
use logoc_syntax::ast;

pub(crate) use self::words::Vocabulary;
pub use self::writer::Origins;
use self::writer::Writer;
pub(crate) use self::writer::comment_lines;
use crate::tree::Program;

/// The file from which a tree has come.
#[derive(Clone, Copy)]
pub(crate) struct OldFile<'a> {
    pub id: FileId,
    pub ast: &'a ast::Program,
    /// Whether the text between its items has to become comments.
    pub has_unwanted_prose: bool,
}

/// The source of `program`, whose first line names `target`, and where its parts come from.
pub(crate) fn print(
    program: &Program,
    file: OldFile<'_>,
    words: Vocabulary<'_>,
    target: &str,
) -> (String, Origins) {
    let comments = file.ast.comments.iter().filter(|comment| comment.file == file.id);
    let mut printer = Printer {
        words,
        file,
        writer: Writer::default(),
        unwritten: comments.copied().collect(),
        written_early: BTreeSet::new(),
    };
    printer.file(program, target);

    let Printer { mut writer, unwritten, .. } = printer;
    let source = &words.sources[file.id];
    // A comment is about the code on its own line, or else about the next.
    let anchored =
        |comment: Span| (source.line_start(comment.start()), words.sources.text(comment));
    writer.rescue(unwritten.into_iter().map(anchored));
    writer.finish(source.line_end())
}

struct Printer<'a> {
    words: Vocabulary<'a>,
    file: OldFile<'a>,
    writer: Writer,
    /// The old comments that are not yet in the new text.
    unwritten: BTreeSet<Span>,
    /// Those that have been written before the gap which holds them.
    written_early: BTreeSet<Span>,
}

impl<'a> Printer<'a> {
    fn text(&self, span: Span) -> &'a str {
        self.words.sources.text(span)
    }

    /// Copies old text, with its comments.
    fn copy(&mut self, span: Span) {
        let range = span.before()..span.after();
        let comments = self.unwritten.range(range.clone()).chain(self.written_early.range(range));
        let mut previous = span.before();
        for comment in BTreeSet::from_iter(comments.copied()) {
            let before = self.text(previous.after().to(comment.before()));
            if self.unwritten.remove(&comment) {
                self.writer.copy(before);
                self.writer.push_comment(self.text(comment));
            }
            previous = comment;
        }
        if previous.end() < span.end() {
            self.writer.copy(self.text(previous.after().to(span.after())));
        }
    }

    /// Writes the comment that follows `code` on its old line, so that new lines come after it.
    fn finish_old_line(&mut self, code: Span) {
        let next = self.unwritten.range(code.after()..).next().copied();
        let Some(comment) = next.filter(|comment| comment.file == code.file) else { return };
        if self.text(code.after().to(comment.before())).trim_matches([' ', '\t']).is_empty() {
            self.copy(code.after().to(comment));
            self.written_early.insert(comment);
        }
    }

    /// Notes that the comments in `span` need no other place.
    fn account_for(&mut self, span: Span) {
        let inside = Vec::from_iter(self.unwritten.range(span.before()..span.after()).copied());
        for comment in inside {
            self.unwritten.remove(&comment);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{for_blue_dot, translated};

    #[test]
    fn what_needs_no_change_keeps_its_text() {
        let text = "; About it.\n\nGLOBAL [ x ]\nTo Main   ; starts here\n\tsetX $10 +  (1)\n\n\
                    \trepeat x\n\t  [ beep ; again\n\t  ]\nEnd\n; The end.\n";
        let new = translated(text, ["bluedot", "handycricket"]);
        assert_eq!(new.text, format!("; target: handycricket\n{text}"));
    }

    #[test]
    fn a_new_form_gets_the_parentheses_that_it_needs() {
        let new = for_blue_dot("irsend 1 + (or 2 (and 3 4)) irsend and (1 + 2) (random 6)").text;
        assert!(new.contains("send 1 + (2 or (3 and 4)) send (1 + 2) and (random % 6)"), "{new}");
    }

    #[test]
    fn no_comment_is_lost_when_its_code_moves() {
        let text = "to main ; one\n  launch [ ; two\n    blink ; three\n  ]\n  b, onfor 2 ; four\nend\n\
                    to blink ; five\n  onfor and 1 ; six\n 3\nend\n";
        let new = for_blue_dot(text).text;
        for comment in ["one", "two", "three", "four", "five", "six"] {
            assert_eq!(new.matches(&format!("; {comment}\n")).count(), 1, "{comment} in {new}");
        }
    }

    #[test]
    fn new_globals_follow_the_old_ones_if_a_line_can_begin_there() {
        let main = "to main\n  let [n 1] setx :n\nend\n";
        let added = "global [n] ; added by the port\n";
        for (old, expected) in [
            (format!("global [x] ; mine\n{main}"), format!("global [x] ; mine\n{added}to main")),
            (format!("global [x] {main}"), format!("{added}\nglobal [x] to main")),
            (format!("{main}global [x]"), format!("{added}\nto main")),
        ] {
            let new = for_blue_dot(&old).text;
            assert!(new.starts_with(&format!("; target: bluedot\n{expected}")), "{new}");
        }
    }

    #[test]
    fn a_line_that_grows_too_long_is_broken() {
        let line = "if switch 7 [irsend random 9] ".repeat(3);
        let new = for_blue_dot(&format!("to main\r\n  {line}irsend 1\r\nend\r\n")).text;
        assert!(new.split("\r\n").all(|line| line.len() <= 100 && !line.contains('\n')), "{new}");
    }
}
