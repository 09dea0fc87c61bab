//! The codes for programs that compile, and then may misbehave.

logoc_diagnostics::codes! {
    /// Nothing runs when the button is pressed.
    ///
    /// The button runs the first of these that exists: the commands of `--run`; `menu 1`; the
    /// commands of a file without procedures; a procedure `main` or `start` with no inputs; the
    /// first procedure with no inputs and no `output`. This program has none. That is fine for a
    /// file of procedures that other programs use.
    ///
    /// ```logo,wrong
    /// to blink :time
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
    Warning NO_START_LINE = "no-start-line";

    /// Operators are worked out from left to right, not as at school.
    ///
    /// `3 + 4 * 5` is 35 in Logo, because `+` comes first. The same goes for comparisons and for
    /// `and` and `or`. Round brackets say which order you mean, and end the warning either way.
    ///
    /// ```logo,wrong
    /// to main
    ///   if sensora < 10 or sensorb < 10 [beep]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   if (sensora < 10) or (sensorb < 10) [beep]
    /// end
    /// ```
    Warning LEFT_TO_RIGHT = "left-to-right";

    /// A word takes a whole comparison as its input.
    ///
    /// An input takes all the operators that follow it. So `sensor 0 > 100` first asks whether 0
    /// is more than 100, and then reads the sensor with that number.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   if sensor 0 > 100 [beep]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   if (sensor 0) > 100 [beep]
    /// end
    /// ```
    Warning SWALLOWED_COMPARISON = "swallowed-comparison";

    /// An operator after a call becomes part of its input.
    ///
    /// An input takes all the operators that follow it, so `twice(2) + 3` is `twice 5`, and
    /// `sensor 4 / 2` is `sensor 2`. In Logo the parentheses go around the word as well.
    ///
    /// ```logo,wrong
    /// to main
    ///   send twice(2) + 3
    /// end
    /// to twice :n
    ///   output :n * 2
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   send (twice 2) + 3
    /// end
    /// to twice :n
    ///   output :n * 2
    /// end
    /// ```
    Warning SWALLOWED_OPERATOR = "swallowed-operator";

    /// A procedure outputs a value on some paths only.
    ///
    /// Its caller always expects a value. If the procedure ends without one, the robot crashes.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait pick
    /// end
    /// to pick
    ///   if switcha [output 10]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   wait pick
    /// end
    /// to pick
    ///   if switcha [output 10]
    ///   output 0
    /// end
    /// ```
    Warning MAY_NOT_OUTPUT = "may-not-output";

    /// Procedures call themselves or each other with no way out.
    ///
    /// Each call that has not finished takes room on the stack, and a Cricket has room for about
    /// six. Only a procedure that calls itself as its very last command can go on for ever.
    ///
    /// ```logo,wrong
    /// to ping
    ///   beep pong
    /// end
    /// to pong
    ///   wait 1 ping
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   loop [beep wait 1]
    /// end
    /// ```
    Warning ENDLESS_RECURSION = "endless-recursion";

    /// A chain of calls may need more stack than the board has.
    ///
    /// Each unfinished call takes 3 cells and 1 for each input, and each open bracket 1 to 3. A
    /// Cricket has about 32 cells, and halts with five beeps when they run out. The figures are an
    /// estimate. `logoc size` shows the deepest chain.
    ///
    /// ```logo,wrong
    /// to main
    ///   repeat 2 [repeat 2 [repeat 2 [repeat 2 [repeat 2 [more]]]]]
    /// end
    /// to more
    ///   repeat 2 [repeat 2 [repeat 2 [repeat 2 [beep]]]]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   repeat 512 [beep]
    /// end
    /// ```
    Warning DEEP_CALLS = "deep-calls";

    /// Some commands can never run.
    ///
    /// Nothing after `loop`, `stop` or `output` in the same brackets is reached. Above all, a
    /// `when` has to come before the `loop` that it is meant to interrupt.
    ///
    /// ```logo,wrong
    /// to main
    ///   loop [onfor 5 rd]
    ///   when [switcha] [beep]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   when [switcha] [beep]
    ///   loop [onfor 5 rd]
    /// end
    /// ```
    Warning UNREACHABLE = "unreachable";

    /// A `when` replaces the one just before it.
    ///
    /// A Cricket has one rule at a time. To watch for two things, join them in one rule.
    ///
    /// ```logo,wrong
    /// to main
    ///   when [switcha] [on]
    ///   when [switchb] [off]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   when [switcha or switchb] [ifelse switcha [on] [off]]
    /// end
    /// ```
    Warning RULE_REPLACED = "rule-replaced";

    /// An infrared code is one that Crickets use among themselves.
    ///
    /// Codes from 128 up to 134, or 140 on the Blue Dot, start programs and download new ones. An
    /// idle Cricket that hears one may overwrite its memory.
    ///
    /// ```logo,wrong
    /// to main
    ///   send 131
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   send 31
    /// end
    /// ```
    Warning RESERVED_INFRARED = "reserved-infrared";

    /// An input is outside the range that its word can use.
    ///
    /// This covers an index of an array, a port, a power, a pitch, a time, a count, a data point,
    /// and a value that is sent or recorded. The robot checks none of them. An input that is worked
    /// out is reported only if every value that it can have is out of range. The first index of an
    /// array is 0, so the last is one less than its length.
    ///
    /// ```logo,wrong
    /// array [clicks 10]
    /// to main
    ///   aset clicks 10 1
    /// end
    /// ```
    ///
    /// ```logo,right
    /// array [clicks 10]
    /// to main
    ///   aset clicks 9 1
    /// end
    /// ```
    Warning OUT_OF_RANGE = "out-of-range";

    /// A comparison has the same answer whatever the robot reads.
    ///
    /// A sensor, `ir` and a byte of data are from 0 to 255, a switch is 0 or 1, and `timer` is
    /// from 0 to 32767. `random % 6` is from 0 to 5. Any number but 0 counts as true, so
    /// `ir = 1 or 2` always is. No number passes both tests of `(ir = 1) and (ir = 2)`.
    ///
    /// ```logo,wrong
    /// to main
    ///   waituntil [sensora > 512]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   waituntil [sensora > 128]
    /// end
    /// ```
    Warning CONSTANT_COMPARISON = "constant-comparison";

    /// `waituntil` tests only variables, and nothing changes them meanwhile.
    ///
    /// A variable holds the number that it was given, and does not follow the sensor from which
    /// that came. So the wait is over at once, or never.
    ///
    /// ```logo,wrong
    /// global [light]
    /// to main
    ///   setlight sensora
    ///   waituntil [light > 100]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   waituntil [sensora > 100]
    /// end
    /// ```
    Warning UNCHANGING_CONDITION = "unchanging-condition";

    /// A division gives 0, where a fraction was meant.
    ///
    /// The robot knows only whole numbers, and a division drops the remainder. To scale a reading,
    /// multiply first and divide last.
    ///
    /// ```logo,wrong
    /// to main
    ///   setpower sensora / 255 * 8
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   setpower sensora * 8 / 255
    /// end
    /// ```
    Warning ZERO_QUOTIENT = "zero-quotient";

    /// `wait`, `onfor` or `repeat` is given a condition.
    ///
    /// They take a time in tenths of a second, or a count. A condition is 0 or 1, so they are over
    /// almost at once. It is `waituntil` that waits for something to happen.
    ///
    /// ```logo,wrong
    /// to main
    ///   wait switchb
    ///   beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   waituntil [switchb]
    ///   beep
    /// end
    /// ```
    Warning CONDITION_AS_TIME = "condition-as-time";

    /// A procedure reads a global, and never its own input of the same name.
    ///
    /// With a colon, a name is the input. Without one, it is the global.
    ///
    /// ```logo,wrong
    /// global [speed]
    /// menu 1 [drive 5]
    /// to drive :speed
    ///   setpower speed on
    /// end
    /// ```
    ///
    /// ```logo,right
    /// global [speed]
    /// menu 1 [drive 5]
    /// to drive :speed
    ///   setpower :speed on
    /// end
    /// ```
    Warning GLOBAL_FOR_INPUT = "global-for-input";

    /// More points are recorded than the data buffer holds.
    ///
    /// The robot does not check. The rest go over whatever lies behind the buffer, which can be
    /// the pointers that start the program. `logoc targets NAME` shows how many points there are.
    ///
    /// ```logo,wrong
    /// ; target: bluedot
    /// to main
    ///   repeat 24 [repeat 60 [record sensora wait 600]]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: bluedot
    /// to main
    ///   repeat 24 [repeat 30 [record sensora wait 1200]]
    /// end
    /// ```
    Warning TOO_MUCH_DATA = "too-much-data";

    /// No motor command uses a selector.
    ///
    /// A selector such as `a,` chooses the motors for the commands after it, up to the next
    /// selector. Two in a row do not add up: only the second counts.
    ///
    /// ```logo,wrong
    /// to main
    ///   a, b, on
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   ab, on
    /// end
    /// ```
    Warning UNUSED_SELECTOR = "unused-selector";

    /// `stop` stands where `off` seems to be meant.
    ///
    /// `stop` leaves the procedure, and a motor that is on stays on. `off` stops the motors.
    ///
    /// ```logo,wrong
    /// to main
    ///   b, on
    ///   waituntil [switcha]
    ///   b, stop
    /// end
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   b, on
    ///   waituntil [switcha]
    ///   b, off
    /// end
    /// ```
    Warning STOP_FOR_OFF = "stop-for-off";

    /// A process is started again on every pass of a repetition.
    ///
    /// In Handy Logo, `when`, `forever` and `every` each start a process that carries on by itself.
    /// Inside a repetition they start one more each time, and the board halts when it has no room
    /// for another. Start the process once, or end the old one with `stoprules` first. The same
    /// happens if a loop that never pauses launches something that takes time.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   loop [when [switch 7] [beep] wait 10 rd]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   when [switch 7] [beep]
    ///   loop [wait 10 rd]
    /// end
    /// ```
    Warning REPEATED_PROCESS = "repeated-process";

    /// On this board, `not` of a plain number is almost always true.
    ///
    /// The Blue Dot's `not` flips all 16 bits, so `not 1` is -2, which is true as well. It works
    /// as you expect on comparisons and switches. To ask whether a number is 0, compare it.
    ///
    /// ```logo,wrong
    /// ; target: bluedot
    /// global [done]
    /// to main
    ///   if not done [beep]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: bluedot
    /// global [done]
    /// to main
    ///   if done = 0 [beep]
    /// end
    /// ```
    Warning BITWISE_NOT = "bitwise-not";

    /// Text outside procedures is not compiled.
    ///
    /// In a file with procedures, only `global`, `array`, `menu` and `to` count. Handy Logo allows
    /// any notes between procedures, so there you are warned only if the text reads as commands.
    ///
    /// ```logo,wrong
    /// to main
    ///   beep
    /// end
    /// wait 5 beep
    /// ```
    ///
    /// ```logo,right
    /// to main
    ///   beep
    ///   wait 5 beep
    /// end
    /// ```
    Warning IGNORED_TEXT = "ignored-text";

    /// A quoted word has a second quotation mark.
    ///
    /// Logo marks a word with one quotation mark, before it. A second one is part of the word, and
    /// is shown.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   print "hello"
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   print "hello
    /// end
    /// ```
    Warning CLOSING_QUOTE = "closing-quote";
}
