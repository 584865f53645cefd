//! Shows `NAME.short` and `NAME.code`, where the rubric asks for both, as one decoded message.

use std::error::Error;

use huffman::{BitInputStream, HuffmanCode};

use crate::intake::FoundFile;
use crate::model::OtherFile;
use crate::text::encoding;

pub fn show(shown: &mut Vec<OtherFile>, found: &[FoundFile]) {
    let names = Vec::from_iter(shown.iter().map(|file| file.name.clone()));
    for stem in names.iter().filter_map(|name| name.strip_suffix(".short")) {
        let (short, code) = (format!("{stem}.short"), format!("{stem}.code"));
        if names.contains(&code) {
            shown.retain(|file| file.name != code);
            for file in shown.iter_mut().filter(|file| file.name == short) {
                *file = OtherFile::new(&short, message(&short, &code, found));
            }
        }
    }
}

fn message(short: &str, code: &str, found: &[FoundFile]) -> Result<String, String> {
    let (bits, listing) = match [short, code].map(|name| FoundFile::bytes_of(name, found)) {
        [Err(first), Err(second)] => return Err(format!("{second} {first}")),
        [bits, listing] => (bits?, listing?),
    };
    let loaded = HuffmanCode::load(&mut encoding::decode_lines(listing).as_bytes());
    let loaded = loaded.map_err(|error| format!("`{code}` is not a valid code: {error}."))?;
    decode(&loaded, bits)
        .map_err(|error| format!("`{short}` cannot be decoded with `{code}`: {error}."))
}

fn decode(code: &HuffmanCode, bits: &[u8]) -> Result<String, Box<dyn Error>> {
    let mut message = Vec::new();
    code.translate(&mut BitInputStream::new(bits)?, &mut message)?;
    Ok(encoding::decode_lines(&message))
}
