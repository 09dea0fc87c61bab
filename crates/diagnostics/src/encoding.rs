//! Turns the bytes of a file, as some editor saved it, into text, and back.

use std::str::FromStr;

use encoding_rs::{MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::text::quote;
use crate::{Diagnostic, MAX_SOURCE_BYTES, codes};

/// No file longer than this decodes to [`MAX_SOURCE_BYTES`] or less, so readers can stop here.
pub const MAX_FILE_BYTES: usize = 2 * MAX_SOURCE_BYTES + 2;

/// DOS editors end a file with this character, and may leave anything after it.
pub const DOS_END_MARK: char = '\u{1a}';

const SAVE_AS_TEXT: &str = "Open it in the program that made it, choose \"Save As\", and pick \
                            plain text. Or copy the words into a text editor and save them there.";
const NOT_A_PROGRAM: &str = "Give logoc the plain text file that holds your Logo program.";

/// How files of other kinds begin, what they are, and what to do.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"{\\rtf", "a rich text (RTF) document", SAVE_AS_TEXT),
    (b"\xd0\xcf\x11\xe0", "a Word document", SAVE_AS_TEXT),
    (b"\xfe\x37\x00", "a Word document", SAVE_AS_TEXT),
    (b"\xdb\xa5\x2d\x00", "a Word document", SAVE_AS_TEXT),
    (b"PK\x03\x04", "a Word document or a zip archive", SAVE_AS_TEXT),
    (b"%PDF", "a PDF document", "Copy the program out of it into a plain text file."),
    (b"<!doctype html", "a web page (HTML)", "Copy the program out of it into a plain text file."),
    (b"<html", "a web page (HTML)", "Copy the program out of it into a plain text file."),
    (b"\xff\xfe\x00\x00", "saved as UTF-32", "Save it again as plain text in UTF-8."),
    (b"\x00\x00\xfe\xff", "saved as UTF-32", "Save it again as plain text in UTF-8."),
    (b"\x89PNG", "a picture", NOT_A_PROGRAM),
    (b"\xff\xd8\xff", "a picture", NOT_A_PROGRAM),
    (b"GIF8", "a picture", NOT_A_PROGRAM),
];

/// A way of storing text as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

/// The name given is not that of an encoding.
#[derive(Debug, thiserror::Error)]
#[error("try utf-8, utf-16le, utf-16be, mac-roman or windows-1252")]
pub struct UnknownEncoding;

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(name: &str) -> Result<Self, UnknownEncoding> {
        let known = match name.to_ascii_lowercase().replace(['-', '_', ' '], "").as_str() {
            "macroman" => Some(MACINTOSH),
            "utf16" | "utf16le" => Some(UTF_16LE),
            "utf16be" => Some(UTF_16BE),
            "latin1" | "windows1252" => Some(WINDOWS_1252),
            _ => encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()),
        };
        known.map(Self).ok_or(UnknownEncoding)
    }
}

/// How a file was saved, so that it can be written back the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Storage {
    encoding: Encoding,
    has_mark: bool,
}

impl Storage {
    /// The bytes of `text` saved this way, or `None` if the encoding lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let text = format!("{}{text}", if self.has_mark { "\u{feff}" } else { "" });
        let Encoding(encoding) = self.encoding;
        // encoding_rs reads UTF-16 but does not write it.
        if encoding == UTF_16LE {
            Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
        } else if encoding == UTF_16BE {
            Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
        } else {
            let (bytes, _, lacks_characters) = encoding.encode(&text);
            if lacks_characters { None } else { Some(bytes.into_owned()) }
        }
    }
}

/// The text of a file, and how it was saved.
#[derive(Debug)]
pub struct Decoded {
    /// The text, without a byte-order mark and with its own line ends.
    pub text: String,
    /// How to write it back.
    pub storage: Storage,
}

/// Decodes the file called `name`, guessing its encoding unless one is `chosen`.
pub fn decode(name: &str, bytes: &[u8], chosen: Option<Encoding>) -> Result<Decoded, Diagnostic> {
    refuse_other_kinds(name, bytes)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large(name));
    }
    let is_utf16 = |encoding| encoding == UTF_16LE || encoding == UTF_16BE;
    // "UTF-16" alone names no byte order, so there the mark decides.
    let mark = encoding_rs::Encoding::for_bom(bytes).filter(|&(marked, _)| {
        chosen.is_none_or(|Encoding(named)| named == marked || is_utf16(named) && is_utf16(marked))
    });
    let (encoding, body) = match mark {
        Some((marked, length)) => (marked, &bytes[length..]),
        None => (chosen.map_or_else(|| guess(bytes), |Encoding(named)| named), bytes),
    };
    let (text, is_malformed) = encoding.decode_without_bom_handling(body);
    if let Some(offset) = binary_part(&text) {
        let line = text[..offset].replace("\r\n", "\n").split(['\r', '\n']).count();
        let help = format!(
            "Line {line} holds the control character {}, which text does not. If this is your \
             program, remove that character.",
            text.as_bytes()[offset]
        );
        return Err(not_text(name, "a binary file, perhaps a compiled program", &help)
            .help("`logoc disasm` shows what is in a compiled one."));
    }
    if is_malformed {
        let message = format!("{} is not valid {}", quote(name), encoding.name());
        return Err(Diagnostic::new(codes::WRONG_ENCODING, message).help(
            "Name the right encoding, as in `--encoding windows-1252` or `--encoding mac-roman`.",
        ));
    }
    if text.len() > MAX_SOURCE_BYTES {
        return Err(too_large(name));
    }
    let storage = Storage { encoding: Encoding(encoding), has_mark: mark.is_some() };
    Ok(Decoded { text: text.into_owned(), storage })
}

/// The refusal of more than [`MAX_SOURCE_BYTES`] of source.
pub fn too_large(name: &str) -> Diagnostic {
    let message = format!("{} goes past 1 MiB, the most source that logoc reads", quote(name));
    Diagnostic::new(codes::SOURCE_TOO_LARGE, message)
        .help("A program that fits a robot is far smaller. Check that this is the right file.")
}

fn refuse_other_kinds(name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    // A length or an address of a Chirp file always holds a byte that text does not.
    if bytes.starts_with(b"CHRP") && bytes.iter().take(10).any(|&byte| byte < b'\t') {
        let help = "Give logoc the plain text file that it was made from. `logoc disasm` shows \
                    what is in a compiled file, and `logoc run` runs it.";
        return Err(not_text(name, "a compiled program (a Chirp file)", help));
    }
    let start = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
    let begins_with = |signature: &[u8]| {
        start.get(..signature.len()).is_some_and(|head| head.eq_ignore_ascii_case(signature))
    };
    match SIGNATURES.iter().find(|(signature, ..)| begins_with(signature)) {
        Some((_, kind, help)) => Err(not_text(name, kind, help)),
        None => Ok(()),
    }
}

fn not_text(name: &str, kind: &str, help: &str) -> Diagnostic {
    let message = format!("{} is {kind}, and logoc needs plain text", quote(name));
    Diagnostic::new(codes::NOT_TEXT, message).help(help)
}

fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    // Logo is mostly ASCII, so in UTF-16 many of the high bytes are zero and few of the low ones.
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let is_high = |high: usize, low: usize| high * 16 > bytes.len() && high > low * 4;
    let (even, odd) = (zeros(0), zeros(1));
    if is_high(odd, even) {
        UTF_16LE
    } else if is_high(even, odd) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        // Line ends tell which computer it came from, unless its letters plainly say otherwise.
        let is_from_a_mac = bytes.contains(&b'\r') && !bytes.contains(&b'\n');
        let [likely, other] =
            if is_from_a_mac { [MACINTOSH, WINDOWS_1252] } else { [WINDOWS_1252, MACINTOSH] };
        let oddness = |encoding: &'static encoding_rs::Encoding| {
            oddness(&encoding.decode_without_bom_handling(bytes).0)
        };
        if oddness(other) < oddness(likely) { other } else { likely }
    }
}

/// How many characters of `text` nobody is likely to have typed where they stand.
fn oddness(text: &str) -> usize {
    let characters: Vec<_> = format!(" {text} ").chars().collect();
    let is_odd = |three: &&[char]| {
        let [before, character, after] = [three[0], three[1], three[2]];
        let is_in_word = before.is_alphabetic() && after.is_alphabetic();
        match character {
            '\0'..='\u{7f}' | '\u{a0}' | '’' => false,
            '–' | '—' | '“' | '”' | '‘' | '…' | '«' | '»' | '°' | '¿' | '¡' => {
                is_in_word
            }
            // These are rare, and are how the other encoding's spaces and punctuation look.
            'Ê' | 'Ð' | 'Ñ' | 'Ò' | 'Ó' | 'Ô' | 'Õ' => {
                !before.is_uppercase() && !after.is_uppercase()
            }
            'ñ' | 'ì' | 'î' => !before.is_alphabetic(),
            'À'..='Þ' => before.is_lowercase(),
            'ß'..='ÿ' => before.is_uppercase() && after.is_uppercase() && character != 'ß',
            _ => true,
        }
    };
    characters.windows(3).filter(is_odd).count()
}

/// Where `text` first holds a character that only binary files do.
fn binary_part(text: &str) -> Option<usize> {
    let program = match text.split_once(DOS_END_MARK) {
        Some((program, _)) => program,
        // Old transfer programs padded files with zeros.
        None if !text.starts_with('\0') => text.trim_end_matches('\0'),
        None => text,
    };
    program.find(|character| matches!(character, '\0'..='\u{6}'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_is_guessed_and_written_back_unchanged() {
        let text = "to größe\r  beep\rend\r";
        for (encoding, text) in [
            (UTF_8, text.to_owned()),
            (UTF_16LE, text.to_owned()),
            (UTF_16BE, text.to_owned()),
            (MACINTOSH, text.to_owned()),
            (WINDOWS_1252, text.replace('\r', "\r\n")),
        ] {
            for has_mark in [false, !encoding.is_single_byte()] {
                let storage = Storage { encoding: Encoding(encoding), has_mark };
                let decoded = decode("file", &storage.encode(&text).unwrap(), None).unwrap();
                assert_eq!((&decoded.text, decoded.storage), (&text, storage));
            }
        }
    }

    #[test]
    fn the_letters_can_overrule_the_line_ends() {
        for text in
            ["to größe", "avançar", "wait\u{a0}5", "wait 5 – 3", "print “hi", "año", "ÜBUNG"]
        {
            for (encoding, line_end) in
                [(MACINTOSH, "\n"), (MACINTOSH, "\r"), (WINDOWS_1252, "\n"), (WINDOWS_1252, "\r")]
            {
                let text = format!("{text}{line_end}");
                assert_eq!(decode("file", &encoding.encode(&text).0, None).unwrap().text, text);
            }
        }
    }

    #[test]
    fn a_chosen_encoding_overrides_the_guess() {
        let mac = "mac-roman".parse().ok();
        assert_eq!(decode("file", b"gr\x9a\xa7e\n", mac).unwrap().text, "größe\n");
        let error = decode("file", b"gr\x9a\xa7e\n", "utf-8".parse().ok()).unwrap_err();
        assert_eq!(error.code, codes::WRONG_ENCODING);
    }

    #[test]
    fn other_kinds_of_file_are_named() {
        for (bytes, kind) in [
            (&b"%PDF-1.4"[..], "PDF"),
            (b"PK\x03\x04", "Word"),
            (b"CHRP\0\0\0\x03\0\x06", "compiled"),
            (b"\0\x0c\x07\x80\0\0", "compiled"),
        ] {
            assert!(decode("file", bytes, None).unwrap_err().message.contains(kind), "{kind}");
        }
    }
}
