//! x
#[derive(clap::Args)]
pub struct Lsp {}
impl Lsp {
    pub fn execute(self, _: &mut crate::session::Session) -> crate::failure::Outcome {
        Ok(())
    }
}
