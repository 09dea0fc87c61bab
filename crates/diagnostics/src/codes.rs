//! The codes for files that cannot be read or written, and for a command that is misused.

crate::codes! {
    /// The command line asks for something that cannot be done.
    ///
    /// The message says which part. `logoc help COMMAND` shows how each command is used. The exit
    /// status is 2.
    Error WRONG_USAGE = "wrong-usage";

    /// A file cannot be opened.
    ///
    /// It may not exist, be a folder, or belong to someone else. A name is looked for in the
    /// current folder unless it says otherwise. Windows may hide an ending such as `.txt` that is
    /// still part of the name. The exit status is 2.
    Error CANNOT_READ = "cannot-read";

    /// A file cannot be written.
    ///
    /// Its folder may not exist, or the disk may be full. logoc also refuses to write its output
    /// over a source file. Whatever was in the file before is still there. The exit status is 2.
    Error CANNOT_WRITE = "cannot-write";

    /// `logoc fmt --check` has found a file that `logoc fmt` would change.
    ///
    /// The program itself may be right. Formatting changes only its spacing and its indents.
    Error NOT_FORMATTED = "not-formatted";

    /// The file is not plain text.
    ///
    /// Word processors save fonts and page layout along with the words, and logoc cannot read
    /// those. Use "Save As" and choose plain text, or copy the program into a text editor.
    ///
    /// ```logo,wrong
    /// {\rtf1\ansi to main\par beep\par end}
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   beep
    /// end
    /// ```
    Error NOT_TEXT = "not-text";

    /// The file's bytes do not fit its encoding.
    ///
    /// An encoding says which bytes stand for which letters. logoc looks for a byte-order mark,
    /// then tries UTF-16 and UTF-8. Failing those it takes Mac Roman or Windows-1252, by the file's
    /// letters and line ends. `--encoding` overrides the guess. You get this error when the mark
    /// or `--encoding` names an encoding that the rest of the file does not keep to.
    Error WRONG_ENCODING = "wrong-encoding";

    /// There is more than 1 MiB of source.
    ///
    /// No program that fits one of these boards comes near that size, so this is probably not the
    /// file that you meant.
    ///
    /// ```logo,wrong
    /// beep
    /// ; ...and 300000 more lines like that
    /// ```
    ///
    /// ```logo,right
    /// repeat 300 [repeat 1000 [beep]]
    /// ```
    Error SOURCE_TOO_LARGE = "source-too-large";
}
