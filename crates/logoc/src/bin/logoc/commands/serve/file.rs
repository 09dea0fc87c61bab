//! The one file that the page may read and save.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use logoc_diagnostics::MAX_SOURCE_BYTES;
use logoc_diagnostics::encoding::{self, Decoded, Encoding, MAX_FILE_BYTES};
use logoc_diagnostics::text::quote;
use serde::Deserialize;
use serde_json::json;

use super::error::{ApiError, ApiResult};
use crate::failure::cause;
use crate::files::{Content, Output};

pub struct ServedFile {
    path: PathBuf,
    encoding: Option<Encoding>,
    /// Keeps two tabs from both finding the file unchanged, and then both writing it.
    saving: Mutex<()>,
}

#[derive(Deserialize)]
pub struct SaveRequest {
    text: String,
    /// The version that `text` was edited from. There is none if there was no file.
    version: Option<String>,
}

impl ServedFile {
    pub fn new(path: &Path, encoding: Option<Encoding>) -> Self {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Self { path, encoding, saving: Mutex::new(()) }
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn location(&self) -> String {
        self.path.display().to_string()
    }

    /// Its text with the line ends of a browser, and its version. Null if there is no file.
    pub fn read(&self) -> ApiResult {
        let Some(bytes) = self.bytes()? else { return Ok(json!(null)) };
        let text = self.decode(&bytes)?.text.replace("\r\n", "\n").replace('\r', "\n");
        Ok(json!({ "text": text, "version": version_of(&bytes) }))
    }

    /// Saves the text with the file's own encoding and line ends, and gives its new version. Null,
    /// and nothing is written, if the file is no longer the version that was edited.
    pub fn save(&self, SaveRequest { text, version }: SaveRequest) -> ApiResult {
        let _saving = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        if text.len() > MAX_SOURCE_BYTES {
            return Err(encoding::too_large(&self.name()).into());
        }
        let output = Output::replacing(&self.path, Content::Source)?;
        let old_bytes = self.bytes()?;
        // Writing a file that has been deleted loses nobody's work.
        if old_bytes.as_ref().is_some_and(|bytes| Some(version_of(bytes)) != version) {
            return Ok(json!(null));
        }
        let old = self.decode(&old_bytes.unwrap_or_default())?;
        let text = text.replace('\n', line_end(&old.text));
        let bytes = old.storage.encode(&text).ok_or_else(|| {
            let mut characters = text.chars().map(String::from);
            let lacking = characters.find(|character| old.storage.encode(character).is_none());
            ApiError::new(
                format!("the file's encoding has no {}", quote(lacking.unwrap_or_default())),
                "Remove that character, or download the source, which is in UTF-8.",
            )
        })?;
        // Text that could not be read again must not take the place of text that can.
        self.decode(&bytes)?;
        output.save(&bytes)?;
        Ok(version_of(&bytes).into())
    }

    fn bytes(&self) -> ApiResult<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        let read = match self.path.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            // Anything but a plain file could keep the server waiting.
            Ok(metadata) if !metadata.is_file() => Err(io::ErrorKind::InvalidInput.into()),
            Ok(_) | Err(_) => File::open(&self.path)
                .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)),
        };
        read.map_err(|error| {
            let message = format!("{} cannot be read: {}", quote(self.name()), cause(&error));
            ApiError::new(message, "Check that it is still a file that you may read.")
        })?;
        Ok(Some(bytes))
    }

    fn decode(&self, bytes: &[u8]) -> ApiResult<Decoded> {
        Ok(encoding::decode(&self.name(), bytes, self.encoding)?)
    }
}

/// A hash of the contents. The time of modification would miss some changes.
fn version_of(bytes: &[u8]) -> String {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// The end of the first line of `text`.
fn line_end(text: &str) -> &'static str {
    let rest = text.trim_start_matches(|character| character != '\r' && character != '\n');
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}
