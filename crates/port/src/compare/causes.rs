//! Why two programs differ, found by experiment.
//!
//! A dialect is data, so a board can be made that is like the old one in every respect but one. A
//! difference on that board has that respect as its cause, and no other cause can hide it. What
//! remains when the new board is made like the old one in every respect is due to the meaning of a
//! word, or to the kind of tasks.

use logoc_compiler::ir::{Kind, Node, Program};
use logoc_compiler::{Level, compile_transformed};
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Sources, Span};
use logoc_dialects::{Dialect, Operation, Topic, Word};
use logoc_sim::Input;
use logoc_syntax::Unit;

use super::respect::{Respect, explanation, fact};
use crate::check::{Channel, Difference, Executable, Pair, Plan, Relation, Verdict};

/// A pair of programs, of which the new one can be compiled again for other boards.
pub(super) struct Experiment<'a> {
    pub pair: Pair<'a>,
    pub plan: &'a Plan,
    pub sources: &'a Sources,
    /// The source of the new program.
    pub unit: &'a Unit,
    pub level: Level,
}

/// A use of a command that means something else on each board.
struct Homonym<'a> {
    span: Span,
    /// The old board's word, and the new one's.
    words: [&'a Word; 2],
}

impl Experiment<'_> {
    /// Checks the pair, and gives each difference its cause.
    pub fn verdict(&self) -> Verdict {
        let mut verdict = self.pair.check(self.plan);
        if !verdict.agrees() {
            let respects = Respect::that_differ(self.boards(), self.pair.program);
            let explained = match self.pair.relation {
                Relation::SameSource => self.one_for_each_cause(&respects, &verdict.differences[0]),
                Relation::Port { .. } => self.with_cures(&respects, verdict.differences),
            };
            verdict.differences = without_repeated_causes(explained);
            for race in verdict.differences.iter_mut().filter(|difference| difference.is_race) {
                race.cause.get_or_insert_with(|| Difference::RACE.to_owned());
            }
        }
        verdict
    }

    fn boards(&self) -> [&Dialect; 2] {
        [self.pair.old.dialect, self.pair.new.dialect]
    }

    /// A port makes up for how the boards differ, so its causes cannot be taken one at a time. A
    /// respect is the cause of one of its `differences` if making the boards alike in it is a cure.
    fn with_cures(
        &self,
        respects: &[Respect],
        mut differences: Vec<Difference>,
    ) -> Vec<Difference> {
        let [old, new] = self.boards();
        for difference in &mut differences {
            let cures = |&&respect: &&Respect| {
                let is_cured = |pair: &Pair<'_>| {
                    pair.replay(difference).is_none_or(|again| again.ms > difference.ms)
                };
                self.on(&hybrid(new, old, &[respect]), &[], is_cured) == Some(true)
            };
            let cure = respects.iter().find(cures);
            difference.cause = cure.map(|respect| respect.explanation([old, new]));
        }
        differences
    }

    /// The differences of one source on two boards. `first` is the first that the real boards show.
    fn one_for_each_cause(&self, respects: &[Respect], first: &Difference) -> Vec<Difference> {
        let [old, new] = self.boards();
        let mut differences = self.beyond(respects);
        for &respect in respects {
            let alone = self.differences_on(&hybrid(old, new, &[respect]), &[]).into_iter().next();
            let cause = Some(respect.explanation([old, new]));
            differences.extend(alone.map(|difference| Difference { cause, ..difference }));
        }
        for difference in &mut differences {
            self.try_on_real_boards(difference);
        }
        if differences.iter().all(|difference| difference.is_hidden) {
            differences.push(first.clone());
        }
        differences.sort_by_key(|difference| (difference.is_hidden, difference.ms));
        differences
    }

    /// The differences that remain when the new board is like the old one in all of `respects`.
    fn beyond(&self, respects: &[Respect]) -> Vec<Difference> {
        let ([old, new], homonyms) = (self.boards(), self.homonyms());
        let alike = hybrid(new, old, respects);
        let mut remaining = self.differences_on(&alike, &[]);
        let mut of_words = Vec::new();
        for (index, difference) in remaining.iter().enumerate() {
            let at_statement =
                homonyms.iter().find(|homonym| Some(homonym.span) == difference.old_span);
            // A word that gives no output of its own shows first in some later statement.
            let unseen = homonyms.iter().find(|homonym| index == 0 && homonym.swap(new).is_none());
            if let Some(homonym) = at_statement.or(unseen) {
                let cause = Some(homonym.explanation([old, new]));
                of_words.push(Difference {
                    cause,
                    old_span: Some(homonym.span),
                    ..difference.clone()
                });
            }
        }
        if !homonyms.is_empty() {
            // What follows from a word is no cause of its own, so the words are made alike too.
            match homonyms.iter().map(|homonym| homonym.swap(new)).collect::<Option<Vec<_>>>() {
                Some(swaps) => remaining = self.differences_on(&alike, &swaps),
                None if !of_words.is_empty() => remaining.clear(),
                None => {}
            }
        }
        for difference in &mut remaining {
            difference.cause = self.remaining_cause(difference);
        }
        [of_words, remaining].concat()
    }

    fn homonyms(&self) -> Vec<Homonym<'_>> {
        let ([old, new], mut homonyms) = (self.boards(), Vec::<Homonym<'_>>::new());
        self.pair.program.walk(|node| {
            if node.as_operation().is_some_and(|used| !used.reports() && !used.starts_task())
                && let Some(name) = self.sources.text(node.span).split_whitespace().next()
                && let [Some(old), Some(new)] =
                    [old, new].map(|board| board.word(&name.to_lowercase()))
                && old.code != new.code
            {
                homonyms.push(Homonym { span: node.span, words: [old, new] });
            }
        });
        homonyms
    }

    /// The cause of a difference that remains when the boards are as alike as they can be made.
    fn remaining_cause(&self, difference: &Difference) -> Option<String> {
        let boards @ [old, new] = self.boards();
        let is_remote_key = |code: u8| {
            new.infrared.stops.contains(&code) || new.infrared.line_started_by(code).is_some()
        };
        let sends_remote_key = (difference.scripts[0].settings.iter())
            .any(|setting| setting.input == Input::Infrared && is_remote_key(setting.value as u8));
        if difference.channel == Channel::Overrun {
            Some(Respect::DataBuffer.explanation(boards))
        } else if difference.events.iter().any(|event| event.kind.is_overflow()) {
            Some(Respect::Stack.explanation(boards))
        } else if old.has_processes() == new.has_processes() {
            None
        } else if sends_remote_key && new.has_processes() {
            Some(explanation("The remote control's codes", boards, |board| {
                let when = if board.has_processes() { "at any time" } else { "only when idle" };
                format!("obeyed {when}")
            }))
        } else if self.pair.program.find(Node::starts_task).is_some() {
            Some(explanation("The kind of tasks", boards, |board| fact(Topic::Tasks, board)))
        } else {
            None
        }
    }

    /// Gives `difference` the events of the real boards, or marks it as hidden by another cause.
    fn try_on_real_boards(&self, difference: &mut Difference) {
        difference.scripts[1] = self.pair.connections().carry(&difference.scripts[0]);
        match self.pair.replay(difference).filter(|real| real.ms == difference.ms) {
            Some(real) if real.spans[1].is_some() => {
                (difference.events, difference.descriptions) = (real.events, real.descriptions);
            }
            Some(_) => {}
            None => difference.is_hidden = true,
        }
    }

    fn differences_on(&self, board: &Dialect, swaps: &[[Operation; 2]]) -> Vec<Difference> {
        self.on(board, swaps, |pair| pair.check(self.plan).differences).unwrap_or_default()
    }

    /// Does `work` with the new program on `dialect`, if it compiles there. Each of `swaps` is an
    /// operation of the program, and the one that takes its place.
    fn on<T>(
        &self,
        dialect: &Dialect,
        swaps: &[[Operation; 2]],
        work: impl FnOnce(&Pair<'_>) -> T,
    ) -> Option<T> {
        let mut swap = |program: &mut Program| {
            program.rewrite(|node| {
                if let Some(&[_, other]) = swaps.iter().find(|&&[used, _]| node.is(used)) {
                    node.kind = Kind::Operation(other);
                }
            });
            Ok(())
        };
        let unit = self.unit.on(dialect);
        let code =
            compile_transformed(self.sources, &unit, dialect, self.level, Some(&mut swap)).code?;
        Some(work(&Pair { new: Executable { code: &code, dialect }, ..self.pair }))
    }
}

impl Homonym<'_> {
    /// The operation that it stands for on the `new` board, and the one there that means what it did
    /// on the old board, if there is one.
    fn swap(&self, new: &Dialect) -> Option<[Operation; 2]> {
        let (old_meaning, new_meaning) =
            self.words[0].operation().zip(self.words[1].operation())?;
        let can_swap =
            new.opcodes.has(old_meaning) && old_meaning.operands() == new_meaning.operands();
        can_swap.then_some([new_meaning, old_meaning])
    }

    fn explanation(&self, boards: [&Dialect; 2]) -> String {
        let name = &self.words[0].name;
        let help =
            |board: &Dialect| board.word(name).map(|word| word.help.clone()).unwrap_or_default();
        explanation(&format!("The meaning of {}", quote(name)), boards, help)
    }
}

/// `board`, made like `model` in `respects`.
fn hybrid(board: &Dialect, model: &Dialect, respects: &[Respect]) -> Dialect {
    let mut hybrid = board.clone();
    for respect in respects {
        respect.copy(model, &mut hybrid);
    }
    hybrid
}

fn without_repeated_causes(differences: Vec<Difference>) -> Vec<Difference> {
    let mut distinct: Vec<Difference> = Vec::new();
    for difference in differences {
        if difference.cause.is_none()
            || distinct.iter().all(|known| known.cause != difference.cause)
        {
            distinct.push(difference);
        }
    }
    distinct
}
