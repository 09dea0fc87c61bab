//! The names of documents.

use std::borrow::Cow;
use std::path::PathBuf;

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

/// A URI as the client has written it, which is how the client wants it back.
///
/// It is not parsed strictly, because editors leave brackets, spaces and accents unescaped.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Uri(pub String);

impl Uri {
    /// What is the same for every way of escaping it.
    pub fn key(&self) -> Vec<u8> {
        percent_decode_str(&self.0).collect()
    }

    /// The file that it names, if it names one.
    pub fn path(&self) -> Option<PathBuf> {
        let rest = self.0.strip_prefix("file:")?;
        let path = match rest.strip_prefix("//") {
            Some(host_and_path) => &host_and_path[host_and_path.find('/')?..],
            None => rest,
        };
        let path: Cow<'_, str> = percent_decode_str(path).decode_utf8_lossy();
        // A Windows path comes as `/C:/folder`.
        Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_path_may_be_escaped_or_raw() {
        for text in [
            "file:///class [7]/größe #1 100%.logo",
            "file:///class%20%5B7%5d/gr%C3%B6%C3%9Fe%20%231%20100%25.logo",
            "file://localhost/class%20[7]/größe #1 100%.logo",
            "file:/class [7]/größe #1 100%.logo",
        ] {
            assert_eq!(Uri(text.into()).path(), Some("/class [7]/größe #1 100%.logo".into()));
        }
        assert_eq!(Uri("untitled:Untitled-1".into()).path(), None);
    }
}
