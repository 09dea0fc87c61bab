//! The codes for compiled files that cannot be read.

logoc_diagnostics::codes! {
    /// A compiled file is damaged, or is for another board.
    ///
    /// The message gives the offset of the first byte that makes no sense, counted from 0.
    /// A compiled file does not say which board it is for, so first try another `--target`.
    /// If you have the source, compile it again.
    Error DAMAGED_CODE = "damaged-code";
}
