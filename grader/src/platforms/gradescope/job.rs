//! Reads the submission_metadata.json that Gradescope gives an autograder.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use jiff::Timestamp;
use serde_json::Value;

use super::download;
use crate::model::{Member, Student};
use crate::text::encoding;

/// The submitters, the time and any extension. Any of them may be absent.
pub fn student(metadata: &Path, id: &str) -> Result<Student> {
    let shown = metadata.display();
    let job = read(metadata)
        .with_context(|| format!("cannot read {shown}; give --metadata Gradescope's own file"))?;
    let users = job["users"].as_array().map_or(&[][..], Vec::as_slice);
    let text = |value: &Value| value.as_str().map(String::from);
    let member = |user: &Value| Member {
        name: text(&user["name"]),
        sid: text(&user["sid"]),
        email: text(&user["email"]),
        ..Member::default()
    };
    let members = users.iter().map(member).collect();
    let student = download::submitted(id, members, job["created_at"].as_str()).student;

    // Every user has a due date. It is an extension only where it is later than the assignment's.
    let latest = users.iter().filter_map(due_date).max();
    let extension = latest.filter(|latest| due_date(&job).is_some_and(|usual| *latest > usual));
    Ok(Student {
        extended_until: extension.map(|until| until.to_string()),
        ..student
    })
}

fn read(path: &Path) -> Result<Value> {
    Ok(serde_json::from_str(&encoding::decode(&fs::read(path)?))?)
}

fn due_date(of: &Value) -> Option<Timestamp> {
    of["assignment"]["due_date"].as_str()?.parse().ok()
}
