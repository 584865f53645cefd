//! Decides which platform a list of files came from.

use super::answer::layout::Wanted;
use super::names;
use super::node::Node;
use super::upload::Upload;
use crate::model::Platform;

/// How to read one platform's download.
#[derive(Clone, Copy)]
pub struct Download {
    pub platform: Platform,
    /// How many of these files and folders are named in the platform's way.
    pub count: fn(&[Node], &Wanted) -> usize,
    /// Takes the platform's files out of the list, and returns an upload for each attempt. It may
    /// add warnings for staff.
    pub take: fn(&mut Vec<Node>, &mut Vec<String>) -> Vec<Upload>,
}

/// What staff say that they are giving us.
pub enum Expected {
    /// They did not say. The earlier download wins a tie.
    AnyOf(Vec<Download>),
    Download(Download),
    /// A folder or file for each student.
    Folders,
}

impl Expected {
    /// The platform that named `nodes`, if one did.
    ///
    /// A student can make their own files look like another platform's, but the real platform's
    /// pattern fits those files too. So the pattern that fits the most files is the real one. It
    /// must also fit more files than there are others for which `is_work` holds, or as many if none
    /// of those is named like a part of a project.
    pub fn recognise(
        &self,
        nodes: &[Node],
        wanted: &Wanted,
        is_work: impl Fn(&Node) -> bool,
    ) -> Option<Download> {
        match self {
            Self::AnyOf(downloads) => {
                let counts = downloads
                    .iter()
                    .rev()
                    .map(|one| ((one.count)(nodes, wanted), *one));
                let (count, download) = counts
                    .max_by_key(|(count, _)| *count)
                    .filter(|(count, _)| *count > 0)?;
                let mut rest = nodes.to_vec();
                (download.take)(&mut rest, &mut Vec::new());
                rest.retain(is_work);
                let mut stems = rest.iter().filter_map(|node| node.name.split('.').next());
                let has_part = stems.any(|stem| names::is_part(stem, wanted.signs.part_words));
                let least = rest.len() + usize::from(has_part);
                (count >= least).then_some(download)
            }
            Self::Download(download) => {
                // One name alone may be that of the folder around the download.
                let uploads = (download.take)(&mut nodes.to_vec(), &mut Vec::new());
                (uploads.len() > 1 || (download.count)(nodes, wanted) > 0).then_some(*download)
            }
            Self::Folders => None,
        }
    }
}
