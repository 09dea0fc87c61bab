//! Whether all the values that reach one variable are the same constant.

use crate::ir::Node;

#[derive(Clone, Copy, Default)]
pub(super) enum Constancy {
    #[default]
    Unseen,
    Always(i16),
    Varies,
}

impl Constancy {
    /// Takes one more value into account.
    pub fn add(&mut self, value: &Node) {
        *self = match (*self, value.as_number()) {
            (Self::Unseen, Some(number)) => Self::Always(number),
            (Self::Always(earlier), Some(number)) if earlier == number => *self,
            _ => Self::Varies,
        };
    }

    pub fn constant(self) -> Option<i16> {
        if let Self::Always(number) = self { Some(number) } else { None }
    }
}
