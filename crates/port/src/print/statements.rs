//! Lays statements and blocks out.
//!
//! Code that is where it was keeps its gaps, with their comments. New code, and code that has
//! moved, goes on one line if it fits, and else on several.

use logoc_diagnostics::Span;

use super::Printer;
use super::words::{Input, Phrase};
use super::writer::{INDENT, WIDTH};
use crate::tree::{Gap, Kind, Term};

/// A statement of the new source. Its phrase is missing if it does nothing.
struct Statement<'t> {
    terms: &'t [Term],
    phrase: Option<Phrase<'t>>,
}

impl<'t> Statement<'t> {
    fn term(&self) -> &'t Term {
        &self.terms[0]
    }

    fn blocks(&self) -> Vec<&'t Term> {
        let inputs = self.phrase.iter().flat_map(|phrase| &phrase.inputs);
        let terms = inputs.filter_map(|input| match input {
            Input::Term(term) => Some(*term),
            Input::Literal(_) => None,
        });
        terms.filter(|term| term.kind == Kind::Block).collect()
    }
}

/// The remarks of `term` and of its values.
fn remarks<'t>(term: &'t Term, found: &mut Vec<&'t str>) {
    for remark in &term.remarks {
        if !found.contains(&remark.as_str()) || term.is_nothing() {
            found.push(remark);
        }
    }
    for operand in term.operands.iter().filter(|operand| operand.kind != Kind::Block) {
        remarks(operand, found);
    }
}

/// The old gap before `term`, if it is still in the `parent` that it had.
fn old_gap(term: &Term, parent: Option<Span>) -> Option<Span> {
    match term.gap {
        Gap::Source { span, parent: old } if Some(old) == parent => Some(span),
        _ => None,
    }
}

impl Printer<'_> {
    fn statements<'t>(&self, block: &'t Term) -> Vec<Statement<'t>> {
        let (mut rest, mut statements) = (block.operands.as_slice(), Vec::new());
        while !rest.is_empty() {
            let phrase = self.words.phrase(rest);
            let (terms, after) = rest.split_at(phrase.as_ref().map_or(1, |phrase| phrase.length));
            statements.push(Statement { terms, phrase });
            rest = after;
        }
        statements
    }

    fn has_line_end(&self, span: Span) -> bool {
        self.text(span).contains(['\n', '\r'])
    }

    /// Writes the statements of a block that is where it was, and its closing gap.
    pub(super) fn block_in_place(&mut self, block: &Term) {
        let Some(origin) = &block.origin else { return };
        let gaps = block.operands.iter().filter_map(|term| old_gap(term, block.span()));
        let first_break = gaps.into_iter().find(|&gap| self.has_line_end(gap));
        let indent = match first_break {
            Some(gap) => self.text(gap).rsplit(['\n', '\r']).next().unwrap_or_default().to_owned(),
            None => self.writer.indent() + INDENT,
        };
        let has_lines = first_break.is_some() || self.has_line_end(origin.closing);
        let (mut previous, mut is_on_new_line) = (origin.span.before(), false);
        for statement in self.statements(block) {
            let term = statement.term();
            let gap = old_gap(term, block.span());
            match gap {
                Some(gap) if self.has_line_end(gap) => self.copy(gap),
                Some(_) if is_on_new_line => self.writer.new_line(&indent),
                Some(_) if statement.phrase.is_none() || self.writer.is_after_vacancy() => {}
                Some(gap) => self.copy(gap),
                None if has_lines && self.starts_line(term) => {
                    self.finish_old_line(previous);
                    self.writer.new_line(&indent);
                }
                None => {}
            }
            is_on_new_line =
                gap.is_none() && (is_on_new_line || has_lines && self.starts_line(term));
            self.statement(&statement, gap.is_some(), &indent);
            previous = term.span().filter(|_| gap.is_some()).unwrap_or(previous);
        }
        self.copy(origin.closing);
    }

    /// Writes the statements of a new block on lines of their own, one level further in.
    pub(super) fn block_on_lines(&mut self, block: &Term) {
        let outer = self.writer.indent();
        let indent = outer.clone() + INDENT;
        let mut is_after_block = true;
        for statement in self.statements(block) {
            let has_blocks = !statement.blocks().is_empty();
            if is_after_block || has_blocks || self.starts_line(statement.term()) {
                self.writer.new_line(&indent);
            }
            self.statement(&statement, false, &indent);
            is_after_block = has_blocks;
        }
        self.writer.new_line(&outer);
    }

    /// Writes a new block with its brackets.
    pub(super) fn bracketed(&mut self, block: &Term) {
        self.writer.separate();
        if self.flat_block(block).is_some_and(|text| self.writer.fits(&text)) {
            return self.write_flat(block);
        }
        self.writer.push("[");
        match &self.statements(block)[..] {
            // A guard inside a guard stays on its line.
            [only] if self.hugs(only) => {
                self.writer.pending_brackets += 1;
                self.statement(only, false, &self.writer.indent());
                self.writer.pending_brackets -= 1;
            }
            _ => self.block_on_lines(block),
        }
        self.writer.push("]");
    }

    fn hugs(&self, statement: &Statement<'_>) -> bool {
        let (term, Some(phrase)) = (statement.term(), &statement.phrase) else { return false };
        statement.blocks().len() == 1
            && term.remarks.is_empty()
            && self.writer.fits(&(self.words.head(term, phrase, false) + " []"))
    }

    fn starts_line(&self, term: &Term) -> bool {
        match term.gap {
            Gap::Line => true,
            Gap::Space => false,
            Gap::Source { span, .. } => self.has_line_end(span),
        }
    }

    /// Writes one statement. If its line is full, it goes on a new one that starts with `indent`.
    fn statement(&mut self, statement: &Statement<'_>, is_in_place: bool, indent: &str) {
        let term = statement.term();
        let Some(phrase) = &statement.phrase else {
            self.write_remarks(statement);
            self.writer.mark(term.span());
            return self.writer.vacate();
        };
        let blocks = statement.blocks();
        let old_gaps = blocks.iter().map(|block| old_gap(block, term.span()));
        let old_gaps = old_gaps.collect::<Option<Vec<_>>>().filter(|_| is_in_place);
        let head = self.words.head(term, phrase, false);
        let was_long = is_in_place && term.span().is_some_and(|span| self.is_on_long_line(span));
        let with_bracket = format!(" {head}{}", if blocks.is_empty() { "" } else { " [" });
        if !was_long && !self.writer.fits(&with_bracket[usize::from(self.writer.is_separated())..])
        {
            self.writer.new_line(indent);
        }
        self.writer.separate();
        self.write_remarks(statement);
        self.writer.mark(term.span());
        match self.words.unchanged(term, phrase) {
            Some(old) if is_in_place && (was_long || self.has_line_end(old)) => self.copy(old),
            _ => self.writer.push_words(&head, &(self.writer.indent() + INDENT + INDENT)),
        }
        match old_gaps {
            Some(gaps) => self.blocks_in_place(&blocks, &gaps, was_long),
            None => self.new_blocks(&blocks),
        }
    }

    fn blocks_in_place(&mut self, blocks: &[&Term], gaps: &[Span], was_long: bool) {
        for (block, &gap) in blocks.iter().zip(gaps) {
            self.copy(gap);
            self.push_bracket("[", was_long);
            self.block_in_place(block);
            self.push_bracket("]", was_long);
        }
    }

    fn push_bracket(&mut self, bracket: &str, was_long: bool) {
        if !was_long && !self.writer.fits(bracket) {
            self.writer.new_line(&self.writer.indent());
        }
        self.writer.push(bracket);
    }

    fn new_blocks(&mut self, blocks: &[&Term]) {
        let flat: Option<Vec<_>> = blocks.iter().map(|block| self.flat_block(block)).collect();
        let (outer, inner) = (self.writer.indent(), self.writer.indent() + INDENT);
        let pending = self.writer.pending_brackets;
        let fits_below = |text: &String| inner.len() + text.chars().count() + pending <= WIDTH;
        match flat {
            Some(texts) if self.writer.fits(&format!(" {}", texts.join(" "))) => {
                blocks.iter().for_each(|block| self.bracketed(block));
            }
            Some(texts) if texts.len() > 1 && texts.iter().all(fits_below) => {
                for block in blocks {
                    self.writer.new_line(&inner);
                    self.bracketed(block);
                }
            }
            _ if blocks.len() == 1 => self.bracketed(blocks[0]),
            _ => {
                for block in blocks {
                    self.writer.separate();
                    self.writer.push("[");
                    self.block_on_lines(block);
                    self.writer.new_line(&outer);
                    self.writer.push("]");
                }
            }
        }
    }

    fn write_remarks(&mut self, statement: &Statement<'_>) {
        let mut found = Vec::new();
        statement.terms.iter().for_each(|term| remarks(term, &mut found));
        found.into_iter().for_each(|remark| self.writer.remark(remark));
    }

    /// The text of `block` on one line, unless that would be too long for any.
    fn flat_block(&self, block: &Term) -> Option<String> {
        let (mut parts, mut length) = (Vec::new(), 0);
        for statement in self.statements(block) {
            let Some(phrase) = &statement.phrase else { continue };
            let mut text = self.words.head(statement.term(), phrase, false);
            for inner in statement.blocks() {
                text += " ";
                text += &self.flat_block(inner)?;
            }
            length += text.len();
            if length > WIDTH {
                return None;
            }
            parts.push(text);
        }
        Some(format!("[{}]", parts.join(" ")))
    }

    /// Writes `block` on one line, with the remarks and the origins of what it holds.
    fn write_flat(&mut self, block: &Term) {
        self.writer.separate();
        self.writer.push("[");
        for statement in self.statements(block) {
            self.write_remarks(&statement);
            let Some(phrase) = &statement.phrase else { continue };
            self.writer.separate();
            self.writer.mark(statement.term().span());
            self.writer.push(&self.words.head(statement.term(), phrase, false));
            statement.blocks().into_iter().for_each(|inner| self.write_flat(inner));
        }
        self.writer.push("]");
    }

    /// Whether the author has made the line of `span` longer than a port would.
    fn is_on_long_line(&self, span: Span) -> bool {
        let source = &self.words.sources[span.file];
        source.line(source.line_at(span.start())).chars().nth(WIDTH).is_some()
    }
}
