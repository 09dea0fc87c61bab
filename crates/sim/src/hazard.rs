//! What a board does without complaint, but was surely not meant.

use logoc_bytecode::{Subject, Symbols};
use logoc_diagnostics::Diagnostic;
use logoc_diagnostics::text::quote;
use logoc_dialects::Dialect;

use crate::{Milliseconds, codes, time};

/// A use of memory outside its bounds. The run goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HazardKind {
    /// The data point with this index is recorded, recalled or erased, and the buffer lacks it.
    OutsideDataBuffer(i16),
    /// The byte at this address is written, and it is part of the program.
    CodeOverwritten(usize),
}

/// The first hazard of its kind in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hazard {
    /// What happened.
    pub kind: HazardKind,
    /// When.
    pub ms: Milliseconds,
    /// The address of the instruction.
    pub address: usize,
}

impl Hazard {
    /// The warning, at its source line as far as `symbols` tell.
    pub fn diagnostic(&self, symbols: &Symbols, dialect: &Dialect) -> Diagnostic {
        let (when, location) = (time::seconds(self.ms), symbols.location(self.address));
        let warning = match self.kind {
            HazardKind::OutsideDataBuffer(index) => {
                let message = format!("at {when}, data point {index} lies outside the buffer");
                Diagnostic::new(codes::DATA_OVERRUN, message).help(format!(
                    "The {} has data points 0 to {}, and does not check: it goes on into the \
                     memory beside them. Count the points, as `repeat` does, and stop in time.",
                    dialect.title,
                    dialect.data.points.saturating_sub(1)
                ))
            }
            HazardKind::CodeOverwritten(address) => {
                let victim = match symbols.routine_at(address) {
                    Some(routine) if routine.is_procedure() => quote(&routine.name),
                    Some(start_line) => start_line.name.clone(),
                    None => format!("address {address}"),
                };
                let message =
                    format!("at {when}, the program writes over its own code, in {victim}");
                let subject = location.and_then(|location| location.subject);
                Diagnostic::new(codes::CODE_OVERWRITTEN, message)
                    .help(overwriting_help(subject, symbols))
            }
        };
        match location {
            Some(location) => warning.at(location.span, "it first happened here"),
            None => warning.help(format!("The instruction is at address {}.", self.address)),
        }
    }
}

fn overwriting_help(subject: Option<Subject>, symbols: &Symbols) -> String {
    let Some(Subject::Array(index)) = subject else {
        return "From here on the program may do anything. Check the address or the index that \
                is used."
            .to_owned();
    };
    let array = &symbols.arrays[index];
    format!(
        "{} has the indices 0 to {}, and the code lies straight after the arrays. Check the \
         index, or make the array longer.",
        quote(&array.name),
        (array.range.len() / logoc_bytecode::Array::ELEMENT_BYTES).saturating_sub(1)
    )
}
