//! JSON-RPC messages, and the headers that frame them.
//!
//! The lsp-server crate is not used, because it ends the session at the first damaged message, and
//! builds each response as a tree of JSON values many times its size.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;

/// Room for a source file far over the compiler's limit, which then gets its own error.
const MAX_MESSAGE_BYTES: u64 = 32 << 20;
const MAX_HEADER_BYTES: u64 = 1024;

/// What the client has sent.
#[derive(Debug, PartialEq)]
pub(crate) enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The server asks nothing, so a response is of no use to it.
    Response,
    /// It has to be answered with `error`. The `id` is null if it is not known.
    Invalid {
        id: Value,
        error: ResponseError,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    ServerNotInitialized = -32002,
    RequestFailed = -32803,
}

#[derive(Debug, PartialEq, Serialize)]
pub(crate) struct ResponseError {
    code: i32,
    message: String,
}

impl ErrorCode {
    pub fn because(self, reason: impl ToString) -> ResponseError {
        ResponseError { code: self as i32, message: reason.to_string() }
    }
}

/// The answer to a request, as JSON text.
pub(crate) type Answer = Result<Box<RawValue>, ResponseError>;

/// The answer that is `result`.
pub(crate) fn answer(result: impl Serialize) -> Answer {
    serde_json::value::to_raw_value(&result)
        .map_err(|error| ErrorCode::RequestFailed.because(error))
}

/// The next message, unless the input has ended. Damaged headers are an error, because nothing
/// then says where the next message starts.
pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Option<Message>> {
    let Some(length) = read_headers(input)? else { return Ok(None) };
    let mut body = input.take(length);
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut body, &mut io::sink())?;
        let error = ErrorCode::InvalidRequest.because("the message is too long");
        return Ok(Some(Message::Invalid { id: Value::Null, error }));
    }
    let mut bytes = Vec::new();
    if (body.read_to_end(&mut bytes)? as u64) < length {
        return Ok(None);
    }
    Ok(Some(match serde_json::from_slice(&bytes) {
        Ok(value) => classify(value),
        Err(error) => {
            Message::Invalid { id: Value::Null, error: ErrorCode::ParseError.because(error) }
        }
    }))
}

/// Reads up to an empty line, and gives the length of the body that follows.
fn read_headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let damaged = |what| io::Error::new(io::ErrorKind::InvalidData, what);
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(MAX_HEADER_BYTES).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        if line.trim().is_empty() {
            return length.map(Some).ok_or_else(|| damaged("a message has no Content-Length"));
        }
        let (name, value) = line.split_once(':').ok_or_else(|| damaged("a header has no colon"))?;
        if name.eq_ignore_ascii_case("Content-Length") {
            length = value.trim().parse().ok();
        }
    }
}

fn classify(value: Value) -> Message {
    let invalid =
        |id, reason| Message::Invalid { id, error: ErrorCode::InvalidRequest.because(reason) };
    let Value::Object(mut fields) = value else {
        return invalid(Value::Null, "a message has to be an object");
    };
    let params = fields.remove("params").unwrap_or_default();
    match (fields.remove("id"), fields.remove("method")) {
        (_, None) if fields.contains_key("result") || fields.contains_key("error") => {
            Message::Response
        }
        (None, Some(Value::String(method))) => Message::Notification { method, params },
        (Some(id @ (Value::Number(_) | Value::String(_))), method) => match method {
            Some(Value::String(method)) => Message::Request { id, method, params },
            _ => invalid(id, "a request needs a method"),
        },
        _ => invalid(Value::Null, "a request needs a method, and a number or a string as its id"),
    }
}

/// Sends the response to the request `id`.
pub(crate) fn respond(output: &mut impl Write, id: &Value, answer: &Answer) -> io::Result<()> {
    let body = match answer {
        Ok(result) => format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{result}}}"#),
        Err(error) => serde_json::json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string(),
    };
    write(output, &body)
}

/// Sends a notification.
pub(crate) fn notify(output: &mut impl Write, method: &str, params: Value) -> io::Result<()> {
    let message = serde_json::json!({ "jsonrpc": "2.0", "method": method, "params": params });
    write(output, &message.to_string())
}

fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn framed(body: &[u8]) -> Vec<u8> {
        [format!("content-length: {}\r\nContent-Type: x\r\n\r\n", body.len()).as_bytes(), body]
            .concat()
    }

    #[test]
    fn a_damaged_message_is_refused_and_the_next_is_read() {
        for (body, expected_id, code) in [
            (&b"{\"id\": 1, "[..], json!(null), ErrorCode::ParseError),
            (b"\"\xff\"", json!(null), ErrorCode::ParseError),
            (&[b'['; 100_000], json!(null), ErrorCode::ParseError),
            (b"[]", json!(null), ErrorCode::InvalidRequest),
            (br#"{"id": "a", "method": 5}"#, json!("a"), ErrorCode::InvalidRequest),
            (br#"{"id": [], "method": "shutdown"}"#, json!(null), ErrorCode::InvalidRequest),
        ] {
            let mut input = &[framed(body), framed(br#"{"id": 1, "result": null}"#)].concat()[..];
            let Some(Message::Invalid { id, error }) = read(&mut input).unwrap() else {
                panic!("accepted {}", String::from_utf8_lossy(body))
            };
            assert_eq!((id, error.code), (expected_id, code as i32));
            assert_eq!(read(&mut input).unwrap(), Some(Message::Response));
            assert_eq!(read(&mut input).unwrap(), None);
        }
    }

    #[test]
    fn a_claimed_length_reserves_no_memory() {
        let mut input = &b"Content-Length: 999999999999999\r\n\r\n{}"[..];
        assert!(matches!(read(&mut input), Ok(Some(Message::Invalid { .. }))));
    }

    #[test]
    fn damaged_headers_end_the_session() {
        for text in ["hello\r\n", "Content-Length: many\r\n\r\n", "\r\n"] {
            assert!(read(&mut text.as_bytes()).is_err(), "{text}");
        }
    }
}
