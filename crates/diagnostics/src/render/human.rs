//! The `human` format, drawn by ariadne.

use ariadne::{Color, Config, IndexType, Label, Report, ReportKind};

use super::excerpt::{Excerpt, excerpts};
use super::wrap_help;
use crate::text::mask;
use crate::{Diagnostic, Severity, Sources};

/// Stands for a file name in ariadne's output. Masking keeps it out of everything else.
const PLACEHOLDER: char = '\u{1}';

pub(super) fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let code = diagnostic.code;
    let (main_colour, escape) = match code.severity {
        Severity::Error => (Color::Red, "\x1b[1;31m"),
        Severity::Warning => (Color::Yellow, "\x1b[1;33m"),
    };
    let (on, off) = if colour { (escape, "\x1b[0m") } else { ("", "") };
    let mut output = format!(
        "{on}{}[{}]{off}: {}\n",
        code.severity.name(),
        code.name,
        mask(&diagnostic.message)
    );
    let help = diagnostic.help.as_deref().map(wrap_help);
    let excerpts = excerpts(diagnostic, sources);
    if excerpts.is_empty() {
        output.extend(help.map(|help| format!("  Help: {}\n", help.replace('\n', "\n        "))));
    } else {
        // ariadne's own heading has another shape than that of the other formats.
        let mut numbers = excerpts.iter().map(|excerpt| excerpt.position.line);
        let width = numbers.clone().max().unwrap_or(1).to_string().len();
        for line in draw(&excerpts, help, main_colour, colour).lines().skip(1) {
            let line = restore_number(line, width, &mut numbers);
            output += restore_place(&line, &excerpts).trim_end();
            output.push('\n');
        }
    }
    output + "\n"
}

fn draw(excerpts: &[Excerpt], help: Option<String>, main_colour: Color, colour: bool) -> String {
    let name = |index: usize| format!("{PLACEHOLDER}{index}");
    let mut report =
        Report::build(ReportKind::Error, (name(0), excerpts[0].marks[0].range.clone()))
            .with_config(Config::new().with_color(colour).with_index_type(IndexType::Byte));
    for (index, excerpt) in excerpts.iter().enumerate() {
        report.add_labels(excerpt.marks.iter().map(|mark| {
            Label::new((name(index), mark.range.clone()))
                .with_message(&mark.text)
                .with_color(if mark.is_main { main_colour } else { Color::Blue })
                .with_order(index as i32)
        }));
    }
    if let Some(help) = help {
        report.set_help(help);
    }
    let texts =
        excerpts.iter().enumerate().map(|(index, excerpt)| (name(index), excerpt.text.as_str()));
    let mut drawn = Vec::new();
    report
        .finish()
        .write(ariadne::sources(texts), &mut drawn)
        .expect("writing to memory cannot fail");
    String::from_utf8_lossy(&drawn).into_owned()
}

/// Puts the real line number in the margin, where ariadne has called each excerpt line 1.
fn restore_number(line: &str, width: usize, numbers: &mut impl Iterator<Item = usize>) -> String {
    let (margin, rest) = line.split_at(line.find('│').unwrap_or(0));
    match margin.strip_suffix("1 ").and_then(|before| Some((before, numbers.next()?))) {
        Some((before, number)) => format!("{before}{number:>width$} {rest}"),
        None if margin.is_empty() && line.contains('╯') => {
            line.replacen('─', &"─".repeat(width), 1)
        }
        None => " ".repeat(width - 1) + line,
    }
}

/// Puts the real place in a header. ariadne counts columns in the excerpt, which may be cut.
fn restore_place(line: &str, excerpts: &[Excerpt]) -> String {
    let restored = line.split_once(PLACEHOLDER).and_then(|(before, place)| {
        let excerpt = excerpts.get(place.split(':').next()?.parse::<usize>().ok()?)?;
        let after = place.trim_start_matches(|next: char| next.is_ascii_digit() || next == ':');
        let Excerpt { file_name, position, .. } = excerpt;
        Some(format!("{before}{file_name}:{}:{}{after}", position.line, position.column))
    });
    restored.unwrap_or_else(|| line.to_owned())
}
