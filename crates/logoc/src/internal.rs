//! Conversions for the `logoc` command, which is a crate of its own and also uses the internal
//! ones. This is no part of the API, and may change in any release.

use logoc_compiler::Compilation;
use logoc_diagnostics::Sources;

use crate::{Diagnostic, Dialect, Error, Image};

/// The public handle on `facts`.
pub fn dialect(facts: &'static logoc_dialects::Dialect) -> Dialect {
    Dialect::of(facts)
}

/// The image that `compilation` has made of `sources`, or its errors.
pub fn image(compilation: Compilation, dialect: Dialect, sources: Sources) -> Result<Image, Error> {
    Image::new(compilation, dialect, sources)
}

/// `diagnostic` as the renderers take it, and the files that it points into.
pub fn original(diagnostic: &Diagnostic) -> (&logoc_diagnostics::Diagnostic, &Sources) {
    (&diagnostic.original.diagnostic, &diagnostic.original.sources)
}
