//! The words that give a file its structure. They are the same in every dialect.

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

#[cfg(test)]
mod tests {
    use crate::spelling::{KEYWORDS, is_keyword};

    #[test]
    fn menu_is_the_only_keyword_that_can_be_a_name() {
        assert!(KEYWORDS.into_iter().all(is_keyword));
        assert!(!is_keyword("menu") && !is_keyword("endone"));
    }
}
