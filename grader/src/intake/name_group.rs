//! Reads each name in a folder as if it were a student's.

use std::collections::BTreeMap;
use std::slice;

use super::answer::choice::{self, Inspected};
use super::answer::layout::{Wanted, endings};
use super::download::{self, Download};
use super::handin::{Answer, NoAnswer};
use super::names;
use super::node::Node;
use super::upload::Upload;

/// What lies under one name: `student01/`, `student01.zip` and `student01.pdf` make one group.
pub struct NameGroup {
    /// The first of its files and folders.
    pub node: Node,
    pub inspected: Inspected,
    /// Whether it is named like a part of a project.
    pub is_part: bool,
    pub is_source: bool,
    /// Whether it gets a row in a class, unlike a README or a list of scores.
    pub is_student: bool,
}

impl NameGroup {
    /// `scattered` is for paths that the user named in different folders.
    pub fn all(nodes: Vec<Node>, scattered: bool, wanted: &Wanted) -> Vec<Self> {
        let endings = endings(&wanted.layouts);
        let mut groups: BTreeMap<_, Vec<Node>> = BTreeMap::new();
        for node in nodes {
            let id = if scattered {
                id_of_given(&node, &endings)
            } else {
                stem(&node, &endings).into()
            };
            groups
                .entry((id, node.home.clone()))
                .or_default()
                .push(node);
        }
        let group = |((id, _), nodes): ((String, _), _)| Self::new(&id, nodes, wanted);
        groups.into_iter().map(group).collect()
    }

    fn new(id: &str, nodes: Vec<Node>, wanted: &Wanted) -> Self {
        let endings = endings(&wanted.layouts);
        let node = nodes[0].clone();
        let looks_like_work = nodes.iter().any(|node| {
            is_container(node)
                || node.is_special()
                || is_source(node, &endings)
                || names::is_mistake(&node.name)
        });
        let mut upload = Upload::plain(id, nodes);
        // Named after its folder, it has that folder to itself.
        if id != stem(&node, &endings) {
            upload = upload.with_neighbours();
        }
        let inspected = choice::inspect(&upload, wanted);
        Self {
            is_part: names::is_part(id),
            is_source: is_source(&node, &endings),
            is_student: looks_like_work
                || !matches!(inspected.handin.answer, Err(NoAnswer::Missing(_))),
            node,
            inspected,
        }
    }

    pub fn holds_answer(&self) -> bool {
        self.inspected.holds_answer()
    }

    /// Whether it is a folder or archive with an answer, and more than the `src` of one.
    pub fn is_project(&self) -> bool {
        let is_bare_src = |answer: &Answer| {
            self.node.name == "src" && !answer.sources[0].origin.starts_with("src/")
        };
        self.is_container()
            && matches!(&self.inspected.handin.answer, Ok(answer) if !is_bare_src(answer))
    }

    pub fn is_container(&self) -> bool {
        is_container(&self.node)
    }
}

/// `nodes`, which the user named and which share a folder, as one student's.
pub fn one_student(nodes: Vec<Node>, wanted: &Wanted, downloads: &[Download]) -> Upload {
    let [node] = nodes.as_slice() else {
        return Upload::plain(&owner(&nodes[0]), nodes);
    };
    let recognised = download::recognise(slice::from_ref(node), downloads)
        .uploads
        .pop();
    let id = id_of_given(node, &endings(&wanted.layouts));
    recognised.unwrap_or_else(|| Upload::plain(&id, nodes).with_neighbours())
}

/// Whether `node` is a folder of our reports, whole or just begun, and holds no work besides.
pub fn is_our_output(node: &Node, wanted: &Wanted) -> bool {
    let is_work = |child: &Node| {
        let is_ours =
            matches!(child.name.as_str(), "feedback" | "staff") || names::is_litter(&child.name);
        !is_ours && (is_container(child) || is_source(child, &endings(&wanted.layouts)))
    };
    let children = node.children().unwrap_or_default();
    let has = |name| children.iter().any(|child| child.name == name);
    let whole = ["results.json", "grades.csv", "feedback"]
        .into_iter()
        .all(has);
    (whole || node.name == "grades") && !children.iter().any(is_work)
}

fn is_container(node: &Node) -> bool {
    node.is_folder() || names::is_archive(&node.name)
}

fn is_source(node: &Node, endings: &[&str]) -> bool {
    !node.is_folder() && endings.contains(&names::ending(&node.name).as_str())
}

fn stem<'a>(node: &'a Node, endings: &[&str]) -> &'a str {
    match node.is_folder() {
        true => &node.name,
        false => names::stem(&node.name, endings),
    }
}

/// `student01/src/lib.rs` is student01's.
fn id_of_given(node: &Node, endings: &[&str]) -> String {
    let stem = stem(node, endings);
    match stem == "src" || (is_source(node, endings) && names::is_part(stem)) {
        true => owner(node),
        false => stem.into(),
    }
}

/// The name of the nearest folder around `node` that is not `src`.
fn owner(node: &Node) -> String {
    let name = node.home.iter().rev().find(|name| *name != "src");
    name.unwrap_or_default().to_string_lossy().into_owned()
}
