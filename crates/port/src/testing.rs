//! What the unit tests of the porter share.

use logoc_compiler::Level;
use logoc_diagnostics::{Code, Sources};
use logoc_dialects::Dialect;

use crate::candidate::Candidate;
use crate::check::Outcome;
use crate::port::{Porter, with_porter};
use crate::{Ported, Request, Rewiring};

pub(crate) fn dialect(name: &str) -> &'static Dialect {
    logoc_dialects::built_ins().find(|dialect| dialect.name == name).unwrap()
}

/// Lets `finish` finish the port of `text` between two boards, with some `--map` settings.
pub(crate) fn with<T>(
    text: &str,
    boards: [&str; 2],
    maps: &[&str],
    finish: impl FnOnce(&Porter<'_>) -> T,
) -> T {
    let [from, to] = boards.map(dialect);
    let (mut sources, mut rewiring) = (Sources::default(), Rewiring::default());
    let unit = &sources.add("test.logo", text).into();
    maps.iter().for_each(|map| rewiring.add(map, from, to).unwrap());
    let request =
        Request { unit, from, to, target: &to.name, rewiring: &rewiring, level: Level::Literal };
    with_porter(&sources, &request, finish).unwrap_or_else(|errors| panic!("{errors:#?}\n{text}"))
}

/// The first translation of `text`, which has not been run.
pub(crate) fn translated(text: &str, boards: [&str; 2]) -> Candidate {
    with(text, boards, &[], |porter| porter.candidate(porter.choices().0))
}

/// The same from the Handy Board to a Blue Dot.
pub(crate) fn for_blue_dot(text: &str) -> Candidate {
    translated(text, ["handylogo", "bluedot"])
}

/// The port of `text` to a Blue Dot that a user gets, with its verdict.
pub(crate) fn best_for_blue_dot(text: &str) -> Ported {
    with(text, ["handylogo", "bluedot"], &[], |porter| porter.check(porter.best_candidate()))
}

/// The first translation of `text`, which has to reach every statement and do the same.
#[track_caller]
pub(crate) fn same(text: &str, boards: [&str; 2]) -> String {
    let ported =
        with(text, boards, &[], |porter| porter.check(porter.candidate(porter.choices().0)));
    assert_same(&ported);
    ported.text
}

#[track_caller]
pub(crate) fn assert_same(ported: &Ported) {
    let outcome = ported.verdict.as_ref().map(|verdict| verdict.outcome());
    assert_eq!(outcome, Some(Outcome::Same), "{}\n{:#?}", ported.text, ported.diagnostics);
}

impl Candidate {
    /// The messages of its diagnostics with `code`.
    pub(crate) fn messages(&self, code: &Code) -> Vec<&str> {
        let found = self.report.diagnostics.iter().filter(|diagnostic| diagnostic.code == code);
        found.map(|diagnostic| diagnostic.message.as_str()).collect()
    }

    /// Whether it warns of a change with these `words`.
    pub(crate) fn warns_of(&self, words: &str) -> bool {
        self.messages(crate::codes::PORT_CHANGES).iter().any(|message| message.contains(words))
    }
}
