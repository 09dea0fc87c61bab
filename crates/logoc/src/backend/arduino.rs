//! `--emit arduino`

use std::sync::Arc;

use logoc_arduino::{BuiltIn, Generated};
use logoc_diagnostics::Sources;

use super::{Artifact, Backend};
use crate::{Error, Image, diagnostic};

/// `--emit arduino`: one sketch for the Arduino IDE, with the program and an interpreter for it.
///
/// The artifact's notes say what to plug where, and how much flash and RAM the sketch takes. The
/// default takes the built-in wiring that suits the program best.
///
/// ```
/// use logoc::backend::{Arduino, Backend};
///
/// let image = logoc::compile("a, onfor 10", &logoc::Dialect::default())?;
/// let sketch = Arduino::built_in("uno-l298n").expect("it is built in").emit(&image)?;
/// assert!(sketch.notes[0].contains("Arduino Uno"));
/// # Ok::<(), logoc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Arduino(Pins);

#[derive(Clone, Debug, Default)]
enum Pins {
    #[default]
    Automatic,
    BuiltIn(&'static BuiltIn),
    File {
        name: String,
        text: String,
    },
}

impl Arduino {
    /// The names that [`Arduino::built_in`] knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BuiltIn::ALL.iter().map(|wiring| wiring.name)
    }

    /// The back end for the built-in wiring called `name`.
    pub fn built_in(name: &str) -> Option<Self> {
        BuiltIn::named(name).map(|wiring| Self(Pins::BuiltIn(wiring)))
    }

    /// The back end for the `text` of a pins file, which diagnostics call `file_name`. Mistakes in
    /// it are found by [`Backend::emit`], because many depend on the program.
    pub fn with_pins(file_name: &str, text: &str) -> Self {
        Self(Pins::File { name: file_name.to_owned(), text: text.to_owned() })
    }
}

impl Backend for Arduino {
    fn emit(&self, image: &Image) -> Result<Artifact, Error> {
        let mut sources = Sources::clone(image.sources());
        let pins = match &self.0 {
            Pins::Automatic => logoc_arduino::Pins::Automatic,
            Pins::BuiltIn(wiring) => logoc_arduino::Pins::BuiltIn(wiring),
            Pins::File { name, text } => logoc_arduino::Pins::File(sources.add(name, text)),
        };
        let (sources, code) = (Arc::new(sources), image.code.listing(image.dialect().facts()));
        let Generated { sketch, diagnostics } =
            logoc_compiler::with_deep_stack(|| logoc_arduino::generate(code, &sources, pins));
        let Some(sketch) = sketch else { return Err(Error::new(diagnostics, &sources)) };
        Ok(Artifact {
            notes: vec![sketch.summary().trim_end().to_owned()],
            warnings: diagnostic::publish(diagnostics, &sources),
            contents: sketch.text.into(),
        })
    }
}
