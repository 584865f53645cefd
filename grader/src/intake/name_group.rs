//! Reads each name in a folder as if it were a student's.

use std::collections::HashMap;

use super::answer::layout::Wanted;
use super::archive;
use super::attempts::Found;
use super::handin::NoAnswer;
use super::names;
use super::node::Node;
use super::upload::Upload;

/// What lies under one name: `student01/`, `student01.zip` and `student01.pdf` make one group.
pub struct NameGroup {
    pub found: Found,
    /// Whether it is named like a part of a project.
    pub is_part: bool,
    /// Whether one of its files is a source file.
    pub is_source: bool,
    /// Whether it gets a row in a class, unlike a README or a list of scores.
    pub is_student: bool,
}

impl NameGroup {
    /// In the order of `nodes`, which may be paths that the user named in different folders.
    pub fn all(nodes: Vec<Node>, wanted: &Wanted) -> Vec<Self> {
        let scattered = are_scattered(&nodes);
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for node in nodes {
            let id = match scattered {
                true => id_of_given(&node, wanted),
                false => stem(&node, wanted).into(),
            };
            let place = places
                .entry((id.clone(), node.home.clone()))
                .or_insert_with(|| {
                    groups.push((id, Vec::new()));
                    groups.len() - 1
                });
            groups[*place].1.push(node);
        }
        let group = |(id, nodes): (String, _)| Self::new(&id, nodes, wanted);
        groups.into_iter().map(group).collect()
    }

    fn new(id: &str, nodes: Vec<Node>, wanted: &Wanted) -> Self {
        let is_source = nodes.iter().any(|node| is_source(node, wanted));
        let looks_like_work = is_source
            || (nodes.iter()).any(|node| {
                is_container(node) || node.is_special() || names::is_mistake(&node.name)
            });
        // A file that is named after its folder has that folder to itself.
        let is_alone = id != stem(&nodes[0], wanted);
        let mut upload = Upload::plain(id, nodes);
        if is_alone {
            upload = upload.with_neighbours();
        }
        let found = Found::new(upload, wanted);
        Self {
            is_part: names::is_part(id, wanted.signs.part_words),
            is_source,
            is_student: looks_like_work
                || !matches!(found.handin.answer, Err(NoAnswer::Missing(_))),
            found,
        }
    }

    /// The first of its files and folders.
    pub fn node(&self) -> &Node {
        &self.found.upload.parts[0].node
    }

    /// Its folders and archives.
    pub fn containers(&self) -> impl Iterator<Item = &Node> {
        let nodes = self.found.upload.parts.iter().map(|part| &part.node);
        nodes.filter(|node| is_container(node))
    }

    pub fn is_container(&self) -> bool {
        self.containers().next().is_some()
    }

    pub fn holds_answer(&self) -> bool {
        self.found.holds_answer()
    }

    /// Whether it is past a limit for one submission, or could not be read.
    pub fn is_too_large(&self) -> bool {
        self.found.answers.is_none()
    }

    /// Whether it is a folder or archive with an answer, and more than the `src` of one.
    pub fn is_project(&self) -> bool {
        let Ok(answer) = &self.found.handin.answer else {
            return false;
        };
        let is_bare_src =
            self.node().name == "src" && !answer.sources[0].origin.starts_with("src/");
        self.is_container() && !is_bare_src
    }
}

/// How many of `groups` pass the `test`.
pub fn count(groups: &[NameGroup], test: impl Fn(&NameGroup) -> bool) -> usize {
    groups.iter().filter(|group| test(group)).count()
}

/// Whether `nodes` lie in different folders.
pub fn are_scattered(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| node.home != nodes[0].home)
}

/// `nodes`, which the user named and which share a folder, as one student's.
pub fn one_student(nodes: Vec<Node>, wanted: &Wanted) -> Upload {
    match nodes.as_slice() {
        [node] => Upload::plain(&id_of_given(node, wanted), nodes).with_neighbours(),
        _ => Upload::plain(&owner(&nodes[0]), nodes),
    }
}

/// Whether `node` is a grades folder of ours, whole or just begun, and is not also a student's.
pub fn is_our_output(node: &Node, wanted: &Wanted) -> bool {
    const OURS: [&str; 5] = ["feedback", "staff", "marks", "history", "return.zip"];
    let children = node.children().unwrap_or_default();
    let has = |name: &str| children.iter().any(|child| child.name == name);
    // A clone has no reports yet.
    let has_results = has_our_results(node) || (has("settings.toml") && has("attempts.toml"));
    let has_work = (children.iter())
        .any(|child| !OURS.contains(&child.name.as_str()) && is_work(child, wanted));
    match node.is_folder() && node.name == "grades" {
        true => has_results || !has_work,
        false => has_results && !has_work,
    }
}

/// Whether `node` is a folder with a results.json that this grader wrote.
pub fn has_our_results(node: &Node) -> bool {
    node.children().unwrap_or_default().iter().any(|child| {
        let head = || child.read(archive::head).ok().flatten().unwrap_or_default();
        child.name == "results.json"
            && String::from_utf8_lossy(&head()).contains("\"grader_version\"")
    })
}

/// Whether `node` is a folder, an archive or a source file, and is not a tool's.
pub fn is_work(node: &Node, wanted: &Wanted) -> bool {
    !names::is_litter(&node.name) && (is_container(node) || is_source(node, wanted))
}

fn is_container(node: &Node) -> bool {
    node.is_folder() || names::is_archive(&node.name)
}

fn is_source(node: &Node, wanted: &Wanted) -> bool {
    let ending = names::ending(&node.name);
    !node.is_folder() && wanted.signs.endings().contains(&ending.as_str())
}

fn stem<'a>(node: &'a Node, wanted: &Wanted) -> &'a str {
    match node.is_folder() {
        true => &node.name,
        false => names::stem(&node.name, &wanted.signs.endings()),
    }
}

/// `student01/src/lib.rs` is student01's.
pub fn id_of_given(node: &Node, wanted: &Wanted) -> String {
    let stem = stem(node, wanted);
    match stem == "src"
        || (is_source(node, wanted) && names::is_part(stem, wanted.signs.part_words))
    {
        true => owner(node),
        false => stem.into(),
    }
}

/// The name of the nearest folder around `node` that is not `src`.
fn owner(node: &Node) -> String {
    let name = node.home.iter().rev().find(|name| *name != "src");
    name.unwrap_or_default().to_string_lossy().into_owned()
}
