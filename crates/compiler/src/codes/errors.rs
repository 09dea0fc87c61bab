//! The codes for programs that cannot be compiled.

logoc_diagnostics::codes! {
    /// A word has too few inputs.
    ///
    /// Each word takes a fixed number of inputs, which follow it. An operator needs a value on
    /// each side.
    ///
    /// ```logo,wrong
    /// to main
    ///   a, onfor
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   a, onfor 10
    /// end
    /// ```
    Error MISSING_INPUT = "missing-input";

    /// An input is of the wrong kind.
    ///
    /// Most inputs are numbers. Commands go in square brackets. So does the condition of
    /// `waituntil` and `when`, because it is tested again and again, but that of `if` does not.
    ///
    /// ```logo,wrong
    /// to main
    ///   waituntil switcha
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   waituntil [switcha]
    /// end
    /// ```
    Error WRONG_INPUT = "wrong-input";

    /// A value stands where a command should.
    ///
    /// Every number has to go to a word that uses it. Often the word before it takes fewer inputs
    /// than you thought.
    ///
    /// ```logo,wrong
    /// to main
    ///   a, on 10
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   a, onfor 10
    /// end
    /// ```
    Error UNUSED_VALUE = "unused-value";

    /// A command stands where a value should.
    ///
    /// Only a procedure with an `output` gives a value.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait pause
    /// end
    /// to pause
    ///   beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   wait pause
    /// end
    /// to pause
    ///   output 10
    /// end
    /// ```
    Error NOT_A_VALUE = "not-a-value";

    /// Something that needs a procedure is used outside one.
    ///
    /// The brackets of `when`, `launch`, `forever` and `every` run later, when the procedure that
    /// set them up may have finished. So they cannot use its inputs or local variables, nor `stop`
    /// or `output`. Globals work everywhere.
    ///
    /// ```logo,wrong
    /// menu 1 [guard 5]
    /// to guard :time
    ///   when [switcha] [onfor :time]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// global [time]
    /// menu 1 [guard 5]
    /// to guard :time
    ///   settime :time
    ///   when [switcha] [onfor time]
    /// end
    /// ```
    Error OUTSIDE_PROCEDURE = "outside-procedure";

    /// A number is divided by 0.
    ///
    /// That has no answer, and what the robot would do is not known.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait sensora / 0
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   wait sensora / 10
    /// end
    /// ```
    Error DIVISION_BY_ZERO = "division-by-zero";

    /// This board allows recursion only as a procedure's last command.
    ///
    /// On the Blue Dot a procedure may call itself just before its `end`, outside all brackets.
    /// That call is a jump back to the start. No other way of coming round to the same procedure
    /// is allowed.
    ///
    /// ```logo,wrong
    /// ; target: bluedot
    /// to again
    ///   beep
    ///   if switcha [again]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: bluedot
    /// to again
    ///   beep
    ///   if not switcha [stop]
    ///   again
    /// end
    /// ```
    Error FORBIDDEN_RECURSION = "forbidden-recursion";

    /// A procedure has more than 255 inputs and local variables.
    ///
    /// They are counted in one byte. A Cricket's stack is full long before that.
    ///
    /// ```logo,wrong
    /// to main
    ///   :input{n}
    /// ; ...and 255 more lines like that
    /// end
    /// ```
    ///
    /// ```logo,right
    /// array [inputs 256]
    /// to main
    ///   aset inputs 0 1
    /// end
    /// ```
    Error TOO_MANY_INPUTS = "too-many-inputs";

    /// There are more globals than the board has room for.
    ///
    /// A Cricket has 16. An array holds many numbers, and takes program memory instead.
    ///
    /// ```logo,wrong
    /// global [g1 g2 g3 g4 g5 g6 g7 g8 g9 g10 g11 g12 g13 g14 g15 g16 g17]
    /// to main
    ///   setg17 1
    /// end
    /// ```
    ///
    /// ```logo,right
    /// array [g 17]
    /// to main
    ///   aset g 16 1
    /// end
    /// ```
    Error TOO_MANY_GLOBALS = "too-many-globals";

    /// One pair of brackets holds more than 254 bytes of code.
    ///
    /// The length of a block is stored in one byte. logoc moves parts of a longer block into
    /// procedures for you, but a `stop` or an `output` has to stay where it is. This block has too
    /// many of them.
    ///
    /// ```logo,wrong
    /// to main
    ///   loop [
    ///     if ir = {n} [stop]
    /// ; ...and 40 more lines like that
    ///   ]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   loop [if ir < 42 [stop]]
    /// end
    /// ```
    Error BLOCK_TOO_LONG = "block-too-long";

    /// The program does not fit the board's memory.
    ///
    /// Procedures, start lines and arrays all count, and each array element takes 2 bytes. A
    /// program that uses `record`, `recall` or `erase` has less room, because the data buffer
    /// takes the rest. `logoc size` shows where the bytes go, and `-Os` makes the code smaller.
    ///
    /// ```logo,wrong
    /// ; target: bluedot
    /// array [log 900]
    /// to main
    ///   aset log 0 sensora
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: bluedot
    /// array [log 800]
    /// to main
    ///   aset log 0 sensora
    /// end
    /// ```
    Error PROGRAM_TOO_LARGE = "program-too-large";

    /// The file holds no program.
    ///
    /// It is empty, or has only comments. Check that you saved it.
    ///
    /// ```logo,wrong
    /// ; my first program
    /// ```
    ///
    /// ```logo,right
    /// ; my first program
    /// beep
    /// ```
    Error EMPTY_PROGRAM = "empty-program";

    /// logoc caught itself making wrong code.
    ///
    /// All code is checked by a verifier before it is written, and this code failed. It is a fault
    /// in logoc, not in your program. Please report it with the program. If you used `-Os`, try
    /// without.
    Error INTERNAL_ERROR = "internal-error";
}
