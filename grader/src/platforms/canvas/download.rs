//! Reads Canvas's names: `<name>[_LATE]_<user id>_<attachment id>_<file>`.

use std::collections::BTreeMap;

use crate::intake::{Node, Upload, UploadedFile, names};
use crate::model::Platform;

/// One way to read a file's name.
struct NameParts {
    name: String,
    late: bool,
    user: String,
    /// Zero for a text or URL entry.
    attachment: u64,
    file: String,
}

/// Takes Canvas's files out of `nodes`.
pub fn take(nodes: &mut Vec<Node>, _warnings: &mut Vec<String>) -> Vec<Upload> {
    if share_a_course_prefix(nodes) {
        return Vec::new();
    }
    let usual_digits = usual_attachment_digits(nodes);
    let mut uploads = BTreeMap::new();
    nodes.retain(|node| {
        // Numbers in a group's or a file's name allow several readings, as in
        // `team_7_105_9005_lib.rs`. The rest of the class shows what the ids look like.
        let oddness = |reading: &NameParts| {
            let gap = usual_digits.map(|usual| digits(reading.attachment).abs_diff(usual));
            (!reading.late, gap, reading.user.len() < 3)
        };
        let Some(reading) = readings(&node.name).into_iter().min_by_key(oddness) else {
            return true;
        };
        let upload = uploads
            .entry((reading.user.clone(), reading.name.clone()))
            .or_insert_with(|| Upload::on(Platform::Canvas, &reading.user, Some(&reading.name)));
        *upload.student.marked_late.get_or_insert(false) |= reading.late;
        let part = UploadedFile::new(node.clone(), &reading.file);
        upload.parts.push(UploadedFile {
            upload: reading.attachment,
            ..part
        });
        false
    });
    uploads.into_values().collect()
}

/// `cs_143_2_student01` and `cs_143_2_student02` read as one user's, but Canvas never gives two
/// files one attachment id, and makes no folders.
fn share_a_course_prefix(nodes: &[Node]) -> bool {
    let first_reading = |node: &Node| readings(&node.name).into_iter().next();
    let all: Vec<_> = nodes.iter().filter_map(first_reading).collect();
    let is_folder = |node: &&Node| node.is_folder() && first_reading(node).is_some();
    let folders = nodes.iter().filter(is_folder).count();
    let stem = |one: &NameParts| one.file.split('.').next().map(str::to_owned);
    let clash = |a: &NameParts, b: &NameParts| a.attachment == b.attachment && stem(a) != stem(b);
    let is_work = |one: &NameParts| stem(one).is_some_and(|stem| names::is_part(&stem));
    all.iter()
        .all(|one| one.user == all[0].user && !is_work(one))
        && (folders > 1 || all.windows(2).any(|pair| clash(&pair[0], &pair[1])))
}

fn usual_attachment_digits(nodes: &[Node]) -> Option<u32> {
    let sure = |node: &Node| match readings(&node.name).as_slice() {
        [only] if only.attachment > 0 => Some(digits(only.attachment)),
        _ => None,
    };
    let mut lengths: Vec<_> = nodes.iter().filter_map(sure).collect();
    lengths.sort_unstable();
    lengths.get(lengths.len() / 2).copied()
}

fn digits(number: u64) -> u32 {
    number.checked_ilog10().unwrap_or(0) + 1
}

fn readings(name: &str) -> Vec<NameParts> {
    let words: Vec<_> = name.split('_').collect();
    (1..words.len())
        .filter_map(|at| reading(&words[..at], words[at], &words[at + 1..]))
        .collect()
}

fn reading(before: &[&str], user: &str, after: &[&str]) -> Option<NameParts> {
    let (anonymous, before) = match before {
        [mark @ .., "anon"] if mark.iter().all(|word| is_late(word)) => (true, mark),
        _ => (false, before),
    };
    let (late, name) = match before {
        // A student may be called Late, but has a name in any case.
        [name @ .., mark] if is_late(mark) && (anonymous || !name.is_empty()) => (true, name),
        _ => (false, before),
    };
    let (attachment, file) = match after {
        ["text.html" | "link.html"] => (0, after),
        [attachment, file @ ..] if !file.is_empty() => (id(attachment)?, file),
        _ => return None,
    };
    let is_date = matches!((id(user), attachment), (Some(2000..2100), 1..=12));
    let is_name = name.iter().all(|word| !word.contains(['.', ' ']));
    let fits = anonymous || (id(user).is_some() && is_name && !is_date);
    fits.then(|| NameParts {
        name: name.join("_"),
        late,
        user: user.into(),
        attachment,
        file: file.join("_"),
    })
}

fn is_late(word: &str) -> bool {
    word.eq_ignore_ascii_case("late")
}

fn id(word: &str) -> Option<u64> {
    word.parse().ok().filter(|_| !word.starts_with(['0', '+']))
}
