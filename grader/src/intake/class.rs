//! Tells a class from one submission, and finds who is in it.
//!
//! A folder is a class when answers lie in groups that are named like students, not like parts
//! of a project (`src`, `lib_old.rs`). The more it looks like a project, the more it takes.

use std::path::Path;
use std::rc::Rc;

use super::answer::choice::{self, Inspected};
use super::answer::layout::Wanted;
use super::download::{self, Download};
use super::handin::Handin;
use super::limits::Obstacle;
use super::name_group::{NameGroup, is_our_output};
use super::names::{self, quoted};
use super::node::Node;
use super::upload::Upload;

/// How many folders and archives may wrap a class.
const WRAPPERS: usize = 4;

/// This many answers under students' names are no longer one student's drafts.
const CROWD: usize = 4;

#[derive(Default)]
pub struct Class {
    /// Each hand-in, and the folder or archive that it was found in.
    pub rows: Vec<(Handin, Rc<Path>)>,
    pub warnings: Vec<String>,
    /// How many of the rows hold an answer.
    answered: usize,
    /// How many of the rows a platform named.
    from_platform: usize,
}

/// Where a list of groups comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    CommandLine,
    Folder,
    Archive,
}

#[derive(Clone, Copy)]
pub struct ClassFinder<'a> {
    wanted: &'a Wanted,
    downloads: &'a [Download],
    /// How many folders and archives lie around what is being searched.
    wrappers: usize,
    /// Whether what is being searched has a name such as `submissions`.
    is_named_for_many: bool,
}

impl<'a> ClassFinder<'a> {
    pub fn new(wanted: &'a Wanted, downloads: &'a [Download]) -> Self {
        Self {
            wanted,
            downloads,
            wrappers: 0,
            is_named_for_many: false,
        }
    }

    /// The class in a folder or archive. None if it is one submission.
    pub fn inside(&self, node: &Node) -> Result<Option<Class>, Obstacle> {
        if self.wrappers > WRAPPERS || download::names_a_student(node, self.downloads) {
            return Ok(None);
        }
        let setting = if node.is_folder() {
            Setting::Folder
        } else {
            Setting::Archive
        };
        let deeper = Self {
            wrappers: self.wrappers + 1,
            is_named_for_many: names::is_for_many(&node.name),
            ..*self
        };
        Ok(node
            .open()?
            .and_then(|nodes| deeper.class_of(&nodes, setting)))
    }

    /// The class that several paths make. None if they are the parts of one submission.
    pub fn among(&self, nodes: &[Node]) -> Option<Class> {
        self.class_of(nodes, Setting::CommandLine)
    }

    fn class_of(&self, nodes: &[Node], setting: Setting) -> Option<Class> {
        let download = download::recognise(nodes, self.downloads);
        let scattered = nodes.iter().any(|node| node.home != nodes[0].home);
        let (litter, rest): (Vec<_>, Vec<_>) = (download.rest.into_iter())
            .filter(|node| !is_our_output(node, self.wanted))
            .partition(|node| names::is_litter(&node.name));
        let mut groups = NameGroup::all(rest, scattered, self.wanted);

        let mut class = Class {
            warnings: download.warnings,
            ..Class::default()
        };
        for upload in download.uploads {
            let home = upload.parts.first().map_or(&nodes[0], |part| &part.node);
            class.add(choice::inspect(&upload, self.wanted), home);
        }
        // Beside an answer, a name such as `IMG_2041_1830_1.jpg` is Canvas's only by chance.
        let from_platform = match groups.iter().any(NameGroup::holds_answer) {
            true => class.answered,
            false => class.rows.len(),
        };
        class.from_platform = from_platform;
        if !scattered && self.is_one_submission(&groups, from_platform, setting) {
            return None;
        }

        let hidden = NameGroup::all(litter, scattered, self.wanted).into_iter();
        groups.extend(hidden.filter(|group| group.inspected.answers > Some(0)));
        let inner = self.inner_classes(&groups, from_platform, setting);
        let only_wraps = from_platform == 0
            && setting != Setting::CommandLine
            && inner.iter().any(Option::is_some)
            && only_classes(&groups, &inner);
        for (group, inner) in groups.into_iter().zip(inner) {
            match inner {
                Some(inner) => class.absorb(inner),
                None if group.is_student && !only_wraps => class.add(group.inspected, &group.node),
                None => class.warn(&group.node, "is nobody's submission, so it was left out"),
            }
        }
        Some(class)
    }

    fn is_one_submission(
        &self,
        groups: &[NameGroup],
        from_platform: usize,
        setting: Setting,
    ) -> bool {
        let any = |test: &dyn Fn(&NameGroup) -> bool| groups.iter().any(test);
        let is_manifest = |name: &str| {
            self.wanted
                .layouts
                .iter()
                .any(|layout| layout.manifests().contains(&name))
        };
        let has_manifest = any(&|group| is_manifest(&group.node.name));
        let is_project = has_manifest && any(&|group| group.is_part && group.holds_answer());
        let is_crowd = groups.iter().filter(|group| group.holds_answer()).count() >= CROWD;
        let linked = !is_crowd && self.sources_are_linked(groups);
        let has_loose_parts =
            has_manifest || linked || any(&|group| group.is_part && group.is_source);

        let (answered, unanswered): (Vec<_>, Vec<_>) = (groups.iter())
            .filter(|group| !(group.is_part || (linked && group.is_source)))
            .partition(|group| group.holds_answer());
        let students = from_platform + answered.len();
        let other_students = unanswered.iter().any(|group| group.is_container());
        match answered.as_slice() {
            _ if is_project => students < 3,
            _ if is_crowd => false,
            _ if self.is_named_for_many && !has_loose_parts && any(&NameGroup::is_project) => false,
            _ if has_loose_parts => students < 2,
            _ if from_platform > 0 => false,
            [] if any(&NameGroup::holds_answer) => !any(&|group| self.wraps_class(group)),
            [] => !other_students && any(&|group| group.is_student),
            // A student zips the project's folder far more often than staff zip a class of one.
            [one] => setting == Setting::Archive && !other_students && !self.wraps_class(one),
            _ => false,
        }
    }

    /// Whether the loose source files make one answer together.
    fn sources_are_linked(&self, groups: &[NameGroup]) -> bool {
        let loose = groups.iter().filter(|group| group.is_source);
        let together = Upload::plain("", loose.map(|group| group.node.clone()).collect());
        let work = choice::inspect(&together, self.wanted).handin.answer;
        matches!(work, Ok(answer) if answer.sources.len() > 1)
    }

    fn wraps_class(&self, group: &NameGroup) -> bool {
        group.holds_answer() && self.class_in(group).is_some()
    }

    /// The class in an group, if it is more than a project in a folder of its own.
    fn class_in(&self, group: &NameGroup) -> Option<Class> {
        let class = self.inside(&group.node).ok()??;
        (class.from_platform > 0 || class.answered > 1 || names::is_class(&group.node.name))
            .then_some(class)
    }

    /// For each group, the class that it holds in place of one student's work.
    fn inner_classes(
        &self,
        groups: &[NameGroup],
        from_platform: usize,
        setting: Setting,
    ) -> Vec<Option<Class>> {
        let holders = from_platform + groups.iter().filter(|group| group.holds_answer()).count();
        let plain_student = groups
            .iter()
            .any(|group| group.inspected.answers == Some(1));
        let may_be_class = |group: &NameGroup| {
            let node = &group.node;
            match group.inspected.answers {
                Some(2..) => true,
                Some(1) => {
                    holders == 1
                        || (setting == Setting::CommandLine
                            && download::is_download(node, self.downloads))
                }
                Some(0) => holders == 0 && download::is_download(node, self.downloads),
                // A class gets a larger allowance, which a runaway archive should not be given.
                None => {
                    !plain_student
                        || names::is_class(&node.name)
                        || (node.is_folder() && download::is_download(node, self.downloads))
                }
            }
        };
        let class_in = |group| may_be_class(group).then(|| self.class_in(group)).flatten();
        let mut inner: Vec<_> = groups.iter().map(class_in).collect();
        let all_classes = from_platform == 0 && only_classes(groups, &inner);

        for (group, inner) in groups.iter().zip(&mut inner) {
            inner.take_if(|class| {
                let convincing = class.from_platform > 0
                    || class.answered >= CROWD
                    || names::is_class(&group.node.name);
                let accepted = match setting {
                    Setting::CommandLine => all_classes || convincing,
                    Setting::Folder => all_classes && convincing,
                    Setting::Archive => all_classes,
                };
                !accepted && class.from_platform < 2
            });
        }
        inner
    }
}

impl Class {
    fn add(&mut self, inspected: Inspected, node: &Node) {
        self.answered += usize::from(inspected.holds_answer());
        self.warnings.extend(inspected.warning);
        if node.is_special() {
            self.warn(
                node,
                "is a link or a special file; name a link on the command line to follow it",
            );
        }
        self.rows.push((inspected.handin, node.home.clone()));
    }

    fn warn(&mut self, node: &Node, what: &str) {
        self.warnings.push(format!("{} {what}", quoted(&node.name)));
    }

    fn absorb(&mut self, inner: Self) {
        self.rows.extend(inner.rows);
        self.warnings.extend(inner.warnings);
        self.answered += inner.answered;
        self.from_platform += inner.from_platform;
    }
}

/// Whether every answer among `groups` lies in one of the `inner` classes.
fn only_classes(groups: &[NameGroup], inner: &[Option<Class>]) -> bool {
    groups
        .iter()
        .zip(inner)
        .all(|(group, inner)| inner.is_some() || !group.holds_answer())
}
