//! What each address answers. All that can be fetched is inside the binary.

use std::sync::PoisonError;

use http_body_util::Full;
use hyper::body::Bytes;
use hyper::header::{self, HeaderValue};
use hyper::http::request::Parts;
use hyper::{Response, StatusCode};
use serde_json::json;
use valenz_report::picture::{PAGE_STYLE, svg};
use valenz_solver::{Limits, SearchTree};

use super::Workbench;
use super::answer::Question;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; \
connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) struct Reply {
    status: StatusCode,
    kind: &'static str,
    body: String,
}

pub(super) struct Refusal(StatusCode, String);

pub(super) fn route(
    workbench: &Workbench,
    request: &Parts,
    body: &[u8],
    limits: Limits,
) -> Result<Reply, Refusal> {
    let current = || workbench.grammar.lock().unwrap_or_else(PoisonError::into_inner).current();
    match (request.method.as_str(), request.uri.path()) {
        ("GET", "/grammar") => Ok(Reply::json(&json!(current()))),
        ("GET" | "HEAD", path) => {
            asset(path).ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "there is no such page"))
        }
        ("POST", path @ ("/parse" | "/explore")) => {
            let question: Question = serde_json::from_slice(body)
                .map_err(|cause| Refusal::new(StatusCode::BAD_REQUEST, cause))?;
            let grammar = current().grammar;
            let grammar = grammar
                .ok_or_else(|| Refusal::new(StatusCode::CONFLICT, "the grammar has not loaded"))?;
            let answer = match path {
                "/parse" => question.parse(&grammar, limits),
                _ => question.explore(&grammar, limits),
            };
            let refuse = |error: valenz_text::Error| {
                Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, error.message())
            };
            Ok(Reply::json(&answer.map_err(refuse)?))
        }
        _ => Err(Refusal::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "this address does not take that method",
        )),
    }
}

fn asset(path: &str) -> Option<Reply> {
    let (kind, body) = match path {
        "/" => ("text/html; charset=utf-8", include_str!("page/index.html").into()),
        "/style.css" => (
            "text/css; charset=utf-8",
            [PAGE_STYLE, svg::STYLE, include_str!("page/style.css")].concat(),
        ),
        "/explorer.js" => (SCRIPT, SearchTree::script()),
        "/main.js" => (SCRIPT, include_str!("page/main.js").into()),
        "/server.js" => (SCRIPT, include_str!("page/server.js").into()),
        "/view.js" => (SCRIPT, include_str!("page/view.js").into()),
        _ => return None,
    };
    Some(Reply { status: StatusCode::OK, kind, body })
}

impl Reply {
    fn json(value: &serde_json::Value) -> Self {
        Self { status: StatusCode::OK, kind: "application/json", body: value.to_string() }
    }

    pub fn into_response(self) -> Response<Full<Bytes>> {
        let mut response = Response::new(Full::from(self.body));
        *response.status_mut() = self.status;
        let headers = [
            (header::CONTENT_TYPE, self.kind),
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::CACHE_CONTROL, "no-store"),
        ];
        response
            .headers_mut()
            .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
        response
    }
}

impl Refusal {
    pub fn new(status: StatusCode, cause: impl ToString) -> Self {
        Self(status, cause.to_string())
    }
}

impl From<Refusal> for Reply {
    fn from(Refusal(status, cause): Refusal) -> Self {
        Self { status, ..Self::json(&json!({ "error": cause })) }
    }
}
