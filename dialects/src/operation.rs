//! What an instruction does, whatever number a dialect gives it.

use crate::{MotorSet, Port};

/// What an instruction takes from the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// A number.
    Value,
    /// A block of commands.
    Block,
    /// A block that leaves a number.
    Condition,
}

/// The bytes that follow an opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Immediate {
    /// Nothing.
    None,
    /// One byte.
    Byte,
    /// Two bytes, high first.
    Word,
    /// A two-byte length, then that many bytes of UTF-8.
    Text,
}

/// An operation on two numbers.
#[allow(missing_docs, reason = "the names say it all")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Greater,
    Less,
    And,
    Or,
    Xor,
}

impl Operator {
    /// The result in 16 bits, or `None` for a division by zero.
    #[inline]
    pub fn apply(self, left: i16, right: i16) -> Option<i16> {
        Some(match self {
            Self::Divide | Self::Remainder if right == 0 => return None,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::Equal => (left == right).into(),
            Self::Greater => (left > right).into(),
            Self::Less => (left < right).into(),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        })
    }

    /// Whether the result is always 0 or 1.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Equal | Self::Greater | Self::Less)
    }

    /// Whether it works bit by bit.
    pub fn is_bitwise(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }

    /// Whether it divides, and so may fault.
    pub fn is_division(self) -> bool {
        matches!(self, Self::Divide | Self::Remainder)
    }
}

/// An instruction that a dialect file adds, of which logoc knows only the shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Custom {
    /// Tells it from the dialect's other custom instructions.
    pub opcode: u8,
    /// How many numbers it takes.
    pub inputs: u8,
    /// Whether it leaves a number.
    pub reports: bool,
}

impl Custom {
    /// The most numbers that a custom instruction can take.
    pub const MAX_INPUTS: usize = 8;
}

/// Declares [`Operation`] from one table of mnemonics, operands and results.
macro_rules! operations {
    ($($(#[$doc:meta])+ $name:ident $mnemonic:literal [$($operand:ident)*] $reports:literal;)+) => {
        /// What an instruction does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Operation {
            $($(#[$doc])+ $name,)+
            /// Combines two numbers.
            Binary(Operator),
            /// Chooses the motors that later commands work on.
            Select(MotorSet),
            /// Reads one fixed port as a sensor.
            Sensor(Port),
            /// Reads one fixed port as a switch.
            Switch(Port),
            /// Does something that only the dialect's author knows.
            Custom(Custom),
        }

        impl Operation {
            const PLAIN: &[(&str, Self)] = &[$(($mnemonic, Self::$name)),+];

            /// What it takes from the stack, in the order pushed.
            pub fn operands(self) -> &'static [Operand] {
                const VALUES: &[Operand] = &[Operand::Value; Custom::MAX_INPUTS];
                match self {
                    $(Self::$name => &[$(Operand::$operand),*],)+
                    Self::Binary(_) => &VALUES[..2],
                    Self::Select(_) | Self::Sensor(_) | Self::Switch(_) => &[],
                    Self::Custom(custom) => &VALUES[..custom.inputs.into()],
                }
            }

            /// Whether it leaves a number on the stack.
            pub fn reports(self) -> bool {
                match self {
                    $(Self::$name => $reports,)+
                    Self::Binary(_) | Self::Sensor(_) | Self::Switch(_) => true,
                    Self::Select(_) => false,
                    Self::Custom(custom) => custom.reports,
                }
            }
        }
    };
}

operations! {
    /// Ends a start line.
    CodeEnd "code-end" [] false;
    /// Pushes the byte that follows.
    Byte "byte" [] true;
    /// Pushes the two bytes that follow.
    Number "number" [] true;
    /// Opens a block, whose length follows in one byte.
    List "list" [] false;
    /// Opens a block, whose length follows in two bytes.
    LongList "long-list" [] false;
    /// Closes a block of commands.
    EndOfBlock "eol" [] false;
    /// Closes a block that leaves a number.
    EndOfCondition "eolr" [Value] false;
    /// Pushes an input, counted from the last.
    Input "lthing" [] true;
    /// Changes an input, counted from the last.
    SetInput "setlthing" [Value] false;
    /// Returns from a procedure.
    Stop "stop" [] false;
    /// Returns a number from a procedure.
    Output "output" [Value] false;
    /// Ends the foreground, however deep in calls.
    Halt "stop!" [] false;
    /// Runs a block a number of times.
    Repeat "repeat" [Value Block] false;
    /// Runs a block unless a number is 0.
    If "if" [Value Block] false;
    /// Runs one of two blocks.
    IfElse "ifelse" [Value Block Block] false;
    /// Runs a block for ever.
    Loop "loop" [Block] false;
    /// Runs a condition until it is true.
    WaitUntil "waituntil" [Condition] false;
    /// Sets the one rule that interrupts the foreground.
    When "when" [Condition Block] false;
    /// Ends that rule.
    WhenOff "whenoff" [] false;
    /// Starts a process in a new family.
    Launch "launch" [Block] false;
    /// Starts a process that repeats a block.
    Forever "forever" [Block] false;
    /// Starts a process that watches a condition.
    WhenProcess "when-process" [Condition Block] false;
    /// Starts a process that runs a block at intervals.
    Every "every" [Value Block] false;
    /// Ends the other processes of the family.
    StopRules "stoprules" [] false;
    /// Turns 0 into 1 and 1 into 0. What it does to other numbers is disputed.
    Not "not" [Value] true;
    /// The low eight bits.
    LowByte "low-byte" [Value] true;
    /// The high eight bits.
    HighByte "high-byte" [Value] true;
    /// A random number from 0 to 32767.
    Random "random" [] true;
    /// A random number below a limit.
    RandomBelow "random-below" [Value] true;
    /// Reads a global by number.
    Global "global" [Value] true;
    /// Changes a global by number.
    SetGlobal "setglobal" [Value Value] false;
    /// Reads an array element.
    Element "aget" [Value Value] true;
    /// Changes an array element.
    SetElement "aset" [Value Value Value] false;
    /// Reads a byte of memory.
    ExamineByte "eb" [Value] true;
    /// Writes a byte of memory.
    DepositByte "db" [Value Value] false;
    /// Reads two bytes of memory.
    ExamineWord "ew" [Value] true;
    /// Writes two bytes of memory.
    DepositWord "dw" [Value Value] false;
    /// Writes the next data point.
    Record "record" [Value] false;
    /// Reads the next data point.
    Recall "recall" [] true;
    /// Rewinds the data pointer.
    ResetDataPointer "resetdp" [] false;
    /// Moves the data pointer.
    SetDataPointer "setdp" [Value] false;
    /// Clears a number of data points, and rewinds.
    Erase "erase" [Value] false;
    /// Rewinds the record pointer alone.
    ResetRecordPointer "reset-record" [] false;
    /// Rewinds the recall pointer alone.
    ResetRecallPointer "resetr" [] false;
    /// Reads the record pointer.
    RecordPointer "record#" [] true;
    /// Reads the recall pointer.
    RecallPointer "recall#" [] true;
    /// Starts the selected motors.
    On "on" [] false;
    /// Runs the selected motors for a time.
    OnFor "onfor" [Value] false;
    /// Stops the selected motors.
    Off "off" [] false;
    /// Brakes the selected motors.
    Brake "brake" [] false;
    /// Stops the selected motors that are on, and starts the others.
    Toggle "toggle" [] false;
    /// Points the selected motors one way.
    ThisWay "thisway" [] false;
    /// Points the selected motors the other way.
    ThatWay "thatway" [] false;
    /// Reverses the selected motors.
    Reverse "rd" [] false;
    /// Sets the power of the selected motors.
    SetPower "setpower" [Value] false;
    /// Reads a numbered port as a sensor.
    SensorAt "sensor" [Value] true;
    /// Reads a numbered port as a switch.
    SwitchAt "switch" [Value] true;
    /// Beeps.
    Beep "beep" [] false;
    /// Plays a pitch for a time.
    Note "note" [Value Value] false;
    /// Pauses.
    Wait "wait" [Value] false;
    /// Reads the timer.
    Timer "timer" [] true;
    /// Zeroes the timer.
    ResetTimer "resett" [] false;
    /// Sends a byte by infrared, and pauses.
    SendInfrared "send" [Value] false;
    /// Sends a byte by infrared.
    FastSend "fastsend" [Value] false;
    /// The last byte received by infrared.
    Infrared "ir" [] true;
    /// Whether a byte has arrived by infrared.
    NewInfrared "newir?" [] true;
    /// Keeps infrared codes from starting and stopping programs.
    RemoteOff "remote-off" [] false;
    /// Sends nine bits on the bus.
    BusSend "bsend" [Value] false;
    /// Sends nine bits on the bus, and waits for a reply.
    BusSendReceive "bsr" [Value] true;
    /// Sends a byte down the serial line.
    SendSerial "serial-send" [Value] false;
    /// Sends a number down the serial line, as text.
    Say "say" [Value] false;
    /// Sends the text that follows down the serial line.
    SayText "say-text" [] false;
    /// Shows a number, and ends the line.
    Print "print" [Value] false;
    /// Shows the text that follows, and ends the line.
    PrintText "print-text" [] false;
    /// Shows a number.
    Type "type" [Value] false;
    /// Shows the text that follows.
    TypeText "type-text" [] false;
    /// Chooses the display's upper line.
    Top "top" [] false;
    /// Chooses the display's lower line.
    Bottom "bottom" [] false;
}

const OPERATORS: &[(&str, Operator)] = &[
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("%", Operator::Remainder),
    ("=", Operator::Equal),
    (">", Operator::Greater),
    ("<", Operator::Less),
    ("and", Operator::And),
    ("or", Operator::Or),
    ("xor", Operator::Xor),
];

impl Operation {
    /// The operations whose mnemonic is the same in every dialect.
    pub fn named() -> impl Iterator<Item = (&'static str, Self)> {
        let operators = OPERATORS.iter().map(|&(name, operator)| (name, Self::Binary(operator)));
        Self::PLAIN.iter().copied().chain(operators)
    }

    /// The bytes that follow its opcode.
    pub fn immediate(self) -> Immediate {
        match self {
            Self::Byte | Self::List | Self::Input | Self::SetInput => Immediate::Byte,
            Self::Number | Self::LongList => Immediate::Word,
            Self::SayText | Self::PrintText | Self::TypeText => Immediate::Text,
            _ => Immediate::None,
        }
    }

    /// The operation that does for text what this one does for a number.
    pub fn for_text(self) -> Option<Self> {
        match self {
            Self::Say => Some(Self::SayText),
            Self::Print => Some(Self::PrintText),
            Self::Type => Some(Self::TypeText),
            _ => None,
        }
    }

    /// Whether its blocks run later, outside any procedure.
    pub fn starts_task(self) -> bool {
        matches!(self, Self::When | Self::Launch | Self::Forever | Self::WhenProcess | Self::Every)
    }

    /// Whether what follows it in the same block never runs.
    pub fn never_continues(self) -> bool {
        matches!(self, Self::Stop | Self::Output | Self::Halt | Self::Loop)
    }

    /// Whether a program that holds it must leave room for the data buffer.
    pub fn uses_data_buffer(self) -> bool {
        matches!(self, Self::Record | Self::Recall | Self::Erase | Self::ResetRecordPointer)
    }

    /// Whether it reads or writes memory by address.
    pub fn addresses_memory(self) -> bool {
        matches!(
            self,
            Self::ExamineByte | Self::DepositByte | Self::ExamineWord | Self::DepositWord
        )
    }

    /// Whether it changes the motors that are selected.
    pub fn drives_motors(self) -> bool {
        use Operation::{Brake, Off, On, OnFor, Reverse, SetPower, ThatWay, ThisWay, Toggle};
        matches!(self, On | OnFor | Off | Brake | Toggle | ThisWay | ThatWay | Reverse | SetPower)
    }

    /// Whether it reads a port as a sensor, rather than as a switch.
    pub fn reads_sensor(self) -> bool {
        matches!(self, Self::Sensor(_) | Self::SensorAt)
    }

    /// Whether it reports 0 or 1 whatever its operands are.
    pub fn reports_truth(self) -> bool {
        match self {
            Self::Binary(operator) => operator.is_comparison(),
            _ => matches!(self, Self::Switch(_) | Self::SwitchAt | Self::NewInfrared),
        }
    }
}
