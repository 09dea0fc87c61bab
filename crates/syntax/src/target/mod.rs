//! The `; target: NAME` comment, which is read before there is a dialect to parse with.

mod boards;
mod comment;
mod near_misses;

pub use self::comment::target_comment;
pub(crate) use self::near_misses::ignored_target_lines;
