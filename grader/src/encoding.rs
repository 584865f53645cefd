//! Decodes text however an editor or a spreadsheet saved it.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return encoding
            .decode_without_bom_handling(&bytes[mark..])
            .0
            .into();
    }
    match (unmarked_utf16(bytes), str::from_utf8(bytes)) {
        (Some(encoding), _) => encoding.decode(bytes).0.into(),
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => WINDOWS_1252.decode(bytes).0.into(),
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
    fn short_texts_and_stray_zeros_are_not_utf16() {
        for text in ["", "a", "\0\0\0\0", "one \0 zero"] {
            assert_eq!(decode(text.as_bytes()), text);
        }
    }
}
