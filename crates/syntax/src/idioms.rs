//! The table of other languages' words and operators, with what Logo has instead.

use std::sync::LazyLock;

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Sources, Span};
use rustc_hash::FxHashMap;

use crate::codes;
use crate::keyword::{FOREIGN_OUTPUT, FOREIGN_TO};

/// The start of the error for the text at `span`, which is another language's.
pub(crate) fn foreign(span: Span, sources: &Sources) -> Diagnostic {
    let message = format!("Logo does not have {}", quote(sources.text(span)));
    Diagnostic::new(codes::FOREIGN_SYNTAX, message).at(span, "not the Logo way")
}

/// What can be done about an idiom, besides giving advice.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Remedy {
    /// Nothing.
    Advice,
    /// The program can define the word, and so put all its uses right at once.
    Define,
    /// This word means just the same.
    Replace(&'static str),
    /// This word probably does the job.
    Suggest(&'static str),
    /// Nothing, and the rest of the line is in that language too.
    WholeLine,
}

pub(crate) struct Idiom {
    pub words: &'static [&'static str],
    pub remedy: Remedy,
    pub advice: &'static str,
}

impl Idiom {
    /// The idiom that `key` is a word of.
    pub fn of(key: &str) -> Option<&'static Self> {
        static BY_WORD: LazyLock<FxHashMap<&str, &Idiom>> = LazyLock::new(|| {
            IDIOMS
                .iter()
                .flat_map(|idiom| idiom.words.iter().map(move |&word| (word, idiom)))
                .collect()
        });
        BY_WORD.get(key).copied()
    }
}

const fn idiom(words: &'static [&'static str], remedy: Remedy, advice: &'static str) -> Idiom {
    Idiom { words, remedy, advice }
}

const IDIOMS: &[Idiom] = &[
    idiom(&["=="], Remedy::Replace("="), "Compare with one `=`, as in `if sensora = 5 [beep]`."),
    idiom(&["!=", "<>", "=/=", "≠"], Remedy::Advice, "For \"is not\", write `not (x = y)`."),
    idiom(&["<=", "=<", "≤"], Remedy::Advice, "For \"at most\", write `not (x > y)`."),
    idiom(&[">=", "=>", "≥"], Remedy::Advice, "For \"at least\", write `not (x < y)`."),
    idiom(&["&&", "&"], Remedy::Suggest("and"), "Write `and`, with each condition in parentheses."),
    idiom(&["||"], Remedy::Suggest("or"), "Write `or`, with each condition in parentheses."),
    idiom(&["|"], Remedy::Advice, "Write `or` to join conditions, or `/` to divide."),
    idiom(&["!", "~"], Remedy::Suggest("not"), "Write `not`, as in `waituntil [not switcha]`."),
    idiom(&["×", "·"], Remedy::Replace("*"), "Multiply with `*`."),
    idiom(&["÷"], Remedy::Replace("/"), "Divide with `/`."),
    idiom(&["//"], Remedy::Advice, "Divide with `/`, which always drops the remainder."),
    idiom(&["^", "**"], Remedy::Advice, "There are no powers. Multiply instead, as in `:n * :n`."),
    idiom(
        &["<<", ">>"],
        Remedy::Advice,
        "There are no shifts. Multiply or divide by 2, 4, 8 and so on.",
    ),
    idiom(
        &[":=", "<-", "+=", "-=", "*=", "/=", "++"],
        Remedy::Advice,
        "To change a global `x`, use its `set` word, as in `setx x + 1`.",
    ),
    idiom(
        &[","],
        Remedy::Replace(""),
        "Remove it. Only spaces go between commands and between inputs.",
    ),
    idiom(
        &["."],
        Remedy::Suggest(""),
        "Remove it. Numbers are whole, and commands end with no mark.",
    ),
    idiom(
        &[":"],
        Remedy::Advice,
        "A colon goes only before the name of an input, as in `:times`. Commands that belong \
         together go in `[ ]`.",
    ),
    idiom(
        &["is", "pressed"],
        Remedy::WholeLine,
        "Compare with `=`, as in `ir = 5` or `not (ir = 5)`. A switch needs no comparison: `if \
         switcha [beep]`.",
    ),
    idiom(
        &["green"],
        Remedy::WholeLine,
        "The procedure called `main` runs when the robot's button is pressed.",
    ),
    idiom(
        &["reverse"],
        Remedy::Suggest("rd"),
        "`rd` reverses the direction of the selected motors.",
    ),
    idiom(
        &["tone"],
        Remedy::Suggest("note"),
        "Play a tone with `note`, then its pitch and its length in tenths of a second.",
    ),
    idiom(
        &["randint", "randrange", "rand", "pick"],
        Remedy::WholeLine,
        "Use `random`. `logoc explain random` shows how this board writes it.",
    ),
    idiom(
        &["abs", "min", "max", "sqrt"],
        Remedy::Define,
        "Define it yourself, with `output`, as in `to abs :n if :n < 0 [output 0 - :n] output :n \
         end`.",
    ),
    idiom(&["true", "yes"], Remedy::Suggest("1"), "Write `1` for true."),
    idiom(&["false", "no"], Remedy::Suggest("0"), "Write `0` for false."),
    idiom(
        &["else", "otherwise"],
        Remedy::Advice,
        "To choose between two things, write `ifelse condition [this] [that]`, with no word \
         between the brackets.",
    ),
    idiom(
        &["elif", "elseif", "elsif"],
        Remedy::WholeLine,
        "Put one `ifelse` inside another: `ifelse x [..] [ifelse y [..] [..]]`.",
    ),
    idiom(
        &["then", "do", "begin", "times"],
        Remedy::Suggest(""),
        "Leave it out, and put the commands in square brackets: `if switcha [beep]`, `repeat 3 \
         [beep]`.",
    ),
    idiom(
        &["endif", "fi", "wend", "next", "done", "endwhile", "endrepeat"],
        Remedy::Advice,
        "A `]` ends the commands that a `[` began.",
    ),
    idiom(
        &["while", "until"],
        Remedy::WholeLine,
        "Use `waituntil [condition]` to pause, or `loop [if condition [stop] commands]` to repeat \
         until something happens.",
    ),
    idiom(
        &["for", "foreach"],
        Remedy::WholeLine,
        "Use `repeat 10 [commands]`. To count the rounds, add 1 to a global in each.",
    ),
    idiom(
        &["repcount"],
        Remedy::Advice,
        "To count the rounds of a `repeat`, add 1 to a global in each.",
    ),
    idiom(
        &["break", "exit", "quit", "continue", "halt"],
        Remedy::Suggest("stop"),
        "`stop` leaves the procedure, and with it any loop.",
    ),
    idiom(
        &["goto", "gosub", "call"],
        Remedy::WholeLine,
        "To run a procedure, write just its name.",
    ),
    idiom(
        FOREIGN_OUTPUT,
        Remedy::Suggest("output"),
        "Write `output` to hand back a value, or `stop` to leave without one.",
    ),
    idiom(
        FOREIGN_TO,
        Remedy::WholeLine,
        "A procedure starts with `to name` on a line of its own, and finishes with `end`.",
    ),
    idiom(
        &["var", "int", "dim", "const", "local"],
        Remedy::WholeLine,
        "Declare a variable with `global [x]` at the top of the file, and change it with `setx 5`.",
    ),
    idiom(
        &["set"],
        Remedy::WholeLine,
        "To change a global `x`, write `setx 5`, as one word. Declare it first with `global [x]`.",
    ),
    idiom(
        &["import", "include", "using"],
        Remedy::WholeLine,
        "To use procedures from another file, name both files: `logoc main.logo more.logo`.",
    ),
    idiom(
        &["sleep", "delay", "pause"],
        Remedy::Suggest("wait"),
        "Write `wait`. It counts tenths of a second, so `wait 10` is one second.",
    ),
    idiom(
        &["mod", "remainder", "modulo"],
        Remedy::Advice,
        "The remainder is an operator that stands between its two numbers. `logoc targets` shows \
         this board's.",
    ),
    idiom(
        &["pass"],
        Remedy::Suggest(""),
        "Leave it out. A procedure or a pair of brackets may be empty.",
    ),
    idiom(
        &[
            "fd", "forward", "bk", "back", "backward", "lt", "left", "rt", "right", "penup",
            "pendown",
        ],
        Remedy::Define,
        "This Logo drives motors, not a turtle. Teach it the word yourself, as in `to forward \
         :time ab, thisway onfor :time end`.",
    ),
    idiom(
        &["global", "array"],
        Remedy::WholeLine,
        "Declarations go at the top of the file, outside every procedure, as in `global [speed]`.",
    ),
    idiom(
        &["to"],
        Remedy::WholeLine,
        "`to` starts a procedure, at the start of a line, after the `end` of the one before.",
    ),
    idiom(
        &["end"],
        Remedy::Suggest("stop"),
        "`end` only marks where a procedure's text finishes. To leave it early, write `stop`.",
    ),
];
