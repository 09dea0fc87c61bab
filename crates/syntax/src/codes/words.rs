//! The codes for words that mean nothing as they are written.

logoc_diagnostics::codes! {
    /// A word is not a primitive, a procedure or a global.
    ///
    /// Every word must be built in or defined in your program. Check the spelling. If the
    /// procedure is in another file, give logoc both files. `logoc targets NAME` lists the words
    /// of a board.
    ///
    /// ```logo,wrong
    /// to main
    ///   beeep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   beep
    /// end
    /// ```
    Error UNKNOWN_WORD = "unknown-word";

    /// A name with a colon is not an input of this procedure.
    ///
    /// A procedure sees only the inputs on its own `to` line, and in Handy Logo the variables of
    /// its `let`. A global is written without a colon.
    ///
    /// ```logo,wrong
    /// to blink
    ///   onfor :time
    /// end
    /// ```
    ///
    /// ```logo,right
    /// menu 1 [blink 5]
    /// to blink :time
    ///   onfor :time
    /// end
    /// ```
    Error UNKNOWN_INPUT = "unknown-input";

    /// A variable is used but never declared.
    ///
    /// `global [speed]` makes two words: `speed` gives the value and `setspeed` changes it.
    ///
    /// ```logo,wrong
    /// to main
    ///   setspeed 3
    ///   setpower speed
    /// end
    /// ```
    ///
    /// ```logo,right
    /// global [speed]
    /// to main
    ///   setspeed 3
    ///   setpower speed
    /// end
    /// ```
    Error UNDECLARED_GLOBAL = "undeclared-global";

    /// An input is written without its colon.
    ///
    /// The colon means "the value of". Without it, Logo looks for a procedure with that name.
    ///
    /// ```logo,wrong
    /// to blink :time
    ///   onfor time
    /// end
    /// ```
    ///
    /// ```logo,right
    /// menu 1 [blink 5]
    /// to blink :time
    ///   onfor :time
    /// end
    /// ```
    Error MISSING_COLON = "missing-colon";

    /// A motor's name is written without its comma.
    ///
    /// You choose motors as you would call to a friend: the name, a comma, then what to do. The
    /// comma touches the name.
    ///
    /// ```logo,wrong
    /// to main
    ///   ab on
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   ab, on
    /// end
    /// ```
    Error MISSING_COMMA = "missing-comma";

    /// A space is missing, or there is one too many.
    ///
    /// Only spaces and brackets separate words. So an operator needs a space on each side, and a
    /// word such as `setpower` has none inside it.
    ///
    /// ```logo,wrong
    /// to main
    ///   if ir=0 [beep]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   if ir = 0 [beep]
    /// end
    /// ```
    Error SPACING = "spacing";

    /// A comma, a full stop or a colon follows a word.
    ///
    /// Logo needs nothing but spaces between commands, and between the inputs of a command.
    ///
    /// ```logo,wrong
    /// to main
    ///   note 119, 5
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   note 119 5
    /// end
    /// ```
    Error PUNCTUATION = "punctuation";

    /// A number is written in a way that the robot cannot read.
    ///
    /// Numbers are whole, with no unit, point or comma. Times are in tenths of a second.
    /// Hexadecimal numbers start with `$`.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait 1.5
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   wait 15
    /// end
    /// ```
    Error BAD_NUMBER = "bad-number";

    /// A number does not fit in 16 bits.
    ///
    /// The robot's numbers go from -32768 to 32767, or from `$0` to `$ffff`. To do something more
    /// often than that, put one `repeat` inside another.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait 70000
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   repeat 7 [wait 10000]
    /// end
    /// ```
    Error NUMBER_OUT_OF_RANGE = "number-out-of-range";

    /// A word or a form belongs to another board's Logo.
    ///
    /// The three boards share most words, but not all. The message says which board has this one,
    /// and what to write instead. If the whole program is for the other board, choose it with
    /// `--target` or a `; target:` comment. `logoc port` rewrites a program for another board.
    ///
    /// ```logo,wrong
    /// to main
    ///   forever [beep]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   loop [beep]
    /// end
    /// ```
    Error OTHER_DIALECT = "other-dialect";

    /// This is how another programming language would say it.
    ///
    /// Logo has few rules, and they differ from those of Python, C or BASIC. The message says what
    /// Logo has instead.
    ///
    /// ```logo,wrong
    /// to main
    ///   if switcha [on] else [off]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   ifelse switcha [on] [off]
    /// end
    /// ```
    Error FOREIGN_SYNTAX = "foreign-syntax";

    /// A comment is marked as in another language.
    ///
    /// A Logo comment starts with `;` and runs to the end of the line.
    ///
    /// ```logo,wrong
    /// to main
    ///   beep // say hello
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   beep ; say hello
    /// end
    /// ```
    Error FOREIGN_COMMENT = "foreign-comment";
}
