//! Finds the files that the rubric asks for beside the code.

use super::contents::Contents;
use crate::intake::handin::{Answer, FoundFile, NoAnswer};
use crate::intake::limits::{MB, Obstacle, SOURCE_BYTES};

/// Those of `names` that were handed in. Of several with one name, the nearest to the answer
/// counts.
pub fn find(
    names: &[String],
    contents: &Contents,
    answer: &Result<Answer, NoAnswer>,
) -> Vec<FoundFile> {
    let entry = answer.as_ref().map_or("", |found| &found.sources[0].origin);
    let folder = entry.rsplit_once('/').map_or("", |(folder, _)| folder);
    let find_one = |name: &String| {
        // Windows hides the ending `.txt`, so students often leave it out.
        let spellings = [Some(&**name), name.strip_suffix(".txt")]
            .into_iter()
            .flatten();
        let origin = (spellings.flat_map(|name| contents.namesakes(name, folder))).next()?;
        let bytes = contents.files[origin].0.bytes();
        Some(FoundFile {
            name: name.clone(),
            bytes: bytes.map_err(why_unread),
        })
    };
    names.iter().filter_map(find_one).collect()
}

fn why_unread(obstacle: Obstacle) -> String {
    match obstacle {
        Obstacle::PastLimit(_) => format!(
            "was handed in, but it is larger than {} MB, so it is not shown here",
            SOURCE_BYTES / MB
        ),
        Obstacle::Unusable(why) | Obstacle::Unreadable(why) => why,
    }
}
