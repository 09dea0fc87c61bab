//! Reading files within limits, and writing them whole or not at all.

mod atomic;
mod input;
mod media;
mod output;
mod path;

pub use input::{RawFile, TextFile};
pub use output::{Content, Output, check_apart};
pub use path::{exact_name, folder_of, is_stream, name};
