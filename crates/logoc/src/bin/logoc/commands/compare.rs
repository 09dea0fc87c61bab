//! x
#[derive(clap::Args)]
pub struct Compare {}
impl Compare {
    pub fn execute(self, _: &mut crate::session::Session) -> crate::failure::Outcome {
        Ok(())
    }
}
