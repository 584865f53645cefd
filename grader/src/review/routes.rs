//! The server's addresses. None of them names a file on disk.

use std::sync::Arc;

use anyhow::Result;
use axum::extract::{Path, Query, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use serde::{Deserialize, Serialize};

use super::action::{Action, Refusal, Target};
use super::desk::Desk;
use super::guard::guard;
use crate::files::embedded;

const PAGE: &str = "grader/src/review/page";
const COLOURS: &str = "grader/src/report/html/templates/colours.css";

pub fn routes(desk: Arc<Desk>, token: &str) -> Router {
    let with_slash = Redirect::temporary(&format!("/{token}/"));
    let at = |path| format!("/{token}{path}");
    Router::new()
        .route(&at(""), get(with_slash))
        .route(&at("/"), get(|| file(Path("index.html".into()))))
        .route(&at("/{name}"), get(file))
        .route(&at("/api/version"), get(version))
        .route(&at("/api/class"), get(class))
        .route(&at("/api/students/{key}"), get(student))
        .route(&at("/api/edit"), post(edit))
        .route(&at("/api/undo"), post(undo))
        .with_state(desk)
        .layer(middleware::from_fn_with_state(Arc::from(token), guard))
}

async fn file(Path(name): Path<String>) -> Response {
    let colours = ("colours.css", embedded::text(COLOURS).as_bytes());
    let mut files = embedded::folder(PAGE).chain([colours]);
    let kind = match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    match files.find(|(known, _)| *known == name) {
        Some((_, bytes)) => ([(header::CONTENT_TYPE, kind)], bytes).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

type Shared = State<Arc<Desk>>;

#[derive(Deserialize)]
struct Asked {
    #[serde(default)]
    anonymous: bool,
    /// The version of the class that the page already has.
    since: Option<u64>,
}

#[derive(Deserialize)]
struct Edit {
    targets: Vec<Target>,
    action: Action,
}

#[derive(Deserialize)]
struct Undo {
    id: usize,
}

async fn version(State(desk): Shared) -> Json<u64> {
    Json(desk.version())
}

async fn class(State(desk): Shared, Query(asked): Query<Asked>) -> Response {
    if asked.since == Some(desk.version()) {
        return StatusCode::NO_CONTENT.into_response();
    }
    answer(desk, asked, |desk, anonymous| Ok(desk.class(anonymous))).await
}

async fn student(State(desk): Shared, Query(asked): Query<Asked>, key: Path<String>) -> Response {
    answer(desk, asked, move |desk, anonymous| {
        desk.student(&key, anonymous)
    })
    .await
}

async fn edit(State(desk): Shared, Query(asked): Query<Asked>, edit: Json<Edit>) -> Response {
    let work = move |desk: &Desk, anonymous| desk.edit(&edit.targets, &edit.action, anonymous);
    answer(desk, asked, work).await
}

async fn undo(State(desk): Shared, Query(asked): Query<Asked>, undo: Json<Undo>) -> Response {
    answer(desk, asked, move |desk, anonymous| {
        desk.undo(undo.id, anonymous)
    })
    .await
}

/// Does `work` on a thread that may wait for the disk, and sends its result as JSON.
async fn answer<T: Serialize>(
    desk: Arc<Desk>,
    asked: Asked,
    work: impl FnOnce(&Desk, bool) -> Result<T> + Send + 'static,
) -> Response {
    let anonymous = asked.anonymous || desk.options.always_anonymous;
    let respond = move || match work(&desk, anonymous) {
        Ok(value) => Json(value).into_response(),
        Err(error) if error.is::<Refusal>() => {
            (StatusCode::CONFLICT, error.to_string()).into_response()
        }
        Err(error) => {
            let message = super::view::explain(&error, anonymous);
            (StatusCode::INTERNAL_SERVER_ERROR, message).into_response()
        }
    };
    let response = tokio::task::spawn_blocking(respond).await;
    response.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}
