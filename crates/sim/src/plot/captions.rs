//! Lays out the captions of a lane in rows, so that each is shown whole or not at all.

/// A lane grows to at most this many rows of captions.
const MOST_ROWS: usize = 5;
/// The least space between two captions.
const GAP: f64 = 6.0;

/// A caption that starts at `x`.
#[derive(Clone, Copy)]
pub(super) struct Caption {
    pub x: f64,
    pub width: f64,
}

/// The rows in which captions stand.
pub(super) struct Layout {
    pub row_count: usize,
    /// For each caption its row, counted from the top, unless there is no room for it.
    pub rows: Vec<Option<usize>>,
}

impl Layout {
    /// The fewest rows that show all of `captions`, which are in order of `x`. If most must be left
    /// out anyway, one row gives an even sample of them.
    pub fn of(captions: &[Caption]) -> Self {
        let mut layouts = (1..=MOST_ROWS).map(|row_count| Self::in_rows(captions, row_count));
        if let Some(whole) = layouts.find(|layout| layout.shown() == captions.len()) {
            return whole;
        }
        let tallest = Self::in_rows(captions, MOST_ROWS);
        if 2 * tallest.shown() >= captions.len() { tallest } else { Self::in_rows(captions, 1) }
    }

    /// Puts each caption in the highest row that is free.
    fn in_rows(captions: &[Caption], row_count: usize) -> Self {
        let mut free_from = vec![f64::NEG_INFINITY; row_count];
        let mut rows = Vec::new();
        for &Caption { x, width } in captions {
            let row = free_from.iter().position(|&free| free <= x);
            if let Some(row) = row {
                free_from[row] = x + width + GAP;
            }
            rows.push(row);
        }
        Self { row_count, rows }
    }

    fn shown(&self) -> usize {
        self.rows.iter().flatten().count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layout(count: u8, spacing: f64) -> Layout {
        let caption = |index| Caption { x: f64::from(index) * spacing, width: 50.0 };
        Layout::of(&(0..count).map(caption).collect::<Vec<_>>())
    }

    #[test]
    fn captions_that_would_overlap_take_turns_in_rows() {
        assert_eq!(layout(2, 60.0).rows, [Some(0), Some(0)]);
        assert_eq!(layout(3, 30.0).rows, [Some(0), Some(1), Some(0)]);
    }

    #[test]
    fn a_crowd_of_captions_is_sampled_in_one_row() {
        let crowd = layout(200, 1.0);
        assert_eq!((crowd.row_count, crowd.shown()), (1, 4));
    }
}
