//! The last pass: it refuses what the new board still has no word for, and reports the words that
//! are spelt differently there.

use logoc_syntax::spelling::key;

use crate::job::{Job, Report};
use crate::print::Vocabulary;
use crate::tree::{Kind, Program, Term};
use crate::wiring::{fixed_port, reads_port};

pub(super) fn check(program: &mut Program, job: &Job<'_>, report: &mut Report) {
    let words = Vocabulary { sources: job.sources, dialect: job.to };
    for id in program.routine_ids() {
        check_operands(&mut program[id].body, words, job, report);
    }
}

fn check_operands(parent: &mut Term, words: Vocabulary<'_>, job: &Job<'_>, report: &mut Report) {
    let (mut index, is_block) = (0, parent.kind == Kind::Block);
    while index < parent.operands.len() {
        // Only commands can make up one word between them.
        let end = if is_block { parent.operands.len() } else { index + 1 };
        let phrase = words.phrase(&parent.operands[index..end]);
        let said = phrase.map(|phrase| (phrase.word, phrase.length));
        let term = &mut parent.operands[index];
        match &said {
            Some((word, _)) => report_spelling(term, word, words, job, report),
            None if matches!(term.kind, Kind::Block | Kind::Condition | Kind::Sequence) => {}
            None => refuse(term, job, report),
        }
        let length = said.map_or(1, |(_, length)| length);
        for term in &mut parent.operands[index..index + length] {
            check_operands(term, words, job, report);
        }
        index += length;
    }
}

/// Reports that the new board has no word for `term`, and leaves it out.
pub(super) fn refuse(term: &mut Term, job: &Job<'_>, report: &mut Report) {
    let message = format!("the {} has nothing like {}", job.to.title, job.quoted_word(term));
    let help =
        format!("Do without it. `logoc targets {}` lists the words that there are.", job.target);
    report.refuse(term, message, &help);
    if matches!(term.kind, Kind::Element(_)) { job.zero_out(term) } else { job.leave_out(term) }
}

/// Reports a primitive that does just what it did, but under another word or in another form.
fn report_spelling(
    term: &Term,
    new: &str,
    words: Vocabulary<'_>,
    job: &Job<'_>,
    report: &mut Report,
) {
    let old = words.old_word(term).and_then(|word| job.from.word(&key(word)));
    let Some((old, new)) = old.zip(job.to.word(new)) else { return };
    let is_rewired =
        term.operation().is_some_and(reads_port) || fixed_port(old, job.from).is_some();
    let is_same_work = match (old.operation(), &old.code[..]) {
        (Some(operation), _) => term.is(operation),
        (None, [logoc_dialects::Template::Operation(operation, _)]) => term.is(*operation),
        (None, _) => false,
    };
    let is_respelt =
        (&old.name, old.form, old.inputs.len()) != (&new.name, new.form, new.inputs.len());
    if is_same_work && is_respelt && !is_rewired {
        report.changed(format!("`{}` is written `{}`.", old.usage(), new.usage()));
    }
}
