//! A comparison as columns that fit an 80-column terminal.

use logoc_diagnostics::render::wrap;
use logoc_diagnostics::text::{column, count, row};
use logoc_sim::timeline::seconds;

use super::{Behaviour, Column, Comparison, Instruction, Line};

const WIDTH: usize = 79;
const MARGIN: usize = 8;
/// More dialects than this are shown in several tables.
const MOST_COLUMNS: usize = 3;

impl Comparison {
    /// The text for a terminal.
    pub fn text(&self) -> String {
        let mut sections = Vec::new();
        for first in (0..self.targets.len()).step_by(MOST_COLUMNS) {
            let shown: Vec<_> = (first..self.targets.len()).take(MOST_COLUMNS).collect();
            sections.push(self.overview(&shown));
            sections.extend(shown.iter().filter_map(|&index| errors(&self.targets[index])));
            sections.extend(self.code(&shown));
        }
        sections.extend(self.behaviour.iter().map(behaviour));
        sections.join("\n")
    }

    fn overview(&self, shown: &[usize]) -> String {
        let share = |used: Option<usize>, limit: usize| match used {
            Some(used) => format!("{used} of {limit}{}", if used > limit { " (over)" } else { "" }),
            None => "-".to_owned(),
        };
        let line = |label, cell: &dyn Fn(&Column) -> String| {
            cells(label, shown.iter().map(|&it| cell(&self.targets[it])).collect())
        };
        line("", &|it| it.target.clone())
            + &line("compiles", &|it| {
                if it.compiles {
                    "yes".into()
                } else {
                    format!("no: {}", count(it.error_count, "error"))
                }
            })
            + &line("bytes", &|it| share(it.bytes, it.byte_limit))
            + &line("globals", &|it| share(Some(it.globals), it.global_limit))
            + &line("stack", &|it| share(it.stack, it.stack_limit))
    }

    fn code(&self, shown: &[usize]) -> Option<String> {
        let shown: Vec<_> =
            shown.iter().copied().filter(|&index| self.targets[index].compiles).collect();
        let heading =
            cells("", shown.iter().map(|&index| self.targets[index].target.clone()).collect());
        let legend = if self.lines.iter().any(|line| line.differs) {
            "Code (* marks a difference)"
        } else {
            "Code"
        };
        let lines: String = self.lines.iter().map(|line| code_of(line, &shown)).collect();
        (!shown.is_empty()).then(|| format!("{legend}\n{heading}{lines}"))
    }
}

fn cells(label: &str, cells: Vec<String>) -> String {
    let width = (WIDTH - MARGIN) / cells.len().max(2) - 1;
    let cells: String = cells.iter().map(|cell| format!(" {}", column(cell, width))).collect();
    format!("{}{cells}", column(label, MARGIN)).trim_end().to_owned() + "\n"
}

fn errors(target: &Column) -> Option<String> {
    let mut text =
        column(&format!("{} does not compile it:", target.target), WIDTH).trim_end().to_owned()
            + "\n";
    for error in &target.errors {
        let place = error.line.map(|line| format!("  line {line}")).unwrap_or_default();
        let help = error.help.as_deref().unwrap_or_default();
        text += &row(&[(&place, 11), (&format!("{}. {help}", error.message), WIDTH - 13)]);
    }
    let more = target.error_count - target.errors.len();
    text.extend((more > 0).then(|| format!("  and {more} more\n")));
    (!target.compiles).then_some(text)
}

fn code_of(line: &Line, shown: &[usize]) -> String {
    let columns: Vec<&[Instruction]> =
        shown.iter().filter_map(|&index| line.instructions[index].as_deref()).collect();
    let mut text =
        column(&format!("{:>4} | {}", line.line, line.source), WIDTH).trim_end().to_owned() + "\n";
    let are_alike = |row: &[Option<&Instruction>]| {
        row.windows(2).all(|pair| pair[0].zip(pair[1]).is_some_and(|(a, b)| a.is_like(b)))
    };
    // What the columns end with is lined up too, so that only the middle is marked.
    let shortest = columns.iter().map(|it| it.len()).min().unwrap_or(0);
    let from_end =
        |back: usize| -> Vec<_> { columns.iter().map(|it| it.iter().nth_back(back)).collect() };
    let tail = (0..shortest).take_while(|&back| are_alike(&from_end(back))).count();
    let longest = columns.iter().map(|it| it.len() - tail).max().unwrap_or(0);
    let heads = (0..longest)
        .map(|index| columns.iter().map(|it| it[..it.len() - tail].get(index)).collect());
    for row in heads.chain((0..tail).rev().map(from_end)) {
        let cell = |instruction: &Option<&Instruction>| {
            let Some(Instruction { code, text, .. }) = instruction else { return String::new() };
            let bytes: Vec<_> = code.iter().take(3).map(u8::to_string).collect();
            format!("{:<6} {text}", bytes.join(" "))
        };
        text += &cells(if are_alike(&row) { "" } else { "     *" }, row.iter().map(cell).collect());
    }
    text
}

fn behaviour(
    Behaviour { target_names: [first, second], runs, difference, .. }: &Behaviour,
) -> String {
    let Some(difference) = difference else {
        return wrap(&format!("{first} and {second} did the same in {runs}."), WIDTH) + "\n";
    };
    let menu = (difference.start_line > 1).then(|| format!(" --menu {}", difference.start_line));
    let seed = (difference.seed > 0).then(|| format!(" --seed {}", difference.seed));
    let settings = difference.set.iter().map(|setting| format!(" --set {setting}"));
    let flags: String = menu.into_iter().chain(seed).chain(settings).collect();
    let with = if flags.is_empty() { flags } else { format!(", with{flags}") };
    let mut text = wrap(&format!("{first} and {second} first differ here{with}:"), WIDTH) + "\n";
    for ((target, event), what) in
        [first, second].into_iter().zip(&difference.events).zip(&difference.descriptions)
    {
        text += &row(&[
            (&format!("  {target}"), 16),
            (&format!("at {}: {what}", seconds(event.ms)), WIDTH - 18),
        ]);
    }
    text.extend(
        difference.cause.iter().map(|cause| row(&[("  likely cause", 16), (cause, WIDTH - 18)])),
    );
    text
}
