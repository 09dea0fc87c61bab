//! The public handle on a dialect.

use std::fmt;
use std::sync::Arc;

use logoc_diagnostics::Sources;

use crate::{Error, diagnostic};

/// A board and its Logo. It is cheap to clone.
#[derive(Clone)]
pub struct Dialect(Arc<logoc_dialects::Dialect>);

impl Dialect {
    /// The names that [`Dialect::built_in`] knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        logoc_dialects::built_in_names()
    }

    /// The built-in dialect called `name`.
    pub fn built_in(name: &str) -> Option<Self> {
        logoc_dialects::built_in(name).map(|facts| Self(Arc::new(facts.clone())))
    }

    /// Reads the `text` of a dialect file, which diagnostics call `file_name`.
    ///
    /// # Errors
    ///
    /// If the file has a mistake.
    pub fn from_toml(file_name: &str, text: &str) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let file = sources.add(file_name, text);
        match logoc_dialects::load(&sources, file) {
            Ok(facts) => Ok(Self(Arc::new(facts))),
            Err(errors) => Err(Error::new(diagnostic::publish(errors, &sources))),
        }
    }

    /// Its short name, such as `bluedot`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its name for people, such as `Blue Dot Cricket`.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    pub(crate) fn facts(&self) -> &logoc_dialects::Dialect {
        &self.0
    }
}

/// The dialect that the command uses when nothing names one.
impl Default for Dialect {
    fn default() -> Self {
        Self(Arc::new(logoc_dialects::default_dialect().clone()))
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Dialect").field(&self.name()).finish()
    }
}
