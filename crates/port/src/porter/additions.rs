//! The names, globals and helper procedures that a port adds.

use std::collections::{HashMap, HashSet};

use logoc_dialects::Dialect;
use logoc_syntax::ast::{Meaning, Program};
use logoc_syntax::spelling::{KEYWORDS, key};

use super::Porter;

#[derive(Default)]
pub(super) struct Additions {
    taken: HashSet<String>,
    /// For each name that was taken, the last number that was put after it.
    numbers: HashMap<String, usize>,
    /// For each name that was wished for, the one that it got.
    given: HashMap<String, String>,
    pub globals: Vec<String>,
    pub procedures: Vec<String>,
}

impl Additions {
    pub fn new(program: &Program, to: &Dialect) -> Self {
        let own = program
            .scope
            .iter()
            .filter(|(_, meaning, _)| !matches!(meaning, Meaning::Primitive(_) | Meaning::Note(_)));
        let reserved = KEYWORDS.into_iter().chain(["menu", "main", "start"]);
        let names = own
            .map(|(name, ..)| name)
            .chain(to.words().map(|(_, word)| word.name.as_str()))
            .chain(reserved);
        Self { taken: names.map(str::to_owned).collect(), ..Self::default() }
    }

    /// A name like `wish` that nothing else has, nor its `set` word.
    pub fn fresh(&mut self, wish: &str) -> String {
        let last = self.numbers.entry(wish.to_owned()).or_insert(1);
        let numbered = std::iter::repeat_with(|| {
            *last += 1;
            format!("{wish}-{last}")
        });
        let is_free = |name: &String| {
            [key(name), format!("set{}", key(name))].iter().all(|it| !self.taken.contains(it))
        };
        let name = std::iter::once(wish.to_owned())
            .chain(numbered)
            .find(is_free)
            .expect("there are numbers enough");
        self.taken.extend([key(&name), format!("set{}", key(&name))]);
        name
    }
}

impl Porter<'_> {
    /// The name of the added global `wish`.
    pub(super) fn global(&mut self, wish: &str) -> String {
        self.once(wish, |porter, name| porter.additions.globals.push(name.to_owned()))
    }

    /// The name that stands for `wish`, which the caller declares.
    pub(super) fn name(&mut self, wish: &str) -> String {
        self.once(wish, |_, _| ())
    }

    /// The name of a helper procedure. The first time, `write` gives the lines of its body.
    ///
    /// `header` is its name and its inputs, and `purpose` its comment.
    pub(super) fn helper(
        &mut self,
        header: &str,
        purpose: &str,
        write: impl FnOnce(&mut Self) -> Vec<String>,
    ) -> String {
        let (wish, inputs) = header.split_at(header.find(' ').unwrap_or(header.len()));
        self.once(wish, |porter, name| {
            let place = porter.additions.procedures.len();
            let lines = write(porter).into_iter().filter(|line| !line.is_empty());
            let body: String =
                lines.map(|line| textwrap::indent(line.trim_end(), "  ") + "\n").collect();
            let comment = textwrap::indent(&logoc_diagnostics::render::wrap(purpose, 76), "; ");
            porter
                .additions
                .procedures
                .insert(place, format!("{comment}\nto {name}{inputs}\n{body}end\n"));
        })
    }

    fn once(&mut self, wish: &str, create: impl FnOnce(&mut Self, &str)) -> String {
        if let Some(name) = self.additions.given.get(wish) {
            return name.clone();
        }
        let name = self.additions.fresh(wish);
        self.additions.given.insert(wish.to_owned(), name.clone());
        create(self, &name);
        name
    }
}
