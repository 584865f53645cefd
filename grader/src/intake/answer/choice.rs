//! Picks the one answer in a submission, or says why there is none.

use std::collections::HashSet;
use std::path::Path;

use super::contents::{Contents, Stop};
use super::layout::{Candidate, Layout, Likeness, Wanted};
use super::other_files;
use super::walk::{self, Effort};
use crate::intake::handin::{Answer, Handin, NoAnswer};
use crate::intake::limits::Obstacle;
use crate::intake::names::{self, list, quoted};
use crate::intake::upload::Upload;

/// The most remarks about unusable files that one student is shown.
const REMARKS: usize = 5;

/// The most answers of one student that staff can choose between.
const MOST_CHOICES: usize = 32;

/// A hand-in, with what helps to tell whether it really is one student's.
pub struct Inspected {
    pub handin: Handin,
    /// How many answers it holds, counting copies and starters. None if it could not be read.
    pub answers: Option<usize>,
    /// What was made of each file that might have held one.
    pub reasons: Vec<String>,
    /// That of the files that look most like the answer.
    likeness: Option<Likeness>,
}

pub fn inspect(upload: &Upload, wanted: &Wanted) -> Inspected {
    let usual = match look(upload, wanted, Effort::Usual) {
        Ok(found) if found.likeness > Some(Likeness::Starter) || found.answers.is_none() => {
            return found;
        }
        Ok(found) => found,
        Err(stop) => return stopped(upload, stop),
    };
    match look(upload, wanted, Effort::Thorough) {
        Ok(found) if found.likeness == Some(Likeness::Defines) => found,
        _ => usual,
    }
}

fn look(upload: &Upload, wanted: &Wanted, effort: Effort) -> Result<Inspected, Stop> {
    let contents = walk::gather(&upload.parts, wanted, effort)?;
    let mut found = among(upload, &contents, wanted.signs.layouts);
    let handin = &mut found.handin;
    handin.other_files = other_files::find(&wanted.other_files, &contents, &handin.answer);
    Ok(found)
}

fn among(upload: &Upload, contents: &Contents, layouts: &[&dyn Layout]) -> Inspected {
    let mut candidates = Vec::new();
    for layout in layouts {
        candidates.extend(layout.candidates(contents));
    }
    if let Some(stop) = obstacle(contents, &candidates, layouts) {
        return stopped(upload, stop.clone());
    }
    let mut reasons = Vec::new();
    for one in &candidates {
        let origin = quoted(&one.definition.origin);
        reasons.push(format!("{origin} {}", one.likeness));
    }
    if !contents.litter.is_empty() {
        reasons.push(format!(
            "no answer is looked for in {}, as tools make such files",
            list(contents.litter.keys())
        ));
    }
    if candidates.len() > 1 {
        candidates.retain(|one| one.likeness > Likeness::OnlySource);
    }
    let answers = candidates
        .iter()
        .filter(|one| one.likeness >= Likeness::Named)
        .count();
    let likeness = candidates.iter().map(|one| one.likeness).max();
    let (mut best, lesser): (Vec<_>, Vec<_>) = candidates
        .iter()
        .partition(|one| Some(one.likeness) == likeness);
    let mut notes: Vec<_> = contents.remarks.iter().take(REMARKS).cloned().collect();
    let mut passed_over = Vec::new();

    best.sort_by_key(|one| one.definition.remoteness(""));
    let (mut rivals, mut seen) = (Vec::new(), HashSet::new());
    for one in &best {
        if best.iter().any(|other| replaces(other, one)) {
            passed_over.push((one, "a file that was uploaded later replaces it"));
        } else if seen.insert(code(one)) {
            rivals.push(one);
        }
    }
    let unused = lesser.iter().filter(|one| one.likeness == Likeness::Unused);
    passed_over
        .extend(unused.map(|one| (one, "it is a spare copy, which the project does not use")));
    let is_later = |one: &&&Candidate| rivals.iter().any(|rival| replaces(one, rival));
    let later = lesser.iter().filter(is_later);
    passed_over.extend(later.map(|one| (one, "it was uploaded later, but holds no answer")));

    let answer = match rivals.as_slice() {
        [] => {
            let remarks = std::mem::take(&mut notes);
            Err(NoAnswer::Missing(missing(contents, remarks, layouts)))
        }
        [one] => {
            for (other, why) in passed_over.iter().take(REMARKS) {
                let origin = quoted(&other.definition.origin);
                notes.push(format!("{origin} was not graded: {why}."));
            }
            Ok(one.answer.clone())
        }
        _ => Err(NoAnswer::Ambiguous(format!(
            "There are {} different answers, so none was graded: {}. Keep only the one that \
             should count.",
            rivals.len(),
            list(rivals.iter().map(|one| &one.definition.origin)),
        ))),
    };
    let attempts = (candidates.iter()).filter(|one| one.likeness > Likeness::Starter);
    let mut handin = upload.handin(answer);
    handin.notes = notes;
    handin.choices = choices(rivals.into_iter().copied().chain(attempts));
    Inspected {
        handin,
        answers: Some(answers),
        reasons,
        likeness,
    }
}

/// A source that is past a limit matters only if the answer needs it, or if it may be the answer.
fn obstacle<'a>(
    contents: &'a Contents,
    candidates: &[Candidate],
    layouts: &[&dyn Layout],
) -> Option<&'a Stop> {
    let has_answer = candidates.iter().any(|c| c.likeness == Likeness::Defines);
    let is_entry = |origin| (layouts.iter()).any(|l| Path::new(origin).ends_with(l.entry()));
    let mut unread = contents.unread.iter();
    (contents.stop.get()).or_else(|| unread.find(|(origin, _)| !has_answer || is_entry(origin)))
}

/// The different answers among `candidates`, if there is more than one.
fn choices<'a>(candidates: impl Iterator<Item = &'a Candidate<'a>>) -> Vec<Answer> {
    let mut seen = HashSet::new();
    let different = candidates.filter(|one| seen.insert(code(one)));
    let different = Vec::from_iter(different.take(MOST_CHOICES).map(|one| &one.answer));
    match different.len() {
        0 | 1 => Vec::new(),
        _ => different.into_iter().cloned().collect(),
    }
}

/// Whether `later` comes from uploading the same file or archive again.
fn replaces(later: &Candidate, earlier: &Candidate) -> bool {
    let upload_name = |one: &Candidate| one.definition.origin.split('/').next().map(names::tidy);
    later.definition.upload > earlier.definition.upload
        && upload_name(later) == upload_name(earlier)
}

/// What copies have in common. They may differ in indentation, or in whether a README came along.
fn code(candidate: &Candidate) -> blake3::Hash {
    let mut hasher = blake3::Hasher::new();
    if candidate.likeness != Likeness::Starter {
        let sources = candidate.answer.sources.iter();
        for source in sources.filter(|source| !names::is_data(&source.path)) {
            let lines = source.text.lines().map(str::trim);
            for line in lines.filter(|line| !line.is_empty()) {
                hasher.update(line.as_bytes()).update(b"\n");
            }
        }
    }
    hasher.finalize()
}

fn missing(contents: &Contents, remarks: Vec<String>, layouts: &[&dyn Layout]) -> String {
    let cause = match contents.origins().next() {
        _ if !remarks.is_empty() => format!("No answer was found. {}", remarks.join(" ")),
        Some(_) => format!("No answer was found among {}.", list(contents.origins())),
        None => "No files were handed in.".into(),
    };
    let entries = Vec::from_iter(layouts.iter().map(|layout| quoted(layout.entry()))).join(" or ");
    format!("{cause} Hand in {entries}, on its own or in a zip.")
}

fn stopped(upload: &Upload, (origin, obstacle): Stop) -> Inspected {
    let origin = quoted(&origin);
    let why = match obstacle {
        Obstacle::PastLimit(why) | Obstacle::Unusable(why) => {
            NoAnswer::Refused(format!("{origin} {why}. Hand in the source files alone."))
        }
        Obstacle::Unreadable(why) => NoAnswer::Unreadable(format!(
            "{origin} {why}. Check its permissions and the free disk space, then grade again."
        )),
    };
    Inspected {
        handin: upload.handin(Err(why)),
        answers: None,
        reasons: Vec::new(),
        likeness: None,
    }
}
