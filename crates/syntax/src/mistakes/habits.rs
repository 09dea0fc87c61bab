//! Words and operators from other languages, and what Logo has instead.

use logoc_diagnostics::spelling::closest;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};

use crate::codes;

/// What else goes with a habit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cure {
    /// Nothing.
    Advice,
    /// The program can define the word, and so cure all its uses at once.
    Define,
    /// This word means just the same.
    Replace(&'static str),
    /// This word probably does the job.
    Suggest(&'static str),
    /// The rest of the line is in that language too.
    WholeLine,
}

pub(super) struct Habit {
    words: &'static [&'static str],
    pub cure: Cure,
    advice: &'static str,
}

const fn habit(words: &'static [&'static str], cure: Cure, advice: &'static str) -> Habit {
    Habit { words, cure, advice }
}

const RETURN: &[&str] = &["return", "op", "report"];
const DEFINE: &[&str] = &["def", "define", "function", "func", "fn", "sub", "procedure", "void"];

const HABITS: &[Habit] = &[
    habit(&["=="], Cure::Replace("="), "Compare with one `=`, as in `if sensora = 5 [beep]`."),
    habit(&["!=", "<>", "=/=", "≠"], Cure::Advice, "For \"is not\", write `not (x = y)`."),
    habit(&["<=", "=<", "≤"], Cure::Advice, "For \"at most\", write `not (x > y)`."),
    habit(&[">=", "=>", "≥"], Cure::Advice, "For \"at least\", write `not (x < y)`."),
    habit(&["&&", "&"], Cure::Suggest("and"), "Write `and`, with each condition in parentheses."),
    habit(&["||"], Cure::Suggest("or"), "Write `or`, with each condition in parentheses."),
    habit(&["|"], Cure::Advice, "Write `or` to join conditions, or `/` to divide."),
    habit(&["!", "~"], Cure::Suggest("not"), "Write `not`, as in `waituntil [not switcha]`."),
    habit(&["×", "·"], Cure::Replace("*"), "Multiply with `*`."),
    habit(&["÷", "div"], Cure::Replace("/"), "Divide with `/`."),
    habit(&["^", "**"], Cure::Advice, "There are no powers. Multiply instead, as in `:n * :n`."),
    habit(
        &["<<", ">>"],
        Cure::Advice,
        "There are no shifts. Multiply or divide by 2, 4, 8 and so on.",
    ),
    habit(
        &[":=", "<-", "+=", "-=", "*=", "/=", "++"],
        Cure::Advice,
        "To change a global `x`, use its `set` word, as in `setx x + 1`.",
    ),
    habit(
        &[",", "."],
        Cure::Replace(""),
        "Remove it. Only spaces go between commands and between inputs.",
    ),
    habit(
        &[":"],
        Cure::Advice,
        "A colon goes only before the name of an input, as in `:times`. Commands that belong \
         together go in `[ ]`.",
    ),
    habit(&["true", "yes"], Cure::Suggest("1"), "Write `1` for true."),
    habit(&["false", "no"], Cure::Suggest("0"), "Write `0` for false."),
    habit(
        &["else", "otherwise"],
        Cure::Advice,
        "To choose between two things, write `ifelse condition [this] [that]`, with no word \
         between the brackets.",
    ),
    habit(
        &["elif", "elseif", "elsif"],
        Cure::Advice,
        "Put one `ifelse` inside another: `ifelse x [..] [ifelse y [..] [..]]`.",
    ),
    habit(
        &["then", "do", "begin", "times"],
        Cure::Suggest(""),
        "Leave it out, and put the commands in square brackets: `if switcha [beep]`, `repeat 3 \
         [beep]`.",
    ),
    habit(
        &["endif", "fi", "wend", "next", "done", "endwhile", "endrepeat"],
        Cure::Advice,
        "A `]` ends the commands that a `[` began.",
    ),
    habit(
        &["while", "until"],
        Cure::Advice,
        "Use `waituntil [condition]` to pause, or `loop [if condition [stop] commands]` to repeat \
         until something happens.",
    ),
    habit(
        &["for", "foreach"],
        Cure::WholeLine,
        "Use `repeat 10 [commands]`. To count the rounds, add 1 to a global in each.",
    ),
    habit(
        &["repcount"],
        Cure::Advice,
        "To count the rounds of a `repeat`, add 1 to a global in each.",
    ),
    habit(
        &["break", "exit", "quit", "continue", "halt"],
        Cure::Suggest("stop"),
        "`stop` leaves the procedure, and with it any loop.",
    ),
    habit(&["goto", "gosub", "call"], Cure::WholeLine, "To run a procedure, write just its name."),
    habit(
        RETURN,
        Cure::Suggest("output"),
        "Write `output` to hand back a value, or `stop` to leave without one.",
    ),
    habit(
        DEFINE,
        Cure::WholeLine,
        "A procedure starts with `to name` on a line of its own, and finishes with `end`.",
    ),
    habit(
        &["var", "int", "dim", "const", "local"],
        Cure::WholeLine,
        "Declare a variable with `global [x]` at the top of the file, and change it with `setx 5`.",
    ),
    habit(
        &["set"],
        Cure::WholeLine,
        "To change a global `x`, write `setx 5`, as one word. Declare it first with `global [x]`.",
    ),
    habit(
        &["import", "include", "using"],
        Cure::WholeLine,
        "To use procedures from another file, name both files: `logoc main.logo more.logo`.",
    ),
    habit(
        &["sleep", "delay", "pause"],
        Cure::Suggest("wait"),
        "Write `wait`. It counts tenths of a second, so `wait 10` is one second.",
    ),
    habit(
        &["mod", "remainder", "modulo"],
        Cure::Advice,
        "The remainder is an operator that stands between its two numbers. `logoc targets` shows \
         this board's.",
    ),
    habit(
        &[
            "fd", "forward", "bk", "back", "backward", "lt", "left", "rt", "right", "penup",
            "pendown",
        ],
        Cure::Define,
        "This Logo drives motors, not a turtle. Teach it the word yourself, as in `to forward \
         :time ab, thisway onfor :time end`.",
    ),
    habit(
        &["global", "array"],
        Cure::WholeLine,
        "Declarations go at the top of the file, outside every procedure, as in `global [speed]`.",
    ),
    habit(
        &["to"],
        Cure::WholeLine,
        "`to` starts a procedure, at the start of a line, after the `end` of the one before.",
    ),
    habit(
        &["end"],
        Cure::Suggest("stop"),
        "`end` only marks where a procedure's text finishes. To leave it early, write `stop`.",
    ),
];

pub(super) fn find(word: &str) -> Option<&'static Habit> {
    HABITS.iter().find(|habit| habit.words.contains(&word))
}

/// The habit in `x++`, `x+=1` or `x<=5`, where an operator of another language is glued in.
pub(super) fn find_inside(word: &str) -> Option<&'static Habit> {
    let is_operator = |it: &&&str| it.len() == 2 && it.bytes().all(|it| it.is_ascii_punctuation());
    let decrements = word.ends_with("--").then(|| find("++")).flatten();
    decrements.or_else(|| {
        HABITS
            .iter()
            .find(|habit| habit.words.iter().filter(is_operator).any(|it| word.contains(it)))
    })
}

impl Habit {
    pub(super) fn diagnose(&self, word: &str, written: &str, span: Span) -> Diagnostic {
        let message = match word {
            "to" | "end" | "global" | "array" => format!("{} cannot stand here", quote(written)),
            _ if self.words.contains(&"forward") => {
                format!("this robot does not know {} yet", quote(written))
            }
            _ => format!("Logo does not have {}", quote(written)),
        };
        let error = Diagnostic::new(codes::FOREIGN_SYNTAX, message)
            .at(span, "not the Logo way")
            .help(self.advice);
        match self.cure {
            _ if !self.words.contains(&word) => error,
            Cure::Replace(word) => error.fix(Fix::certain(span, word)),
            Cure::Suggest(word) => error.fix(Fix::likely(span, word)),
            Cure::Advice | Cure::Define | Cure::WholeLine => error,
        }
    }
}

/// Whether the unknown `word` may be an attempt at `output`.
pub(crate) fn may_mean_output(word: &str) -> bool {
    RETURN.contains(&word) || word.starts_with("output") || closest(word, ["output"]).is_some()
}

/// Whether `word` is a slip for `to`, or starts a procedure in some other language.
pub(crate) fn may_mean_to(word: &str) -> bool {
    DEFINE.contains(&word) || closest(word, ["to"]).is_some()
}
