//! `logoc explain`

use clap::Args;
use logoc_diagnostics::Code;

use crate::catalogue::{all, find};
use crate::failure::Outcome;
use crate::session::print;

#[derive(Args)]
pub struct Explain {
    /// The name in square brackets after `error` or `warning`
    code: Option<String>,
}

impl Explain {
    pub fn execute(self) -> Outcome {
        let Some(name) = self.code else {
            let mut codes: Vec<_> = all().collect();
            codes.sort_by_key(|code| (code.severity.name(), code.name));
            let line =
                |it: &&Code| format!("{:<8}{:<22}{}\n", it.severity.name(), it.name, it.summary());
            return print(codes.iter().map(line).collect::<String>());
        };
        print(page(find(&name)?))
    }
}

/// A code's page, with its Markdown laid out for a terminal.
fn page(code: &Code) -> String {
    let paragraphs = code.page().take_while(|line| !line.starts_with("```")).collect::<Vec<_>>();
    let paragraphs = paragraphs.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    let mut parts = vec![format!("{}[{}]\n", code.severity.name(), code.name)];
    parts.extend(
        paragraphs.map(|lines| logoc_diagnostics::render::wrap(&lines.join(" "), 78) + "\n"),
    );
    for example in code.examples() {
        parts.push(if example.is_wrong { "Wrong:\n" } else { "Right:\n" }.into());
        parts.push(textwrap::indent(&example.text, "    "));
    }
    parts.join("\n")
}
