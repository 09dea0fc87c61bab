//! Names that clash with nothing in the program or on the new board.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use logoc_syntax::spelling::key;

/// A name as its definition spells it.
pub(crate) type Name = Rc<str>;

/// The names that are taken.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    keys: HashSet<String>,
    /// For each wish, the last number that was put after it.
    numbers: HashMap<String, usize>,
}

impl Names {
    pub fn reserve(&mut self, name: &str) {
        self.keys.insert(key(name));
    }

    /// A name like `wish` that is free, as is the word that would set it.
    pub fn fresh(&mut self, wish: &str) -> Name {
        let mut name = wish.to_owned();
        while self.keys.contains(&key(&name)) || self.keys.contains(&key(&format!("set{name}"))) {
            let number = self.numbers.entry(wish.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wish}-{number}");
        }
        self.reserve(&name);
        self.reserve(&format!("set{name}"));
        name.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fresh_name_avoids_other_names_and_their_set_words() {
        let mut names = Names::default();
        names.reserve("setpower");
        names.reserve("Step");
        assert_eq!(&*names.fresh("power"), "power-2");
        assert_eq!(&*names.fresh("step"), "step-2");
        assert_eq!(&*names.fresh("step"), "step-3");
        assert_eq!(&*names.fresh("setstep-3"), "setstep-3-2");
    }
}
