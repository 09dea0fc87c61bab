//! The page of a word: how it is used, an example with its run, and how the boards differ.

use logoc_diagnostics::render::wrap;
use logoc_diagnostics::text::{mask, quote, row};
use logoc_dialects::{Dialect, Operation, Template, Topic, Word};

use super::examples;

const WIDTH: usize = 78;
const TITLE_WIDTH: usize = 22;

/// The words of the file's structure, which no dialect lists: name, usage, help, and what differs.
const KEYWORDS: [(&str, &str, &str, Topic); 5] = [
    ("to", "to name :input ... end", DEFINES_PROCEDURE, Topic::Recursion),
    ("end", "to name :input ... end", DEFINES_PROCEDURE, Topic::Recursion),
    (
        "global",
        "global [name ...]",
        "Makes variables that every procedure can use. `name` reads one, and `setname value` \
         changes it.",
        Topic::Globals,
    ),
    (
        "array",
        "array [name length ...]",
        "Makes rows of numbers, which `aget` reads and `aset` changes.",
        Topic::Arrays,
    ),
    (
        "menu",
        "menu number [commands]",
        "Says what a start line runs. The board's button runs the first.",
        Topic::StartLines,
    ),
];

const DEFINES_PROCEDURE: &str = "Makes a procedure: a new word, which runs the commands between \
                                 its first line and `end`.";

/// What one board makes of a word.
#[derive(PartialEq)]
struct Entry {
    usage: String,
    help: String,
}

impl Entry {
    fn of(name: &str, dialect: &Dialect) -> Option<Self> {
        if let Some(word) = dialect.word(name) {
            return Some(Self { usage: word.usage(), help: word.help.clone() });
        }
        if let Some(pitch) = dialect.notes.get(name) {
            let help = format!("The name of the pitch {pitch}, for `note`.");
            return Some(Self { usage: name.to_owned(), help });
        }
        let &(_, usage, help, topic) = KEYWORDS.iter().find(|(keyword, ..)| *keyword == name)?;
        if topic == Topic::Arrays && !dialect.has_arrays() {
            return None;
        }
        Some(Self { usage: usage.to_owned(), help: help.to_owned() })
    }
}

/// Every name that has a page on `dialect`.
pub fn names(dialect: &Dialect) -> impl Iterator<Item = &str> {
    let words = dialect.words().map(|(_, word)| word.name.as_str());
    let all = words.chain(dialect.notes.keys().map(String::as_str));
    all.chain(KEYWORDS.map(|(name, ..)| name)).filter(|name| Entry::of(name, dialect).is_some())
}

/// The name, the usage and the help of each word of the file's structure on `dialect`.
pub fn keywords(dialect: &Dialect) -> impl Iterator<Item = [&'static str; 3]> {
    let all = KEYWORDS.iter().map(|&(name, usage, help, _)| [name, usage, help]);
    all.filter(|[name, ..]| Entry::of(name, dialect).is_some())
}

/// The page for `name` on the `chosen` board, or else on the first that has it.
pub fn page(name: &str, chosen: &'static Dialect) -> Option<String> {
    let mut boards: Vec<_> = logoc_dialects::built_ins().collect();
    if !boards.contains(&chosen) {
        boards.push(chosen);
    }
    let mut candidates = [chosen].into_iter().chain(boards.iter().copied());
    let (dialect, entry) = candidates.find_map(|board| Some((board, Entry::of(name, board)?)))?;

    let mut parts = vec![mask(&entry.usage).into_owned(), wrap(&entry.help, WIDTH)];
    if dialect != chosen {
        parts.push(wrap(&format!("The {} does not have this word.", chosen.title), WIDTH));
    }
    parts.extend(examples::demonstrate(name, dialect).map(|shown| shown.text(dialect)));
    parts.push(differences(name, dialect, &entry, &boards));
    Some(parts.iter().map(|part| part.trim_end()).collect::<Vec<_>>().join("\n\n") + "\n")
}

/// How `boards` differ over `name`, which is `entry` on `dialect`.
fn differences(name: &str, dialect: &Dialect, entry: &Entry, boards: &[&Dialect]) -> String {
    let word = dialect.word(name);
    let having = boards.iter().filter(|board| Entry::of(name, board).is_some());
    let mut topics = topics(name, word);
    topics.retain(|&topic| having.clone().any(|board| fact(board, topic) != fact(dialect, topic)));
    let is_alike = |board: &&Dialect| Entry::of(name, board).as_ref() == Some(entry);
    if topics.is_empty() && boards.iter().all(is_alike) {
        return "Every board has it.".to_owned();
    }

    let mut text = "How the boards differ:\n\n".to_owned();
    for board in boards {
        let own = Entry::of(name, board);
        let mut lines = Vec::new();
        match &own {
            None => lines.push("Does not have it.".to_owned()),
            Some(own) if own != entry => lines.push(format!("`{}`: {}", own.usage, own.help)),
            Some(_) if topics.is_empty() => lines.push("As above.".to_owned()),
            Some(_) => {}
        }
        if let Some(other) = word.and_then(|word| synonym(word, board)) {
            lines.push(format!("Its word for this is {}.", quote(&other.name)));
        }
        for &topic in topics.iter().filter(|_| own.is_some()) {
            lines.push(format!("{}: {}", topic.heading(), fact(board, topic)));
        }
        let cells = [("", 2), (&*board.title, TITLE_WIDTH), (&lines.join("\n"), 50)];
        text += &row(&cells);
    }
    text
}

/// The word of another name that does on `board` what `word` does, if its own name does not.
fn synonym<'a>(word: &Word, board: &'a Dialect) -> Option<&'a Word> {
    let is_same = |other: &&Word| other.code == word.code && other.form == word.form;
    if board.word(&word.name).is_some_and(|own| own.code == word.code) {
        return None;
    }
    board.words().map(|(_, other)| other).find(is_same)
}

/// The facts about a board that change what the word does.
fn topics(name: &str, word: Option<&Word>) -> Vec<Topic> {
    let Some(Template::Operation(operation, _)) = word.and_then(|word| word.code.last()) else {
        let keywords = KEYWORDS.iter().filter(|(keyword, ..)| *keyword == name);
        return keywords.map(|&(.., topic)| topic).collect();
    };
    match *operation {
        Operation::Note => vec![Topic::Pitch, Topic::NoteNames],
        Operation::Timer => vec![Topic::Timer],
        Operation::Infrared => vec![Topic::NewInfrared],
        Operation::SetDataPointer => vec![Topic::DataBuffer],
        other if other.uses_data_buffer() => vec![Topic::DataBuffer],
        other if other.drives_motors() => vec![Topic::PowerOn],
        other if other.starts_task() => vec![Topic::Tasks],
        _ => Vec::new(),
    }
}

fn fact(dialect: &Dialect, topic: Topic) -> String {
    let found = dialect.facts().into_iter().find(|(own, _)| *own == topic);
    found.map(|(_, fact)| fact).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use logoc::simulation::{Ending, EventKind};

    use super::*;

    #[test]
    fn every_word_has_an_example_that_runs_cleanly() {
        for dialect in logoc_dialects::built_ins() {
            for name in names(dialect) {
                let about = format!("`{name}` on {}", dialect.name);
                assert!(crate::catalogue::find(name).is_err(), "a code hides {about}");
                let shown = examples::demonstrate(name, dialect).expect(&about);
                let mut words = shown.program.split([' ', '\n', '[', ']', '(', ')']);
                assert!(words.any(|word| word == name), "{about} is not in its example");
                let image = logoc::compile(&shown.program, &logoc::internal::dialect(dialect));
                assert_eq!(image.unwrap().warnings(), [], "{about}");
                let [_, .., last] = &shown.events[..] else { panic!("{about} shows nothing") };
                assert_eq!(last.kind, EventKind::End(Ending::Finished), "{about}");
            }
        }
    }
}
