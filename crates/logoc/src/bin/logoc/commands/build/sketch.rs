//! The files of `--emit arduino`: the pins that are read, and the sketch that is written.

use std::fs;
use std::path::{Path, PathBuf};

use logoc::backend::Arduino;
use logoc_diagnostics::text::{list, quote};

use crate::arguments::Decoding;
use crate::failure::{Failure, Outcome};
use crate::files::{self, Content, Output, TextFile};
use crate::session::Session;

const CHECKSUM_LINE: &str = "// logoc keeps a copy of this file if it no longer has the checksum ";

/// The back end for `--pins`.
pub fn backend(pins: Option<&Path>, session: &mut Session) -> Outcome<Arduino> {
    let Some(path) = pins else { return Ok(Arduino::default()) };
    if let Some(built_in) = path.to_str().and_then(Arduino::built_in) {
        return Ok(built_in);
    }
    let is_bare_name = path.extension().is_none() && path.components().count() == 1;
    if is_bare_name && !path.exists() && !files::is_stream(path) {
        let names = list(Arduino::built_in_names().map(quote), "or");
        return Err(Failure::usage(
            format!("there is no wiring called {}", quote(files::name(path))),
            format!("Use {names}, or the path of a pins file."),
        ));
    }
    let file = TextFile::read(path, Decoding::default(), session)?;
    let file = &session.sources[file.id];
    Ok(Arduino::with_pins(file.name(), file.text()))
}

/// `NAME/NAME.ino` beside `source`. The Arduino IDE needs the folder, and refuses a name that is
/// long or holds anything but ASCII letters, digits, `_`, `.` and `-`.
pub fn default_path(source: &Path) -> PathBuf {
    const LONGEST_NAME: usize = 63;
    let allowed = |(index, character): (usize, char)| match character {
        '.' | '-' if index > 0 => character,
        _ if character.is_ascii_alphanumeric() => character,
        _ => '_',
    };
    let stem = source.file_stem().unwrap_or_default().to_string_lossy();
    let name: String = stem.chars().take(LONGEST_NAME).enumerate().map(allowed).collect();
    source.with_file_name(&name).join(name + ".ino")
}

/// Writes `sketch` to `path`. What is there is first backed up, unless it is as logoc wrote it.
pub fn save(sketch: &[u8], path: &Path, session: &Session) -> Outcome {
    let sketch = with_checksum(&String::from_utf8_lossy(sketch));
    let folder = files::folder_of(path);
    if folder.is_file() {
        return Err(Failure::usage(
            format!("the sketch needs a folder {}, which is a file", quote(files::name(folder))),
            "Choose another place with `-o NAME/NAME.ino`.",
        ));
    }
    fs::create_dir_all(folder)
        .map_err(|error| Failure::writing(&quote(files::name(folder)), &error))?;
    let output = Output::new(path, Content::Text, session)?;
    let is_disposable =
        path.is_file() && fs::read_to_string(path).is_ok_and(|old| is_unedited(&old));
    if !is_disposable && let Some(backup) = output.keep_backup(sketch.as_bytes())? {
        let (name, backup) = (files::name(path), files::name(&backup));
        session.note(&format!("{name} had been edited. That text is kept as {backup}."));
    }
    output.save(sketch.as_bytes())
}

fn with_checksum(text: &str) -> String {
    format!("{text}{CHECKSUM_LINE}{:016x}\n", fnv1a(text))
}

/// Whether `text` still matches its last line. An editor may have changed the line ends.
fn is_unedited(text: &str) -> bool {
    let text = text.replace("\r\n", "\n");
    text.rfind(CHECKSUM_LINE).is_some_and(|end| with_checksum(&text[..end]) == text)
}

/// The standard library's hashes may change between releases, and this has to stay.
fn fnv1a(text: &str) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    text.bytes().fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_edit_but_of_the_line_ends_is_noticed() {
        let written = with_checksum("int pin = 5;\n");
        assert!(is_unedited(&written) && is_unedited(&written.replace('\n', "\r\n")));
        for edited in [written.replace("= 5", "= 6"), written + "int more;\n", "int pin;".into()] {
            assert!(!is_unedited(&edited), "{edited}");
        }
    }

    #[test]
    fn the_default_name_is_one_that_the_ide_accepts() {
        for (source, sketch) in [
            ("class/bumper-car.v2.logo", "class/bumper-car.v2/bumper-car.v2.ino"),
            ("my größe.txt", "my_gr__e/my_gr__e.ino"),
            ("...logo", "_./_..ino"),
        ] {
            assert_eq!(default_path(Path::new(source)), Path::new(sketch));
        }
    }
}
