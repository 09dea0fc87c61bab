//! x
#[derive(clap::Args)]
pub struct Download {}
impl Download {
    pub fn execute(self, _: &mut crate::session::Session) -> crate::failure::Outcome {
        Ok(())
    }
}
