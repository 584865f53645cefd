//! Recognises the students in a course platform's download by the names of its files.

mod blackboard;
mod canvas;
mod gradescope;
pub mod gradescope_job;
mod moodle;

use std::slice;

use super::entrant::Entrant;
use super::names;
use super::node::Node;

/// The entries of a folder, sorted into those that a platform named and the rest.
pub struct Download {
    pub entrants: Vec<Entrant>,
    pub rest: Vec<Node>,
    pub warnings: Vec<String>,
}

pub fn recognise(nodes: &[Node]) -> Download {
    let rest = nodes
        .iter()
        .filter(|node| !names::is_droppings(&node.name))
        .cloned()
        .collect();
    let mut download = Download {
        entrants: Vec::new(),
        rest,
        warnings: Vec::new(),
    };
    // Canvas is last because its names are the easiest to match by chance.
    let gradescope = gradescope::take(&mut download.rest, &mut download.warnings);
    let others =
        [moodle::take, blackboard::take, canvas::take].map(|take| take(&mut download.rest));
    download
        .entrants
        .extend(gradescope.into_iter().chain(others.into_iter().flatten()));
    download
}

pub fn names_a_student(node: &Node) -> bool {
    !recognise(slice::from_ref(node)).entrants.is_empty()
}

pub fn is_download(node: &Node) -> bool {
    let nodes = node.open().ok().flatten().unwrap_or_default();
    !recognise(&nodes).entrants.is_empty()
}
