//! Reads Canvas's names: `<name>[_LATE]_<user id>_<attachment id>_<file>`.
//!
//! The student chooses only `<file>`, so a name is read from its start.

use std::collections::BTreeMap;

use crate::intake::{Node, Upload, UploadedFile, Wanted, names};
use crate::model::Platform;

/// One way to read a file's name.
struct NameParts {
    name: String,
    late: bool,
    anonymous: bool,
    user: String,
    /// Zero for a text or URL entry.
    attachment: u64,
    file: String,
}

/// Leaves out names that fit only by chance, such as dated backups and photographs.
pub fn count(nodes: &[Node], wanted: &Wanted) -> usize {
    let first = |node: &Node| readings(&node.name).into_iter().next();
    let mut all: Vec<_> = nodes
        .iter()
        .filter_map(|node| Some((node, first(node)?)))
        .collect();
    all.retain(|(node, parts)| {
        // Such as `2026_10`, or `20261001_1830`.
        let is_date = matches!(
            (id(&parts.user), parts.attachment),
            (Some(2000..2100), 1..=12) | (Some(20_000_101..21_000_000), ..=235_959)
        );
        let is_photograph =
            names::is_mistake(&node.name) && parts.name.contains(char::is_uppercase);
        !is_date && !is_photograph
    });
    if share_a_course_prefix(&all, wanted.signs.part_words) {
        0
    } else {
        all.len()
    }
}

/// `cs_143_2_student01` and `cs_143_2_student02` read as one user's, but Canvas never gives two
/// files one attachment id, and makes no folders.
fn share_a_course_prefix(all: &[(&Node, NameParts)], part_words: &[&str]) -> bool {
    let stem = |parts: &NameParts| parts.file.split('.').next().unwrap_or_default().to_owned();
    let clash = |a: &NameParts, b: &NameParts| a.attachment == b.attachment && stem(a) != stem(b);
    let one_user = all
        .iter()
        .all(|(_, parts)| parts.user == all[0].1.user && !names::is_part(&stem(parts), part_words));
    one_user
        && (all.iter().any(|(node, _)| node.is_folder())
            || all.windows(2).any(|pair| clash(&pair[0].1, &pair[1].1)))
}

/// Takes Canvas's files out of `nodes`.
pub fn take(nodes: &mut Vec<Node>, _warnings: &mut Vec<String>) -> Vec<Upload> {
    let sure_attachment = |node: &Node| match readings(&node.name).as_slice() {
        [only] if only.attachment > 0 => Some(digits(only.attachment)),
        _ => None,
    };
    let shortest = nodes.iter().filter_map(sure_attachment).min();
    // In `team_7_105_9005_lib.rs` the 7 is part of the name. The rest of the class shows that 105
    // is too short for an attachment id.
    let is_in_name = |first: &NameParts, second: &NameParts| {
        let least = shortest.unwrap_or(digits(second.attachment));
        first.user.len() < 3
            && digits(first.attachment) < least
            && least <= digits(second.attachment)
    };
    let mut uploads = BTreeMap::new();
    nodes.retain(|node| {
        let readings = readings(&node.name);
        let parts = match readings.as_slice() {
            [] => return true,
            [first, second] if is_in_name(first, second) => second,
            [first, ..] => first,
        };
        let upload = uploads
            .entry((parts.user.clone(), parts.name.clone()))
            .or_insert_with(|| Upload::on(Platform::Canvas, &parts.user, Some(&parts.name)));
        upload.student.anonymous = parts.anonymous;
        *upload.student.marked_late.get_or_insert(false) |= parts.late;
        let prefix = node
            .name
            .strip_suffix(&parts.file)
            .filter(|_| parts.attachment > 0);
        upload.parts.push(UploadedFile {
            upload: parts.attachment,
            return_prefix: prefix.map(Into::into),
            ..UploadedFile::new(node.clone(), &parts.file)
        });
        false
    });
    let mut uploads = Vec::from_iter(uploads.into_values());
    note_groups(&mut uploads);
    uploads
}

/// A group that is graded individually is downloaded once for each member, with the same
/// attachment ids.
fn note_groups(uploads: &mut [Upload]) {
    let last = |upload: &Upload| upload.parts.iter().map(|part| part.upload).max();
    let mut owners: BTreeMap<Option<u64>, usize> = BTreeMap::new();
    for upload in uploads.iter() {
        *owners.entry(last(upload)).or_default() += 1;
    }
    for upload in uploads {
        let shared = last(upload).filter(|id| *id > 0 && owners[&Some(*id)] > 1);
        upload.student.group = shared.map(|id| id.to_string());
    }
}

fn digits(number: u64) -> u32 {
    number.checked_ilog10().unwrap_or(0) + 1
}

/// The reading that begins earliest, and the one that begins a word later if there is one.
fn readings(name: &str) -> Vec<NameParts> {
    let words: Vec<_> = name.split('_').collect();
    let at = |user: usize| reading(&words[..user], words[user], &words[user + 1..]);
    let all = (1..words.len()).map(at).skip_while(Option::is_none);
    all.take(2).flatten().collect()
}

fn reading(before: &[&str], user: &str, after: &[&str]) -> Option<NameParts> {
    // An anonymous id has five characters. A student may also be called Anon.
    let (anonymous, before) = match before {
        [mark @ .., "anon"]
            if mark.iter().all(|word| is_late(word))
                && (user.len() == 5 || id(user).is_none())
                && !is_late(user) =>
        {
            (true, mark)
        }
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
    let is_name = name.iter().all(|word| !word.contains(['.', ' ']));
    (anonymous || (id(user).is_some() && is_name)).then(|| NameParts {
        name: name.join("_"),
        late,
        anonymous,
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
