//! The Chirp file: `CHRP`, the load address, the entry address, the length, then the code.

use logoc_diagnostics::Diagnostic;

use crate::damage::damaged_file;
use crate::{Address, Image};

const MAGIC: &[u8] = b"CHRP";

/// How many bytes come before the code.
pub const HEADER_BYTES: usize = 10;

/// Whether `bytes` begin as a Chirp file does.
pub fn is_chirp(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// The file for `image`. It holds the address of start line 1 only; the others follow that line.
pub fn write(image: &Image) -> Vec<u8> {
    let entry = image.start_lines.first().unwrap_or(&image.load_address);
    let fields = [image.load_address.0, entry.0, image.code.len() as u16];
    [MAGIC, fields.map(u16::to_be_bytes).as_flattened(), &image.code].concat()
}

/// Reads the file called `name`. The image has start line 1 only, and its code is not checked.
pub fn read(name: &str, bytes: &[u8]) -> Result<Image, Diagnostic> {
    let damaged = |offset, cause: &str| {
        Err(damaged_file(name, offset, cause).help("Compile it again, or find another copy."))
    };
    if !is_chirp(bytes) {
        return damaged(0, "a Chirp file starts with `CHRP`");
    }
    let Some((header, code)) = bytes.split_at_checked(HEADER_BYTES) else {
        return damaged(bytes.len(), "the file stops in the middle of its header");
    };
    let [load, entry, length] =
        [4, 6, 8].map(|at| u16::from_be_bytes([header[at], header[at + 1]]));
    if code.len() != usize::from(length) {
        let cause =
            format!("its header promises {length} bytes of code, and {} follow", code.len());
        return damaged(HEADER_BYTES + code.len().min(length.into()), &cause);
    }
    let start_lines = vec![Address(entry)];
    let image = Image { load_address: Address(load), code: code.to_vec(), start_lines };
    if !image.range().contains(&entry.into()) {
        return damaged(6, &format!("the entry address {entry} lies outside the code"));
    }
    Ok(image)
}

#[cfg(test)]
mod tests {
    use super::*;

    const BEEP: &[u8] = &[67, 72, 82, 80, 0, 0, 0, 3, 0, 6, 0, 12, 7, 128, 0, 0];

    #[test]
    fn a_file_reads_and_writes_back_the_same() {
        let image = read("beep.chrp", BEEP).unwrap();
        assert_eq!(image.start_lines, [Address(3)]);
        assert_eq!(write(&image), BEEP);
    }

    #[test]
    fn a_file_cut_short_is_damaged_where_it_stops() {
        for length in 4..BEEP.len() {
            let message = read("beep.chrp", &BEEP[..length]).unwrap_err().message;
            assert!(message.contains(&format!("offset {length}:")), "{message}");
        }
    }
}
