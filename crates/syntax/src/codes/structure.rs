//! The codes for mistakes in brackets, headers and declarations.

logoc_diagnostics::codes! {
    /// A bracket is opened and never closed.
    ///
    /// Each `[` needs a `]`, and each `(` a `)`, before the procedure's `end`. Indenting the lines
    /// inside brackets makes a missing one easy to see.
    ///
    /// ```logo,wrong
    /// to main
    ///   loop [
    ///     beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   loop [
    ///     beep
    ///   ]
    /// end
    /// ```
    Error UNCLOSED_BRACKET = "unclosed-bracket";

    /// A bracket is closed and was never opened.
    ///
    /// Either this bracket is one too many, or its partner is missing.
    ///
    /// ```logo,wrong
    /// to main
    ///   repeat 3 [beep]]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   repeat 3 [beep]
    /// end
    /// ```
    Error UNOPENED_BRACKET = "unopened-bracket";

    /// A bracket is of the wrong kind.
    ///
    /// Square brackets hold commands. Round ones group a sum. Curly ones are not used.
    ///
    /// ```logo,wrong
    /// to main
    ///   repeat 3 {beep}
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   repeat 3 [beep]
    /// end
    /// ```
    Error WRONG_BRACKET = "wrong-bracket";

    /// A procedure has no `end`.
    ///
    /// Each `to` needs its `end` before the next procedure starts.
    ///
    /// ```logo,wrong
    /// to main
    ///   greet
    /// to greet
    ///   beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   greet
    /// end
    /// to greet
    ///   beep
    /// end
    /// ```
    Error MISSING_END = "missing-end";

    /// The first line of a procedure is not right.
    ///
    /// It is `to`, then the name, then the inputs. Each input has a colon before it, and only
    /// spaces go between them.
    ///
    /// ```logo,wrong
    /// to play (pitch, time)
    ///   note :pitch :time
    /// end
    /// ```
    ///
    /// ```logo,right
    /// menu 1 [play 119 5]
    /// to play :pitch :time
    ///   note :pitch :time
    /// end
    /// ```
    Error BAD_HEADER = "bad-header";

    /// A name holds a character that names cannot.
    ///
    /// Names are made of letters of any script, digits, and `-`, `_`, `?`, `!` and `#`. A number
    /// is not a name.
    ///
    /// ```logo,wrong
    /// to go.fast
    ///   on
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to go-fast
    ///   on
    /// end
    /// ```
    Error BAD_NAME = "bad-name";

    /// One name is defined twice.
    ///
    /// Procedures, globals and arrays share one set of names, across all the files of a program. A
    /// global `x` also takes the name `setx`.
    ///
    /// ```logo,wrong
    /// to go on end
    /// to go off end
    /// ```
    ///
    /// ```logo,right
    /// to go on end
    /// to rest off end
    /// to main go wait 5 rest end
    /// ```
    Error DUPLICATE_NAME = "duplicate-name";

    /// A name is already a word of the board.
    ///
    /// Built-in words cannot be given a new meaning. Mind the `set` word of a global: `global
    /// [power]` would need `setpower`.
    ///
    /// ```logo,wrong
    /// to beep
    ///   note 60 1
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to chirp
    ///   note 60 1
    /// end
    /// ```
    Error REDEFINED_PRIMITIVE = "redefined-primitive";

    /// A `global` or an `array` is not written right.
    ///
    /// `global` takes a list of names. `array` takes a list in which each name is followed by how
    /// many numbers it holds.
    ///
    /// ```logo,wrong
    /// array [scores]
    /// to main
    ///   aset scores 0 1
    /// end
    /// ```
    ///
    /// ```logo,right
    /// array [scores 10]
    /// to main
    ///   aset scores 0 1
    /// end
    /// ```
    Error BAD_DECLARATION = "bad-declaration";

    /// A `menu` item is not written right.
    ///
    /// `menu` takes the number of a start line, then its commands in square brackets. A Cricket
    /// has two start lines, and the Handy Board has seven. Each can be defined once.
    ///
    /// ```logo,wrong
    /// menu [main]
    /// to main
    ///   beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// menu 1 [main]
    /// to main
    ///   beep
    /// end
    /// ```
    Error BAD_MENU = "bad-menu";

    /// A `global`, an `array` or a `menu` stands among commands.
    ///
    /// They describe the whole program, so they go on lines of their own, outside every procedure.
    ///
    /// ```logo,wrong
    /// to main
    ///   global [count]
    ///   setcount 1
    /// end
    /// ```
    ///
    /// ```logo,right
    /// global [count]
    /// to main
    ///   setcount 1
    /// end
    /// ```
    Error MISPLACED_ITEM = "misplaced-item";

    /// Brackets are nested more than 64 deep.
    ///
    /// No robot has the memory to run such a program. Most likely the closing brackets are
    /// missing.
    ///
    /// ```logo,wrong
    /// loop [
    /// ; ...and 64 more lines like that
    /// ```
    ///
    /// ```logo,right
    /// loop [beep]
    /// ```
    Error TOO_DEEP = "too-deep";

    /// One expression has more than 1,000 operators.
    ///
    /// Words that take an input and give a value, such as `not`, count too. Work the result out in
    /// steps.
    ///
    /// ```logo,wrong
    /// send 0
    ///   + 1
    /// ; ...and 1000 more lines like that
    /// ```
    ///
    /// ```logo,right
    /// global [sum]
    /// repeat 1001 [setsum sum + 1]
    /// send sum
    /// ```
    Error TOO_MANY_OPERATORS = "too-many-operators";
}
