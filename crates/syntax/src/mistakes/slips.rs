//! Slips that span several tokens, and so must be set aside before parsing.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};

use crate::body::Reader;
use crate::outline::inner_item_length;
use crate::token::{rest_of_line, span_of};
use crate::{Token, TokenKind, codes};

/// The most words that a text in quotation marks is looked for in.
const LONGEST_STRING: usize = 40;

/// A mistake at the start of some tokens.
pub(crate) struct Slip {
    /// How many tokens it takes.
    pub length: usize,
    /// Whether the parser should see nothing of it, rather than one unknown word.
    pub is_dropped: bool,
    pub error: Diagnostic,
}

pub(crate) fn slip(tokens: &[Token], reader: Reader<'_>) -> Option<Slip> {
    let is_unknown = |token: &Token| token.word().is_some_and(|word| !reader.scope.knows(word));
    if matches!(tokens[0].kind, TokenKind::Quoted(_)) {
        return string(tokens, reader);
    }
    if is_unknown(&tokens[0]) {
        misplaced_item(tokens)
            .or_else(|| foreign_comment(tokens, reader))
            .or_else(|| split_word(tokens, reader))
    } else {
        tokens.get(1).filter(|next| is_unknown(next)).and_then(|_| split_word(tokens, reader))
    }
}

/// Whether `word` starts a comment in some other language, and cannot be a name.
pub(crate) fn is_foreign_comment_mark(word: &str) -> bool {
    word.starts_with("//") || word.starts_with("/*") || word == "--" || word == "'"
}

fn misplaced_item(tokens: &[Token]) -> Option<Slip> {
    let (length, keyword) = (inner_item_length(tokens)?, tokens[0].word()?);
    let error =
        Diagnostic::new(codes::MISPLACED_ITEM, format!("`{keyword}` cannot stand among commands"))
            .at(tokens[0].span, "move this")
            .help("Give it a line of its own at the top of the file, outside every procedure.");
    Some(Slip { length, is_dropped: true, error })
}

fn foreign_comment(tokens: &[Token], reader: Reader<'_>) -> Option<Slip> {
    let (first, word) = (&tokens[0], tokens[0].word()?);
    let starts_remark = first.starts_line && (word == "rem" || word.starts_with('\''));
    if !(is_foreign_comment_mark(word) || word.starts_with('#') || starts_remark) {
        return None;
    }
    let written = reader.sources.text(first.span);
    let mark = if word == "rem" {
        written
    } else {
        &written[..written.find(|it| !"/*#-'".contains(it)).unwrap_or(written.len())]
    };
    let mark_span = Span::new(first.span.file, first.span.start()..first.span.start() + mark.len());
    let error = Diagnostic::new(
        codes::FOREIGN_COMMENT,
        format!("{} does not start a comment in Logo", quote(mark)),
    )
    .at(mark_span, "this is from another language")
    .help("Write `;` instead. The rest of that line is then a comment.");
    if word.starts_with("/*") {
        let last = tokens.iter().position(|it| reader.sources.text(it.span).ends_with("*/"));
        let error = error.help("Each line of a long comment needs its own `;`.");
        return Some(Slip {
            length: last.map_or(tokens.len(), |last| last + 1),
            is_dropped: true,
            error,
        });
    }
    // `#` and `--` can be slips of other kinds, and `;` would hide whatever follows.
    let is_certain = word.starts_with("//") || word == "#" && first.starts_line;
    let fix = Fix {
        is_certain: is_certain && (first.starts_line || !tokens.get(1).is_some_and(is_number)),
        ..Fix::likely(mark_span, ";")
    };
    Some(Slip {
        length: 1 + rest_of_line(&tokens[1..]).len(),
        is_dropped: true,
        error: error.fix(fix),
    })
}

/// `x // 2` divides in some languages.
fn is_number(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Number(_) | TokenKind::Variable(_))
}

/// `"hello there"`.
fn string(tokens: &[Token], reader: Reader<'_>) -> Option<Slip> {
    let plain = |token: &Token| crate::spelling::plain(reader.sources.text(token.span));
    if plain(&tokens[0])[1..].ends_with('"') {
        return None;
    }
    let later = rest_of_line(&tokens[1..tokens.len().min(LONGEST_STRING)]);
    let last = later
        .iter()
        .position(|token| plain(token).contains('"'))
        .filter(|&it| plain(&later[it]).ends_with('"'))?;
    let span = tokens[0].span.to(later[last].span);
    let list =
        format!("[{}]", crate::spelling::plain(reader.sources.text(span)).trim_matches('"').trim());
    let error =
        Diagnostic::new(codes::FOREIGN_SYNTAX, "a quotation mark covers only one word in Logo")
            .at(span, "several words")
            .help(format!("Put them in square brackets: {}.", quote(&list)))
            .fix(Fix::certain(span, list));
    Some(Slip { length: last + 2, is_dropped: false, error })
}

/// `a ,`, `: n`, `set power`, `on for`: one word typed as two.
fn split_word(tokens: &[Token], reader: Reader<'_>) -> Option<Slip> {
    let [first, second, ..] = tokens else { return None };
    let (left, right) = (first.word()?, second.word().filter(|_| !second.starts_line)?);
    let joiner = ["", "-"].into_iter().find(|joiner| {
        left == ":" && crate::spelling::is_name(right)
            || reader.scope.knows(&format!("{left}{joiner}{right}"))
    })?;
    let span = span_of(&tokens[..2])?;
    let joined = [first, second].map(|token| reader.sources.text(token.span)).join(joiner);
    let error = Diagnostic::new(codes::SPACING, format!("{} is one word", quote(&joined)))
        .at(span, "there is a space in it")
        .help(format!("Write {}.", quote(&joined)))
        .fix(Fix::certain(span, joined));
    Some(Slip { length: 2, is_dropped: false, error })
}
