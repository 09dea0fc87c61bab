//! The session's life cycle, and which message goes where.

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use logoc_dialects::Dialect;
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Exit, Notification,
    PublishDiagnostics,
};
use lsp_types::request::{
    CodeActionRequest, Completion, DocumentSymbolRequest, Formatting, GotoDefinition, HoverRequest,
    Initialize, InlayHintRequest, References, Rename, Request, SemanticTokensFullRequest, Shutdown,
};
use lsp_types::{CodeActionKind, SemanticTokens, TextDocumentSyncKind};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::client::Client;
use crate::document::Document;
use crate::semantic_tokens::LEGEND;
use crate::transport::{self, Answer, ErrorCode, Message, ResponseError, answer};
use crate::uri::Uri;

/// How a session has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// After `shutdown`. The exit status is to be 0.
    Orderly,
    /// Without it. The exit status is to be 1.
    Abrupt,
}

enum State {
    Uninitialised,
    Running(Server),
    ShutDown,
}

/// Serves an editor until it says to exit, or its `input` ends.
///
/// `default` is the dialect of files that name none, if the user has chosen one.
pub fn serve(
    mut input: impl BufRead,
    mut output: impl Write,
    default: Option<&'static Dialect>,
) -> io::Result<Ending> {
    let mut state = State::Uninitialised;
    while let Some(message) = transport::read(&mut input)? {
        match message {
            Message::Request { id, method, params } => {
                transport::respond(&mut output, &id, &state.answer(&method, &params, default))?;
            }
            Message::Notification { method, .. } if method == Exit::METHOD => break,
            Message::Notification { method, params } => {
                if let State::Running(server) = &mut state
                    && let Some(diagnostics) = server.synchronise(&method, &params)
                {
                    transport::notify(&mut output, PublishDiagnostics::METHOD, diagnostics)?;
                }
            }
            Message::Response => {}
            Message::Invalid { id, error } => transport::respond(&mut output, &id, &Err(error))?,
        }
    }
    Ok(if matches!(state, State::ShutDown) { Ending::Orderly } else { Ending::Abrupt })
}

impl State {
    fn answer(
        &mut self,
        method: &str,
        params: &Value,
        default: Option<&'static Dialect>,
    ) -> Answer {
        match (&*self, method) {
            (Self::Uninitialised, Initialize::METHOD) => {
                let client = Client::new(&params["capabilities"]);
                let result = json!({
                    "capabilities": capabilities(&client),
                    "serverInfo": { "name": "logoc", "version": env!("CARGO_PKG_VERSION") },
                });
                *self = Self::Running(Server { client, default, documents: HashMap::new() });
                answer(result)
            }
            (Self::Uninitialised, _) => {
                Err(ErrorCode::ServerNotInitialized.because("`initialize` has to come first"))
            }
            (Self::Running(_), Initialize::METHOD) => {
                Err(ErrorCode::InvalidRequest.because("the server is initialised already"))
            }
            (Self::Running(_), Shutdown::METHOD) => {
                *self = Self::ShutDown;
                answer(())
            }
            (Self::Running(server), _) => server.answer(method, params),
            (Self::ShutDown, _) => {
                Err(ErrorCode::InvalidRequest.because("the server has been shut down"))
            }
        }
    }
}

fn capabilities(client: &Client) -> Value {
    let code_actions = if client.has_code_action_literals {
        json!({ "codeActionKinds": [CodeActionKind::QUICKFIX] })
    } else {
        json!(false)
    };
    json!({
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL },
        "completionProvider": { "triggerCharacters": [":"] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": code_actions,
        "inlayHintProvider": true,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": LEGEND, "tokenModifiers": [] },
            "full": true,
        },
    })
}

struct Server {
    client: Client,
    default: Option<&'static Dialect>,
    /// By [`Uri::key`].
    documents: HashMap<Vec<u8>, Document>,
}

impl Server {
    /// Follows the editor's files. Each change gives that file's diagnostics, to be published.
    fn synchronise(&mut self, method: &str, params: &Value) -> Option<Value> {
        let identifier = &params["textDocument"];
        let uri: Uri = field(identifier, "uri").ok()?;
        let text = match method {
            DidOpenTextDocument::METHOD => identifier["text"].as_str()?,
            DidChangeTextDocument::METHOD => {
                params["contentChanges"].as_array()?.last()?["text"].as_str()?
            }
            DidCloseTextDocument::METHOD => {
                self.documents.remove(&uri.key());
                return Some(json!({ "uri": uri, "diagnostics": [] }));
            }
            _ => return None,
        };
        // The old one goes first, so that both are never in memory.
        self.documents.remove(&uri.key());
        let document = Document::new(uri.clone(), text, self.default);
        let mut published =
            json!({ "uri": uri, "diagnostics": document.diagnostics(&self.client) });
        if let Some(version) = identifier["version"].as_i64() {
            published["version"] = version.into();
        }
        self.documents.insert(uri.key(), document);
        Some(published)
    }

    fn answer(&self, method: &str, params: &Value) -> Answer {
        let client = &self.client;
        let document = || {
            let uri: Uri = field(&params["textDocument"], "uri")?;
            let open = self.documents.get(&uri.key());
            open.ok_or_else(|| ErrorCode::InvalidParams.because("that file is not open"))
        };
        let position = || field(params, "position");
        match method {
            HoverRequest::METHOD => answer(document()?.hover(position()?, client)),
            Completion::METHOD => answer(document()?.completions(position()?, client)),
            GotoDefinition::METHOD => answer(document()?.definition(position()?)),
            References::METHOD => {
                let with_definitions = params["context"]["includeDeclaration"] != false;
                answer(document()?.references(position()?, with_definitions))
            }
            Rename::METHOD => {
                let name: String = field(params, "newName")?;
                let edit = document()?.rename(position()?, &name);
                answer(edit.map_err(|reason| ErrorCode::RequestFailed.because(reason))?)
            }
            CodeActionRequest::METHOD => {
                let only: Option<Vec<CodeActionKind>> = field(&params["context"], "only")?;
                answer(document()?.code_actions(field(params, "range")?, only.as_deref(), client))
            }
            DocumentSymbolRequest::METHOD => answer(document()?.symbols(client)),
            Formatting::METHOD => answer(document()?.formatting()),
            InlayHintRequest::METHOD => answer(document()?.inlay_hints(field(params, "range")?)),
            SemanticTokensFullRequest::METHOD => {
                answer(SemanticTokens { result_id: None, data: document()?.semantic_tokens() })
            }
            _ => Err(ErrorCode::MethodNotFound.because(format!("logoc does not do {method}"))),
        }
    }
}

fn field<T: DeserializeOwned>(object: &Value, name: &str) -> Result<T, ResponseError> {
    T::deserialize(&object[name])
        .map_err(|error| ErrorCode::InvalidParams.because(format!("`{name}`: {error}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sends each of `methods`, as a notification if it is `exit` or `didOpen`. Gives the error
    /// code of each reply, or null, and the ending.
    fn session(methods: &[&str]) -> (Value, Ending) {
        let frame = |&method: &&str| {
            let document = json!({ "uri": "untitled:1", "text": "beep" });
            let mut message = json!({ "method": method, "params": { "textDocument": document } });
            if ![Exit::METHOD, DidOpenTextDocument::METHOD].contains(&method) {
                message["id"] = 1.into();
            }
            format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
        };
        let (input, mut output) = (methods.iter().map(frame).collect::<String>(), Vec::new());
        let ending = serve(input.as_bytes(), &mut output, None);
        let output = String::from_utf8(output).unwrap();
        let code = |frame: &str| {
            let body = frame.split_once("\r\n\r\n").unwrap().1;
            serde_json::from_str::<Value>(body).unwrap()["error"]["code"].take()
        };
        (output.split("Content-Length").skip(1).map(code).collect(), ending.unwrap())
    }

    #[test]
    fn only_an_exit_after_shutdown_is_orderly() {
        assert_eq!(session(&["initialize", "shutdown", "exit"]).1, Ending::Orderly);
        assert_eq!(session(&["initialize", "exit", "shutdown"]), (json!([null]), Ending::Abrupt));
        assert_eq!(session(&["exit"]).1, Ending::Abrupt);
        assert_eq!(session(&["initialize"]).1, Ending::Abrupt);
    }

    #[test]
    fn requests_are_refused_and_notifications_dropped_outside_the_session() {
        let (open, format) = (DidOpenTextDocument::METHOD, Formatting::METHOD);
        assert_eq!(session(&[open, format, "initialize", format]).0, json!([-32002, null, -32602]));
        assert_eq!(
            session(&["initialize", "initialize", "dance", "shutdown", open, format, "shutdown"]).0,
            json!([null, -32600, -32601, null, -32600, -32600])
        );
    }
}
