//! Sets of variables, small enough to keep one for every place in a program.

use std::ops::{BitAnd, BitOr};

/// Some globals, or some variables of one procedure, by their numbers.
///
/// No built-in board has more than 128 globals. Higher numbers are not told apart: adding one adds
/// them all, and none can be removed. So the set may hold too much, but never too little.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variables {
    bits: [u64; 2],
    has_higher: bool,
}

impl Variables {
    /// No variable.
    pub const NONE: Self = Self { bits: [0; 2], has_higher: false };
    /// Every variable.
    pub const ALL: Self = Self { bits: [u64::MAX; 2], has_higher: true };

    /// The set of the variable with this `number`.
    pub fn only(number: usize) -> Self {
        let mut set = Self::NONE;
        match set.bits.get_mut(number / 64) {
            Some(word) => *word = 1 << (number % 64),
            None => set.has_higher = true,
        }
        set
    }

    /// The set without the variable with this `number`.
    #[must_use]
    pub fn without(mut self, number: usize) -> Self {
        if let Some(word) = self.bits.get_mut(number / 64) {
            *word &= !(1 << (number % 64));
        }
        self
    }

    /// Whether the variable with this `number` is in the set.
    pub fn contains(self, number: usize) -> bool {
        self.intersects(Self::only(number))
    }

    /// Whether some variable is in both sets.
    pub fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// Whether there is no variable in the set.
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }
}

impl BitOr for Variables {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            bits: [self.bits[0] | other.bits[0], self.bits[1] | other.bits[1]],
            has_higher: self.has_higher || other.has_higher,
        }
    }
}

impl BitAnd for Variables {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self {
            bits: [self.bits[0] & other.bits[0], self.bits[1] & other.bits[1]],
            has_higher: self.has_higher && other.has_higher,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Variables;

    #[test]
    fn low_numbers_are_told_apart() {
        let set = Variables::only(3) | Variables::only(127);
        let members: Vec<_> = (0..300).filter(|&number| set.contains(number)).collect();
        assert_eq!(members, [3, 127]);
        assert_eq!(set.without(127), Variables::only(3));
        assert!(!Variables::only(3).intersects(Variables::only(67)));
    }

    #[test]
    fn high_numbers_are_never_lost() {
        let set = Variables::only(200) | Variables::only(201);
        assert!(set.without(200).contains(201));
    }
}
