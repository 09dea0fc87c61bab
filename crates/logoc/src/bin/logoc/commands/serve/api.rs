//! The requests that the page makes, by name. `page/protocol.js` has the types of their answers.

use logoc::backend::Arduino;
use oxhttp::model::StatusCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::error::{ApiError, ApiResult};
use super::file::ServedFile;
use super::runs::Runs;
use super::workspace::Workspace;
use super::{analysis, comparison, downloads, porting};

pub struct Api {
    workspace: Workspace,
    file: Option<ServedFile>,
    runs: Runs,
}

impl Api {
    pub fn new(workspace: Workspace, file: Option<ServedFile>) -> Self {
        Self { workspace, file, runs: Runs::default() }
    }

    /// Answers the request called `name`, whose `body` is JSON.
    pub fn answer(&self, name: &str, body: &[u8]) -> ApiResult {
        let workspace = &self.workspace;
        match name {
            "setup" => Ok(self.setup()),
            "read" => self.file()?.read(),
            "save" => self.file()?.save(parse(body)?),
            "analyse" => analysis::analyse(workspace, &parse(body)?),
            "format" => analysis::format(workspace, &parse(body)?),
            "retarget" => analysis::retarget(workspace, &parse(body)?),
            "explain" => analysis::explain(workspace, &parse(body)?),
            "compare" => comparison::compare(workspace, &parse(body)?),
            "port" => porting::port(workspace, parse(body)?),
            "download" => downloads::download(workspace, &parse(body)?),
            "start" => self.runs.start(workspace, parse(body)?),
            "advance" => self.runs.advance(parse(body)?),
            "presses" => self.runs.presses(&parse(body)?),
            _ => Err(ApiError::with_status(StatusCode::NOT_FOUND, "there is no such request")),
        }
    }

    /// All that stays the same while the page is open.
    fn setup(&self) -> Value {
        let boards = self.workspace.boards().iter().map(|board| {
            let hardware = analysis::describe_hardware(&board.dialect.hardware());
            json!({ "id": board.id, "title": board.dialect.title(), "hardware": hardware })
        });
        let examples = logoc_examples::ALL.iter().map(|example| {
            json!({ "name": example.name, "board": example.target, "text": example.text })
        });
        json!({
            "name": self.workspace.file_name(),
            "path": self.file.as_ref().map(ServedFile::location),
            "boards": boards.collect::<Value>(),
            "defaultBoard": self.workspace.default_board().id,
            "forcedBoard": self.workspace.forced_board(),
            "examples": examples.collect::<Value>(),
            "wirings": Arduino::built_in_names().collect::<Value>(),
        })
    }

    fn file(&self) -> ApiResult<&ServedFile> {
        self.file.as_ref().ok_or_else(|| {
            let help = "Download the source instead, or start `logoc serve FILE`.";
            ApiError::new("`logoc serve` was given no file", help)
        })
    }
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> ApiResult<T> {
    serde_json::from_slice(body).map_err(|error| {
        ApiError::with_status(StatusCode::BAD_REQUEST, format!("the request is malformed: {error}"))
    })
}
