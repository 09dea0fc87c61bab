//! Recognises the heading of one column, however it is spelt.

use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::spelling::closest;

use super::error::bad_cell;
use super::reader::{DeviceInput, Reader};
use super::rows::Cell;
use crate::{BadSetting, Input, Milliseconds, time};

/// What stands beside the unit in the heading of a column of times, in the most used languages.
const TIME_WORDS: [&str; 10] =
    ["time", "t", "elapsed", "timestamp", "in", "zeit", "temps", "tiempo", "tempo", "tijd"];

/// What a heading says about its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    Time(Option<Milliseconds>),
    /// The first column of what `logoc upload` writes.
    Index,
    /// Its second column.
    Value,
    Input(DeviceInput),
    Unknown,
}

/// A column that was meant for an input must not be passed over.
pub(super) fn refuse_misspelt_input(cell: &Cell, reader: &Reader<'_>) -> Result<(), Diagnostic> {
    let (device, name) = input_name(&cell.text, reader);
    let dialect = reader.devices[device].1;
    let names: Vec<_> = Input::all(dialect).map(|input| input.name(dialect)).collect();
    let is_port = name.contains("sensor") || name.contains("switch");
    let long_names = names.iter().map(String::as_str).filter(|known| known.len() > 3);
    if !is_port && closest(&name, long_names).is_none() {
        return Ok(());
    }
    let BadSetting { message, help } = BadSetting::name(&cell.text, dialect);
    Err(bad_cell(cell, message, help).help("A column with quite another name is passed over."))
}

/// What the heading `text` says.
pub(super) fn heading(text: &str, reader: &Reader<'_>) -> Heading {
    let (device, name) = input_name(text, reader);
    if let Some(input) = Input::named(&name, reader.devices[device].1) {
        return Heading::Input(DeviceInput { device, input });
    }
    let text = text.to_lowercase();
    let words: Vec<_> = text
        .split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let is_time = |word: &&str| TIME_WORDS.contains(word);
    let other_words: Vec<_> = words.iter().copied().filter(|word| !is_time(word)).collect();
    match (&words[..], &other_words[..]) {
        (["index"], _) => Heading::Index,
        (["value"], _) => Heading::Value,
        ([_, ..], []) => Heading::Time(None),
        (_, [unit]) if let Some(unit) = time::unit(unit) => Heading::Time(Some(unit)),
        _ => Heading::Unknown,
    }
}

/// The device that a heading such as `Sensor A (light)` or `receiver.ir` is about, and the name
/// of the input as `--set` spells it.
fn input_name(text: &str, reader: &Reader<'_>) -> (usize, String) {
    let text = text.split(['(', '[']).next().unwrap_or_default();
    let prefixed = text.rsplit_once('.').and_then(|(prefix, name)| {
        let device = reader
            .devices
            .iter()
            .position(|(known, _)| known.eq_ignore_ascii_case(prefix.trim()))?;
        Some((device, name))
    });
    let (device, name) = prefixed.unwrap_or((0, text));
    let name = name.trim().to_lowercase();
    if Input::named(&name, reader.devices[device].1).is_some() {
        return (device, name);
    }
    let is_spacing = |character: char| character.is_whitespace() || "_-".contains(character);
    (device, name.replace(is_spacing, ""))
}
