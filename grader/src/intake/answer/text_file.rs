//! One decoded file of a submission.

use crate::intake::names;
use crate::text::encoding;

/// A file of text in a submission.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TextFile {
    /// Its path in the submission, through any archives.
    pub origin: String,
    /// Its name in lower case, without a copy number or an added `.txt`.
    pub name: String,
    /// Decoded, with `\n` line ends.
    pub text: String,
    /// The code page that it was read in, where that was a guess.
    pub guessed_encoding: Option<&'static str>,
    /// Rises with each upload, where the platform tells.
    pub upload: u64,
}

impl TextFile {
    pub(super) fn new(origin: &str, bytes: &[u8], upload: u64) -> Self {
        Self {
            origin: origin.into(),
            name: Self::name_of(origin),
            text: encoding::decode_lines(bytes),
            guessed_encoding: encoding::guessed(bytes),
            upload,
        }
    }

    /// The [`Self::name`] that a file at `path` has.
    pub fn name_of(path: &str) -> String {
        names::tidy(split(path).1)
    }

    /// Empty at the top of the submission.
    pub fn folder(&self) -> &str {
        split(&self.origin).0
    }

    /// Orders sources by how well they go with one in `folder`: nearest first, then the latest
    /// upload, then the one without a copy number.
    pub fn remoteness(&self, folder: &str) -> (impl Ord + use<>, impl Ord + use<>) {
        remoteness(&self.origin, self.upload, folder)
    }
}

/// [`TextFile::remoteness`] for any file.
pub(super) fn remoteness(origin: &str, upload: u64, folder: &str) -> ([usize; 2], (u64, usize)) {
    let [here, there] = [folder, split(origin).0].map(|path| path.split_terminator('/'));
    let pairs = here.clone().zip(there.clone());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let up_and_down = [here, there].map(|steps| steps.count() - shared);
    (up_and_down, (u64::MAX - upload, origin.len()))
}

fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}
