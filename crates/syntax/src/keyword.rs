//! The words that give a file its structure. They are the same in every dialect.

use logoc_diagnostics::spelling::closest;

/// What other languages have for `to`.
pub(crate) const FOREIGN_TO: &[&str] =
    &["def", "define", "function", "func", "fn", "sub", "procedure", "void"];

/// What other languages have for `output`.
pub(crate) const FOREIGN_OUTPUT: &[&str] = &["return", "op", "report"];

/// A word that starts or ends an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keyword {
    /// `to`
    To,
    /// `end`
    End,
    /// `global`
    Global,
    /// `array`
    Array,
    /// `menu`
    Menu,
}

impl Keyword {
    /// Every keyword.
    pub const ALL: [Self; 5] = [Self::To, Self::End, Self::Global, Self::Array, Self::Menu];

    /// The keyword with this [key](crate::spelling::key), if there is one.
    pub fn of(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|keyword| keyword.name() == key)
    }

    /// How it is spelt.
    pub const fn name(self) -> &'static str {
        match self {
            Self::To => "to",
            Self::End => "end",
            Self::Global => "global",
            Self::Array => "array",
            Self::Menu => "menu",
        }
    }

    /// Whether it cannot be a name. Older programs have procedures and globals called `menu`.
    pub fn is_reserved(self) -> bool {
        self != Self::Menu
    }

    /// Whether it is the first word of an item.
    pub fn starts_item(self) -> bool {
        self != Self::End
    }
}

/// Whether the unknown `word` is a typo for `to`, or starts a procedure in some other language.
pub(crate) fn may_mean_to(word: &str) -> bool {
    FOREIGN_TO.contains(&word) || closest(word, [Keyword::To.name()]).is_some()
}

/// Whether the unknown `word` may be an attempt at `output`, which makes a procedure a reporter.
pub(crate) fn may_mean_output(word: &str) -> bool {
    FOREIGN_OUTPUT.contains(&word)
        || word.starts_with("output")
        || closest(word, ["output"]).is_some()
}

#[cfg(test)]
mod tests {
    use crate::spelling::{KEYWORDS, is_keyword};

    #[test]
    fn menu_is_the_only_keyword_that_can_be_a_name() {
        assert!(KEYWORDS.into_iter().all(is_keyword));
        assert!(!is_keyword("menu") && !is_keyword("endone"));
    }
}
