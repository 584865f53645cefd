//! Keeps out other users of this computer and other web pages. Every request passes through here.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use axum::body::{Body, to_bytes};
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::{self, HeaderMap, HeaderValue};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

/// Enough for one action on a group of several thousand students.
const MOST_BODY_BYTES: usize = 1 << 20;
const MOST_BODY_TIME: Duration = Duration::from_secs(10);

/// The page may load only our own files, and no script may turn text into markup.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'; require-trusted-types-for 'script'";

const HEADERS: [(&str, &str); 5] = [
    ("content-security-policy", POLICY),
    ("cache-control", "no-store"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
];

/// 128 random bits, in hexadecimal.
pub fn new_token() -> Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).context("cannot get random bytes for the link")?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

pub async fn guard(State(token): State<Arc<str>>, request: Request, next: Next) -> Response {
    let mut response = match admit(&token, request).await {
        Ok(request) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    for (name, value) in HEADERS {
        (response.headers_mut()).insert(name, HeaderValue::from_static(value));
    }
    response
}

async fn admit(token: &str, request: Request) -> Result<Request, (StatusCode, &'static str)> {
    let given = request.uri().path().split('/').nth(1).unwrap_or_default();
    // Hashes are compared in constant time.
    let has_token = blake3::hash(given.as_bytes()) == blake3::hash(token.as_bytes());
    if !has_token || !is_from_our_page(request.headers()) {
        let advice = "Open the whole link that `grader review` printed.";
        return Err((StatusCode::FORBIDDEN, advice));
    }
    let (head, body) = request.into_parts();
    match tokio::time::timeout(MOST_BODY_TIME, to_bytes(body, MOST_BODY_BYTES)).await {
        Ok(Ok(bytes)) => Ok(Request::from_parts(head, Body::from(bytes))),
        Ok(Err(_)) => Err((StatusCode::PAYLOAD_TOO_LARGE, "The request is too large.")),
        Err(_) => Err((StatusCode::REQUEST_TIMEOUT, "The request took too long.")),
    }
}

/// Checking Host stops a site whose own name points at this computer, and checking Origin stops
/// any other site. The port may be any, since `ssh -L` can forward from another one.
fn is_from_our_page(headers: &HeaderMap) -> bool {
    let Some(host) = headers.get(header::HOST).and_then(|v| v.to_str().ok()) else {
        return false;
    };
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };
    let mut origins = headers.get_all(header::ORIGIN).iter();
    ["127.0.0.1", "localhost", "[::1]"].contains(&name)
        && origins.all(|origin| *origin == format!("http://{host}"))
}
