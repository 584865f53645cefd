//! Turns any folder or archive into a list of submissions.
//!
//! Folders and archives look alike as `node`s. `class` decides whose they are, and `download`
//! which platform named them. `answer` finds the answer in one upload, `students` gathers each
//! student's uploads, and `attempts` picks the latest.

mod answer;
mod archive;
mod attempts;
mod class;
mod download;
mod handin;
mod ids;
mod limits;
mod name_group;
pub mod names;
mod node;
mod students;
#[cfg(test)]
mod tests;
mod unpack;
mod upload;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

pub use answer::contents::Contents;
pub use answer::layout::{AnswerSigns, Candidate, Layout, Likeness, Wanted};
pub use answer::text_file::TextFile;
pub use attempts::{EARLIER_ATTEMPT, WHICH_COUNTS, earlier_attempt_flag};
pub use download::{Download, Expected};
pub use handin::{Answer, FoundFile, Handin, NoAnswer};
pub use names::fold;
pub use node::Node;
pub use unpack::unpack;
pub use upload::{Upload, UploadedFile};

use self::attempts::Found;
use self::class::ClassFinder;
use crate::text::verbose;

/// Everything that was handed in.
#[derive(Clone, Debug, PartialEq)]
pub struct Intake {
    /// In the order of their ids, which are unique.
    pub handins: Vec<Handin>,
    /// Whether this is one submission rather than a class.
    pub single: bool,
    /// For staff: files that belong to nobody, and ids that had to be changed.
    pub warnings: Vec<String>,
}

impl Intake {
    fn new(class: Vec<Found>, single: bool, warnings: Vec<String>) -> Self {
        let handins = Vec::from_iter(class.into_iter().map(|found| found.handin));
        handins.iter().for_each(Handin::explain);
        Self {
            handins,
            single,
            warnings,
        }
    }
}

/// Reads classes, downloads and submissions, in any mixture.
pub fn read(paths: &[PathBuf], wanted: &Wanted, expected: &Expected) -> Result<Intake> {
    read_with_later(paths, &[], wanted, expected, expected)
}

/// Like [`read`]. Each of `later` holds newer attempts, or more students. It need not be as
/// `expected`, and is then read as `any`.
pub fn read_with_later(
    paths: &[PathBuf],
    later: &[PathBuf],
    wanted: &Wanted,
    expected: &Expected,
    any: &Expected,
) -> Result<Intake> {
    let mut warnings = Vec::new();
    let (mut attempts, single) = find_attempts(paths, wanted, expected, &mut warnings)?;
    for (download, path) in (1..).zip(later) {
        let ids = attempts.iter().map(|found| fold(&found.handin.student.id));
        let found = find_later(path, &ids.collect(), wanted, [expected, any], &mut warnings)?;
        attempts.extend(found.into_iter().map(|found| Found { download, ..found }));
    }
    let class = one_each(attempts, &mut warnings)?;
    Ok(Intake::new(class, single && later.is_empty(), warnings))
}

/// The `known` ids of the earlier downloads show whether `path` is one student's or holds several.
fn find_later(
    path: &Path,
    known: &HashSet<String>,
    wanted: &Wanted,
    [expected, any]: [&Expected; 2],
    warnings: &mut Vec<String>,
) -> Result<Vec<Found>> {
    let is_student = |node: &Node| known.contains(&fold(&name_group::id_of_given(node, wanted)));
    let node = find(path)?;
    if is_student(&node) {
        let upload = name_group::one_student(vec![node], wanted);
        return Ok(vec![Found::new(upload, wanted)]);
    }
    let inside = node.open().ok().flatten().unwrap_or_default();
    let expected = match expected {
        Expected::Download(download) if (download.count)(&inside, wanted) > 0 => expected,
        _ if inside.iter().any(is_student)
            && any.recognise(&inside, wanted, |_| true).is_none() =>
        {
            &Expected::Folders
        }
        Expected::Folders if !inside.is_empty() => expected,
        _ => any,
    };
    Ok(find_attempts(&[path.into()], wanted, expected, warnings)?.0)
}

fn one_each(attempts: Vec<Found>, warnings: &mut Vec<String>) -> Result<Vec<Found>> {
    attempts.iter().for_each(Found::explain);
    let class = attempts::merge(students::gather(attempts, warnings)?, warnings);
    Ok(ids::make_unique(class, warnings))
}

/// Reads `path` as one submission, whatever it holds.
pub fn read_one(path: &Path, id: &str, wanted: &Wanted) -> Result<Handin> {
    let upload = Upload::plain(id, vec![find(path)?]).with_neighbours();
    Ok(Found::new(upload, wanted).handin)
}

/// Every attempt, and whether it is one submission rather than a class.
fn find_attempts(
    paths: &[PathBuf],
    wanted: &Wanted,
    expected: &Expected,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Found>, bool)> {
    let mut nodes: Vec<Node> = Vec::new();
    let mut seen = HashSet::new();
    for path in paths {
        nodes.extend(Some(find(path)?).filter(|node| seen.insert(node.address())));
    }
    let named = || names::list(paths.iter().map(|path| path.display()));

    let finder = ClassFinder::new(wanted, expected);
    let (class, single) = match nodes.as_slice() {
        [] => bail!("there is nothing to grade; name a folder of submissions"),
        [node] if name_group::has_our_results(node) && name_group::is_our_output(node, wanted) => {
            bail!(
                "{0} holds grades, not submissions; name the submissions, or run `grader report {0}` to write its reports again",
                named()
            )
        }
        [_] if finder.recognise(&nodes).is_some() => (finder.among(nodes.clone())?, true),
        [node] => (finder.inside(node)?, false),
        _ => (finder.among(nodes.clone())?, false),
    };
    if let Expected::Download(download) = expected {
        ensure!(
            class.as_ref().is_some_and(|class| class.is_download()),
            "nothing in {} is named as in a download from {}; check the path, or leave out --platform and the `platform` of settings.toml",
            named(),
            download.platform.title()
        );
    }
    let Some(class) = class else {
        verbose::say(
            &named(),
            "this is laid out like one project, and not like a class",
        );
        let upload = name_group::one_student(nodes, wanted);
        return Ok((vec![Found::new(upload, wanted)], true));
    };
    ensure!(
        !class.attempts.is_empty(),
        "there are no submissions in {}; name a folder with a folder or file for each student, a \
         platform's download, or one student's work",
        named()
    );
    warnings.extend(class.warnings);
    Ok((class.attempts, single))
}

/// A path that the user named.
fn find(path: &Path) -> Result<Node> {
    let shown = path.display();
    Node::given(path)
        .with_context(|| format!("cannot open {shown}; check the path and its permissions"))
}
