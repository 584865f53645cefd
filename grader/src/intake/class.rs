//! Tells a class from one submission, and finds who is in it.
//!
//! A folder is a class when answers lie in entries that are named like students, not like parts
//! of a project (`src`, `lib_old.rs`). The more it looks like a project, the more it takes.

use super::choice::{self, Examined};
use super::entrant::Entrant;
use super::entry::{Entry, is_our_output};
use super::handin::Work;
use super::ids::Row;
use super::layout::Layout;
use super::limits::Obstacle;
use super::names::{self, quoted};
use super::node::Node;
use super::platform;

/// How many folders and archives may wrap a class.
const WRAPPERS: usize = 4;

/// This many answers under students' names are no longer one student's drafts.
const CROWD: usize = 4;

#[derive(Default)]
pub struct Class {
    pub rows: Vec<Row>,
    pub warnings: Vec<String>,
    /// How many of the rows hold an answer.
    answered: usize,
    /// How many of the rows a platform named.
    from_platform: usize,
}

/// Where a list of entries comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    CommandLine,
    Folder,
    Archive,
}

#[derive(Clone, Copy)]
pub struct Survey<'a> {
    layouts: &'a [&'a dyn Layout],
    /// How many folders and archives lie around what is being surveyed.
    wrappers: usize,
    /// Whether what is being surveyed has a name such as `submissions`.
    is_named_for_many: bool,
}

impl<'a> Survey<'a> {
    pub fn new(layouts: &'a [&'a dyn Layout]) -> Self {
        Self {
            layouts,
            wrappers: 0,
            is_named_for_many: false,
        }
    }

    /// The class in a folder or archive. None if it is one submission.
    pub fn inside(&self, node: &Node) -> Result<Option<Class>, Obstacle> {
        if self.wrappers > WRAPPERS || platform::names_a_student(node) {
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
        let download = platform::recognise(nodes);
        let scattered = nodes.iter().any(|node| node.home != nodes[0].home);
        let (litter, rest): (Vec<_>, Vec<_>) = (download.rest.into_iter())
            .filter(|node| !is_our_output(node, self.layouts))
            .partition(|node| names::is_litter(&node.name));
        let mut entries = Entry::all(rest, scattered, self.layouts);

        let mut class = Class {
            warnings: download.warnings,
            ..Class::default()
        };
        for entrant in download.entrants {
            let home = entrant.parts.first().map_or(&nodes[0], |part| &part.node);
            class.add(choice::examine(&entrant, self.layouts), home);
        }
        // Beside an answer, a name such as `IMG_2041_1830_1.jpg` is Canvas's only by chance.
        let from_platform = match entries.iter().any(Entry::holds_answer) {
            true => class.answered,
            false => class.rows.len(),
        };
        class.from_platform = from_platform;
        if !scattered && self.is_one_submission(&entries, from_platform, setting) {
            return None;
        }

        let hidden = Entry::all(litter, scattered, self.layouts).into_iter();
        entries.extend(hidden.filter(|entry| entry.examined.answers > Some(0)));
        let inner = self.inner_classes(&entries, from_platform, setting);
        let only_wraps = from_platform == 0
            && setting != Setting::CommandLine
            && inner.iter().any(Option::is_some)
            && only_classes(&entries, &inner);
        for (entry, inner) in entries.into_iter().zip(inner) {
            match inner {
                Some(inner) => class.absorb(inner),
                None if entry.is_student && !only_wraps => class.add(entry.examined, &entry.node),
                None => class.warn(&entry.node, "is nobody's submission, so it was left out"),
            }
        }
        Some(class)
    }

    fn is_one_submission(&self, entries: &[Entry], from_platform: usize, setting: Setting) -> bool {
        let any = |test: &dyn Fn(&Entry) -> bool| entries.iter().any(test);
        let is_manifest = |name: &str| {
            self.layouts
                .iter()
                .any(|layout| layout.manifests().contains(&name))
        };
        let has_manifest = any(&|entry| is_manifest(&entry.node.name));
        let is_project = has_manifest && any(&|entry| entry.is_part && entry.holds_answer());
        let is_crowd = entries.iter().filter(|entry| entry.holds_answer()).count() >= CROWD;
        let linked = !is_crowd && self.sources_are_linked(entries);
        let has_loose_parts =
            has_manifest || linked || any(&|entry| entry.is_part && entry.is_source);

        let (answered, unanswered): (Vec<_>, Vec<_>) = (entries.iter())
            .filter(|entry| !(entry.is_part || (linked && entry.is_source)))
            .partition(|entry| entry.holds_answer());
        let students = from_platform + answered.len();
        let other_students = unanswered.iter().any(|entry| entry.is_container());
        match answered.as_slice() {
            _ if is_project => students < 3,
            _ if is_crowd => false,
            _ if self.is_named_for_many && !has_loose_parts && any(&Entry::is_project) => false,
            _ if has_loose_parts => students < 2,
            _ if from_platform > 0 => false,
            [] if any(&Entry::holds_answer) => !any(&|entry| self.wraps_class(entry)),
            [] => !other_students && any(&|entry| entry.is_student),
            // A student zips the project's folder far more often than staff zip a class of one.
            [one] => setting == Setting::Archive && !other_students && !self.wraps_class(one),
            _ => false,
        }
    }

    /// Whether the loose source files make one answer together.
    fn sources_are_linked(&self, entries: &[Entry]) -> bool {
        let loose = entries.iter().filter(|entry| entry.is_source);
        let together = Entrant::plain("", loose.map(|entry| entry.node.clone()).collect());
        let work = choice::examine(&together, self.layouts).handin.work;
        matches!(work, Work::Found(answer) if answer.sources.len() > 1)
    }

    fn wraps_class(&self, entry: &Entry) -> bool {
        entry.holds_answer() && self.class_in(entry).is_some()
    }

    /// The class in an entry, if it is more than a project in a folder of its own.
    fn class_in(&self, entry: &Entry) -> Option<Class> {
        let class = self.inside(&entry.node).ok()??;
        (class.from_platform > 0 || class.answered > 1 || names::is_class(&entry.node.name))
            .then_some(class)
    }

    /// For each entry, the class that it holds in place of one student's work.
    fn inner_classes(
        &self,
        entries: &[Entry],
        from_platform: usize,
        setting: Setting,
    ) -> Vec<Option<Class>> {
        let holders = from_platform + entries.iter().filter(|entry| entry.holds_answer()).count();
        let plain_student = entries
            .iter()
            .any(|entry| entry.examined.answers == Some(1));
        let may_be_class = |entry: &Entry| {
            let node = &entry.node;
            match entry.examined.answers {
                Some(2..) => true,
                Some(1) => {
                    holders == 1 || (setting == Setting::CommandLine && platform::is_download(node))
                }
                Some(0) => holders == 0 && platform::is_download(node),
                // A class gets a larger allowance, which a runaway archive should not be given.
                None => {
                    !plain_student
                        || names::is_class(&node.name)
                        || (node.is_folder() && platform::is_download(node))
                }
            }
        };
        let class_in = |entry| may_be_class(entry).then(|| self.class_in(entry)).flatten();
        let mut inner: Vec<_> = entries.iter().map(class_in).collect();
        let all_classes = from_platform == 0 && only_classes(entries, &inner);

        for (entry, inner) in entries.iter().zip(&mut inner) {
            inner.take_if(|class| {
                let convincing = class.from_platform > 0
                    || class.answered >= CROWD
                    || names::is_class(&entry.node.name);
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
    fn add(&mut self, examined: Examined, node: &Node) {
        self.answered += usize::from(examined.holds_answer());
        self.warnings.extend(examined.warning);
        if node.is_special() {
            self.warn(
                node,
                "is a link or a special file; name a link on the command line to follow it",
            );
        }
        self.rows.push(Row {
            handin: examined.handin,
            home: node.home.clone(),
        });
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

/// Whether every answer among `entries` lies in one of the `inner` classes.
fn only_classes(entries: &[Entry], inner: &[Option<Class>]) -> bool {
    entries
        .iter()
        .zip(inner)
        .all(|(entry, inner)| inner.is_some() || !entry.holds_answer())
}
