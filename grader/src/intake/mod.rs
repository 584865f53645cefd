//! Turns any folder or archive into a list of submissions.
//!
//! Folders and archives look alike as `node`s. `class` decides whose they are, with `download`
//! reading the names in a download; `contents` collects one student's sources; each language's
//! [`Layout`] proposes answers among them; and `choice` takes one or says why it cannot.

mod answer;
mod archive;
mod class;
mod download;
mod handin;
mod ids;
mod limits;
mod name_group;
pub mod names;
mod node;
#[cfg(test)]
mod tests;
mod upload;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

pub use answer::contents::Contents;
pub use answer::layout::{Candidate, Layout, Likeness, Wanted};
pub use answer::text_file::TextFile;
pub use download::Download;
pub use handin::{Answer, FoundFile, Handin, NoAnswer};
pub use names::fold;
pub use node::Node;
pub use upload::{Upload, UploadedFile};

use self::answer::choice;
use self::class::{Class, ClassFinder};
use self::limits::Obstacle;
use crate::files::{NewFile, file_names};

/// Everything that was handed in.
#[derive(Clone, Debug, PartialEq)]
pub struct Intake {
    /// In the order of their ids, which are unique.
    pub handins: Vec<Handin>,
    /// Whether this is one submission rather than a class.
    pub single: bool,
    /// For staff: files that belong to nobody, and ids that had to be changed.
    pub warnings: Vec<String>,
}

/// Reads classes, downloads and submissions, in any mixture.
pub fn read(paths: &[PathBuf], wanted: &Wanted, downloads: &[Download]) -> Result<Intake> {
    let mut nodes: Vec<_> = paths.iter().map(|path| find(path)).collect::<Result<_>>()?;
    nodes.sort_by_cached_key(Node::address);
    nodes.dedup_by_key(|node| node.address());

    let finder = ClassFinder::new(wanted, downloads);
    let class = match nodes.as_slice() {
        [] => bail!("there is nothing to grade; name a folder of submissions"),
        [node] => finder
            .inside(node)
            .or_else(|obstacle| unopened(&paths[0], obstacle))?,
        _ => finder.among(&nodes),
    };
    let Some(mut class) = class else {
        let handin =
            choice::inspect(&name_group::one_student(nodes, wanted, downloads), wanted).handin;
        let (handins, warnings) = (vec![handin], Vec::new());
        return Ok(Intake {
            handins,
            single: true,
            warnings,
        });
    };
    if class.rows.is_empty() {
        bail!(
            "there are no submissions in {}; name a folder with a folder or file for each \
             student, a platform's download, or one student's work",
            names::list(paths.iter().map(|path| path.display()))
        );
    }
    let handins = ids::make_unique(class.rows, &mut class.warnings);
    Ok(Intake {
        handins,
        single: false,
        warnings: class.warnings,
    })
}

/// Reads `path` as one submission, whatever it holds.
pub fn read_one(path: &Path, id: &str, wanted: &Wanted) -> Result<Handin> {
    let upload = Upload::plain(id, vec![find(path)?]).with_neighbours();
    Ok(choice::inspect(&upload, wanted).handin)
}

/// A folder of clean sources for each student, or of one note that says why there are none.
pub fn unpacked(handins: &[Handin]) -> Vec<NewFile> {
    let files_of = |handin: &Handin| {
        let folder = PathBuf::from(file_names::for_id(&handin.student.id));
        match &handin.answer {
            Ok(answer) => (answer.sources.iter())
                .map(|source| NewFile::new(folder.join(&source.path), source.text.as_str()))
                .collect(),
            Err(NoAnswer::Missing(why))
            | Err(NoAnswer::Ambiguous(why))
            | Err(NoAnswer::Refused(why))
            | Err(NoAnswer::Unreadable(why)) => {
                vec![NewFile::new(
                    folder.join("NO-ANSWER.txt"),
                    format!("{why}\n"),
                )]
            }
        }
    };
    handins.iter().flat_map(files_of).collect()
}

fn find(path: &Path) -> Result<Node> {
    Node::given(path).with_context(|| {
        format!(
            "cannot open {}; check the path and its permissions",
            path.display()
        )
    })
}

/// A download that does not open must not pass for one student who handed in nothing.
fn unopened(path: &Path, obstacle: Obstacle) -> Result<Option<Class>> {
    let path = path.display();
    match obstacle {
        Obstacle::PastLimit(_) => Ok(None),
        Obstacle::Unusable(why) => {
            bail!("{path} {why}; name a folder, a source file, or a whole zip or tar.gz")
        }
        Obstacle::Unreadable(why) => {
            bail!("{path} {why}; check its permissions and the free disk space")
        }
    }
}
