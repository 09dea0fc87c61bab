//! `logoc download`

use clap::Args;
use logoc_bytecode::chirp;
use logoc_device::{data_warning, disturbance_warning};
use logoc_diagnostics::text::count;

use crate::arguments::Input;
use crate::connection::{PortChoice, check_protocol};
use crate::failure::Outcome;
use crate::files;
use crate::session::Session;

const AFTERMATH: &str = "The Cricket may hold half a program now. A garbled command may also have \
                         changed its arrays, its recorded data or its name.";

#[derive(Args)]
pub struct Download {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    port: PortChoice,
    /// Run the program afterwards
    #[arg(long)]
    start: bool,
}

impl Download {
    pub fn execute(self, session: &mut Session) -> Outcome {
        let program = self.input.load(session)?;
        let (dialect, image) = (program.dialect, &program.code.image);
        check_protocol(dialect, session)?;
        if let (None, [file]) = (&program.footprint, &self.input.files[..]) {
            program.verify(&files::name(file), chirp::HEADER_BYTES)?;
        }
        session.report(data_warning(image.range().end, dialect).into_iter().collect())?;

        let mut connection = self.port.connect(session)?;
        let was_disturbed = connection
            .talk(|cricket, progress| cricket.download(image, dialect, progress))
            .map_err(|failure| failure.with_help(AFTERMATH))?;
        if was_disturbed {
            session.report(vec![disturbance_warning()])?;
        }
        session.summary(&format!(
            "Downloaded {} to the {}, and read them back.",
            count(image.code.len(), "byte"),
            dialect.title
        ));
        if self.start {
            connection.talk(|cricket, _| cricket.run(image.start_lines[0]))?;
            session.summary("It has been told to start.");
        } else {
            session.summary("To run the program, press its button, or download with `--start`.");
        }
        Ok(())
    }
}
