//! What ends a run early, and the message that points at its source.

use logoc_bytecode::Symbols;
use logoc_diagnostics::text::quote;
use logoc_diagnostics::{Code, Diagnostic, Sources};
use serde::{Serialize, Serializer};

use crate::codes;

/// How many different calls of a chain a message names.
const NAMED_CALLS: usize = 12;

/// Something that the board cannot do.
#[allow(missing_docs, reason = "each variant has its message")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FaultKind {
    #[error("the stack overflowed")]
    StackOverflow,
    #[error("a number was divided by 0")]
    DivisionByZero,
    #[error("a procedure ended without the `output` that its caller needs")]
    NoOutput,
    #[error("a process was started while {0} were running, which is the most")]
    TooManyProcesses(u8),
    #[error("address {0} is outside the board's memory")]
    BadAddress(usize),
    #[error("{0} is not an opcode of this board")]
    BadOpcode(u8),
    #[error("an instruction did not find what it needs on the stack")]
    BadStack,
    #[error("there is no global number {0}")]
    BadGlobal(i16),
    #[error("the program keeps computing while time hardly moves, and has used up its steps")]
    StepBudget,
}

impl FaultKind {
    fn code_and_help(self) -> (&'static Code, &'static str) {
        match self {
            Self::StackOverflow => (
                codes::STACK_OVERFLOW,
                "Each unfinished call takes room. Use `repeat` or `loop`, or make a procedure's \
                 call of itself its very last command. The stack's size is an estimate, which \
                 `--stack` changes.",
            ),
            Self::DivisionByZero => {
                (codes::DIVISION_FAULT, "Check with `if` that the number is not 0 first.")
            }
            Self::NoOutput => {
                (codes::NO_OUTPUT, "Make every way through the procedure reach an `output`.")
            }
            Self::TooManyProcesses(_) => (
                codes::TOO_MANY_PROCESSES,
                "A process keeps running once it is started. Start each one once, outside any \
                 loop, or end the old ones with `stoprules`.",
            ),
            Self::BadAddress(_) => {
                (codes::BAD_ADDRESS, "Check the index, the address or the data pointer used here.")
            }
            Self::BadOpcode(_) | Self::BadStack | Self::BadGlobal(_) => (
                codes::BAD_INSTRUCTION,
                "The code is damaged or is for another board, or the program has written over it. \
                 Check `--target`, and any array index or address that could be out of range.",
            ),
            Self::StepBudget => (
                codes::STEP_BUDGET,
                "In the simulator, computing takes no time. Add a `wait`, or allow more with \
                 `--steps`.",
            ),
        }
    }
}

/// A fault, and where it happened.
#[derive(Clone, Debug)]
pub struct Fault {
    /// What went wrong.
    pub kind: FaultKind,
    /// The address of the instruction.
    pub address: usize,
    /// The address of each unfinished call, the outermost first.
    pub calls: Vec<usize>,
}

/// Two compilations of a program behave alike if they fault alike, wherever their code lies.
impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Fault {}

impl Serialize for Fault {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let code = self.kind.code_and_help().0.name;
        serializer.collect_map([("code", code), ("message", &self.kind.to_string())])
    }
}

impl Fault {
    /// The message, at its source line and with the chain of calls, as far as `symbols` tell.
    pub fn diagnostic(&self, symbols: &Symbols, sources: &Sources) -> Diagnostic {
        let (code, help) = self.kind.code_and_help();
        let span = |address| symbols.location(address).map(|location| location.span);
        let mut error = match span(self.address) {
            Some(span) => Diagnostic::new(code, self.kind.to_string()).at(span, "it happened here"),
            None => Diagnostic::new(code, format!("at address {}, {}", self.address, self.kind)),
        };
        let runs: Vec<_> = self.calls.chunk_by(PartialEq::eq).collect();
        let describe = |address: usize, times: usize| {
            let (name, place) = match symbols.routine_at(address) {
                Some(routine) if routine.is_procedure() => (quote(&routine.name), span(address)),
                Some(start_line) => (start_line.name.clone(), None),
                None => (format!("address {address}"), span(address)),
            };
            let line = place.map(|span| format!("line {}", sources.line(span.after())));
            let notes: Vec<_> =
                line.into_iter().chain((times > 1).then(|| format!("{times} times"))).collect();
            if notes.is_empty() { name } else { format!("{name} ({})", notes.join(", ")) }
        };
        if !runs.is_empty() {
            let skipped = runs.len().saturating_sub(NAMED_CALLS);
            let calls = runs[skipped..].iter().map(|run| describe(run[0], run.len()));
            let mut chain: Vec<_> = calls.chain([describe(self.address, 1)]).collect();
            if skipped > 0 {
                chain.insert(0, "...".to_owned());
            }
            error = error.help(format!("The chain of calls was {}.", chain.join(" > ")));
        }
        error.help(help)
    }
}
