//! The codes for what goes wrong in a simulated run.

logoc_diagnostics::codes! {
    /// While running, the stack overflowed.
    ///
    /// The board keeps every unfinished call on a small stack. A Cricket has room for about six,
    /// and beeps five times when there are more. A procedure that calls itself as its very last
    /// command takes no more room each time. The simulator's stack size is an estimate, which
    /// `--stack` changes.
    ///
    /// ```logo,wrong
    /// to main
    ///   count 50
    /// end
    ///
    /// to count :n
    ///   if :n > 0 [count :n - 1]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   count 50
    /// end
    ///
    /// to count :n
    ///   if :n = 0 [stop]
    ///   count :n - 1
    /// end
    /// ```
    Error STACK_OVERFLOW = "stack-overflow";

    /// While running, a number was divided by 0.
    ///
    /// `/` and the remainder have no answer when the number after them is 0, and neither has Handy
    /// Logo's `random 0`. In the simulator a sensor reads 0 until `--set` says otherwise.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait 100 / sensora
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   wait 100 / (sensora + 1)
    /// end
    /// ```
    Error DIVISION_FAULT = "division-fault";

    /// While running, a procedure ended without its `output`.
    ///
    /// Its caller was waiting for a number, and got none. A real board would carry on with a wrong
    /// number, or crash.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait pause
    /// end
    ///
    /// to pause
    ///   if switcha [output 10]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   wait pause
    /// end
    ///
    /// to pause
    ///   if switcha [output 10]
    ///   output 5
    /// end
    /// ```
    Error NO_OUTPUT = "no-output";

    /// While running, one process too many was started.
    ///
    /// Handy Logo runs 16 processes at once, and the start line is one of them. Each `when`,
    /// `every`, `forever` and `launch` starts a new one each time that it runs.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   loop [when [switch 7] [beep]]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   when [switch 7] [beep]
    /// end
    /// ```
    Error TOO_MANY_PROCESSES = "too-many-processes";

    /// While running, the program went outside the board's memory.
    ///
    /// The boards do not check array indices or the data pointer. One that is a little too large
    /// changes whatever lies next in memory. One that is far too large, or negative, ends a
    /// simulated run.
    ///
    /// ```logo,wrong
    /// array [marks 10]
    ///
    /// to main
    ///   aset marks sensora - 1 5
    /// end
    /// ```
    ///
    /// ```logo,right
    /// array [marks 10]
    ///
    /// to main
    ///   aset marks sensora % 10 5
    /// end
    /// ```
    Error BAD_ADDRESS = "bad-address";

    /// While running, the board met code that makes no sense.
    ///
    /// A compiled file may be damaged, or be for another board. If you ran source, the program has
    /// written over its own code, which lies straight after the arrays.
    ///
    /// ```logo,wrong
    /// global [i]
    /// array [marks 2]
    ///
    /// to main
    ///   repeat 20 [aset marks i 127 seti i + 1]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// global [i]
    /// array [marks 20]
    ///
    /// to main
    ///   repeat 20 [aset marks i 127 seti i + 1]
    /// end
    /// ```
    Error BAD_INSTRUCTION = "bad-instruction";

    /// While running, the program used up its steps.
    ///
    /// In the simulator computing takes no time, so a program that computes for very long would
    /// never reach the time limit. A run has a budget of instructions, which grows back as time
    /// passes. `--steps` makes it larger.
    ///
    /// ```logo,wrong
    /// to main
    ///   repeat 30000 [repeat 30000 [repeat 30000 [rd]]]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   repeat 30000 [repeat 30000 [repeat 30000 [rd wait 1]]]
    /// end
    /// ```
    Error STEP_BUDGET = "step-budget";

    /// While running, the program used a data point outside the buffer.
    ///
    /// The boards do not check the data pointer. Past the last point, `record` writes over whatever
    /// lies next in memory, which on a Cricket includes the pointers to its start lines, and
    /// `upload` does not fetch those points. Only the first such point of a run is reported.
    ///
    /// ```logo,wrong
    /// ; target: handycricket
    /// to main
    ///   setdp 2490
    ///   repeat 20 [record sensora]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handycricket
    /// to main
    ///   setdp 2490
    ///   repeat 10 [record sensora]
    /// end
    /// ```
    Warning DATA_OVERRUN = "data-overrun";

    /// While running, the program wrote over its own code.
    ///
    /// The code lies straight after the arrays, and the boards do not check an index. So one that
    /// is too large changes the program, which may then do anything, and stays changed until it is
    /// downloaded again. Only the first such write of a run is reported.
    ///
    /// ```logo,wrong
    /// global [i]
    /// array [marks 5]
    ///
    /// to main
    ///   repeat 5 [seti i + 1 aset marks i sensora]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// global [i]
    /// array [marks 5]
    ///
    /// to main
    ///   repeat 5 [aset marks i sensora seti i + 1]
    /// end
    /// ```
    Warning CODE_OVERWRITTEN = "code-overwritten";

    /// The table that `run --inputs` was given cannot be read.
    ///
    /// Its header names a column of times, `ms` or `seconds`, and a column for each input, such as
    /// `sensora`, `switchb` or `ir`. Each row below gives the inputs their values from that time
    /// on, and an empty cell changes nothing. Save it from a spreadsheet as CSV.
    ///
    /// What `logoc upload` writes has neither times nor names. Give those as in
    /// `--as sensora --period 1s`.
    Error BAD_TABLE = "bad-table";
}
