//! Merges each dialect file with its bases, and writes the result as JSON.
//!
//! Reading the TOML files at every start took longer than compiling a typical program.

#![allow(clippy::disallowed_methods, clippy::print_stdout, reason = "this is how Cargo is told")]

#[path = "src/overlay.rs"]
mod overlay;

use std::error::Error;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, Deserializer};

fn main() -> Result<(), Box<dyn Error>> {
    let output = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?);
    // A dialect is added by listing it there.
    println!("cargo::rerun-if-changed=src/embedded.rs");
    for entry in std::fs::read_dir(".")? {
        let path = PathBuf::from(entry?.file_name());
        if path.extension() == Some("toml".as_ref()) && path != Path::new("Cargo.toml") {
            let table = toml::Table::deserialize(Deserializer::from(merged(&path)?))?;
            let json = serde_json::to_string(&table)?;
            std::fs::write(output.join(path.with_extension("json")), json)?;
        }
    }
    Ok(())
}

fn merged(path: &Path) -> Result<Spanned<DeTable<'static>>, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={}", path.display());
    let mut own = DeTable::parse(std::fs::read_to_string(path)?.leak())?.into_inner();
    own.remove("format");
    let extends = own.remove("extends");
    let mut table = match extends.as_ref().and_then(|name| name.get_ref().as_str()) {
        Some(name) => merged(&Path::new(name).with_extension("toml"))?,
        None => Spanned::new(0..0, DeTable::new()),
    };
    overlay::overlay(table.get_mut(), own);
    Ok(table)
}
