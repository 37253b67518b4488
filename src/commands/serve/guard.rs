//! Keeps other web pages out.
//!
//! Any page in the user's browser can send requests to loopback. They carry its `Origin`, or its own
//! name as `Host` if it has pointed that name at loopback.

use hyper::StatusCode;
use hyper::header::{HOST, ORIGIN};
use hyper::http::request::Parts;

use super::routes::Refusal;

pub(super) fn admit(request: &Parts, port: u16) -> Result<(), Refusal> {
    let is_own = |authority: &str| {
        let (name, given) = authority.split_once(':').unwrap_or((authority, "80"));
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")) && given == port.to_string()
    };
    let values =
        |name| request.headers.get_all(name).iter().map(|value| value.to_str().unwrap_or(""));
    let target = request.uri.authority().map(|authority| authority.as_str());
    if values(HOST).count() != 1 || !values(HOST).chain(target).all(is_own) {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "the Host is not this workbench"));
    }
    if !values(ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_own)) {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "the Origin is not this workbench"));
    }
    Ok(())
}
