//! The pages of errors and warnings.

use logoc_diagnostics::Code;
use logoc_diagnostics::render::wrap;

use crate::catalogue;

/// One line for each code.
pub fn index() -> String {
    let mut codes: Vec<_> = catalogue::listed().collect();
    codes.sort_by_key(|code| (code.severity.name(), code.name));
    let line =
        |code: &Code| format!("{:<8}{:<21} {}\n", code.severity.name(), code.name, code.summary());
    codes.into_iter().map(line).collect()
}

/// A code's page, with its Markdown laid out for a terminal.
pub fn page(code: &Code) -> String {
    let prose: Vec<_> = code.page().take_while(|line| !line.starts_with("```")).collect();
    let paragraphs = prose.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    let mut parts = vec![format!("{}[{}]\n", code.severity.name(), code.name)];
    parts.extend(paragraphs.map(|lines| wrap(&lines.join(" "), 78) + "\n"));
    for example in code.examples() {
        parts.push(if example.is_wrong { "Wrong:\n" } else { "Right:\n" }.into());
        parts.push(textwrap::indent(&example.text, "    "));
    }
    parts.join("\n")
}
