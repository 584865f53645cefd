//! Finds the folders and archives that hold a class, a section or a download, and not one
//! student's work.

use anyhow::Result;

use super::{Class, ClassFinder, Place};
use crate::intake::download::Expected;
use crate::intake::name_group::NameGroup;
use crate::intake::names;
use crate::intake::node::Node;

/// How many folders and archives may wrap a class.
const WRAPPERS: usize = 4;

impl ClassFinder<'_> {
    /// For each group, the class that it holds, if it is a class and not one student.
    pub(super) fn inner_classes(
        &self,
        groups: &[NameGroup],
        beside_download: bool,
    ) -> Result<Vec<Option<Class>>> {
        let mut inner: Vec<_> = groups.iter().map(|_| None).collect();
        if self.wrappers > WRAPPERS {
            return Ok(inner);
        }
        let is_rival = |group: &NameGroup| match group.is_part {
            true => group.holds_answer(),
            false => group.holds_answer() || group.is_container() || group.is_source,
        };
        let rivals: Vec<_> = (0..groups.len())
            .filter(|at| is_rival(&groups[*at]))
            .collect();
        let is_download =
            |group: &NameGroup| group.containers().any(|node| self.holds_download(node));
        let is_named = |at: &&usize| names::is_class(&groups[**at].node().name);
        let named: Vec<_> = rivals.iter().filter(is_named).collect();
        let holders = groups.iter().filter(|group| group.holds_answer()).count();

        // First what staff's own names and flags say.
        for (at, group) in groups.iter().enumerate() {
            let is_alone = holders <= usize::from(group.holds_answer());
            let is_class = names::section(&group.node().name).is_some()
                || (named == [&at] && (is_alone || self.place == Place::CommandLine));
            let staff_put_it_there =
                beside_download || matches!(self.expected, Expected::Download(_));
            if is_class || (staff_put_it_there && is_download(group)) {
                inner[at] = self
                    .class_in(group)?
                    .filter(|class| !class.attempts.is_empty());
            }
        }
        if beside_download || self.has_manifest(groups) {
            return Ok(inner);
        }

        // Then what they hold. That must be true of all of them, so that no one student decides it.
        let mut opened = Vec::new();
        let (mut unopened, mut students) = (None, 0);
        let mut in_order = rivals.clone();
        // A class may be larger than a submission, so a runaway archive is opened last, if at all.
        in_order.sort_by_key(|at| groups[*at].found.answers.is_none());
        for at in in_order.into_iter().filter(|at| inner[*at].is_none()) {
            let may_be_mixed = self.place == Place::CommandLine && students * 2 <= rivals.len();
            if students > 0 && !may_be_mixed {
                return Ok(inner);
            }
            match self.class_in(&groups[at]) {
                Ok(Some(class)) if !class.attempts.is_empty() => opened.push((at, class)),
                Ok(_) => students += 1,
                Err(error) => unopened = Some((at, error)),
            }
        }
        let known = inner.iter().flatten().count();
        let count = |test: fn(&Class) -> bool| {
            known + opened.iter().filter(|(_, class)| test(class)).count()
        };
        let (certain, likely) = (count(Class::is_certain), count(Class::is_likely));
        if let Some((at, error)) = unopened {
            let is_too_large = groups[at].found.answers.is_none();
            if certain + 1 == rivals.len() && (certain > 0 || is_too_large) {
                return Err(error);
            }
            students += 1;
        }
        let is_forced = matches!(self.expected, Expected::Folders);
        for (at, class) in opened {
            let is_class = match self.place {
                _ if students == 0 && likely >= 2 => !is_forced || self.place == Place::CommandLine,
                Place::CommandLine => class.is_certain() && certain * 2 >= rivals.len(),
                Place::Folder | Place::Archive if rivals.len() > 1 => false,
                Place::Archive => class.is_likely(),
                Place::Folder if groups[at].found.answers.is_none() => class.is_likely(),
                Place::Folder => class.is_certain() && !is_forced,
            };
            inner[at] = is_class.then_some(class);
        }
        Ok(inner)
    }

    fn holds_download(&self, node: &Node) -> bool {
        let nodes = node.open().ok().flatten().unwrap_or_default();
        self.recognise(&nodes).is_some()
    }

    fn class_in(&self, group: &NameGroup) -> Result<Option<Class>> {
        let mut containers = group.containers();
        let Some(mut class) = containers
            .next()
            .map(|node| self.inside(node))
            .transpose()?
            .flatten()
        else {
            return Ok(None);
        };
        // `submissions.zip` may be newer than the folder `submissions` beside it.
        for node in containers {
            let other = self.inside(node)?.filter(Class::is_download);
            class
                .attempts
                .extend(other.into_iter().flat_map(|other| other.attempts));
        }
        Ok(Some(class))
    }
}
