//! Tells a class from one submission, and finds who is in it.
//!
//! A folder is a class when answers lie in entries that are named like students, not like parts
//! of a project (`src`, `lib_old.rs`). The more it looks like a project, the more it takes.

use std::collections::BTreeMap;

use super::choice::{self, Examined};
use super::entrant::Entrant;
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

/// What lies under one name, read as if it were a student's.
struct Entry {
    entrant: Entrant,
    examined: Examined,
    /// Whether it is named like a part of a project.
    is_part: bool,
}

impl Entry {
    fn node(&self) -> &Node {
        &self.entrant.parts[0].node
    }

    fn holds_answer(&self) -> bool {
        self.examined.answers != Some(0)
    }

    fn is_container(&self) -> bool {
        self.node().is_folder() || names::is_archive(&self.node().name)
    }
}

#[derive(Clone)]
pub struct Survey<'a> {
    layouts: &'a [&'a dyn Layout],
    endings: Vec<&'static str>,
    wrappers: usize,
}

impl<'a> Survey<'a> {
    pub fn new(layouts: &'a [&'a dyn Layout]) -> Self {
        let endings = layouts.iter().map(|layout| layout.ending()).collect();
        Self {
            layouts,
            endings,
            wrappers: 0,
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
            ..self.clone()
        };
        Ok(node
            .open()?
            .and_then(|nodes| deeper.class_of(&nodes, setting)))
    }

    /// The class that several paths make. None if they are the parts of one submission.
    pub fn among(&self, nodes: &[Node]) -> Option<Class> {
        self.class_of(nodes, Setting::CommandLine)
    }

    /// `nodes`, which the user named and which share a folder, as one student's.
    pub fn one_student(&self, nodes: Vec<Node>) -> Entrant {
        let [node] = nodes.as_slice() else {
            return Entrant::plain(&owner(&nodes[0]), nodes);
        };
        let recognised = platform::recognise(&nodes).entrants.pop();
        let plain = || Entrant::plain(&self.id_of_given(node), nodes.clone()).with_neighbours();
        recognised.unwrap_or_else(plain)
    }

    fn class_of(&self, nodes: &[Node], setting: Setting) -> Option<Class> {
        let download = platform::recognise(nodes);
        let scattered = nodes.iter().any(|node| node.home != nodes[0].home);
        let (litter, rest): (Vec<_>, Vec<_>) = (download.rest.into_iter())
            .filter(|node| !names::is_droppings(&node.name) && !is_our_output(node))
            .partition(|node| names::is_litter(&node.name));
        let mut entries = self.entries(rest, scattered);
        let from_platform = download.entrants.len();
        if !scattered && self.is_one_submission(&entries, from_platform, setting) {
            return None;
        }
        let hidden = self.entries(litter, scattered).into_iter();
        entries.extend(hidden.filter(|entry| entry.examined.answers > Some(0)));

        let mut class = Class {
            from_platform,
            warnings: download.warnings,
            ..Class::default()
        };
        for entrant in download.entrants {
            let home = entrant.parts.first().map_or(&nodes[0], |part| &part.node);
            class.add(choice::examine(&entrant, self.layouts), home);
        }
        let inner = self.inner_classes(&entries, from_platform, setting);
        let only_wraps = from_platform == 0
            && setting != Setting::CommandLine
            && inner.iter().any(Option::is_some)
            && only_classes(&entries, &inner);
        for (entry, inner) in entries.into_iter().zip(inner) {
            let node = entry.node().clone();
            match inner {
                Some(inner) => class.absorb(inner),
                None if !only_wraps && self.is_student(&entry) => class.add(entry.examined, &node),
                None => class.warnings.push(format!(
                    "{} is nobody's submission, so it was left out",
                    quoted(&node.name)
                )),
            }
        }
        Some(class)
    }

    /// `student01/`, `student01.zip` and `student01.pdf` make one entry.
    fn entries(&self, nodes: Vec<Node>, scattered: bool) -> Vec<Entry> {
        let mut groups: BTreeMap<_, Vec<Node>> = BTreeMap::new();
        for node in nodes {
            let id = if scattered {
                self.id_of_given(&node)
            } else {
                self.stem(&node).into()
            };
            groups
                .entry((id, node.home.clone()))
                .or_default()
                .push(node);
        }
        let entry = |((id, _), nodes): ((String, _), Vec<Node>)| {
            let names_its_folder = id != self.stem(&nodes[0]);
            let entrant = Entrant::plain(&id, nodes);
            let entrant = if names_its_folder {
                entrant.with_neighbours()
            } else {
                entrant
            };
            let examined = choice::examine(&entrant, self.layouts);
            Entry {
                entrant,
                examined,
                is_part: names::is_part(&id),
            }
        };
        groups.into_iter().map(entry).collect()
    }

    fn is_one_submission(&self, entries: &[Entry], from_platform: usize, setting: Setting) -> bool {
        let any = |test: &dyn Fn(&Entry) -> bool| entries.iter().any(test);
        let is_source = |entry: &Entry| self.is_source(entry.node());
        let has_manifest = any(&|entry| {
            let name = entry.node().name.as_str();
            self.layouts
                .iter()
                .any(|layout| layout.manifests().contains(&name))
        });
        let (mut answered, unanswered): (Vec<_>, Vec<_>) = entries
            .iter()
            .filter(|entry| !entry.is_part)
            .partition(|entry| entry.holds_answer());
        let linked = answered.len() < CROWD && self.sources_are_linked(entries);
        answered.retain(|entry| !(linked && is_source(entry)));
        let other_students = unanswered.iter().any(|entry| entry.is_container());

        let students = from_platform + answered.len();
        match answered.as_slice() {
            _ if !has_manifest
                && entries.iter().filter(|entry| entry.holds_answer()).count() >= CROWD
                && !linked =>
            {
                false
            }
            _ if has_manifest && any(&|entry| entry.is_part && entry.holds_answer()) => {
                students < 3
            }
            _ if has_manifest || linked || any(&|entry| entry.is_part && is_source(entry)) => {
                students < 2
            }
            _ if from_platform > 0 => false,
            [] if any(&Entry::holds_answer) => !any(&|entry| self.wraps_class(entry)),
            [] => !other_students && any(&|entry| self.is_student(entry)),
            // A student zips the project's folder far more often than staff zip a class of one.
            [one] => setting == Setting::Archive && !other_students && !self.wraps_class(one),
            _ => false,
        }
    }

    /// Whether the loose source files make one answer together.
    fn sources_are_linked(&self, entries: &[Entry]) -> bool {
        let loose = entries
            .iter()
            .map(Entry::node)
            .filter(|node| self.is_source(node));
        let together = choice::examine(&Entrant::plain("", loose.cloned().collect()), self.layouts);
        matches!(together.handin.work, Work::Found(answer) if answer.sources.len() > 1)
    }

    fn wraps_class(&self, entry: &Entry) -> bool {
        entry.holds_answer() && self.class_in(entry).is_some()
    }

    /// The class in an entry, if it is more than a project in a folder of its own.
    fn class_in(&self, entry: &Entry) -> Option<Class> {
        let class = self.inside(entry.node()).ok()??;
        (class.from_platform > 0 || class.answered > 1 || names::is_class(&entry.node().name))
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
            let node = entry.node();
            match entry.examined.answers {
                Some(2..) => true,
                Some(1) => {
                    holders == 1 || (setting == Setting::CommandLine && platform::is_download(node))
                }
                Some(0) => platform::is_download(node),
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
                    || names::is_class(&entry.node().name);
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

    /// Whether an entry of a class gets a row, unlike a README or a list of scores.
    fn is_student(&self, entry: &Entry) -> bool {
        let is_work = |node: &Node| {
            let name = &node.name;
            node.is_folder()
                || node.is_special()
                || self.is_source(node)
                || names::is_archive(name)
                || names::is_mistake(name)
        };
        !matches!(entry.examined.handin.work, Work::Missing(_))
            || entry.entrant.parts.iter().any(|part| is_work(&part.node))
    }

    fn is_source(&self, node: &Node) -> bool {
        !node.is_folder() && self.endings.contains(&names::ending(&node.name).as_str())
    }

    fn stem<'n>(&self, node: &'n Node) -> &'n str {
        match node.is_folder() {
            true => &node.name,
            false => names::stem(&node.name, &self.endings),
        }
    }

    /// `student01/src/lib.rs` is student01's.
    fn id_of_given(&self, node: &Node) -> String {
        let stem = self.stem(node);
        match stem == "src" || (self.is_source(node) && names::is_part(stem)) {
            true => owner(node),
            false => stem.into(),
        }
    }
}

impl Class {
    fn add(&mut self, examined: Examined, node: &Node) {
        self.answered += usize::from(examined.answers != Some(0));
        self.warnings.extend(examined.warning);
        if node.is_special() {
            let name = quoted(&node.name);
            self.warnings.push(format!("{name} is a link or a special file; a link is followed only if it is named on the command line"));
        }
        self.rows.push(Row {
            handin: examined.handin,
            home: node.home.clone(),
        });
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

/// The name of the nearest folder around `node` that is not `src`.
fn owner(node: &Node) -> String {
    let name = node.home.iter().rev().find(|name| *name != "src");
    name.unwrap_or_default().to_string_lossy().into_owned()
}

/// Whether `node` is a folder of reports, whole or just begun. A student's may hold some too.
fn is_our_output(node: &Node) -> bool {
    let is_report = |child: &Node| {
        matches!(
            names::ending(&child.name).as_str(),
            "json" | "csv" | "html" | "xml" | "md"
        ) || child.name == "feedback"
            || names::is_litter(&child.name)
    };
    node.children().is_ok_and(|children| {
        let has = |name| children.iter().any(|child| child.name == name);
        let whole = ["results.json", "grades.csv", "feedback"]
            .into_iter()
            .all(has);
        (whole || node.name == "grades") && children.iter().all(is_report)
    })
}
