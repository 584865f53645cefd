//! Turns the further files that the rubric asks for into text for a person to read.

use huffman::{BitInputStream, HuffmanCode};

use crate::intake::FoundFile;
use crate::model::OtherFile;
use crate::text::{encoding, escape};

/// Enough for any reflection. It keeps results.json small.
const MOST_CHARS: usize = 20_000;

/// One for each of `names`. `NAME.short` and `NAME.code` make one together: a secret message.
pub fn read(names: &[String], found: &[FoundFile]) -> Vec<OtherFile> {
    let partner = |name: &str, own: &str, other: &str| {
        let partner = format!("{}{other}", name.strip_suffix(own)?);
        names.contains(&partner).then_some(partner)
    };
    let show = |name: &String| {
        let text = match partner(name, ".short", ".code") {
            Some(code) => secret_message(name, &code, found),
            None => bytes_of(name, found).and_then(|bytes| plain_text(name, bytes)),
        };
        OtherFile {
            name: name.clone(),
            text: text
                .as_ref()
                .ok()
                .map(|text| escape::shorten(text, MOST_CHARS)),
            problem: text.err(),
        }
    };
    let shown = names
        .iter()
        .filter(|name| partner(name, ".code", ".short").is_none());
    shown.map(show).collect()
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

fn bytes_of<'a>(name: &str, found: &'a [FoundFile]) -> Result<&'a [u8], String> {
    match found
        .iter()
        .find(|file| file.name == name)
        .map(|file| &file.bytes)
    {
        None => Err(format!("`{name}` was not handed in.")),
        Some(Err(why)) => Err(format!("`{name}` {why}.")),
        Some(Ok(bytes)) => Ok(bytes),
    }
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

fn secret_message(short: &str, code: &str, found: &[FoundFile]) -> Result<String, String> {
    let (bits, listing) = match (bytes_of(short, found), bytes_of(code, found)) {
        (Err(first), Err(second)) => return Err(format!("{second} {first}")),
        (bits, listing) => (bits?, listing?),
    };
    let loaded = HuffmanCode::load(&mut encoding::decode_lines(listing).as_bytes());
    let loaded = loaded.map_err(|error| format!("`{code}` is not a valid code: {error}."))?;
    let cannot_decode =
        |error: String| format!("`{short}` cannot be decoded with `{code}`: {error}.");
    let mut bits = BitInputStream::new(bits).map_err(|error| cannot_decode(error.to_string()))?;
    let mut message = Vec::new();
    loaded
        .translate(&mut bits, &mut message)
        .map_err(|error| cannot_decode(error.to_string()))?;
    Ok(encoding::decode_lines(&message))
}
