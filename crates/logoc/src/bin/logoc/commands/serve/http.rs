//! The listening socket, and the checks that every request passes.
//!
//! Any web site can make a browser send requests to this computer, and so can its other users. So
//! a request must name this very server as its `Host` and `Origin`, and one that reaches the
//! program must carry the key from the page's address.

use std::io::{self, Read};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use logoc_diagnostics::MAX_SOURCE_BYTES;
use oxhttp::model::header::{self, HeaderName, HeaderValue};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};

use super::api::Api;
use super::assets;
use super::error::{ApiError, ApiResult};
use crate::failure::{Failure, Outcome, cause};

/// A browser keeps unsaved text for each port, so the same one is used whenever it is free.
const USUAL_PORTS: std::ops::Range<u16> = 8642..8742;
const ANY_PORT: u16 = 0;
const MAX_CONNECTIONS: usize = 128;
/// The largest source, with room for JSON's escapes.
const MAX_BODY_BYTES: u64 = 3 * MAX_SOURCE_BYTES as u64;
/// A refused body up to this size is read and dropped, so that its sender sees the refusal.
const MAX_DRAINED_BYTES: u64 = 16 * MAX_BODY_BYTES;

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; \
                      frame-ancestors 'none'; require-trusted-types-for 'script'";

const HEADERS: [(&str, &str); 6] = [
    ("content-security-policy", POLICY),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cache-control", "no-store"),
];

/// Starts to answer requests on 127.0.0.1, and gives the page's address.
pub fn listen(port: Option<u16>, api: Api) -> Outcome<(String, ListeningServer)> {
    let cannot_listen = |error: io::Error| {
        let place = port.map_or("any port".to_owned(), |port| format!("port {port}"));
        let message = format!("logoc cannot listen on {place}: {}", cause(&error));
        Failure::usage(message, "Choose another with `--port`.")
    };
    let (key, api) = (new_key().map_err(cannot_listen)?, Arc::new(api));
    let start = |port: u16| {
        // The server cannot say which port it was given, so a free one is found first.
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?.port();
        let site = Site { host: format!("127.0.0.1:{port}"), key: key.clone(), api: api.clone() };
        let address = format!("http://{}/?key={key}", site.host);
        let server = Server::new(move |request| site.respond(request))
            .bind((Ipv4Addr::LOCALHOST, port))
            .with_max_concurrent_connections(MAX_CONNECTIONS);
        Ok((address, server.spawn()?))
    };
    if port.is_none()
        && let Some(started) = USUAL_PORTS.into_iter().find_map(|port| start(port).ok())
    {
        return Ok(started);
    }
    start(port.unwrap_or(ANY_PORT)).map_err(cannot_listen)
}

fn new_key() -> io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(format!("{:032x}", u128::from_ne_bytes(bytes)))
}

struct Site {
    host: String,
    key: String,
    api: Arc<Api>,
}

impl Site {
    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        let mut response = self.route(request).unwrap_or_else(|error| {
            if request.body().len().is_none_or(|length| length > MAX_DRAINED_BYTES) {
                hang_up(request);
            }
            json_response(error.status, &error)
        });
        for (name, value) in HEADERS {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    fn route(&self, request: &mut Request<Body>) -> ApiResult<Response<Body>> {
        self.check_sender(request)?;
        let path = request.uri().path().to_owned();
        match (path.strip_prefix("/api/"), request.method()) {
            (Some(name), &Method::POST) => {
                self.check_key(request)?;
                let body = read_body(request)?;
                let answer = logoc_compiler::with_deep_stack(|| self.api.answer(name, &body))?;
                Ok(json_response(StatusCode::OK, &answer))
            }
            (None, &Method::GET) => {
                let (media_type, text) = assets::find(&path).ok_or_else(|| {
                    ApiError::with_status(StatusCode::NOT_FOUND, "there is no such page")
                })?;
                Ok(response(StatusCode::OK, media_type, text.into()))
            }
            _ => Err(ApiError::with_status(
                StatusCode::METHOD_NOT_ALLOWED,
                "that method is not used",
            )),
        }
    }

    fn check_sender(&self, request: &Request<Body>) -> ApiResult<()> {
        let origin = format!("http://{}", self.host);
        let has_origin = request.headers().contains_key(header::ORIGIN);
        if is_exactly(request, header::HOST, &self.host)
            && (!has_origin || is_exactly(request, header::ORIGIN, &origin))
        {
            return Ok(());
        }
        let message = format!("this server answers only its own page, at {origin}");
        Err(ApiError::with_status(StatusCode::FORBIDDEN, message))
    }

    fn check_key(&self, request: &Request<Body>) -> ApiResult<()> {
        if is_exactly(request, header::AUTHORIZATION, &format!("Bearer {}", self.key)) {
            return Ok(());
        }
        let message = "this address is incomplete, or from an earlier `logoc serve`";
        let help = "Open the whole address that `logoc serve` has printed.";
        Err(ApiError { status: StatusCode::FORBIDDEN, ..ApiError::new(message, help) })
    }
}

fn is_exactly(request: &Request<Body>, name: HeaderName, value: &str) -> bool {
    request.headers().get_all(name).iter().eq([value])
}

fn read_body(request: &mut Request<Body>) -> ApiResult<Vec<u8>> {
    let Some(length) = request.body().len() else {
        return Err(ApiError::with_status(
            StatusCode::LENGTH_REQUIRED,
            "a request must say its length",
        ));
    };
    if length > MAX_BODY_BYTES {
        let message = "the text goes past 1 MiB, the most source that logoc reads";
        return Err(ApiError::with_status(StatusCode::PAYLOAD_TOO_LARGE, message));
    }
    let mut body = Vec::new();
    let read = request.body_mut().read_to_end(&mut body);
    read.map_err(|error| ApiError::with_status(StatusCode::BAD_REQUEST, error.to_string()))?;
    Ok(body)
}

/// Makes the server leave the rest of `request` unread, and close its connection.
fn hang_up(request: &mut Request<Body>) {
    *request.body_mut() = Body::empty();
    request.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
}

fn json_response(status: StatusCode, value: &impl serde::Serialize) -> Response<Body> {
    let text = serde_json::to_string(value).expect("answers are plain data");
    response(status, "application/json", text.into())
}

fn response(status: StatusCode, media_type: &'static str, body: Body) -> Response<Body> {
    let mut response = Response::new(body);
    *response.status_mut() = status;
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
    response
}
