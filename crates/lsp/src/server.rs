//! The protocol: what the server can do, and which message goes where.

use std::collections::HashMap;
use std::error::Error;

use logoc_dialects::Dialect;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use lsp_types::{PublishDiagnosticsParams, SemanticTokens, TextDocumentPositionParams, Uri};
use serde_json::{Value, json};

use crate::colouring::LEGEND;
use crate::document::Document;

type Refusal = (ErrorCode, String);

/// Serves an editor on standard input and output, until it says to exit.
///
/// `default` is the dialect of files that name none.
pub fn serve(default: &'static Dialect) -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let (id, _) = connection.initialize_start()?;
    let about = json!({ "name": "logoc", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": about }))?;
    let mut server = Server { default, documents: HashMap::new() };
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => Some(server.respond(request).into()),
            Message::Notification(notification) => {
                server.take_note(notification).map(Message::from)
            }
            Message::Response(_) => None,
        };
        reply.into_iter().try_for_each(|reply| connection.sender.send(reply))?;
    }
    drop(connection);
    Ok(threads.join()?)
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL },
        "completionProvider": { "triggerCharacters": [":"] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": true,
        "inlayHintProvider": true,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": LEGEND, "tokenModifiers": [] },
            "full": true,
        },
    })
}

struct Server {
    default: &'static Dialect,
    /// By the text of their URI.
    documents: HashMap<String, Document>,
}

impl Server {
    /// Follows the editor's files. Each change is answered with that file's diagnostics.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Option<Notification> {
        let (uri, version, text): (Uri, _, _) = match method.as_str() {
            notice::DidOpenTextDocument::METHOD => {
                let opened =
                    parse::<lsp_types::DidOpenTextDocumentParams>(params).ok()?.text_document;
                (opened.uri, Some(opened.version), Some(opened.text))
            }
            notice::DidChangeTextDocument::METHOD => {
                let mut change = parse::<lsp_types::DidChangeTextDocumentParams>(params).ok()?;
                (
                    change.text_document.uri,
                    Some(change.text_document.version),
                    Some(change.content_changes.pop()?.text),
                )
            }
            notice::DidCloseTextDocument::METHOD => (
                parse::<lsp_types::DidCloseTextDocumentParams>(params).ok()?.text_document.uri,
                None,
                None,
            ),
            _ => return None,
        };
        let document = text.map(|text| Document::new(uri.clone(), text, self.default));
        let diagnostics = document.as_ref().map(Document::diagnostics).unwrap_or_default();
        self.documents.remove(uri.as_str());
        self.documents.extend(document.map(|document| (uri.as_str().to_owned(), document)));
        let published = PublishDiagnosticsParams::new(uri, diagnostics, version);
        Some(Notification::new(notice::PublishDiagnostics::METHOD.to_owned(), published))
    }

    fn respond(&self, Request { id, method, params }: Request) -> Response {
        match self.answer(&method, params) {
            Ok(answer) => Response::new_ok(id, answer),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn answer(&self, method: &str, params: Value) -> Result<Value, Refusal> {
        let document = || {
            let document =
                params["textDocument"]["uri"].as_str().and_then(|uri| self.documents.get(uri));
            document.ok_or((ErrorCode::InvalidParams, "that file is not open".to_owned()))
        };
        let position = || parse::<TextDocumentPositionParams>(params.clone()).map(|it| it.position);
        Ok(match method {
            ask::HoverRequest::METHOD => json!(document()?.hover(position()?)),
            ask::Completion::METHOD => json!(document()?.completions(position()?)),
            ask::GotoDefinition::METHOD => {
                let document = document()?;
                json!(
                    document
                        .references(position()?)
                        .find(|it| it.is_definition)
                        .map(|it| document.location(it))
                )
            }
            ask::References::METHOD => {
                let (document, wants_all) =
                    (document()?, params["context"]["includeDeclaration"] != false);
                let wanted =
                    document.references(position()?).filter(|it| wants_all || !it.is_definition);
                json!(wanted.map(|it| document.location(it)).collect::<Vec<_>>())
            }
            ask::Rename::METHOD => {
                let (document, name) = (document()?, parse::<String>(params["newName"].clone())?);
                let edits = document
                    .rename(position()?, &name)
                    .map_err(|why| (ErrorCode::RequestFailed, why))?;
                json!(document.workspace_edit(edits))
            }
            ask::CodeActionRequest::METHOD => {
                json!(document()?.quick_fixes(parse(params["range"].clone())?))
            }
            ask::DocumentSymbolRequest::METHOD => json!(document()?.outline()),
            ask::Formatting::METHOD => json!(document()?.formatting()),
            ask::InlayHintRequest::METHOD => json!(document()?.sizes()),
            ask::SemanticTokensFullRequest::METHOD => {
                json!(SemanticTokens { result_id: None, data: document()?.semantic_tokens() })
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("logoc does not do {method}"))),
        })
    }
}

fn parse<T: serde::de::DeserializeOwned>(value: Value) -> Result<T, Refusal> {
    serde_json::from_value(value).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
