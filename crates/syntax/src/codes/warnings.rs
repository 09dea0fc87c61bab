//! The codes for text that is read otherwise than it was meant.

logoc_diagnostics::codes! {
    /// A `;` hides the commands after it.
    ///
    /// In some languages `;` separates commands. In Logo it starts a comment, so the rest of the
    /// line never runs.
    ///
    /// ```logo,wrong
    /// to main
    ///   on; wait 10; off
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   on wait 10 off
    /// end
    /// ```
    Warning HIDDEN_COMMANDS = "hidden-commands";

    /// A line looks as if it named the board, but does not.
    ///
    /// A target line is `; target:` and then a board's name or title, or the path of a dialect
    /// file. It has a line of its own, before any code. Only the first one of a program counts.
    ///
    /// ```logo,wrong
    /// ; target bluedot
    /// to main
    ///   beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: bluedot
    /// to main
    ///   beep
    /// end
    /// ```
    Warning IGNORED_TARGET = "ignored-target";

    /// The program starts with its first procedure, and another one was probably meant.
    ///
    /// Without a `menu 1`, or a procedure called `main` or `start`, the button runs the first
    /// procedure that has no inputs and no output. That is the wrong one if it is only a helper.
    ///
    /// ```logo,wrong
    /// to wiggle
    ///   onfor 2 rd
    /// end
    /// to dance
    ///   repeat 8 [wiggle]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// menu 1 [dance]
    /// to wiggle
    ///   onfor 2 rd
    /// end
    /// to dance
    ///   repeat 8 [wiggle]
    /// end
    /// ```
    Warning GUESSED_START = "guessed-start";
}
