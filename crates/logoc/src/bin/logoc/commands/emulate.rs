//! x
#[derive(clap::Args)]
pub struct Emulate {}
impl Emulate {
    pub fn execute(self, _: &mut crate::session::Session) -> crate::failure::Outcome {
        Ok(())
    }
}
