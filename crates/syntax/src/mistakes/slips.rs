//! Slips that span several tokens, and so must be set aside before parsing.

use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Diagnostic, Fix, Span};

use crate::body::Reader;
use crate::outline::inner_item_length;
use crate::scope::takes_text;
use crate::token::{rest_of_line, span_of};
use crate::{Token, TokenKind, codes, spelling};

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
            .or_else(|| split_selector(tokens, reader))
            .or_else(|| split_word(tokens, reader))
    } else if tokens.get(1).is_some_and(is_unknown) {
        split_selector(tokens, reader).or_else(|| split_word(tokens, reader))
    } else {
        unclosed_text(tokens, reader)
    }
}

/// `a b`, `a, b` and `a,b,`. With each comma put right, only the last motor would be selected.
fn split_selector(tokens: &[Token], reader: Reader<'_>) -> Option<Slip> {
    let motors = &reader.dialect.motors;
    let is_part = |token: &&Token| {
        let names_motors =
            |word: &str| word.chars().all(|it| it == ',' || motors.named(it).is_some());
        token
            .word()
            .is_some_and(|word| names_motors(word) && reader.scope.definition(word).is_none())
    };
    let later = tokens[1..].iter().take(motors.names.len()).take_while(|it| !it.starts_line);
    let parts = &tokens[..tokens[..1].iter().chain(later).take_while(is_part).count()];
    let written = parts.iter().filter_map(Token::word).collect::<Vec<_>>().join(",");
    let groups: Vec<_> = written.split(',').filter(|group| !group.is_empty()).collect();
    let mut letters: Vec<_> = groups.concat().chars().collect();
    letters.sort_unstable();
    let selector = String::from_iter(letters) + ",";
    let span = span_of(parts).filter(|_| groups.len() > 1 && reader.scope.knows(&selector))?;
    let error =
        Diagnostic::new(codes::SPACING, "motors that run together are selected by one word")
            .at(span, "each name replaces the one before")
            .help(format!("Write {}.", quote(&selector)))
            .fix(Fix::likely(span, selector));
    Some(Slip { length: parts.len(), is_dropped: true, error })
}

/// `print [all done`. The words are text, though no `]` says where it ends.
fn unclosed_text(tokens: &[Token], reader: Reader<'_>) -> Option<Slip> {
    let opener = tokens.get(1).filter(|it| it.opens_list() && it.list_length.is_none())?;
    takes_text(tokens[0].word()?, reader.dialect).then(|| Slip {
        length: 2 + rest_of_line(&tokens[2..]).len(),
        is_dropped: true,
        error: super::unclosed_bracket(opener),
    })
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
    // A `]` that the line has not opened is no part of the remark.
    let (line, mut open) = (rest_of_line(&tokens[1..]), 0);
    let remark = line.iter().take_while(|token| {
        open += i32::from(token.opens_list()) - i32::from(token.closes_list());
        open >= 0
    });
    let length = remark.count();
    // `#` and `--` can be slips of other kinds, and `;` would hide whatever follows.
    let is_certain = (word.starts_with("//") || word == "#" && first.starts_line)
        && length == line.len()
        && (first.starts_line || !divides(tokens, reader));
    let fix = Fix { is_certain, ..Fix::likely(mark_span, ";") };
    Some(Slip { length: 1 + length, is_dropped: true, error: error.fix(fix) })
}

/// `x // y` divides in some languages.
fn divides(tokens: &[Token], reader: Reader<'_>) -> bool {
    let is_value = |key: &str| {
        let reports = reader.scope.get(key).is_some_and(|(_, signature)| signature.reports);
        reports || key.starts_with([':', '(']) || spelling::number(key).is_some()
    };
    let mut written =
        tokens.iter().take(2).map(|token| spelling::key(reader.sources.text(token.span)));
    written.any(|key| is_value(key.trim_start_matches('/')))
}

/// `"hello there"`.
fn string(tokens: &[Token], reader: Reader<'_>) -> Option<Slip> {
    let plain = |token: &Token| spelling::plain(reader.sources.text(token.span));
    if plain(&tokens[0])[1..].ends_with('"') {
        return None;
    }
    let later = rest_of_line(&tokens[1..tokens.len().min(LONGEST_STRING)]);
    let last = later
        .iter()
        .position(|token| plain(token).contains('"'))
        .filter(|&it| plain(&later[it]).ends_with('"'))?;
    let span = tokens[0].span.to(later[last].span);
    let list = format!("[{}]", spelling::plain(reader.sources.text(span)).trim_matches('"').trim());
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
        left == ":" && spelling::is_name(right)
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
