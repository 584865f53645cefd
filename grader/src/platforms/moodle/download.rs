//! Reads Moodle's names: `<name>_<participant number>_assignsubmission_<plugin>[_<file>]`.

use std::collections::BTreeMap;

use crate::intake::names::is_number;
use crate::intake::{Node, Upload, UploadedFile};
use crate::model::Platform;

/// Takes Moodle's files and folders out of `nodes`.
pub fn take(nodes: &mut Vec<Node>, _warnings: &mut Vec<String>) -> Vec<Upload> {
    let mut uploads = BTreeMap::new();
    nodes.retain(|node| {
        let Some((name, number, file)) = parse(&node.name) else {
            return true;
        };
        // A group's number may equal a participant's.
        let upload = uploads
            .entry((number.to_owned(), name.to_owned()))
            .or_insert_with(|| Upload::on(Platform::Moodle, number, Some(name)));
        upload.parts.push(UploadedFile::new(node.clone(), file));
        false
    });
    uploads.into_values().collect()
}

fn parse(name: &str) -> Option<(&str, &str, &str)> {
    let (who, what) = name.split_once("_assignsubmission_")?;
    let (name, number) = who
        .rsplit_once('_')
        .filter(|(_, number)| is_number(number))?;
    Some((
        name,
        number,
        what.split_once('_').map_or("", |(_, file)| file),
    ))
}
