//! Reads Blackboard's names: `<title>_<username>_attempt_<time>`, then `_<file>` or `.txt`.
//!
//! The word `attempt` is in the language of whoever downloads.

use std::collections::BTreeMap;

use jiff::civil::DateTime;

use crate::intake::{Node, Upload, UploadedFile, Wanted};
use crate::model::Platform;
use crate::text::encoding;

struct AttemptName<'a> {
    /// The title and the username. Both may hold `_`.
    label: &'a str,
    /// `attempt`, in some language.
    word: &'a str,
    time: DateTime,
    rest: &'a str,
}

/// The files of one attempt.
#[derive(Default)]
struct Attempt {
    /// What the receipt's first two lines say after their colons: who, and for which assignment.
    receipt: Vec<String>,
    parts: Vec<UploadedFile>,
}

impl Attempt {
    /// The name and the username in `Student 01 (student01)`.
    fn submitter(&self) -> Option<(&str, &str)> {
        let (name, username) = self.receipt.first()?.strip_suffix(')')?.rsplit_once('(')?;
        Some((name.trim(), username))
    }
}

type Attempts = BTreeMap<(String, DateTime), Attempt>;

pub fn count(nodes: &[Node], _: &Wanted) -> usize {
    commonest_word(nodes).map_or(0, |(_, count)| count)
}

/// One download has one word for `attempt`.
fn commonest_word(nodes: &[Node]) -> Option<(String, usize)> {
    let mut counts: BTreeMap<_, usize> = BTreeMap::new();
    for parts in nodes.iter().filter_map(|node| parse(&node.name)) {
        *counts.entry(parts.word.to_owned()).or_default() += 1;
    }
    counts.into_iter().max_by_key(|(_, count)| *count)
}

/// Takes Blackboard's files out of `nodes`.
pub fn take(nodes: &mut Vec<Node>, _warnings: &mut Vec<String>) -> Vec<Upload> {
    let (word, _) = commonest_word(nodes).unwrap_or_default();
    let mut attempts = Attempts::new();
    nodes.retain(|node| {
        let Some(parts) = parse(&node.name).filter(|parts| parts.word == word) else {
            return true;
        };
        let attempt = attempts
            .entry((parts.label.into(), parts.time))
            .or_default();
        if parts.rest == ".txt" {
            let text = encoding::decode_lines(&node.bytes().unwrap_or_default());
            let values = text
                .lines()
                .take(2)
                .map_while(|line| line.split_once([':', '：']));
            attempt.receipt = values.map(|(_, value)| value.trim().into()).collect();
        } else {
            let file = parts.rest.strip_prefix('_').unwrap_or(&node.name);
            attempt.parts.push(UploadedFile::new(node.clone(), file));
        }
        false
    });

    let title = title(&attempts).unwrap_or_default();
    let names = attempts.iter().filter_map(|((label, _), attempt)| {
        Some((label.clone(), attempt.submitter()?.0.to_owned()))
    });
    let names: BTreeMap<_, _> = names.collect();
    let upload = |((label, time), attempt): ((String, DateTime), Attempt)| {
        let username = label.strip_prefix(&title).filter(|rest| !rest.is_empty());
        let name = names.get(&label).map(String::as_str);
        let mut upload = Upload::on(Platform::Blackboard, username.unwrap_or(&label), name);
        upload.student.submitted_at = Some(time.to_string());
        Upload {
            key: label,
            parts: attempt.parts,
            ..upload
        }
    };
    attempts.into_iter().map(upload).collect()
}

/// Goes by the first time in the name, since the student chooses what follows it.
fn parse(name: &str) -> Option<AttemptName<'_>> {
    name.match_indices('_').find_map(|(at, _)| {
        let (time, rest) = name[at + 1..].split_at_checked("2026-10-01-18-30-00".len())?;
        let time = DateTime::strptime("%Y-%m-%d-%H-%M-%S", time).ok()?;
        let (label, word) = name[..at].rsplit_once('_')?;
        let is_translation = label.contains('_')
            && !word.contains(|c: char| c.is_ascii_digit())
            && (rest.starts_with('_') || rest == ".txt");
        (word == "attempt" || is_translation).then_some(AttemptName {
            label,
            word,
            time,
            rest,
        })
    })
}

/// How every label begins, with its `_`. A receipt decides. Without one, it is what the labels
/// have in common.
fn title(attempts: &Attempts) -> Option<String> {
    let from_receipt = |((label, _), attempt): (&(String, DateTime), &Attempt)| {
        let by_username = attempt
            .submitter()
            .and_then(|(_, username)| label.strip_suffix(username));
        let by_title = attempt
            .receipt
            .get(1)
            .and_then(|title| label.get(..=title.len()));
        let mut titles = [by_username, by_title].into_iter().flatten();
        titles.find(|title| title.ends_with('_')).map(str::to_owned)
    };
    attempts.iter().find_map(from_receipt).or_else(|| {
        let ((first, _), (last, _)) = (attempts.keys().next()?, attempts.keys().last()?);
        let mut starts = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
        starts
            .find(|start| last.starts_with(start))
            .map(str::to_owned)
    })
}
