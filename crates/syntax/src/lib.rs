//! Tokens, the one parser, the shared syntax tree and the formatter.
//!
//! Logo cannot be parsed without knowing how many inputs each word takes, and that depends on the
//! dialect and on the program. So [`parse`] has two steps: it finds the items and their headers,
//! and then, with every name known, it reads the bodies. It always returns a tree.
//!
//! Internal to logoc: this crate's API may change in any release. Use the `logoc` crate.

pub mod ast;
mod body;
pub mod codes;
mod declarations;
pub mod editing;
mod format;
mod header;
mod keyword;
mod lexer;
mod mistakes;
mod outline;
mod program;
mod scope;
pub mod spelling;
mod target;
mod token;
mod tree;

pub use body::{MAX_NESTING, MAX_OPERATORS};
pub use format::format;
pub use keyword::Keyword;
pub use lexer::{Lexed, lex};
pub use mistakes::{dialects_where, missing_comma, titles};
pub use program::{Unit, parse};
pub use scope::{Scope, Signature};
pub use target::target_comment;
pub use token::{Bracket, Token, TokenKind};
pub use tree::tree;
