//! The codes for mistakes in spelling and structure, each with its page for `logoc explain`.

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
}
