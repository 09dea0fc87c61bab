//! Pictures and sounds, whose files must not be named as if they had another format.

use std::path::Path;

use logoc_diagnostics::text::quote;

use super::output::{Content, Output};
use super::path::name;
use crate::failure::{Failure, Outcome};
use crate::session::Session;

/// The extensions by which other programs decide how to open a picture, a sound or a document.
const MEDIA_EXTENSIONS: &str = "aac aif aiff au avif bmp csv doc docx emf eps flac gif heic ico jpeg jpg \
                                m4a mid midi mov mp3 mp4 oga ogg opus pdf png ps svg svgz tif tiff wav \
                                webm webp wma wmf xls xlsx";

impl Output {
    /// Prepares to write an SVG picture to `path`.
    pub fn picture(path: &Path, session: &Session) -> Outcome<Self> {
        check_extension(path, "--plot", "svg")?;
        Self::new(path, Content::Text, session)
    }

    /// Prepares to write a WAV sound to `path`.
    pub fn sound(path: &Path, session: &Session) -> Outcome<Self> {
        check_extension(path, "--wav", "wav")?;
        Self::new(path, Content::Binary, session)
    }
}

fn check_extension(path: &Path, flag: &str, right: &str) -> Outcome {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if extension == right || !MEDIA_EXTENSIONS.split(' ').any(|known| known == extension) {
        return Ok(());
    }
    let (format, other) = (right.to_uppercase(), extension.to_uppercase());
    Err(Failure::usage(
        format!("`{flag}` writes {format}, and {} would be taken for {other}", quote(name(path))),
        format!(
            "Name it {}. Other programs can convert that.",
            quote(name(&path.with_extension(right)))
        ),
    ))
}
