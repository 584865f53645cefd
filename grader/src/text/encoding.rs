//! Decodes text however an editor or a spreadsheet saved it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, Encoding, GBK, ISO_8859_2, ISO_8859_4, ISO_8859_13, SHIFT_JIS, UTF_16BE, UTF_16LE,
    WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258,
};

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// A few accented letters fit any code page for Latin letters, so the commonest one is used.
const FEW_ACCENTS: usize = 16;

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, or else the code page that fits best.
/// Stray bytes in a UTF-8 text are read as Windows-1252.
pub fn decode(bytes: &[u8]) -> String {
    if let Some(encoding) = utf16(bytes).or_else(|| code_page(bytes)) {
        return encoding.decode(bytes).0.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes).utf8_chunks() {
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

/// The name of the code page that [`decode`] guesses, such as `Shift_JIS`. None for UTF-8 and
/// UTF-16, which need no guess.
pub fn guessed(bytes: &[u8]) -> Option<&'static str> {
    let is_unicode = utf16(bytes).is_some() || str::from_utf8(bytes).is_ok();
    (!is_unicode).then(|| code_page(bytes).unwrap_or(WINDOWS_1252).name())
}

/// Which UTF-16 a text is in, if any. The start of the text is enough.
pub fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    // Text that is mostly ASCII has a zero in every other byte.
    let mostly_zero = |offset| {
        let zeros = bytes.iter().skip(offset).step_by(2).filter(|&&b| b == 0);
        zeros.count() * 4 > bytes.len()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ => match (mostly_zero(0), mostly_zero(1)) {
            (false, true) => Some(UTF_16LE),
            (true, false) => Some(UTF_16BE),
            _ => None,
        },
    }
}

/// None for UTF-8, even if it has stray bytes.
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    if is_mostly_utf8(bytes) {
        return None;
    }
    // The detector has little to go on in a source that is nearly all ASCII. So another code page
    // wins if it leaves fewer literals broken.
    let readings = [detect(bytes), SHIFT_JIS, BIG5, GBK, WINDOWS_1252].into_iter();
    let readings = readings.filter_map(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        let broken = text.lines().filter(|line| has_broken_literal(line));
        Some((encoding, broken.count()))
    });
    Some(readings.min_by_key(|(_, broken)| *broken)?.0)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut characters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    characters >= strays || bytes.starts_with(UTF8_MARK)
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let latin = [
        WINDOWS_1250,
        WINDOWS_1254,
        WINDOWS_1257,
        WINDOWS_1258,
        ISO_8859_2,
        ISO_8859_4,
        ISO_8859_13,
    ];
    match bytes.iter().filter(|byte| !byte.is_ascii()).count() {
        1 => WINDOWS_1252,
        ..FEW_ACCENTS if latin.contains(&guess) => WINDOWS_1252,
        _ => guess,
    }
}

/// Whether a line of code looks as it does when a character of two bytes is read as two
/// characters, or the reverse. The second byte may be a backslash.
fn has_broken_literal(line: &str) -> bool {
    if line.is_ascii() {
        return false;
    }
    let line: Vec<_> = line.chars().collect();
    let (mut rest, mut in_string) = (&line[..], false);
    loop {
        let step = match (rest, in_string) {
            ([], _) => return in_string,
            // Java reads `\u` as an escape even in a comment.
            (['/', '/', ..] | ['#', ' ', ..], false) => {
                return (rest.windows(3))
                    .any(|three| !three[0].is_ascii() && three[1..] == ['\\', 'u']);
            }
            (['\'', _, '\'', ..], false) => 3,
            (['\'', first, _, '\'', ..], false) if !first.is_ascii() => return true,
            (['\'', '\\', _, '\'', ..], false) => 4,
            (['\\', ..], false) => return true,
            (['\\', 'u', next, ..], true) if *next == '{' || next.is_ascii_hexdigit() => 2,
            (['\\', next, ..], true) if "ntr0x\\\"'".contains(*next) => 2,
            (['\\', ..], true) => return true,
            (['"', ..], _) => {
                in_string = !in_string;
                1
            }
            _ => 1,
        };
        rest = &rest[step..];
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_KR, WINDOWS_1251};

    use super::*;

    const TEXT: &str = "// Élève’s code\nfn main() {}\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in [TEXT, &format!("\u{feff}{TEXT}")] {
            assert_eq!(decode(text.as_bytes()), TEXT);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), TEXT);
                assert_eq!(guessed(&bytes), None);
            }
        }
        assert_eq!(decode(&WINDOWS_1252.encode(TEXT).0), TEXT);
    }

    #[test]
    fn a_code_page_is_found_from_one_line_of_a_source() {
        for (encoding, line) in [
            (SHIFT_JIS, r#"String done = "頻度表";"#),
            (SHIFT_JIS, r#"String done = "表";"#),
            (SHIFT_JIS, r#"print("表", "能");"#),
            (SHIFT_JIS, r#"title = "ソート""#),
            (SHIFT_JIS, "char c = '表';"),
            (SHIFT_JIS, "// 木を作る"),
            (BIG5, r#"String done = "成功";"#),
            (BIG5, r#"title = "霍夫曼編碼的功能""#),
            (GBK, "// 构建哈夫曼树"),
            (EUC_KR, "// 허프만 트리를 만든다"),
            (WINDOWS_1251, r#"title = "Код Хаффмана""#),
            (WINDOWS_1251, r#"print("Ошибка чтения\n");"#),
            (WINDOWS_1252, r#"print("café\n");"#),
            (WINDOWS_1252, r#"print("\"café\" für Élève\n");"#),
            (WINDOWS_1252, "char c = 'é';"),
            (WINDOWS_1252, "// the student’s code"),
        ] {
            let text = format!("class A {{}}\n{line}\nclass B {{}}\n");
            let bytes = encoding.encode(&text).0;
            assert_eq!(decode(&bytes), text);
            assert_eq!(guessed(&bytes), Some(encoding.name()));
        }
    }

    #[test]
    fn one_character_of_two_bytes_stays_one_even_if_its_code_page_is_not_found() {
        for (encoding, character) in [
            (SHIFT_JIS, '能'),
            (BIG5, '功'),
            (BIG5, '許'),
            (GBK, '中'),
            (GBK, '誠'),
        ] {
            let text = format!("char c = '{character}'; String s = \"{character}\";");
            let decoded = decode(&encoding.encode(&text).0);
            assert_eq!(decoded.chars().count(), text.chars().count(), "{decoded}");
        }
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
