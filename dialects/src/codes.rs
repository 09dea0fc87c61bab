//! The codes for dialects that cannot be loaded.

logoc_diagnostics::codes! {
    /// A dialect file has a mistake in it.
    ///
    /// The file is not valid TOML, or it lacks a setting, or two settings disagree. The easiest
    /// way to write one is to extend a built-in dialect and change only what differs.
    /// `logoc targets NAME --dump` shows every setting of a dialect.
    ///
    /// ```toml,wrong
    /// format = 1
    /// extends = "handycricket"
    /// name = "mycricket"
    ///
    /// [opcodes]
    /// beep = 13
    /// ```
    ///
    /// ```toml,right
    /// format = 1
    /// extends = "handycricket"
    /// name = "mycricket"
    ///
    /// [opcodes]
    /// beep = 13
    /// note = 12
    /// ```
    Error BAD_DIALECT = "bad-dialect";

    /// There is no dialect with this name.
    ///
    /// A target is a built-in dialect, which `logoc targets` lists, or the path of a dialect file.
    /// It comes from `--target`, a `; target:` comment at the top of the program, or the
    /// `LOGOC_TARGET` environment variable, in that order.
    ///
    /// ```logo,wrong
    /// ; target: reddot
    /// to main beep end
    /// ```
    ///
    /// ```logo,right
    /// ; target: bluedot
    /// to main beep end
    /// ```
    Error UNKNOWN_TARGET = "unknown-target";
}
