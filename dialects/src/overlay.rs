//! Lays the settings of one dialect file over those of another. The build script uses this too.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The sections from which `name = false` removes an inherited entry.
const REMOVABLE: [&str; 4] = ["opcodes", "custom", "words", "notes"];

/// Lays `own` over the `base` that it extends.
pub(crate) fn overlay<'a>(base: &mut DeTable<'a>, own: DeTable<'a>) {
    // A relative is another board, so it does not answer to its base's name.
    base.remove("name");
    base.remove("title");
    for (key, value) in own {
        let inherited = base.remove(key.get_ref().as_ref());
        let value = merge_section(key.get_ref(), inherited, value);
        base.insert(key, value);
    }
}

/// A section's entries replace inherited ones one by one. Any other value replaces the whole.
fn merge_section<'a>(
    name: &str,
    inherited: Option<Spanned<DeValue<'a>>>,
    own: Spanned<DeValue<'a>>,
) -> Spanned<DeValue<'a>> {
    let span = own.span();
    let merged = match (inherited.map(Spanned::into_inner), own.into_inner()) {
        (Some(DeValue::Table(mut section)), DeValue::Table(entries)) => {
            for (key, value) in entries {
                section.remove(key.get_ref().as_ref());
                if !(REMOVABLE.contains(&name) && value.get_ref().as_bool() == Some(false)) {
                    section.insert(key, value);
                }
            }
            DeValue::Table(section)
        }
        (_, own) => own,
    };
    Spanned::new(span, merged)
}
