//! One lane of a plot, which keeps a bounded number of marks however long the run is.

use crate::{Milliseconds, MotorState};

/// More marks than this would not be told apart.
const MOST_MARKS: usize = 4000;

/// What is drawn from some moment on.
#[derive(Clone, Debug)]
pub(super) enum Mark {
    /// A motor's state, until the next mark, and the highest power there is.
    Motor(MotorState, u8),
    /// A tone in hertz, and its length.
    Tone(f64, Milliseconds),
    /// Whether a switch is pressed, until the next mark.
    Switch(bool),
    /// A number, until the next mark.
    Level(i16),
    /// A point of a curve.
    Point(i16),
    /// Something that takes no time, with a caption.
    Tick(String),
}

impl Mark {
    pub fn number(&self) -> Option<i16> {
        match *self {
            Self::Switch(is_pressed) => Some(is_pressed.into()),
            Self::Level(number) | Self::Point(number) => Some(number),
            Self::Motor(..) | Self::Tone(..) | Self::Tick(_) => None,
        }
    }
}

/// Marks of one kind, in order of time.
#[derive(Debug, Default)]
pub(super) struct Lane {
    pub marks: Vec<(Milliseconds, Mark)>,
    /// Once there have been too many marks, each stretch of this length keeps only its first, its
    /// last and its peaks.
    grain: Option<Milliseconds>,
}

impl Lane {
    pub fn add(&mut self, ms: Milliseconds, mark: Mark) {
        self.push(ms, mark);
        while self.marks.len() > MOST_MARKS {
            self.grain = Some(self.grain.map_or(1, |grain| 2 * grain));
            for (ms, mark) in std::mem::take(&mut self.marks) {
                self.push(ms, mark);
            }
        }
    }

    /// Adds `mark` in place of any at the same moment, which nobody would have had time to see.
    pub fn overwrite(&mut self, ms: Milliseconds, mark: Mark) {
        self.marks.pop_if(|(last, _)| *last == ms);
        self.add(ms, mark);
    }

    fn push(&mut self, ms: Milliseconds, mark: Mark) {
        let Some(grain) = self.grain else { return self.marks.push((ms, mark)) };
        let is_near = |(other, _): &&(Milliseconds, Mark)| other / grain == ms / grain;
        let first = self.marks.len() - self.marks.iter().rev().take_while(is_near).count();
        // The marks between the first of this stretch and the new one stay only if they are peaks.
        let between = self.marks.split_off(self.marks.len().min(first + 1));
        let numbers = between
            .iter()
            .enumerate()
            .filter_map(|(index, (_, mark))| Some((mark.number()?, index)));
        let peaks = [numbers.clone().min(), numbers.max()].map(|peak| peak.map(|(_, index)| index));
        let kept =
            between.into_iter().enumerate().filter(|&(index, _)| peaks.contains(&Some(index)));
        self.marks.extend(kept.map(|(_, peak)| peak));
        self.marks.push((ms, mark));
    }

    /// The marks that are numbers.
    pub fn numbers(&self) -> impl Iterator<Item = (Milliseconds, i16)> {
        self.marks.iter().filter_map(|(ms, mark)| Some((*ms, mark.number()?)))
    }

    /// Each mark, with its time and that of the next one.
    pub fn stretches(
        &self,
        end: Milliseconds,
    ) -> impl Iterator<Item = (Milliseconds, Milliseconds, &Mark)> {
        let ends = self.marks.iter().skip(1).map(|&(ms, _)| ms).chain([end]);
        self.marks.iter().zip(ends).map(|((start, mark), end)| (*start, end, mark))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_few_marks_with_its_peaks_and_its_last_state() {
        let mut lane = Lane::default();
        for ms in 0..200_000 {
            lane.add(ms, Mark::Level(if ms == 12_345 { 999 } else { (ms % 100) as i16 }));
        }
        assert!((MOST_MARKS / 4..=MOST_MARKS).contains(&lane.marks.len()));
        assert!(lane.numbers().any(|mark| mark == (12_345, 999)));
        assert_eq!(lane.numbers().last(), Some((199_999, 99)));
    }
}
