//! Turns the further files that the rubric asks for into text for a person to read.

use crate::assignment::Kind;
use crate::intake::FoundFile;
use crate::model::OtherFile;
use crate::text::{encoding, escape};

/// Enough for any reflection. It keeps results.json small.
const MOST_CHARS: usize = 20_000;

/// One for each of `names`, unless `kind` shows several together.
pub fn read(kind: &dyn Kind, names: &[String], found: &[FoundFile]) -> Vec<OtherFile> {
    let mut shown = Vec::new();
    for name in names {
        let text = FoundFile::bytes_of(name, found).and_then(|bytes| plain_text(name, bytes));
        shown.push(OtherFile::new(name, text));
    }
    kind.show_other_files(&mut shown, found);
    for text in shown.iter_mut().filter_map(|file| file.text.as_mut()) {
        *text = escape::shorten(text, MOST_CHARS);
    }
    shown
}

/// Differs whenever one of the files does, even where it is not text. Line ends do not count,
/// since git may change them.
pub fn hash(found: &[FoundFile]) -> String {
    let mut hashes = Vec::new();
    for file in found {
        let mut bytes = file.bytes.clone().unwrap_or_default();
        bytes.retain(|byte| *byte != b'\r');
        bytes.extend(file.name.bytes());
        hashes.push(*blake3::hash(&bytes).as_bytes());
    }
    hashes.sort_unstable();
    blake3::hash(hashes.as_flattened()).to_hex()[..8].into()
}

fn plain_text(name: &str, bytes: &[u8]) -> Result<String, String> {
    let text = encoding::decode_lines(bytes);
    match text.contains('\0') || text.starts_with("%PDF") {
        true => Err(format!(
            "`{name}` was handed in, but it is not plain text, so it is not shown here."
        )),
        false => Ok(text),
    }
}
