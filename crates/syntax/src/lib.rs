//! Tokens, the one parser, the shared syntax tree and the formatter.
//!
//! Logo cannot be parsed without knowing how many inputs each word takes, and that depends on the
//! dialect and on the program. So [`parse`] has these steps, and always returns a tree:
//!
//! 1. `lexer` cuts each file into tokens, and `items` finds its procedures, declarations and menus.
//! 2. `resolve` collects the names that they define, and gives each word of a body its meaning.
//! 3. `recovery` reports and sets aside the mistakes that span several tokens.
//! 4. `body` builds the tree.
//! 5. `diagnose` explains each name that has no meaning, by an ordered table of rules.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

pub mod ast;
mod body;
mod brackets;
pub mod codes;
mod comments;
mod context;
mod cursor;
mod diagnose;
mod dialects;
pub mod editing;
mod format;
mod idioms;
mod items;
mod keyword;
mod lexer;
mod program;
mod recovery;
mod reported;
mod resolve;
mod scope;
pub mod spelling;
mod target;
#[cfg(test)]
mod testing;
mod token;
mod tree;

pub use body::{MAX_NESTING, MAX_OPERATORS};
pub use diagnose::missing_comma;
pub use dialects::{dialects_where, titles};
pub use format::format;
pub use items::suggest_separate_programs;
pub use keyword::Keyword;
pub use lexer::{Lexed, lex};
pub use program::{Unit, parse};
pub use scope::{Scope, Signature};
pub use target::target_comment;
pub use token::{Bracket, Token, TokenKind};
pub use tree::tree;
