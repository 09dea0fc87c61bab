//! x
#[derive(clap::Args)]
pub struct Console {}
impl Console {
    pub fn execute(self, _: &mut crate::session::Session) -> crate::failure::Outcome {
        Ok(())
    }
}
