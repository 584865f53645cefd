//! Recognises the students in a course platform's download by the names of its files.

use std::slice;

use super::names;
use super::node::Node;
use super::upload::Upload;

/// Takes one platform's files out of a folder's list, and may add warnings for staff.
pub type Download = fn(&mut Vec<Node>, &mut Vec<String>) -> Vec<Upload>;

/// The files of a folder, sorted into those that a platform named and the rest.
pub struct Recognised {
    pub uploads: Vec<Upload>,
    pub rest: Vec<Node>,
    pub warnings: Vec<String>,
}

pub fn recognise(nodes: &[Node], downloads: &[Download]) -> Recognised {
    let (mut rest, mut warnings) = (nodes.to_vec(), Vec::new());
    rest.retain(|node| !names::is_system_file(&node.name));
    let uploads = downloads
        .iter()
        .flat_map(|take| take(&mut rest, &mut warnings));
    Recognised {
        uploads: uploads.collect(),
        rest,
        warnings,
    }
}

pub fn names_a_student(node: &Node, downloads: &[Download]) -> bool {
    !recognise(slice::from_ref(node), downloads)
        .uploads
        .is_empty()
}

pub fn is_download(node: &Node, downloads: &[Download]) -> bool {
    let nodes = node.open().ok().flatten().unwrap_or_default();
    !recognise(&nodes, downloads).uploads.is_empty()
}
