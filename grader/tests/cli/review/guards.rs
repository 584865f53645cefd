//! Other users and other web pages get nothing, and bad requests change nothing.

use serde_json::json;

use super::client::{Review, class_that_scored_nothing, edit_of};
use crate::support::Desk;

const HOST: &str = "Host: localhost";
const JSON: &str = "Content-Type: application/json";

#[test]
fn only_our_own_page_with_the_token_is_answered() {
    let desk = class_that_scored_nothing(&["student01", "student02"]);
    let review = Review::start(&desk, "");
    assert_eq!(review.token.len(), 32);
    assert_ne!(review.token, Review::start(&desk, "").token);

    let nearly = format!("/{}/", &review.token[1..]);
    let comment = json!({ "kind": "comment", "text": "A comment" });
    let edit = edit_of(&review.student(0), comment).to_string();
    for (path, headers) in [
        ("/", &[HOST][..]),
        ("/main.js", &[HOST]),
        ("/api/class", &[HOST]),
        ("/TOKENx/api/class", &[HOST]),
        (&nearly, &[HOST]),
        ("/TOKEN/api/class", &[]),
        ("/TOKEN/api/class", &["Host: example.invalid"]),
        ("/TOKEN/api/class", &["Host: localhost.example.invalid:80"]),
        (
            "/TOKEN/api/edit",
            &[HOST, JSON, "Origin: http://example.invalid"],
        ),
        (
            "/TOKEN/api/edit",
            &[HOST, JSON, "Origin: http://localhost:1"],
        ),
        ("/TOKEN/api/edit", &[HOST, JSON, "Origin: null"]),
    ] {
        for (method, body) in [("GET", ""), ("POST", &*edit)] {
            let reply = review.send(&format!("{method} {path}"), headers, body);
            assert_eq!(reply.status, 403, "{method} {path} {headers:?}");
            assert!(!reply.body.contains("student") && !reply.head.contains(&review.token));
        }
    }
    assert_eq!(review.student(0)["marks"], json!([]));

    // What the server sees behind `ssh -L` from another port.
    let forwarded = ["Host: localhost:9", "Origin: http://localhost:9", JSON];
    assert_eq!(
        review
            .send("POST /TOKEN/api/edit", &forwarded, &edit)
            .status,
        200
    );
    assert_eq!(review.student(0)["marks"][0]["reason"], "A comment");

    let page = review.send("GET /TOKEN/", &[HOST], "");
    assert!(page.body.contains("main.js"));
    for header in ["default-src 'none'", "frame-ancestors 'none'", "no-store"] {
        assert!(page.head.contains(header), "{}", page.head);
    }
    assert_eq!(review.send("GET /TOKEN", &[HOST], "").status, 307);
}

#[test]
fn bad_requests_reach_no_file_and_change_no_mark() {
    let desk = class_that_scored_nothing(&["student01", "student02"]);
    let review = Review::start(&desk, "");
    for path in [
        "results.json",
        "../hw/assignment.toml",
        "..%2Fhw%2Fassignment.toml",
        "%00",
    ] {
        let reply = review.send(&format!("GET /TOKEN/{path}"), &[HOST], "");
        assert_eq!((reply.status, &*reply.body), (404, ""), "{path}");
    }

    let student = review.student(0);
    for action in [
        json!({ "kind": "give", "item": "unknown" }),
        json!({ "kind": "done", "sections": ["quality", "unknown"] }),
        json!({ "kind": "comment", "text": " " }),
        json!({ "kind": "comment", "text": "x".repeat(4001) }),
        json!({ "kind": "score", "points": -1, "reason": "Why" }),
        json!({ "kind": "score", "points": 111, "reason": "Why" }),
        json!({ "kind": "adjust", "points": 1e300, "reason": "Why" }),
        json!({ "kind": "choose", "choice": 0 }),
    ] {
        let edit = edit_of(&student, action);
        assert_eq!(review.post("edit", &edit).status, 409, "{edit}");
    }
    let good = edit_of(&student, json!({ "kind": "give", "item": "names" }));
    for (field, value) in [
        ("key", json!("../student02")),
        ("work", json!("other work")),
        ("place", json!({ "file": 0, "line": 2 })),
    ] {
        let mut edit = good.clone();
        edit["targets"][0][field] = value;
        assert_eq!(review.post("edit", &edit).status, 409, "{edit}");
    }
    let (start, good) = ("POST /TOKEN/api/edit", good.to_string());
    assert_eq!(review.send(start, &[HOST, JSON], "{").status, 400);
    assert_eq!(review.send(start, &[HOST], &good).status, 415);
    let padded = good + &" ".repeat(1 << 20);
    assert_eq!(review.send(start, &[HOST, JSON], &padded).status, 413);
    assert!(!desk.path("grades/marks/student01.toml").exists());
}

#[test]
fn a_missing_folder_and_a_port_in_use_say_what_to_do() {
    Desk::new()
        .run("review --no-open")
        .exits(2)
        .says("grade first");
    let desk = class_that_scored_nothing(&["student01", "student02"]);
    let first = Review::start(&desk, "");
    let second = desk.run(&format!("review --no-open --port {}", first.port));
    second.exits(2).says("give --port another number");
}
