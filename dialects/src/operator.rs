//! The operations on two numbers.

/// An operation on two numbers.
#[allow(missing_docs, reason = "the names say it all")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Greater,
    Less,
    And,
    Or,
    Xor,
}

impl Operator {
    /// The result in 16 bits, or `None` for a division by zero.
    #[inline]
    pub fn apply(self, left: i16, right: i16) -> Option<i16> {
        Some(match self {
            Self::Divide | Self::Remainder if right == 0 => return None,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::Equal => (left == right).into(),
            Self::Greater => (left > right).into(),
            Self::Less => (left < right).into(),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        })
    }

    /// Whether the result is always 0 or 1.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Equal | Self::Greater | Self::Less)
    }

    /// Whether it works bit by bit.
    pub fn is_bitwise(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }

    /// Whether its result depends on a set top bit meaning a negative number. That is assumed.
    pub fn minds_sign(self) -> bool {
        self.is_division() || matches!(self, Self::Greater | Self::Less)
    }

    /// Whether it divides, and so may fault.
    pub fn is_division(self) -> bool {
        matches!(self, Self::Divide | Self::Remainder)
    }
}
