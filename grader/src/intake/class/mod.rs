//! Finds who is in a class, from its outer level.
//!
//! A list of files is a platform's download, a wrapping around classes, one project, or else a
//! class with a name for each student. The first that fits is taken. docs/staff/platforms.md gives the
//! same rules for staff.

mod wrapping;

use anyhow::{Error, Result, anyhow};

use super::answer::layout::Wanted;
use super::attempts::Found;
use super::download::{Download, Expected};
use super::limits::{Allowance, MB, Obstacle};
use super::name_group::{self, NameGroup, count};
use super::names::{self, quoted};
use super::node::Node;

/// This many answers side by side are no longer one student's drafts.
const CROWD: usize = 4;

#[derive(Default)]
pub struct Class {
    /// Every attempt of every student.
    pub attempts: Vec<Found>,
    pub warnings: Vec<String>,
}

/// Where a list of files comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ListedIn {
    CommandLine,
    Folder,
    Archive,
}

#[derive(Clone, Copy)]
pub struct ClassFinder<'a> {
    wanted: &'a Wanted,
    expected: &'a Expected,
    /// How many folders and archives lie around the list.
    wrappers: usize,
    place: ListedIn,
    /// Whether the folder around the list has a name such as `submissions`.
    is_named_for_many: bool,
}

impl<'a> ClassFinder<'a> {
    pub fn new(wanted: &'a Wanted, expected: &'a Expected) -> Self {
        Self {
            wanted,
            expected,
            wrappers: 0,
            place: ListedIn::CommandLine,
            is_named_for_many: false,
        }
    }

    /// The platform that named `nodes`, if one did.
    pub fn recognise(&self, nodes: &[Node]) -> Option<Download> {
        let is_work = |node: &Node| name_group::is_work(node, self.wanted);
        self.expected.recognise(nodes, self.wanted, is_work)
    }

    /// The class in a folder or archive. None if it is one submission.
    pub fn inside(&self, node: &Node) -> Result<Option<Class>> {
        let Some(nodes) = node.open().map_err(|why| cannot_open(node, why))? else {
            return Ok(None);
        };
        let finder = Self {
            wrappers: self.wrappers + 1,
            place: if node.is_folder() {
                ListedIn::Folder
            } else {
                ListedIn::Archive
            },
            is_named_for_many: names::is_for_many(&node.name)
                || names::section(&node.name).is_some(),
            ..*self
        };
        finder.among(nodes)
    }

    /// The class that `nodes` make. None if they are the parts of one submission.
    pub fn among(&self, mut nodes: Vec<Node>) -> Result<Option<Class>> {
        nodes.retain(|node| {
            !names::is_system_file(&node.name) && !name_group::is_our_output(node, self.wanted)
        });
        let mut class = Class::default();
        if let Some(download) = self.recognise(&nodes) {
            for upload in (download.take)(&mut nodes, &mut class.warnings) {
                class.attempts.push(Found::new(upload, self.wanted));
            }
        }
        let is_download = class.is_download();
        let is_scattered = name_group::are_scattered(&nodes);
        let (litter, rest) = nodes
            .into_iter()
            .partition(|node| names::is_litter(&node.name));
        let mut groups = NameGroup::all(rest, self.wanted);

        let mut inner = self.inner_classes(&groups, is_download)?;
        if !is_download && inner.is_empty() && !is_scattered && self.is_one_submission(&groups) {
            return Ok(None);
        }
        // Where every answer lies in an inner class, whatever lies beside those is staff's own.
        let mut outside = (0..groups.len()).filter(|at| !inner.contains_key(at));
        let only_wraps = !inner.is_empty()
            && !is_download
            && self.place != ListedIn::CommandLine
            && !outside.any(|at| groups[at].holds_answer());

        let hidden = NameGroup::all(litter, self.wanted).into_iter();
        groups.extend(hidden.filter(|group| group.found.answers > Some(0)));
        let is_divided = inner.len() > 1;
        let is_beside_class = self.place == ListedIn::CommandLine && !inner.is_empty();
        for (at, group) in groups.into_iter().enumerate() {
            match inner.remove(&at) {
                Some(inner) => class.absorb(inner, &group, is_divided),
                None if group.is_student && !only_wraps => {
                    if is_beside_class && matches!(self.class_in(&group), Ok(Some(_))) {
                        class.warn(&group, "was read as the work of one student with that id; if it holds students' folders, name those folders instead");
                    }
                    class.add(group);
                }
                None => class.warn(&group, "is nobody's submission, so it was left out"),
            }
        }
        Ok(Some(class))
    }

    /// Whether `groups` are laid out like one project. Names decide this. What a folder holds
    /// matters only where some name is that of a project's part, such as `src` or `lib.rs`.
    fn is_one_submission(&self, groups: &[NameGroup]) -> bool {
        let any = |test: fn(&NameGroup) -> bool| groups.iter().any(test);
        if matches!(self.expected, Expected::Folders) && self.wrappers == 1 {
            return false;
        }
        let others = count(groups, |group| !group.is_part && group.holds_answer());
        let has_manifest = self.has_manifest(groups);
        let has_answer_in_part = any(|group| group.is_part && group.holds_answer());
        let has_loose_part = has_manifest || any(|group| group.is_part && group.is_source);
        let mut tidied = groups.iter().map(|group| names::tidy(&group.node().name));
        let has_entry = tidied.any(|name| self.wanted.signs.is_entry(&name));

        if has_manifest && has_answer_in_part {
            others < 3
        } else if count(groups, NameGroup::holds_answer) >= CROWD && !has_entry {
            false
        } else if has_loose_part {
            others < 2
        } else if self.is_named_for_many && any(NameGroup::is_project) {
            false
        } else if has_answer_in_part {
            others == 0
        } else {
            match count(groups, |group| group.is_container() || group.is_source) {
                0 => others < 2 && any(|group| group.is_student),
                // A student zips the project's folder far more often than staff zip a class of one.
                1 if others == 1 => self.place == ListedIn::Archive,
                1 => any(|group| group.is_source),
                _ => false,
            }
        }
    }

    fn has_manifest(&self, groups: &[NameGroup]) -> bool {
        let layouts = self.wanted.signs.layouts;
        let mut manifests = layouts.iter().flat_map(|layout| layout.manifests());
        manifests.any(|manifest| groups.iter().any(|group| group.node().name == *manifest))
    }
}

impl Class {
    pub fn is_download(&self) -> bool {
        self.attempts.iter().any(Found::is_from_platform)
    }

    /// The ids of those with an answer, without what look like spare copies.
    fn authors(&self) -> Vec<&str> {
        let answered = self.attempts.iter().filter(|found| found.holds_answer());
        let ids = Vec::from_iter(answered.map(|found| &*found.handin.student.id));
        let own = ids.iter().filter(|id| !names::is_backup(id, &ids));
        own.copied().collect()
    }

    fn answered(&self) -> usize {
        self.authors().len()
    }

    /// Whether it is more than a project in a folder of its own.
    fn is_likely(&self) -> bool {
        self.is_download() || self.answered() > 1
    }

    /// Whether it is more than one student's drafts.
    fn is_certain(&self) -> bool {
        self.is_download() || self.answered() >= CROWD
    }

    fn add(&mut self, group: NameGroup) {
        if group.node().is_special() {
            self.warn(
                &group,
                "is a link or a special file; to follow a link, name it on the command line",
            );
        }
        if group.found.answers >= Some(CROWD) && group.found.handin.answer.is_err() {
            self.warn(&group, "holds many answers, but was read as one student's work; if it is a class, give it as the only path");
        }
        self.attempts.push(group.found);
    }

    fn warn(&mut self, group: &NameGroup, what: &str) {
        self.warnings
            .push(format!("{} {what}", quoted(&group.node().name)));
    }

    /// `is_one_of_several` says that the class is divided into `group` and others like it.
    fn absorb(&mut self, inner: Self, group: &NameGroup, is_one_of_several: bool) {
        // Several downloads are more often of different days than of different sections.
        let name = &group.found.handin.student.id;
        let is_section = is_one_of_several && !inner.is_download();
        let section = names::section(name).or(is_section.then_some(name));
        for mut found in inner.attempts {
            let around = quoted(&group.node().name);
            found.reasons.push(format!(
                "{around} holds a class, and is not one student's work"
            ));
            let student = &mut found.handin.student;
            student.section = student.section.take().or(section.map(Into::into));
            self.attempts.push(found);
        }
        self.warnings.extend(inner.warnings);
    }
}

/// A class that does not open must not pass for one student who handed in nothing.
fn cannot_open(node: &Node, obstacle: Obstacle) -> Error {
    let path = node.address();
    let path = path.display();
    let Allowance { entries, bytes } = Allowance::DOWNLOAD;
    match obstacle {
        Obstacle::PastLimit(_) => anyhow!(
            "{path} is too large to read: the limit for an archive is {entries} files or {} MB. If \
             it holds a class, unpack it and grade the folder. If it is one student's, add --student ID",
            bytes / MB
        ),
        Obstacle::Unusable(why) => {
            anyhow!("{path} {why}; name a folder, a source file, or a whole zip or tar.gz")
        }
        Obstacle::Unreadable(why) => {
            anyhow!("{path} {why}; check its permissions and the free disk space")
        }
    }
}
