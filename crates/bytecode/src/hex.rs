//! Intel HEX, for EEPROM programmers.

use ihex::Record;
use logoc_dialects::Dialect;

use crate::Image;

const RECORD_BYTES: usize = 16;

/// The code and the start pointers of `image`, each at its address.
pub fn write(image: &Image, dialect: &Dialect) -> String {
    let pointers = image.start_pointers(dialect);
    let parts = [(image.load_address.0, &image.code), (dialect.memory.start_pointers, &pointers)];
    let data = parts.into_iter().flat_map(|(address, bytes)| {
        bytes.chunks(RECORD_BYTES).enumerate().map(move |(index, chunk)| Record::Data {
            offset: address + (index * RECORD_BYTES) as u16,
            value: chunk.to_vec(),
        })
    });
    let records: Vec<_> = data.chain([Record::EndOfFile]).collect();
    ihex::create_object_file_representation(&records).expect("the records are short and end once")
}
