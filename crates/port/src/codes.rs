//! The codes for what a port cannot keep as it was. Their examples are ported to the default board.

logoc_diagnostics::codes! {
    /// Part of a program cannot be carried over to the new board.
    ///
    /// The new board has too few ports or motors, or nothing that does the same job. The rest of
    /// the program is still written, and a comment that starts with `NOT PORTED` marks the place.
    /// Change the old program and port it again, or mend the new one by hand.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   irsend (sensor 0) + (sensor 1) + (sensor 2)
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   irsend (sensor 0) + (sensor 1)
    /// end
    /// ```
    Error CANNOT_PORT = "cannot-port";

    /// A command has no counterpart on the new board, and is now a comment.
    ///
    /// A Cricket has no display and no serial line, and not every board has a bus. Any procedure
    /// that was called to work out the value is still called. To get a number out of a Cricket,
    /// send it by infrared, record it, or show it with `--lib display`.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   print sensor 0
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   irsend sensor 0
    /// end
    /// ```
    Warning NO_COUNTERPART = "no-counterpart";

    /// The ported program does something a little differently.
    ///
    /// The new board has nothing that does exactly the same, so the port uses the nearest thing.
    /// The message says what differs. Decide whether that matters for your robot.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   record timer
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   record sensor 0
    /// end
    /// ```
    Warning PORT_CHANGES = "port-changes";

    /// Things that used to happen side by side now take turns.
    ///
    /// A Cricket has one beeper, and does nothing else of the kind while it plays or sends. So when
    /// two processes make sounds, those that overlapped now queue. The processes carry on meanwhile,
    /// unless they ask for more sound than there is time for. Let one process make all the sounds.
    ///
    /// The same warning marks a command that takes time and cannot be split into steps, such as
    /// recursion that has more to do after its call. The other processes wait until it is done.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   when [switch 7] [note 60 10]
    ///   when [switch 8] [note 67 10]
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   when [switch 7] [note 60 10]
    ///   when [switch 8] [a, onfor 10]
    /// end
    /// ```
    Warning TAKES_TURNS = "takes-turns";

    /// In the simulator, the ported program did not do the same as the old one.
    ///
    /// Every port runs both programs over made-up inputs, and compares their events. The message
    /// gives the first event that differs, and two `logoc run` lines that show it. The cause is
    /// usually named by another warning.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   repeat 10 [record sensor 0]
    ///   beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   repeat 10 [record sensor 0 wait 1]
    ///   beep
    /// end
    /// ```
    Warning PORT_DIFFERS = "port-differs";

    /// In the simulator, the ported program stopped with a fault where the old one ran on.
    ///
    /// Most often its calls go deeper than the new board's smaller stack allows. The port is still
    /// written, and the message gives two `logoc run` lines that show the fault. Use `repeat` in
    /// place of deep recursion, or make a procedure's call of itself its very last command.
    ///
    /// ```logo,wrong
    /// ; target: handylogo
    /// to main
    ///   unwind 30
    /// end
    /// to unwind :turns
    ///   if :turns > 0 [unwind :turns - 1]
    ///   beep
    /// end
    /// ```
    ///
    /// ```logo,right
    /// ; target: handylogo
    /// to main
    ///   repeat 31 [beep]
    /// end
    /// ```
    Error PORT_FAULTS = "port-faults";
}

/// Whether `code` is that of a warning that something now behaves differently.
pub(crate) fn is_change_of_behaviour(code: &logoc_diagnostics::Code) -> bool {
    code == PORT_CHANGES || code == TAKES_TURNS
}
