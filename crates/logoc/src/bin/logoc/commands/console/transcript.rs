//! The program at the console as one text, for `.save`.

use std::ops::Range;

/// The program's files, followed by each definition that has been typed.
#[derive(Default)]
pub struct Transcript {
    parts: Vec<Part>,
}

struct Part {
    /// The procedure that it defines, if it is one.
    name: Option<String>,
    text: String,
}

impl Transcript {
    /// Adds `text`, in which `procedures` lie at these places, in order. One that is there already
    /// is replaced where it stands, as the order decides which procedure starts a program.
    pub fn add(&mut self, text: &str, procedures: Vec<(String, Range<usize>)>) {
        let mut new_parts = Vec::new();
        let mut done = 0;
        for (name, place) in procedures {
            new_parts.push(Part { name: None, text: text[done..place.start].to_owned() });
            done = place.end;
            let text = text[place].to_owned();
            match self.parts.iter_mut().find(|part| part.name.as_ref() == Some(&name)) {
                Some(earlier) => earlier.text = text,
                None => new_parts.push(Part { name: Some(name), text }),
            }
        }
        new_parts.push(Part { name: None, text: format!("{}\n\n", text[done..].trim_end()) });
        if new_parts.iter().any(|part| !part.text.trim().is_empty()) {
            self.parts.extend(new_parts);
        }
    }

    /// With LF for every line end. It is empty if nothing has been added.
    pub fn text(&self) -> String {
        let text: String = self.parts.iter().map(|part| part.text.as_str()).collect();
        let lines = text.trim().replace("\r\n", "\n");
        lines.split_terminator(['\r', '\n']).flat_map(|line| [line, "\n"]).collect()
    }
}
