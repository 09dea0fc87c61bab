//! The lines of the console: typed with history and completion, or read from a pipe.

use std::io::{BufRead, IsTerminal, Read};
use std::sync::mpsc::{Sender, channel};

use logoc_diagnostics::{MAX_SOURCE_BYTES, Sources};
use logoc_syntax::spelling::key;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor, ExternalPrinter};

pub struct Lines {
    /// There is none unless a person is typing.
    editor: Option<Editor<Words, DefaultHistory>>,
}

impl Lines {
    pub fn new() -> Self {
        let config =
            Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let is_typed = std::io::stdin().is_terminal();
        Self { editor: if is_typed { Editor::with_config(config).ok() } else { None } }
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// Takes text to show above the line that a person is typing, if one is.
    pub fn printer(&mut self) -> Option<Sender<String>> {
        let mut printer = self.editor.as_mut()?.create_external_printer().ok()?;
        // Printing can block until the next prompt, so it has a thread that nothing waits for.
        let (sender, texts) = channel();
        std::thread::spawn(move || texts.into_iter().try_for_each(|text| printer.print(text)));
        Some(sender)
    }

    /// The next line, with as many more as it takes to close a procedure or a bracket.
    pub fn next_entry(&mut self, words: &[String]) -> Option<String> {
        if let Some(editor) = &mut self.editor {
            editor.set_helper(Some(Words(words.to_vec())));
        }
        let (mut entry, mut nesting) = (String::new(), Nesting::default());
        loop {
            match self.next_line(if entry.is_empty() { "? " } else { "> " }) {
                Ok(line) => {
                    entry.extend([line.trim_end_matches(['\r', '\n']), "\n"]);
                    if nesting.is_whole_after(&line) || entry.len() > MAX_SOURCE_BYTES {
                        return Some(entry);
                    }
                }
                Err(ReadlineError::Interrupted) => return Some(String::new()),
                Err(_) => return Some(entry).filter(|entry| !entry.is_empty()),
            }
        }
    }

    fn next_line(&mut self, prompt: &str) -> Result<String, ReadlineError> {
        if let Some(editor) = &mut self.editor {
            return editor.readline(prompt);
        }
        let mut bytes = Vec::new();
        let mut stdin = std::io::stdin().lock().take(MAX_SOURCE_BYTES as u64 + 1);
        match stdin.read_until(b'\n', &mut bytes)? {
            0 => Err(ReadlineError::Eof),
            _ => Ok(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }
}

/// What is still open in an entry.
#[derive(Default)]
struct Nesting {
    is_in_procedure: bool,
    brackets: usize,
}

impl Nesting {
    fn is_whole_after(&mut self, line: &str) -> bool {
        for token in logoc_syntax::lex(line, Sources::default().add("", "")).tokens {
            if token.is("to") && token.starts_line {
                self.is_in_procedure = true;
            } else if token.is("end") {
                *self = Self::default();
            } else if token.opens_list() {
                self.brackets += 1;
            } else if token.closes_list() {
                self.brackets = self.brackets.saturating_sub(1);
            }
        }
        !self.is_in_procedure && self.brackets == 0
    }
}

/// Completes the word under the cursor.
struct Words(Vec<String>);

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let is_in_word =
            |character: char| !character.is_whitespace() && !"[]()".contains(character);
        let start = before.trim_end_matches(is_in_word).len();
        let typed = key(&before[start..]);
        Ok((start, self.0.iter().filter(|word| key(word).starts_with(&typed)).cloned().collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}
