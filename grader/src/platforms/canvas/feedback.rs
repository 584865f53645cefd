//! The files for Canvas's "Re-Upload Submissions".

use std::collections::BTreeMap;

use crate::intake::names::list;
use crate::model::{Platform, Results, Submission};
use crate::platforms::return_zip::{Content, ReturnZip};
use crate::report;

/// Canvas finds the student by the ids that begin the name of one of their own files. It shows the
/// feedback under that file's name, so the feedback is plain text.
pub fn files<'a>(results: &'a Results, class: &[&Submission]) -> ReturnZip<'a> {
    let mut returned = ReturnZip::default();
    let mut by_group: BTreeMap<&str, Vec<&Submission>> = BTreeMap::new();
    for submission in &results.submissions {
        if let Some(group) = group_of(submission) {
            by_group.entry(group).or_default().push(submission);
        }
    }
    for submission in class.iter().filter(|one| one.score.is_some()) {
        let (Some(prefix), Some(group)) = (&submission.student.return_prefix, group_of(submission))
        else {
            returned.no_address.push(submission.student.id.clone());
            continue;
        };
        // One file reaches every member.
        let Some(members) = by_group.remove(group) else {
            continue;
        };
        match shared_feedback(results, &members) {
            Some(content) => returned.files.push((format!("{prefix}feedback.txt"), content)),
            None => returned.warnings.push(format!(
                "return.zip has no feedback for {}, because Canvas gives each file to the whole group, and their scores or marks differ; send each their own file from feedback/",
                list(members.iter().map(|one| &one.student.id))
            )),
        }
    }
    returned
}

/// A group that is graded individually is downloaded once for each member, with the same
/// attachment ids. An earlier release stored no group, but it did store the file's prefix.
fn group_of(submission: &Submission) -> Option<&str> {
    let student = &submission.student;
    let prefix = student.return_prefix.as_deref();
    let prefix = prefix.filter(|_| student.platform == Some(Platform::Canvas))?;
    let attachment = prefix.trim_end_matches('_').rsplit('_').next();
    student.group.as_deref().or(attachment)
}

/// None unless all of `members` are to be told the same.
fn shared_feedback<'a>(results: &Results, members: &[&'a Submission]) -> Option<Content<'a>> {
    if let [only] = members {
        return Some(Content::PlainText(only));
    }
    let mut texts = Vec::new();
    for member in members {
        let mut unnamed = (*member).clone();
        (unnamed.student.id, unnamed.student.name) = ("your group".into(), None);
        texts.push(report::plain_feedback(results, &unnamed));
    }
    texts.dedup();
    texts
        .pop()
        .filter(|_| texts.is_empty())
        .map(Content::Rendered)
}
