//! The sketches that `--emit arduino` writes.
