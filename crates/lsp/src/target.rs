//! Finds the dialect that a document's `; target:` comment names.

#![allow(clippy::disallowed_methods, reason = "the language server reads dialect files")]

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use logoc_diagnostics::encoding::{self, MAX_FILE_BYTES};
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, FileId, Sources, codes};
use logoc_dialects::{Dialect, Named};

use crate::uri::Uri;

/// The dialect of `file`, if it names one. An error in that is reported at the comment.
pub(crate) fn of(
    sources: &Sources,
    file: FileId,
    uri: &Uri,
) -> Option<Result<Cow<'static, Dialect>, Diagnostic>> {
    let (name, span) = logoc_syntax::target_comment(sources, file)?;
    let path = uri.path().unwrap_or_default().with_file_name(&name);
    let dialect = Named::of(&name, || path.is_file()).and_then(|named| match named {
        Named::BuiltIn(dialect) => Ok(Cow::Borrowed(dialect)),
        Named::File => load(&name, &path).map(Cow::Owned),
    });
    Some(dialect.map_err(|error| Diagnostic { labels: Vec::new(), ..error }.at(span, "named here")))
}

fn load(name: &str, path: &Path) -> Result<Dialect, Diagnostic> {
    let bytes = read(path).ok_or_else(|| {
        let message = format!("the dialect file {} cannot be read", quote(name));
        Diagnostic::new(codes::CANNOT_READ, message)
            .help("Its path counts from the folder of this file.")
    })?;
    let mut sources = Sources::default();
    let file = sources.add(name, encoding::decode(name, &bytes, None)?.text);
    logoc_dialects::load(&sources, file).map_err(|mut errors| {
        let first = errors.remove(0);
        let line = first.span().map_or(1, |span| sources.line(span));
        Diagnostic { message: format!("{name}:{line}: {}", first.message), ..first }
    })
}

/// As much of a file as shows whether it is too large.
fn read(path: &Path) -> Option<Vec<u8>> {
    // Anything but a plain file could keep the server waiting.
    if !path.is_file() {
        return None;
    }
    let mut bytes = Vec::new();
    let file = std::fs::File::open(path).ok()?;
    file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

#[cfg(test)]
mod tests {
    use crate::document::Document;

    fn first_help(text: &str) -> String {
        Document::of(text).compilation.diagnostics[0].help.clone().unwrap()
    }

    #[test]
    fn a_target_that_is_wrong_is_the_only_error() {
        let diagnostics = Document::of("; target: bludot\nbeeep").compilation.diagnostics;
        let codes: Vec<_> = diagnostics.iter().map(|error| error.code.name).collect();
        assert_eq!(codes, ["unknown-target"]);
    }

    #[test]
    fn another_board_is_suggested_only_if_the_file_names_none() {
        assert!(first_help("toggle").contains("--target handylogo"));
        assert!(!first_help("; target: handycricket\ntoggle").contains("--target"));
    }
}
