//! The text of the dialect files that are compiled into logoc.

pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub text: &'static str,
    /// The file and its bases as one JSON object, which is several times quicker to read.
    pub merged: &'static str,
}

macro_rules! built_in {
    ($name:literal) => {
        BuiltIn {
            name: $name,
            text: include_str!(concat!("../", $name, ".toml")),
            merged: include_str!(concat!(env!("OUT_DIR"), "/", $name, ".json")),
        }
    };
}

pub(crate) const DIALECTS: [BuiltIn; 3] =
    [built_in!("bluedot"), built_in!("handycricket"), built_in!("handylogo")];

/// Files that can be extended but are not dialects.
const TABLES: [(&str, &str); 2] = [
    ("tables/common", include_str!("../tables/common.toml")),
    ("tables/cricket", include_str!("../tables/cricket.toml")),
];

/// The names of the built-in dialects.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    DIALECTS.iter().map(|dialect| dialect.name)
}

/// The text of the file that `extends = name` refers to.
pub(crate) fn base(name: &str) -> Option<&'static str> {
    let dialects = DIALECTS.iter().map(|dialect| (dialect.name, dialect.text));
    dialects.chain(TABLES).find(|&(known, _)| known == name).map(|(_, text)| text)
}
