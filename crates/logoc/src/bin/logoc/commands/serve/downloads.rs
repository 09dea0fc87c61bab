//! The compiled files that the page hands to the browser.

use std::path::Path;

use logoc::backend::{Arduino, Backend, Chirp};
use logoc_diagnostics::text::quote;
use serde::Deserialize;
use serde_json::json;

use super::error::{ApiError, ApiResult};
use super::messages::Locator;
use super::workspace::{Program, Workspace, image};
use crate::commands::build::sketch;

#[derive(Deserialize)]
pub struct Request {
    program: Program,
    kind: Kind,
    /// The built-in wiring of a sketch. Without one, the best is chosen.
    wiring: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Chirp,
    Arduino,
}

pub fn download(workspace: &Workspace, request: &Request) -> ApiResult {
    let analysis = workspace.compile(&request.program)?;
    let image = image(&analysis)?;
    let (name, artifact) = match request.kind {
        Kind::Chirp => (format!("{}.chrp", workspace.file_stem()), Chirp.emit(image)?),
        Kind::Arduino => {
            let path = sketch::default_path(Path::new(workspace.file_name()));
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            (name, arduino(request.wiring.as_deref())?.emit(image)?)
        }
    };
    let locator = Locator::new(workspace.source(&request.program.text));
    Ok(json!({
        "name": name,
        "bytes": artifact.contents,
        "notes": artifact.notes,
        "messages": locator.messages(&artifact.warnings),
    }))
}

fn arduino(wiring: Option<&str>) -> ApiResult<Arduino> {
    let Some(name) = wiring else { return Ok(Arduino::default()) };
    Arduino::built_in(name).ok_or_else(|| {
        ApiError::new(
            format!("there is no wiring called {}", quote(name)),
            "Choose one from the list.",
        )
    })
}
