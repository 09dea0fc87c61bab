//! Warnings for what compiles and was surely not meant.
