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
    /// An input's value, until the next mark. That of a switch needs no caption.
    Level { value: i16, has_caption: bool },
    /// Something that takes no time, with a caption.
    Tick(String),
}

#[derive(Debug)]
pub(super) struct Lane {
    pub marks: Vec<(Milliseconds, Mark)>,
    /// Each stretch of this length keeps its first and its last mark.
    grain: Milliseconds,
}

impl Default for Lane {
    fn default() -> Self {
        Self { marks: Vec::new(), grain: 1 }
    }
}

impl Lane {
    pub fn add(&mut self, ms: Milliseconds, mark: Mark) {
        self.push(ms, mark);
        while self.marks.len() > MOST_MARKS {
            self.grain *= 2;
            std::mem::take(&mut self.marks).into_iter().for_each(|(ms, mark)| self.push(ms, mark));
        }
    }

    fn push(&mut self, ms: Milliseconds, mark: Mark) {
        if matches!(self.marks[..], [.., (first, _), _] if first / self.grain == ms / self.grain) {
            self.marks.pop();
        }
        self.marks.push((ms, mark));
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
    fn a_long_run_keeps_few_marks_and_its_last_state() {
        let mut lane = Lane::default();
        (0..1_000_000).for_each(|ms| {
            lane.add(ms, Mark::Level { value: (ms % 100) as i16, has_caption: true })
        });
        assert!((MOST_MARKS / 4..=MOST_MARKS).contains(&lane.marks.len()));
        assert!(matches!(lane.marks.last(), Some((999_999, Mark::Level { value: 99, .. }))));
    }
}
