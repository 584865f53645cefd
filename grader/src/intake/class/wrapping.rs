//! Finds the folders and archives that hold a class, a section or a download, and not one
//! student's work.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{Class, ClassFinder, ListedIn};
use crate::intake::download::Expected;
use crate::intake::name_group::{NameGroup, count};
use crate::intake::names;
use crate::intake::node::Node;

/// How many folders and archives may wrap a class.
const WRAPPERS: usize = 4;

/// Classes, by the place of their group in a list of groups.
pub type InnerClasses = BTreeMap<usize, Class>;

impl ClassFinder<'_> {
    pub(super) fn inner_classes(
        &self,
        groups: &[NameGroup],
        beside_download: bool,
    ) -> Result<InnerClasses> {
        if self.wrappers > WRAPPERS {
            return Ok(InnerClasses::new());
        }
        let mut inner = self.named_by_staff(groups, beside_download)?;
        if !beside_download && !self.has_manifest(groups) {
            inner.extend(self.known_by_contents(groups, &inner)?);
            if inner.is_empty() {
                inner.extend(self.lone_download(groups)?);
            }
        }
        Ok(inner)
    }

    /// Sections, the one folder with a name such as `submissions`, and downloads that staff have
    /// pointed to.
    fn named_by_staff(&self, groups: &[NameGroup], beside_download: bool) -> Result<InnerClasses> {
        let has_class_name =
            |group: &NameGroup| group.is_container() && names::is_class(&group.node().name);
        let class_names = count(groups, has_class_name);
        let holders = count(groups, NameGroup::holds_answer);
        let is_project = count(groups, |group| group.is_part && group.holds_answer()) > 0;
        let expects_download = beside_download || matches!(self.expected, Expected::Download(_));

        let mut inner = InnerClasses::new();
        for (at, group) in groups.iter().enumerate() {
            let stands_out = holders == usize::from(group.holds_answer())
                || self.place == ListedIn::CommandLine
                || (names::is_for_many(&group.node().name) && group.found.answers != Some(1));
            let is_section = names::section(&group.node().name).is_some()
                && (group.holds_answer() || !is_project);
            if is_section
                || (has_class_name(group) && class_names == 1 && stands_out)
                || (expects_download && group.containers().any(|node| self.holds_download(node)))
            {
                inner.extend(self.class_in(group)?.map(|class| (at, class)));
            }
        }
        Ok(inner)
    }

    /// The groups that hold classes, if all of them do. So no one student can decide this.
    fn known_by_contents(
        &self,
        groups: &[NameGroup],
        named: &InnerClasses,
    ) -> Result<InnerClasses> {
        let is_rival = |group: &NameGroup| {
            group.holds_answer() || (!group.is_part && (group.is_container() || group.is_source))
        };
        let mut rivals = Vec::from_iter(groups.iter().enumerate());
        rivals.retain(|(_, group)| is_rival(group));
        // A class may be larger than a submission, so a runaway archive is opened last, if at all.
        rivals.sort_by_key(|(_, group)| group.is_too_large());

        let (mut opened, mut errors, mut students) = (InnerClasses::new(), Vec::new(), 0);
        for (at, group) in rivals.iter().filter(|(at, _)| !named.contains_key(at)) {
            // Staff may name a student's folder beside a class, but most paths must be classes.
            let most_students = if self.place == ListedIn::CommandLine {
                rivals.len() / 2
            } else {
                0
            };
            match self.class_in(group) {
                Ok(Some(class)) => drop(opened.insert(*at, class)),
                Ok(None) if students == most_students => return Ok(InnerClasses::new()),
                Ok(None) => students += 1,
                Err(error) => errors.push((group, error)),
            }
        }
        let count = |test: fn(&Class) -> bool| {
            named.len() + opened.values().filter(|class| test(class)).count()
        };
        let (certain, likely) = (count(Class::is_certain), count(Class::is_likely));
        // An archive that does not open is a class too, if all the others are.
        students += errors.len();
        if let Some((group, error)) = errors.pop()
            && certain + 1 == rivals.len()
            && (certain > 0 || group.is_too_large())
        {
            return Err(error);
        }

        let may_guess = !matches!(self.expected, Expected::Folders);
        let are_all_classes = students == 0
            && likely > 1
            && (certain > 1 || (likely * 2 >= rivals.len() && !hold_one_project(&opened)));
        opened.retain(|at, class| match self.place {
            ListedIn::CommandLine if are_all_classes => true,
            ListedIn::CommandLine
                if certain > 0 && names::is_for_late_work(&groups[*at].node().name) =>
            {
                true
            }
            ListedIn::CommandLine => class.is_certain() && certain * 2 >= rivals.len(),
            ListedIn::Folder | ListedIn::Archive if rivals.len() > 1 => {
                may_guess && are_all_classes
            }
            ListedIn::Archive => class.is_likely(),
            ListedIn::Folder if groups[*at].is_too_large() => class.is_likely(),
            ListedIn::Folder => may_guess && class.is_certain(),
        });
        Ok(opened)
    }

    /// A download of several students, if nothing beside it holds an answer. In a folder with a
    /// name such as `submissions`, those others are students who handed in nothing.
    fn lone_download(&self, groups: &[NameGroup]) -> Result<Option<(usize, Class)>> {
        let mut holders = (0..groups.len()).filter(|at| groups[*at].holds_answer());
        let (Some(at), None) = (holders.next(), holders.next()) else {
            return Ok(None);
        };
        let group = &groups[at];
        if self.is_named_for_many || !group.containers().any(|node| self.holds_download(node)) {
            return Ok(None);
        }
        let class = self.class_in(group)?.filter(|class| class.answered() > 1);
        Ok(class.map(|class| (at, class)))
    }

    fn holds_download(&self, node: &Node) -> bool {
        let nodes = node.open().ok().flatten().unwrap_or_default();
        self.recognise(&nodes).is_some()
    }

    /// None if it is one submission, or holds none.
    pub(super) fn class_in(&self, group: &NameGroup) -> Result<Option<Class>> {
        let mut containers = group.containers();
        let first = containers.next().map_or(Ok(None), |node| self.inside(node));
        let Some(mut class) = first?.filter(|class| !class.attempts.is_empty()) else {
            return Ok(None);
        };
        // `submissions.zip` may be newer than the folder `submissions` beside it.
        for node in containers {
            if let Some(other) = self.inside(node)?.filter(Class::is_download) {
                class.attempts.extend(other.attempts);
            }
        }
        Ok(Some(class))
    }
}

/// Whether one folder holds a single name that all the others hold too, as they do when students
/// keep the handout's folder.
fn hold_one_project(folders: &InnerClasses) -> bool {
    let all = Vec::from_iter(folders.values().map(Class::authors));
    let mut alone = all.iter().filter(|names| names.len() == 1);
    alone.any(|only| all.iter().all(|names| names.contains(&only[0])))
}
