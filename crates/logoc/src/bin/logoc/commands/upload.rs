//! x
#[derive(clap::Args)]
pub struct Upload {}
impl Upload {
    pub fn execute(self, _: &mut crate::session::Session) -> crate::failure::Outcome {
        Ok(())
    }
}
