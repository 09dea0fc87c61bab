//! The console's own commands, which start with a dot.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_syntax::spelling::key;

use crate::failure::{Failure, Outcome};

pub const HELP: &str = "\
Type commands to run them, or `to ... end` and `global [...]` to add to the program.
In the simulator, a value such as `sensora` or `3 + 4` is shown.
  .help WORD       explains a word, and `.help` alone shows this
  .set NAME=VALUE  sets a sensor, a switch or ir, in the simulator
  .stop            ends every rule and process, in the simulator
  .save FILE       saves the program, with all that has been defined here
  .quit            leaves, as Ctrl-D does";

const NAMES: [&str; 5] = [".help", ".set", ".stop", ".save", ".quit"];

#[derive(Debug, PartialEq, Eq)]
pub enum Directive<'a> {
    Help,
    /// The page of a word or of a message's code.
    Explain(&'a str),
    Set(&'a str),
    Stop,
    Save(&'a str),
    Quit,
    /// One of these was meant, but was typed without its dot.
    Hint(&'static str),
}

impl<'a> Directive<'a> {
    /// The directive in `entry`, unless that is Logo. The program's own `words` come first.
    pub fn parse(entry: &'a str, words: &[String]) -> Outcome<Option<Self>> {
        let entry = entry.trim();
        let (name, rest) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
        let (name, rest) = (key(name), rest.trim());
        if words.iter().any(|word| key(word) == name) {
            return Ok(None);
        }
        Ok(Some(match name.trim_end_matches("()") {
            ".help" | "help" | "?" if rest.is_empty() => Self::Help,
            ".help" | "help" => Self::Explain(rest.trim_start_matches('"')),
            ".set" => Self::Set(rest),
            ".stop" => Self::Stop,
            ".save" if rest.is_empty() => {
                return Err(Failure::usage(
                    "`.save` needs a file's name",
                    "Type `.save robot.logo`.",
                ));
            }
            ".save" => Self::Save(rest.trim_matches(['"', '\''])),
            ".quit" | ".exit" => Self::Quit,
            "quit" | "exit" | "bye" => Self::Hint("To leave, type `.quit` or press Ctrl-D."),
            "save" => Self::Hint("To save the program, type `.save robot.logo`."),
            _ if name.starts_with('.') => {
                let guess = closest(&name, NAMES).map(|guess| format!("Did you mean `{guess}`? "));
                return Err(Failure::usage(
                    format!("{} is not one of the console's commands", quote(&name)),
                    format!("{}`.help` lists them.", guess.unwrap_or_default()),
                ));
            }
            _ => return Ok(None),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_of_the_program_is_never_taken_for_a_directive() {
        let parse = |words: &[String]| Directive::parse("Help\n", words).unwrap();
        assert_eq!(parse(&[]), Some(Directive::Help));
        assert_eq!(parse(&["help".to_owned()]), None);
    }
}
