//! What an instruction does, whatever number a dialect gives it.

use std::ops::RangeInclusive;

use crate::{Dialect, Duration, Effects, MotorSet, Operator, Port, Quantity, Resource, Resources};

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

/// What an entry of the table's list of operands takes from the stack, and its quantity.
macro_rules! operand {
    (Block) => {
        (Operand::Block, None::<Quantity>)
    };
    (Condition) => {
        (Operand::Condition, None::<Quantity>)
    };
    ($quantity:ident) => {
        (Operand::Value, Some(Quantity::$quantity))
    };
}

/// Declares [`Operation`] from one table. A row has the mnemonic, the operands, the result, the
/// resources that are read and written, and the [`Duration`]. No column has a default.
macro_rules! operations {
    ($(
        $(#[$doc:meta])+
        $name:ident $mnemonic:literal [$($operand:ident)*] -> [$($result:ident)?]
        reads [$($read:ident)*] writes [$($written:ident)*] $duration:ident;
    )+) => {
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

            /// The operation that has this `mnemonic` in every dialect.
            pub(crate) fn from_mnemonic(mnemonic: &str) -> Option<Self> {
                match mnemonic {
                    $($mnemonic => Some(Self::$name),)+
                    _ => {
                        let found = OPERATORS.iter().find(|(name, _)| *name == mnemonic);
                        found.map(|&(_, operator)| Self::Binary(operator))
                    }
                }
            }

            /// What it takes from the stack, in the order pushed.
            pub fn operands(self) -> &'static [Operand] {
                const VALUES: &[Operand] = &[Operand::Value; Custom::MAX_INPUTS];
                match self {
                    $(Self::$name => const { &[$(operand!($operand).0),*] },)+
                    Self::Binary(_) => &VALUES[..2],
                    Self::Select(_) | Self::Sensor(_) | Self::Switch(_) => &[],
                    Self::Custom(custom) => &VALUES[..custom.inputs.into()],
                }
            }

            /// What the operand at `index` stands for, unless that is a block.
            pub fn input(self, index: usize) -> Option<Quantity> {
                let inputs: &[Option<Quantity>] = match self {
                    $(Self::$name => &[$(operand!($operand).1),*],)+
                    Self::Binary(_) | Self::Custom(_) => {
                        &[Some(Quantity::Number); Custom::MAX_INPUTS][..self.operands().len()]
                    }
                    Self::Select(_) | Self::Sensor(_) | Self::Switch(_) => &[],
                };
                *inputs.get(index)?
            }

            /// What the number that it leaves on the stack stands for, if it leaves one.
            pub fn result(self) -> Option<Quantity> {
                match self {
                    $(Self::$name => [$(Quantity::$result)?].first().copied(),)+
                    Self::Binary(operator) if operator.is_comparison() => Some(Quantity::Truth),
                    Self::Binary(_) => Some(Quantity::Number),
                    Self::Select(_) => None,
                    Self::Sensor(_) => Some(Quantity::Byte),
                    Self::Switch(_) => Some(Quantity::Truth),
                    Self::Custom(custom) => custom.reports.then_some(Quantity::Number),
                }
            }

            /// What it may do by itself, apart from its operands and its blocks.
            pub fn effects(self) -> Effects {
                match self {
                    $(Self::$name => const {
                        Effects {
                            reads: Resources::of(&[$(Resource::$read),*]),
                            writes: Resources::of(&[$(Resource::$written),*]),
                            duration: Duration::$duration,
                        }
                    },)+
                    Self::Binary(_) => Effects::NONE,
                    Self::Select(_) => {
                        Effects { writes: Resource::Selection.into(), ..Effects::NONE }
                    }
                    Self::Sensor(_) | Self::Switch(_) => {
                        Effects { reads: Resource::Ports.into(), ..Effects::NONE }
                    }
                    Self::Custom(_) => Effects::ANY,
                }
            }
        }
    };
}

operations! {
    /// Ends a start line.
    CodeEnd "code-end" [] -> [] reads [] writes [] Instant;
    /// Pushes the byte that follows.
    Byte "byte" [] -> [Byte] reads [] writes [] Instant;
    /// Pushes the two bytes that follow.
    Number "number" [] -> [Number] reads [] writes [] Instant;
    /// Opens a block, whose length follows in one byte.
    List "list" [] -> [] reads [] writes [] Instant;
    /// Opens a block, whose length follows in two bytes.
    LongList "long-list" [] -> [] reads [] writes [] Instant;
    /// Closes a block of commands.
    EndOfBlock "eol" [] -> [] reads [] writes [] Instant;
    /// Closes a block that leaves a number.
    EndOfCondition "eolr" [Number] -> [] reads [] writes [] Instant;
    /// Pushes an input, counted from the last.
    Input "lthing" [] -> [Number] reads [Inputs] writes [] Instant;
    /// Changes an input, counted from the last.
    SetInput "setlthing" [Number] -> [] reads [] writes [Inputs] Instant;
    /// Returns from a procedure.
    Stop "stop" [] -> [] reads [] writes [] Instant;
    /// Returns a number from a procedure.
    Output "output" [Number] -> [] reads [] writes [] Instant;
    /// Ends the foreground, however deep in calls.
    Halt "stop!" [] -> [] reads [] writes [Tasks] Instant;
    /// Runs a block a number of times.
    Repeat "repeat" [Count Block] -> [] reads [] writes [] Instant;
    /// Runs a block unless a number is 0.
    If "if" [Number Block] -> [] reads [] writes [] Instant;
    /// Runs one of two blocks.
    IfElse "ifelse" [Number Block Block] -> [] reads [] writes [] Instant;
    /// Runs a block for ever.
    Loop "loop" [Block] -> [] reads [] writes [] Unbounded;
    /// Runs a condition until it is true.
    WaitUntil "waituntil" [Condition] -> [] reads [] writes [] Unbounded;
    /// Sets the one rule that interrupts the foreground.
    When "when" [Condition Block] -> [] reads [] writes [Tasks] Instant;
    /// Ends that rule.
    WhenOff "whenoff" [] -> [] reads [] writes [Tasks] Instant;
    /// Starts a process in a new family.
    Launch "launch" [Block] -> [] reads [Selection] writes [Tasks] Instant;
    /// Starts a process that repeats a block.
    Forever "forever" [Block] -> [] reads [Selection] writes [Tasks] Instant;
    /// Starts a process that watches a condition.
    WhenProcess "when-process" [Condition Block] -> [] reads [Selection] writes [Tasks] Instant;
    /// Starts a process that runs a block at intervals.
    Every "every" [Tenths Block] -> [] reads [Selection] writes [Tasks] Instant;
    /// Ends the other processes of the family.
    StopRules "stoprules" [] -> [] reads [] writes [Tasks] Instant;
    /// Turns 0 into 1 and 1 into 0. What it does to other numbers is disputed.
    Not "not" [Truth] -> [Truth] reads [] writes [] Instant;
    /// The low eight bits.
    LowByte "low-byte" [Number] -> [Byte] reads [] writes [] Instant;
    /// The high eight bits.
    HighByte "high-byte" [Number] -> [Byte] reads [] writes [] Instant;
    /// A random number from 0 to 32767.
    Random "random" [] -> [Count] reads [Random] writes [Random] Instant;
    /// A random number below a limit.
    RandomBelow "random-below" [Limit] -> [Count] reads [Random] writes [Random] Instant;
    /// Reads a global by number.
    Global "global" [Number] -> [Number] reads [Globals] writes [] Instant;
    /// Changes a global by number.
    SetGlobal "setglobal" [Number Number] -> [] reads [] writes [Globals] Instant;
    /// Reads an array element.
    Element "aget" [Number Number] -> [Number] reads [Memory] writes [] Instant;
    /// Changes an array element.
    SetElement "aset" [Number Number Number] -> [] reads [] writes [Memory] Instant;
    /// Reads a byte of memory.
    ExamineByte "eb" [Number] -> [Byte] reads [Memory DataBuffer] writes [] Instant;
    /// Writes a byte of memory.
    DepositByte "db" [Number Byte] -> [] reads [] writes [Memory DataBuffer] Instant;
    /// Reads two bytes of memory.
    ExamineWord "ew" [Number] -> [Number] reads [Memory DataBuffer] writes [] Instant;
    /// Writes two bytes of memory.
    DepositWord "dw" [Number Number] -> [] reads [] writes [Memory DataBuffer] Instant;
    /// Writes the next data point.
    Record "record" [DataValue] -> [] reads [DataPointers] writes [DataPointers DataBuffer] Record;
    /// Reads the next data point.
    Recall "recall" [] -> [DataValue] reads [DataPointers DataBuffer] writes [DataPointers] Instant;
    /// Rewinds the data pointer.
    ResetDataPointer "resetdp" [] -> [] reads [] writes [DataPointers] Instant;
    /// Moves the data pointer.
    SetDataPointer "setdp" [DataPoint] -> [] reads [] writes [DataPointers] Instant;
    /// Clears a number of data points, and rewinds.
    Erase "erase" [PointCount] -> [] reads [] writes [DataPointers DataBuffer] Record;
    /// Rewinds the record pointer alone.
    ResetRecordPointer "reset-record" [] -> [] reads [] writes [DataPointers] Instant;
    /// Rewinds the recall pointer alone.
    ResetRecallPointer "resetr" [] -> [] reads [] writes [DataPointers] Instant;
    /// Reads the record pointer.
    RecordPointer "record#" [] -> [Number] reads [DataPointers] writes [] Instant;
    /// Reads the recall pointer.
    RecallPointer "recall#" [] -> [Number] reads [DataPointers] writes [] Instant;
    /// Starts the selected motors.
    On "on" [] -> [] reads [Selection] writes [Motors] Instant;
    /// Runs the selected motors for a time.
    OnFor "onfor" [Tenths] -> [] reads [Selection] writes [Motors] Tenths;
    /// Stops the selected motors.
    Off "off" [] -> [] reads [Selection] writes [Motors] Instant;
    /// Brakes the selected motors.
    Brake "brake" [] -> [] reads [Selection] writes [Motors] Instant;
    /// Stops the selected motors that are on, and starts the others.
    Toggle "toggle" [] -> [] reads [Selection Motors] writes [Motors] Instant;
    /// Points the selected motors one way.
    ThisWay "thisway" [] -> [] reads [Selection] writes [Motors] Instant;
    /// Points the selected motors the other way.
    ThatWay "thatway" [] -> [] reads [Selection] writes [Motors] Instant;
    /// Reverses the selected motors.
    Reverse "rd" [] -> [] reads [Selection Motors] writes [Motors] Instant;
    /// Sets the power of the selected motors.
    SetPower "setpower" [Power] -> [] reads [Selection] writes [Motors] Instant;
    /// Reads a numbered port as a sensor.
    SensorAt "sensor" [SensorPort] -> [Byte] reads [Ports] writes [] Instant;
    /// Reads a numbered port as a switch.
    SwitchAt "switch" [SwitchPort] -> [Truth] reads [Ports] writes [] Instant;
    /// Beeps.
    Beep "beep" [] -> [] reads [] writes [Sound] Beep;
    /// Plays a pitch for a time.
    Note "note" [Pitch Tenths] -> [] reads [] writes [Sound] Tenths;
    /// Pauses.
    Wait "wait" [Tenths] -> [] reads [] writes [] Tenths;
    /// Reads the timer.
    Timer "timer" [] -> [Count] reads [Timer] writes [] Instant;
    /// Zeroes the timer.
    ResetTimer "resett" [] -> [] reads [] writes [Timer] Instant;
    /// Sends a byte by infrared, and pauses.
    SendInfrared "send" [Byte] -> [] reads [] writes [InfraredOut] InfraredSend;
    /// Sends a byte by infrared.
    FastSend "fastsend" [Byte] -> [] reads [] writes [InfraredOut] Instant;
    /// The last byte received by infrared.
    Infrared "ir" [] -> [Byte] reads [InfraredIn] writes [InfraredIn] Instant;
    /// Whether a byte has arrived by infrared.
    NewInfrared "newir?" [] -> [Truth] reads [InfraredIn] writes [InfraredIn] Instant;
    /// Keeps infrared codes from starting and stopping programs.
    RemoteOff "remote-off" [] -> [] reads [] writes [RemoteControl] Instant;
    /// Sends nine bits on the bus.
    BusSend "bsend" [BusWord] -> [] reads [] writes [Bus] Instant;
    /// Sends nine bits on the bus, and waits for a reply.
    BusSendReceive "bsr" [BusWord] -> [BusReply] reads [Bus] writes [Bus] BusReply;
    /// Sends a byte down the serial line.
    SendSerial "serial-send" [Byte] -> [] reads [] writes [Serial] Instant;
    /// Sends a number down the serial line, as text.
    Say "say" [Number] -> [] reads [] writes [Serial] Instant;
    /// Sends the text that follows down the serial line.
    SayText "say-text" [] -> [] reads [] writes [Serial] Instant;
    /// Shows a number, and ends the line.
    Print "print" [Number] -> [] reads [Display] writes [Display] Instant;
    /// Shows the text that follows, and ends the line.
    PrintText "print-text" [] -> [] reads [Display] writes [Display] Instant;
    /// Shows a number.
    Type "type" [Number] -> [] reads [Display] writes [Display] Instant;
    /// Shows the text that follows.
    TypeText "type-text" [] -> [] reads [Display] writes [Display] Instant;
    /// Chooses the display's upper line.
    Top "top" [] -> [] reads [] writes [Display] Instant;
    /// Chooses the display's lower line.
    Bottom "bottom" [] -> [] reads [] writes [Display] Instant;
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

    /// Whether it leaves a number on the stack.
    pub fn reports(self) -> bool {
        self.result().is_some()
    }

    /// The numbers that it can report in `dialect`, whatever its operands are.
    pub fn result_range(self, dialect: &Dialect) -> Option<RangeInclusive<i16>> {
        Some(self.result()?.range(dialect))
    }

    /// Whether time may pass while it runs in `dialect`.
    pub fn takes_time(self, dialect: &Dialect) -> bool {
        self.effects().takes_time(dialect)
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

    /// Whether it is known to change the motors that are selected.
    pub fn drives_motors(self) -> bool {
        self.effects().writes == Resource::Motors.into()
    }

    /// Whether it reads a port as a sensor, rather than as a switch.
    pub fn reads_sensor(self) -> bool {
        matches!(self, Self::Sensor(_) | Self::SensorAt)
    }

    /// Whether it reports 0 or 1 whatever its operands are.
    pub fn reports_truth(self) -> bool {
        // What `not` makes of a number other than 0 or 1 is disputed.
        self.result() == Some(Quantity::Truth) && self != Self::Not
    }
}
