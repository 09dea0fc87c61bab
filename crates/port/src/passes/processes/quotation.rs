//! The comment that shows a step's old statements.

use logoc_diagnostics::Span;

use crate::job::Job;

/// What fits on one line, with its indentation and its `;`.
const WIDTH: usize = 94;

/// Stands for code that is not shown.
const ELLIPSIS: &str = "...";

/// The old code at `spans` on one line, after the number of its first line.
pub(super) fn quote(spans: impl IntoIterator<Item = Span>, job: &Job<'_>) -> Option<String> {
    let mut spans = Vec::from_iter(spans);
    spans.dedup();
    let mut text = format!("line {}:", job.line(*spans.first()?));
    let mut previous = None;
    for span in spans {
        let is_apart = previous.replace(span).is_some_and(|previous| !follows(previous, span, job));
        for word in is_apart.then_some(ELLIPSIS).into_iter().chain(words(span, job)) {
            if text.chars().count() + word.chars().count() + ELLIPSIS.len() + 1 >= WIDTH {
                return Some(format!("{} {ELLIPSIS}", text.trim_end_matches(ELLIPSIS).trim_end()));
            }
            text = text + " " + word;
        }
    }
    Some(text)
}

/// Whether `second` comes after `first`, with no code between.
fn follows(first: Span, second: Span, job: &Job<'_>) -> bool {
    first.file == second.file
        && first.end() <= second.start()
        && words(first.after().to(second.before()), job).next().is_none()
}

/// The words at `span`, without the comments.
fn words<'a>(span: Span, job: &Job<'a>) -> impl Iterator<Item = &'a str> {
    let lines = job.sources.text(span).split(['\n', '\r']);
    let code = lines.map(|line| line.split_once(';').map_or(line, |(code, _)| code));
    code.flat_map(str::split_whitespace)
}

#[cfg(test)]
mod tests {
    use crate::testing::for_blue_dot;

    #[test]
    fn statements_that_were_not_neighbours_are_quoted_apart() {
        let text = "to main\n  when [switch 7] [turn]\n  every 5 [b, rd]\nend\n\
                    to turn\n  a, ; left\n  onfor 3\nend\n";
        let new = for_blue_dot(text).text;
        assert!(new.contains("; line 2: when [switch 7] ... a, onfor 3\n"), "{new}");
    }
}
