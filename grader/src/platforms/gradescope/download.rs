//! Reads Gradescope's export: `submission_<number>` folders beside `submission_metadata.yml`.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, BufRead, BufReader, Read};

use jiff::Timestamp;
use yaml_rust2::{Yaml, YamlLoader};

use crate::intake::names::{fold, is_number};
use crate::intake::{Node, Upload, UploadedFile, Wanted};
use crate::model::{Member, Platform};
use crate::text::encoding;

const METADATA: &str = "submission_metadata.yml";

/// The most that is read of one line, and kept of one submission's record.
const RECORD_BYTES: u64 = 64 << 10;

/// The most that is read of metadata in UTF-16. Submissions past it are reported as unknown.
const UTF16_BYTES: u64 = 1 << 30;

/// Without the metadata, folders with these names are only folders.
pub fn count(nodes: &[Node], _: &Wanted) -> usize {
    if !nodes.iter().any(|node| node.name == METADATA) {
        return 0;
    }
    let submissions = nodes.iter().filter(|node| is_submission(&node.name));
    1 + submissions.count()
}

/// Takes the metadata and the folders that go with it out of `nodes`.
pub fn take(nodes: &mut Vec<Node>, warnings: &mut Vec<String>) -> Vec<Upload> {
    let metadata = nodes.iter().position(|node| node.name == METADATA);
    let records = metadata.and_then(|at| nodes.remove(at).read(records).ok()?);
    let records = records.unwrap_or_default();
    let mut uploads: BTreeMap<_, _> = records
        .iter()
        .map(|(id, record)| (id.clone(), upload(id, record)))
        .collect();
    nodes.retain(|node| {
        if is_submission(&node.name) {
            let id = &node.name;
            let upload = uploads.entry(id.clone()).or_insert_with(|| upload(id, ""));
            upload.parts.push(UploadedFile::new(node.clone(), ""));
        }
        !is_submission(&node.name)
    });
    for Upload { student, .. } in uploads.values() {
        if student.members.is_empty() {
            warnings.push(format!(
                "{METADATA} does not say who handed in {}; export the submissions again",
                student.id
            ));
        }
    }
    Upload::kept_apart(uploads.into_values())
}

fn is_submission(name: &str) -> bool {
    name.strip_prefix("submission_").is_some_and(is_number)
}

/// The YAML of each submission's submitters and time. The rest holds every attempt's autograder
/// output, which can be huge and is students' text, so it is skipped by its indentation.
fn records(input: &mut dyn Read) -> io::Result<Vec<(String, String)>> {
    let mut records: Vec<(String, String)> = Vec::new();
    let (mut key_indent, mut wanted) = (None, false);
    let (mut input, mut bytes) = (lines_of(input)?, Vec::new());
    while input
        .by_ref()
        .take(RECORD_BYTES)
        .read_until(b'\n', &mut bytes)?
        > 0
    {
        if !bytes.ends_with(b"\n") {
            input.skip_until(b'\n')?;
        }
        let line = match str::from_utf8(&bytes) {
            Ok(line) => line.into(),
            Err(_) => encoding::decode(&bytes),
        };
        let line = line.trim_start_matches('\u{feff}').trim_end();
        let text = line.trim_start();
        let indent = line.len() - text.len();
        if let Some(id) = line.strip_suffix(':').filter(|id| is_submission(id)) {
            records.push((id.into(), String::new()));
            (key_indent, wanted) = (None, false);
        } else if let Some((_, record)) = records.last_mut().filter(|_| indent > 0) {
            if indent == *key_indent.get_or_insert(indent) && !text.starts_with('-') {
                wanted = text.starts_with(":submitters:") || text.starts_with(":created_at:");
            }
            if wanted && (record.len() as u64) < RECORD_BYTES {
                record.extend([line, "\n"]);
            }
        }
        bytes.clear();
    }
    Ok(records)
}

/// UTF-16 is converted whole, since it cannot be split into lines byte by byte.
fn lines_of<'a>(input: &'a mut dyn Read) -> io::Result<Box<dyn BufRead + 'a>> {
    let mut input = BufReader::new(input);
    if encoding::utf16(input.fill_buf()?).is_none() {
        return Ok(Box::new(input));
    }
    let mut bytes = Vec::new();
    input.take(UTF16_BYTES).read_to_end(&mut bytes)?;
    Ok(Box::new(io::Cursor::new(encoding::decode(&bytes))))
}

fn upload(id: &str, record: &str) -> Upload {
    let record = YamlLoader::load_from_str(&verbatim_sids(record)).unwrap_or_default();
    let record = record.first().unwrap_or(&Yaml::BadValue);
    let member = |submitter: &Yaml| Member {
        name: text(&submitter[":name"]),
        sid: text(&submitter[":sid"]),
        email: text(&submitter[":email"]),
        ..Member::default()
    };
    let submitters = record[":submitters"].as_vec().into_iter().flatten();
    let members = submitters.map(member).collect();
    submitted(id, members, text(&record[":created_at"]).as_deref())
}

/// An upload with no files yet, named after all of its `members`.
pub fn submitted(id: &str, members: Vec<Member>, time: Option<&str>) -> Upload {
    let names = members.iter().filter_map(|member| member.name.as_deref());
    let name = Vec::from_iter(names).join(", ");
    let mut upload = Upload::on(Platform::Gradescope, id, Some(&name));
    upload.student.submitted_at = time.map(rfc3339);
    // Each attempt has a new id, so the same people make the same student.
    let people = members
        .iter()
        .map(|member| member.email.as_deref().or(member.sid.as_deref()).map(fold));
    if let Some(people) = people
        .collect::<Option<BTreeSet<_>>>()
        .filter(|people| !people.is_empty())
    {
        upload.key = Vec::from_iter(people).join(" ");
    }
    upload.student.members = members;
    upload
}

/// Quotes ids of digits alone, which as YAML numbers would lose their leading zeros.
fn verbatim_sids(record: &str) -> String {
    let quote = |line: &str| match line.split_once(":sid: ") {
        Some((start, sid)) if is_number(sid) => format!("{start}:sid: '{sid}'\n"),
        _ => format!("{line}\n"),
    };
    record.lines().map(quote).collect()
}

fn text(value: &Yaml) -> Option<String> {
    value
        .as_str()
        .filter(|text| !text.is_empty())
        .map(Into::into)
}

/// Ruby writes `2026-10-01 18:30:00.000000000 Z`. Any spelling that we do not know is kept.
fn rfc3339(time: &str) -> String {
    let joined = time
        .replacen(' ', "T", 1)
        .replace(' ', "")
        .replace("UTC", "Z");
    let parsed = joined.parse::<Timestamp>();
    parsed.map_or_else(|_| time.into(), |instant| instant.to_string())
}
