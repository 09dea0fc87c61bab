//! The public handle on a dialect.

use std::fmt;
use std::sync::Arc;

use logoc_diagnostics::Sources;

use crate::{Error, Hardware};

/// A board and its Logo. It is cheap to clone.
#[derive(Clone)]
pub struct Dialect(Facts);

#[derive(Clone)]
enum Facts {
    Static(&'static logoc_dialects::Dialect),
    Loaded(Arc<logoc_dialects::Dialect>),
}

impl Dialect {
    /// The names that [`Dialect::built_in`] knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        logoc_dialects::built_in_names()
    }

    /// The built-in dialect called `name`.
    pub fn built_in(name: &str) -> Option<Self> {
        logoc_dialects::built_in(name).map(Self::of)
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
            Ok(facts) => Ok(Self(Facts::Loaded(Arc::new(facts)))),
            Err(errors) => Err(Error::new(errors, &Arc::new(sources))),
        }
    }

    /// Its short name, such as `bluedot`.
    pub fn name(&self) -> &str {
        &self.facts().name
    }

    /// Its name for people, such as `Blue Dot Cricket`.
    pub fn title(&self) -> &str {
        &self.facts().title
    }

    /// Its motors, inputs and outputs.
    pub fn hardware(&self) -> Hardware {
        Hardware::of(self.facts())
    }

    /// The drivers that work on it, by the names of `--lib`.
    pub fn libraries(&self) -> Vec<String> {
        let all = logoc_dialects::LIBRARIES.iter();
        let usable = all.filter(|library| library.works_on(self.facts()));
        usable.map(|library| library.name.to_owned()).collect()
    }

    pub(crate) fn of(facts: &'static logoc_dialects::Dialect) -> Self {
        Self(Facts::Static(facts))
    }

    pub(crate) fn copy_of(facts: &logoc_dialects::Dialect) -> Self {
        Self(Facts::Loaded(Arc::new(facts.clone())))
    }

    pub(crate) fn facts(&self) -> &logoc_dialects::Dialect {
        match &self.0 {
            Facts::Static(facts) => facts,
            Facts::Loaded(facts) => facts,
        }
    }
}

/// The dialect that the command uses when nothing names one.
impl Default for Dialect {
    fn default() -> Self {
        Self::of(logoc_dialects::default_dialect())
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Dialect").field(&self.name()).finish()
    }
}
