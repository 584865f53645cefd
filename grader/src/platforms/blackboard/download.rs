//! Reads Blackboard's names: `<title>_<username>_attempt_<time>`, then `_<file>` or `.txt`.

use std::collections::BTreeMap;

use jiff::civil::DateTime;

use crate::intake::{Node, Upload, UploadedFile};
use crate::model::Platform;
use crate::text::encoding;

/// The files of one attempt.
#[derive(Default)]
struct Attempt {
    receipt: String,
    parts: Vec<UploadedFile>,
}

impl Attempt {
    /// The name and the username in the receipt's first line, `Name: Student 01 (student01)`.
    fn submitter(&self) -> Option<(&str, &str)> {
        let (_, value) = self.receipt.lines().next()?.split_once(':')?;
        let (name, username) = value.trim().strip_suffix(')')?.rsplit_once('(')?;
        Some((name.trim(), username))
    }

    fn title(&self) -> Option<&str> {
        self.receipt
            .lines()
            .find_map(|line| Some(line.strip_prefix("Assignment:")?.trim()))
    }
}

type Attempts = BTreeMap<DateTime, Attempt>;

/// Takes Blackboard's files out of `nodes`.
pub fn take(nodes: &mut Vec<Node>, _warnings: &mut Vec<String>) -> Vec<Upload> {
    let mut by_label: BTreeMap<String, Attempts> = BTreeMap::new();
    nodes.retain(|node| {
        let Some((label, time, rest)) = parse(&node.name) else {
            return true;
        };
        let attempt = by_label
            .entry(label.into())
            .or_default()
            .entry(time)
            .or_default();
        match rest.strip_prefix('_') {
            Some(file) => attempt.parts.push(UploadedFile::new(node.clone(), file)),
            None if rest == ".txt" => {
                let text = encoding::decode(&node.bytes().unwrap_or_default());
                attempt.receipt = text.lines().take(2).collect::<Vec<_>>().join("\n");
            }
            None => attempt
                .parts
                .push(UploadedFile::new(node.clone(), &node.name)),
        }
        false
    });
    let title = title(&by_label);
    let upload = |(label, attempts): (&String, &mut Attempts)| upload(label, &title, attempts);
    by_label.iter_mut().filter_map(upload).collect()
}

/// The title and username as one label, the time, and whatever follows.
fn parse(name: &str) -> Option<(&str, DateTime, &str)> {
    name.match_indices("_attempt_").find_map(|(at, marker)| {
        let (time, rest) =
            name[at + marker.len()..].split_at_checked("2026-10-01-18-30-00".len())?;
        Some((
            &name[..at],
            DateTime::strptime("%Y-%m-%d-%H-%M-%S", time).ok()?,
            rest,
        ))
    })
}

/// How every label begins, with its `_`. Both the title and a username may hold `_`, so a
/// receipt decides; failing that, what the labels have in common.
fn title(by_label: &BTreeMap<String, Attempts>) -> String {
    let from_receipt = |label: &str, attempt: &Attempt| {
        let by_username = attempt
            .submitter()
            .and_then(|(_, username)| label.strip_suffix(username));
        let by_title = attempt.title().and_then(|title| label.get(..=title.len()));
        [by_username, by_title]
            .into_iter()
            .flatten()
            .find(|title| title.ends_with('_'))
            .map(str::to_owned)
    };
    let in_common = || {
        let (first, last) = (by_label.keys().next()?, by_label.keys().last()?);
        let mut starts = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
        starts
            .find(|start| last.starts_with(start))
            .map(str::to_owned)
    };
    (by_label.iter())
        .find_map(|(label, attempts)| attempts.values().find_map(|one| from_receipt(label, one)))
        .or_else(in_common)
        .unwrap_or_default()
}

fn upload(label: &str, title: &str, attempts: &mut Attempts) -> Option<Upload> {
    let username = label
        .strip_prefix(title)
        .filter(|rest| !rest.is_empty())
        .unwrap_or(label);
    let name = attempts
        .values()
        .find_map(Attempt::submitter)
        .map(|(name, _)| name);
    let mut upload = Upload::on(Platform::Blackboard, username, name);
    let count = attempts.len();
    let (time, latest) = attempts.pop_last()?;
    if count > 1 {
        let time = time.strftime("%F %T");
        upload.notes.push(format!(
            "The latest of {count} attempts counts: the one of {time}."
        ));
    }
    upload.student.submitted_at = Some(time.to_string());
    upload.parts = latest.parts;
    upload.earlier = attempts
        .values_mut()
        .flat_map(|attempt| attempt.parts.drain(..))
        .collect();
    Some(upload)
}
