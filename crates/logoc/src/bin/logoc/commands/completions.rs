//! `logoc completions`

use clap::Args;
use clap_complete::Shell;

use crate::arguments::Arguments;
use crate::failure::Outcome;
use crate::session::print;

#[derive(Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::as_typed(), "logoc", &mut script);
        print(script)
    }
}
