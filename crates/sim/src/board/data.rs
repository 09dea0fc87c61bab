//! The data buffer, which `record` writes and `recall` reads.

use std::ops::Range;

use super::{Board, Outcome};
use crate::{EventKind, FaultKind, HazardKind};

impl Board<'_> {
    /// Sets those of the two data pointers that `pointers` picks.
    pub(super) fn set_data_pointers(&mut self, pointers: Range<usize>, point: i16) {
        let before = self.data_pointers;
        self.data_pointers[pointers].fill(point);
        self.changes += u64::from(before != self.data_pointers);
    }

    /// Moves a data pointer on, and returns the address that it pointed at.
    fn advance_data_pointer(&mut self, pointer: usize) -> usize {
        let (data, point) = (&self.dialect.data, self.data_pointers[pointer]);
        self.set_data_pointers(pointer..pointer + 1, point.wrapping_add(1));
        if !data.has_point(point) {
            self.note_hazard(HazardKind::OutsideDataBuffer(point));
        }
        data.address.wrapping_add_signed(point.wrapping_mul(data.width.into())).into()
    }

    pub(super) fn record(&mut self, value: i16) -> Result<Outcome, FaultKind> {
        let (index, address) = (self.data_pointers[0], self.advance_data_pointer(0));
        let width = usize::from(self.dialect.data.width);
        let value = if width == 1 { value & 0xff } else { value };
        self.write(address, &value.to_be_bytes()[2 - width..])?;
        Ok(self.signal(EventKind::Record { index, value }, self.dialect.timing.record))
    }

    pub(super) fn recall(&mut self, pointer: usize) -> Result<i16, FaultKind> {
        let address = self.advance_data_pointer(pointer);
        match self.dialect.data.width {
            1 => self.memory.byte(address).map(i16::from),
            _ => self.memory.word(address).map(u16::cast_signed),
        }
    }

    pub(super) fn erase(&mut self, points: i16) -> Result<Outcome, FaultKind> {
        let (data, points) = (&self.dialect.data, points.max(0).cast_unsigned());
        if points > data.points {
            self.note_hazard(HazardKind::OutsideDataBuffer(data.points.cast_signed()));
        }
        self.write(data.address.into(), &vec![0; usize::from(points) * usize::from(data.width)])?;
        self.set_data_pointers(0..2, 0);
        Ok(Outcome::pause(u32::from(points) * u32::from(self.dialect.timing.record)))
    }
}
