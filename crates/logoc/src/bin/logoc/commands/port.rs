//! x
#[derive(clap::Args)]
pub struct Port {}
impl Port {
    pub fn execute(self, _: &mut crate::session::Session) -> crate::failure::Outcome {
        Ok(())
    }
}
