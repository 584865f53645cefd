//! Reads Moodle's names: `<name>_<number>_assignsubmission_<plugin>[_<file>]`.
//!
//! The number is a participant's or a group's. The default group has none.

use std::collections::BTreeMap;

use crate::intake::names::is_number;
use crate::intake::{Node, Upload, UploadedFile, Wanted};
use crate::model::Platform;

const MARKER: &str = "_assignsubmission_";

/// Moodle writes `_` in a name as a space. A file with several before the marker is another
/// platform's, to which a student has added the marker.
pub fn count(nodes: &[Node], _: &Wanted) -> usize {
    let is_moodles = |node: &&Node| {
        let who = node.name.split_once(MARKER).map(|(who, _)| who);
        who.is_some_and(|who| node.is_folder() || who.matches('_').count() < 3)
    };
    nodes.iter().filter(is_moodles).count()
}

/// Takes Moodle's files and folders out of `nodes`.
pub fn take(nodes: &mut Vec<Node>, _warnings: &mut Vec<String>) -> Vec<Upload> {
    let mut uploads = BTreeMap::new();
    nodes.retain(|node| {
        let Some((who, what)) = node.name.split_once(MARKER) else {
            return true;
        };
        let numbered = who.rsplit_once('_').filter(|(_, number)| is_number(number));
        let (name, id) = numbered.unwrap_or((who.trim_end_matches('_'), who.trim_end_matches('_')));
        let upload = uploads
            .entry(who.to_owned())
            .or_insert_with(|| Upload::on(Platform::Moodle, id, Some(name)));
        let file = what.split_once('_').map(|(_, file)| file);
        // The releases that write a `_` after the plugin also need it in an upload.
        let end = if file.is_some() { "_" } else { "" };
        upload.parts.push(UploadedFile {
            return_prefix: numbered.map(|_| folder_name(Some(name), id) + end),
            ..UploadedFile::new(node.clone(), file.unwrap_or_default())
        });
        false
    });
    uploads.into_values().collect()
}

/// The folder in which Moodle takes feedback. It looks for the number after the first `_`, and
/// skips a name that begins with `.` or `~`.
pub fn folder_name(name: Option<&str>, number: &str) -> String {
    let mut name = name.unwrap_or("Participant").replace('_', " ");
    name.retain(|c| !c.is_control() && !"/\\:".contains(c));
    let name = name.trim_start_matches(['.', '~', ' ']);
    format!("{name}_{number}{MARKER}file")
}
