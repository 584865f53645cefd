//! Decodes text however an editor or a spreadsheet saved it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Bytes that are not UTF-8 are read
/// as Windows-1252, whether they are a whole file's or were pasted into one.
pub fn decode(bytes: &[u8]) -> String {
    if let Some(encoding) = utf16(bytes) {
        return encoding.decode(bytes).0.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(bytes)
        .utf8_chunks()
    {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// Like [`decode`], with `\n` for every kind of line end. A lone CR ends a line only where
/// nothing else does, as old Macs save text.
pub fn decode_lines(bytes: &[u8]) -> String {
    let text = decode(bytes).replace("\r\n", "\n");
    match text.contains('\n') {
        true => text,
        false => text.replace('\r', "\n"),
    }
}

/// Whether [`decode`] has to guess a code page, and so may get accents wrong.
pub fn is_guessed(bytes: &[u8]) -> bool {
    utf16(bytes).is_none() && str::from_utf8(bytes).is_err()
}

fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ => unmarked_utf16(bytes),
    }
}

/// Text that is mostly ASCII has a zero in every other byte in UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let mostly_zero = |offset| {
        let zeros = bytes.iter().skip(offset).step_by(2).filter(|&&b| b == 0);
        zeros.count() * 4 > bytes.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "// Élève’s code\nfn main() {}\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in [TEXT, &format!("\u{feff}{TEXT}")] {
            assert_eq!(decode(text.as_bytes()), TEXT);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), TEXT);
            }
        }
        assert_eq!(decode(&WINDOWS_1252.encode(TEXT).0), TEXT);
    }

    #[test]
    fn every_line_end_is_a_newline() {
        for text in ["a\nb\n", "a\r\nb\n", "a\rb\r"] {
            assert_eq!(decode_lines(text.as_bytes()), "a\nb\n");
        }
    }

    #[test]
    fn a_stray_byte_spoils_nothing_else() {
        assert_eq!(decode(b"\xc3\xa9 \x92"), "é ’");
    }

    #[test]
    fn short_texts_and_stray_zeros_are_not_utf16() {
        for text in ["", "a", "\0\0\0\0", "one \0 zero"] {
            assert_eq!(decode(text.as_bytes()), text);
        }
    }
}
