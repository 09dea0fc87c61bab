//! Lays a dialect file over the files that it extends.

use std::fmt::Write;
use std::ops::Range;

use logoc_diagnostics::text::{list, quote};
use serde::Deserialize;
use toml::Spanned;
use toml::de::DeTable;

use crate::embedded::{base, built_in_names};
use crate::overlay::overlay;
use crate::problem::Problem;

/// The version of the dialect file format that this logoc writes.
pub const FORMAT_VERSION: u32 = 1;

/// A file merged with its bases.
pub(crate) struct Merged<'a> {
    pub table: Spanned<DeTable<'a>>,
    /// The keys that the topmost file sets or removes, so that errors can point at its lines.
    pub own_keys: OwnKeys,
}

/// The settings that one file makes itself.
#[derive(Default)]
pub(crate) struct OwnKeys(Vec<OwnKey>);

struct OwnKey {
    /// Empty for a key at the top level.
    section: String,
    key: String,
    place: Range<usize>,
}

impl OwnKeys {
    /// The place of the first of `suspects` that the file sets. An empty key is any in its section.
    pub fn blame(&self, suspects: &[(&str, &str)]) -> Range<usize> {
        let find = |&(section, key): &(&str, &str)| {
            self.0.iter().find(|own| own.section == section && (own.key == key || key.is_empty()))
        };
        let found = suspects.iter().find_map(find).or_else(|| find(&("", "extends")));
        found.map_or(0..0, |own| own.place.clone())
    }
}

pub(crate) fn merge(text: &str) -> Result<Merged<'_>, Problem> {
    let mut own = DeTable::parse(text).map_err(Problem::from)?;
    check_format(own.get_mut())?;
    let own_keys = own_keys(own.get_ref());
    let mut table = match own.get_mut().remove("extends") {
        None => Spanned::new(0..0, DeTable::new()),
        Some(name) => {
            let text = name.get_ref().as_str().and_then(base).ok_or_else(|| {
                Problem::new("`extends` does not name a built-in dialect", name.span())
                    .help(format!("Choose {}.", list(built_in_names().map(quote), "or")))
            })?;
            merge(text)?.table
        }
    };
    overlay(table.get_mut(), own.into_inner());
    Ok(Merged { table, own_keys })
}

fn check_format(table: &mut DeTable<'_>) -> Result<(), Problem> {
    let Some(format) = table.remove("format") else {
        return Err(Problem::new("this file does not say which format it has", 0..0)
            .help(format!("A dialect file starts with `format = {FORMAT_VERSION}`.")));
    };
    match format.get_ref().as_integer().and_then(|number| number.as_str().parse().ok()) {
        Some(FORMAT_VERSION) => Ok(()),
        _ => {
            Err(Problem::new("this logoc does not know that format", format.span()).help(format!(
                "It reads `format = {FORMAT_VERSION}`. A file from a newer logoc needs that logoc."
            )))
        }
    }
}

fn own_keys(table: &DeTable<'_>) -> OwnKeys {
    let mut keys = Vec::new();
    for (name, value) in table {
        keys.push(OwnKey {
            section: String::new(),
            key: name.get_ref().to_string(),
            place: name.span(),
        });
        for (key, value) in value.get_ref().as_table().into_iter().flatten() {
            let place = key.span().start..value.span().end.max(key.span().end);
            keys.push(OwnKey {
                section: name.get_ref().to_string(),
                key: key.get_ref().to_string(),
                place,
            });
        }
    }
    OwnKeys(keys)
}

/// Writes a file that has been loaded, merged with its bases, as one file.
pub(crate) fn dump(text: &str) -> String {
    let merged = merge(text).expect("the file has been loaded once").table;
    let table = toml::Table::deserialize(toml::de::Deserializer::from(merged))
        .expect("the file has been loaded once");
    let entry = |key: &String, value: &toml::Value| {
        let is_bare = !key.is_empty()
            && key.chars().all(|character| character.is_ascii_alphanumeric() || character == '-');
        let key = if is_bare { key.clone() } else { toml::Value::from(key.as_str()).to_string() };
        format!("{key} = {value}\n")
    };
    let mut file = format!("format = {FORMAT_VERSION}\n");
    file.extend(
        table.iter().filter(|(_, value)| !value.is_table()).map(|(key, value)| entry(key, value)),
    );
    for (name, section) in table.iter().filter_map(|(name, value)| Some((name, value.as_table()?)))
    {
        let mut entries: Vec<_> = section.iter().collect();
        if name == "opcodes" {
            entries.sort_by_key(|(_, opcode)| opcode.as_integer());
        }
        let _ = writeln!(file, "\n[{name}]");
        file.extend(entries.into_iter().map(|(key, value)| entry(key, value)));
    }
    file
}
