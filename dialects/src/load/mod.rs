//! Reads a dialect file, and checks that the rest of logoc can rely on what it says.

mod board;
mod opcodes;
mod postfix;
mod words;

use std::borrow::Cow;
use std::collections::BTreeMap;

use logoc_diagnostics::{Diagnostic, FileId, Sources, Span, text};
use serde::Deserialize;

use crate::layers::{self, Merged, OwnKeys};
use crate::problem::Problem;
use crate::{
    Data, Dialect, Download, Infrared, Language, Memory, Motors, Pass, Ports, Sound, Timing, codes,
};

/// Loads the dialect in `file`.
pub fn load(sources: &Sources, file: FileId) -> Result<Dialect, Vec<Diagnostic>> {
    let text = sources[file].text();
    // TOML has no CR line ends. Swapping them one for one keeps every offset.
    let readable = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
    load_text(readable.into()).map_err(|mut problems| {
        // One wrong line can break many inherited settings, and is one mistake all the same.
        problems.sort_by_key(|problem| problem.place.start);
        problems.dedup_by_key(|problem| problem.place.start);
        let report = |Problem { message, help, place }| {
            let place = text.floor_char_boundary(place.start)..text.ceil_char_boundary(place.end);
            let help = help.unwrap_or_else(|| {
                "`logoc targets NAME --dump` shows a whole dialect file to compare with.".into()
            });
            Diagnostic::new(codes::BAD_DIALECT, message)
                .at(Span::new(file, place), "here")
                .help(help)
        };
        problems.into_iter().map(report).collect()
    })
}

/// A dialect file, merged with its bases but not yet checked.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    name: String,
    title: Option<String>,
    #[serde(default)]
    assumed: Vec<String>,
    passes: Vec<Pass>,
    #[serde(default)]
    language: Language,
    motors: Motors,
    ports: Ports,
    memory: Memory,
    data: Data,
    #[serde(default)]
    timing: Timing,
    sound: Sound,
    #[serde(default)]
    infrared: Infrared,
    #[serde(default)]
    download: Download,
    #[serde(default)]
    notes: BTreeMap<String, i16>,
    #[serde(default)]
    hints: BTreeMap<String, String>,
    opcodes: BTreeMap<String, u8>,
    #[serde(default)]
    custom: BTreeMap<String, opcodes::CustomEntry>,
    words: BTreeMap<String, words::WordEntry>,
}

/// Collects problems, each at the line of the user's file that is most to blame.
struct Problems {
    own_keys: OwnKeys,
    found: Vec<Problem>,
}

impl Problems {
    /// Past this many, more would only cost time.
    const MAX: usize = 200;

    fn report(&mut self, suspects: &[(&str, &str)], message: String, help: impl Into<String>) {
        if self.found.len() < Self::MAX {
            self.found.push(Problem::new(message, self.own_keys.blame(suspects)).help(help));
        }
    }

    /// Stops the loading, so that later checks can rely on the earlier ones.
    fn stop_if_any(&mut self) -> Result<(), Vec<Problem>> {
        if self.found.is_empty() { Ok(()) } else { Err(std::mem::take(&mut self.found)) }
    }
}

/// Loads a built-in dialect from the JSON into which the build script has merged its `text`.
pub(crate) fn load_merged(json: &str, text: &'static str) -> Option<Dialect> {
    build(serde_json::from_str(json).ok()?, OwnKeys::default(), text.into()).ok()
}

fn load_text(text: Cow<'static, str>) -> Result<Dialect, Vec<Problem>> {
    let Merged { table, own_keys } = layers::merge(&text).map_err(|problem| vec![problem])?;
    let file = File::deserialize(toml::de::Deserializer::from(table))
        .map_err(|error| vec![error.into()])?;
    build(file, own_keys, text)
}

fn build(
    mut file: File,
    own_keys: OwnKeys,
    text: Cow<'static, str>,
) -> Result<Dialect, Vec<Problem>> {
    let problems = &mut Problems { own_keys, found: Vec::new() };
    board::check(&file, problems);
    problems.stop_if_any()?;
    let opcodes = opcodes::build(&file, problems);
    problems.stop_if_any()?;
    let words = words::build(std::mem::take(&mut file.words), &file, &opcodes, problems);
    problems.stop_if_any()?;
    Ok(Dialect {
        title: file.title.unwrap_or_else(|| file.name.clone()),
        name: file.name,
        assumed: file.assumed,
        passes: file.passes,
        language: file.language,
        motors: file.motors,
        ports: file.ports,
        memory: file.memory,
        data: file.data,
        timing: file.timing,
        sound: file.sound,
        infrared: file.infrared,
        download: file.download,
        notes: file.notes,
        hints: file.hints,
        opcodes,
        words,
        text,
    })
}

/// Whether `text` is one short line that a terminal can show as it is.
fn is_plain_line(text: &str) -> bool {
    let is_plain_ascii = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    text.len() <= 400 && (is_plain_ascii || text::mask(text) == text)
}

/// Whether the lexer would read `name` as one word, spelt just so.
fn is_word(name: &str) -> bool {
    let is_part = |character: char| {
        !(character.is_whitespace() || character.is_uppercase() || "[]();:\"".contains(character))
    };
    let is_number =
        name.trim_start_matches(['-', '$']).starts_with(|first: char| first.is_ascii_digit());
    (1..=32).contains(&name.len()) && name.chars().all(is_part) && is_plain_line(name) && !is_number
}
