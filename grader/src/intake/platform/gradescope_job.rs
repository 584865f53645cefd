//! Reads the submission_metadata.json that Gradescope gives an autograder.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::encoding;
use crate::terms::{Member, Student};

/// The submitters and the time. Any of them may be absent.
pub fn student(metadata: &Path, id: &str) -> Result<Student> {
    let read = || -> Result<Value> {
        Ok(serde_json::from_str(&encoding::decode(&fs::read(
            metadata,
        )?))?)
    };
    let job = read().with_context(|| {
        format!(
            "cannot read {}; give --metadata Gradescope's own file",
            metadata.display()
        )
    })?;
    let text = |value: &Value| value.as_str().map(String::from);
    let member = |user: &Value| Member {
        name: text(&user["name"]),
        sid: text(&user["sid"]),
        email: text(&user["email"]),
    };
    let members: Vec<_> = job["users"]
        .as_array()
        .into_iter()
        .flatten()
        .map(member)
        .collect();
    let names: Vec<_> = members
        .iter()
        .filter_map(|member| member.name.as_deref())
        .collect();
    Ok(Student {
        id: id.into(),
        name: Some(names.join(", ")).filter(|names| !names.is_empty()),
        platform: Some("gradescope".into()),
        submitted_at: text(&job["created_at"]),
        marked_late: None,
        members,
    })
}
