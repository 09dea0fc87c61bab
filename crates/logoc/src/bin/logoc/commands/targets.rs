//! `logoc targets`

use std::fmt::Write;

use clap::Args;
use logoc_diagnostics::text::{mask, row};
use logoc_dialects::Dialect;

use crate::arguments::Target;
use crate::failure::Outcome;
use crate::session::{Session, print};
use crate::target;

const LEFT_WIDTH: usize = 28;
const RIGHT_WIDTH: usize = 48;

#[derive(Args)]
pub struct Targets {
    /// A board, or a dialect file
    #[arg(conflicts_with = "target")]
    name: Option<String>,
    /// Print it as one dialect file, which --target accepts
    #[arg(long)]
    dump: bool,
    /// List how two boards differ
    #[arg(long, num_args = 2, value_names = ["A", "B"], action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["name", "dump"])]
    diff: Vec<String>,
    #[command(flatten)]
    target: Target,
}

impl Targets {
    pub fn execute(self, session: &mut Session) -> Outcome {
        if let [first, second] = &self.diff[..] {
            let (first, second) = (target::named(first, session)?, target::named(second, session)?);
            return print(differences(first, second));
        }
        let target = Target { target: self.name.or(self.target.target), fallback: None };
        if target.target.is_none() && !self.dump {
            return print(overview());
        }
        let dialect = target.choose(&[], session)?;
        print(if self.dump { dialect.dump() } else { reference(dialect) })
    }
}

fn overview() -> String {
    let mut text = String::new();
    for dialect in logoc_dialects::built_ins() {
        let is_default = dialect == logoc_dialects::default_dialect();
        let Dialect { name, title, memory, .. } = dialect;
        let note = if is_default { " (the default)" } else { "" };
        let _ =
            writeln!(text, "{name:<14}{:<42}{:>6} bytes", format!("{title}{note}"), memory.program);
    }
    text + "\n`logoc targets NAME` lists a board's words and limits.\n"
}

fn reference(dialect: &Dialect) -> String {
    let mut text = format!("{}: {}\n\n", mask(&dialect.name), mask(&dialect.title));
    for (topic, fact) in dialect.facts() {
        text += &row(&[(topic.heading(), LEFT_WIDTH), (&fact, RIGHT_WIDTH)]);
    }
    text += "\nWords\n";
    for (_, word) in dialect.words() {
        text += &row(&[(&word.usage(), LEFT_WIDTH), (&word.help, RIGHT_WIDTH)]);
    }
    if !dialect.assumed.is_empty() {
        text += "\nAssumed, and not documented\n";
        text.extend(dialect.assumed.iter().map(|fact| row(&[("-", 1), (fact, 74)])));
    }
    text
}

fn differences(first: &Dialect, second: &Dialect) -> String {
    let compared =
        |topic: &str, left: &str, right: &str| row(&[(topic, 17), (left, 29), (right, 29)]);
    let mut text = String::new();
    for ((topic, left), (_, right)) in first.facts().into_iter().zip(second.facts()) {
        if left != right {
            text += &compared(topic.heading(), &left, &right);
        }
    }
    for (_, left) in first.words() {
        if let Some(right) = second.word(&left.name)
            && (right.form, &right.code) != (left.form, &left.code)
        {
            let [left_use, right_use] =
                [left, right].map(|word| format!("{}\n{}", word.usage(), word.help));
            text += &compared(&left.name, &left_use, &right_use);
        }
    }
    let only = |dialect: &Dialect, other: &Dialect| {
        let words = dialect.words().map(|(_, word)| word.name.as_str());
        words.filter(|name| other.word(name).is_none()).collect::<Vec<_>>().join(" ")
    };
    let (left, right) = (only(first, second), only(second, first));
    if !left.is_empty() || !right.is_empty() {
        text += &compared("words of its own", &left, &right);
    }
    let opcode = |dialect: &Dialect, other: &Dialect| {
        let moved = dialect.opcodes.iter().filter(|entry| {
            other.opcodes.named(&entry.mnemonic).is_some_and(|same| same.opcode != entry.opcode)
        });
        moved
            .map(|entry| format!("{}={}", entry.mnemonic, entry.opcode.0))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let (left, right) = (opcode(first, second), opcode(second, first));
    if left != right {
        text += &compared("opcodes", &left, &right);
    }
    if text.is_empty() {
        "They do not differ.\n".into()
    } else {
        compared("", &first.name, &second.name) + &text
    }
}
