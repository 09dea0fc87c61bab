//! The settings of a machine.

/// How a machine runs.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Decides what `random` gives.
    pub seed: u64,
    /// The cells of a stack, in place of the dialect's estimate.
    pub stack: Option<usize>,
    /// How many instructions may run while time stands still.
    pub steps: u64,
    /// How many instructions may run in all. At that many the run ends with
    /// [`InstructionLimit`](crate::Ending::InstructionLimit). Passes that are skipped do not count.
    pub instruction_limit: u64,
    /// Whether [`was_reached`](crate::Machine::was_reached) will be asked.
    pub records_coverage: bool,
    /// Whether each instruction is an event.
    pub traces: bool,
    /// Whether to leap over time in which tasks only poll. Only tests have a reason not to.
    pub skips_idle_time: bool,
}

impl Options {
    /// The default for [`Options::steps`].
    pub const STEPS: u64 = 250_000_000;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            stack: None,
            steps: Self::STEPS,
            instruction_limit: u64::MAX,
            records_coverage: false,
            traces: false,
            skips_idle_time: true,
        }
    }
}
