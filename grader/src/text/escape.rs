//! Makes text that a student chose harmless and legible wherever it is shown.

use unicode_width::UnicodeWidthChar;

/// One line in which different bytes never look alike.
pub fn bytes(bytes: &[u8]) -> String {
    let mut shown = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\\' => shown.push_str("\\\\"),
                c if is_unseen(c) || passes_for_another(c) => push_escape(&mut shown, c),
                c => shown.push(c),
            }
        }
        for byte in chunk.invalid() {
            shown.push_str(&format!("\\x{byte:02X}"));
        }
    }
    shown
}

/// `text` on one line. Backslashes are left alone, so a second pass changes nothing.
pub fn line(text: &str) -> String {
    escape(text, &[])
}

/// Like [`line()`], but keeps newlines and tabs.
pub fn block(text: &str) -> String {
    escape(text, &['\n', '\t'])
}

/// For a spreadsheet: an apostrophe wherever a formula could begin. That is after a
/// semicolon too, since spreadsheets in much of the world split cells there.
pub fn cell(text: &str) -> String {
    let guard = |piece: &str| {
        let start = piece.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{piece}", if is_formula { "'" } else { "" })
    };
    text.split_inclusive(';').map(guard).collect()
}

/// At most `max_chars` characters, the last of them `…` if any were cut.
pub fn shorten(text: &str, max_chars: usize) -> String {
    if text.chars().nth(max_chars).is_none() {
        return text.to_owned();
    }
    let kept = text.chars().take(max_chars.saturating_sub(1));
    kept.chain(['…']).take(max_chars).collect()
}

fn escape(text: &str, kept: &[char]) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unseen(c) && !kept.contains(&c) {
            push_escape(&mut shown, c);
        } else {
            shown.push(c);
        }
    }
    shown
}

fn push_escape(shown: &mut String, c: char) {
    match c {
        '\n' | '\r' | '\t' => shown.extend(c.escape_default()),
        c if c.is_ascii() => shown.push_str(&format!("\\x{:02x}", u32::from(c))),
        c => shown.extend(c.escape_unicode()),
    }
}

/// Controls, characters that reorder or hide text, and those that XML forbids.
fn is_unseen(c: char) -> bool {
    c.is_control()
        || matches!(c,
            '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{115f}' | '\u{1160}' | '\u{180e}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{3164}' | '\u{feff}' | '\u{ffa0}'
            | '\u{fff9}'..='\u{fffb}'
            | '\u{fffe}' | '\u{ffff}'
            | '\u{e0000}'..='\u{e007f}')
}

/// Unusual spaces and combining marks: fine in a name, but misleading in a comparison.
fn passes_for_another(c: char) -> bool {
    !c.is_ascii() && (c.is_whitespace() || c.width() == Some(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_that_would_look_alike_are_told_apart() {
        assert_eq!(bytes(b"a\n\\n\x1b\xE9"), r"a\n\\n\x1b\xE9");
        assert_eq!(bytes("é e\u{301}".as_bytes()), r"é e\u{301}");
        assert_eq!(bytes("\u{a0}\u{85}".as_bytes()), r"\u{a0}\u{85}");
    }

    #[test]
    fn a_line_cannot_move_the_cursor_or_reorder_text() {
        let shown = line("a\r\n\u{1b}[2J\u{202e}\u{200b}\\ e\u{301}");
        assert_eq!(shown, "a\\r\\n\\x1b[2J\\u{202e}\\u{200b}\\ e\u{301}");
        assert_eq!(line(&shown), shown);
    }

    #[test]
    fn a_block_keeps_its_layout() {
        assert_eq!(block("a\n\tb\r\0"), "a\n\tb\\r\\x00");
    }

    #[test]
    fn shortening_counts_characters() {
        let shortened = [0, 1, 3, 4].map(|max| shorten("éééé", max));
        assert_eq!(shortened, ["", "…", "éé…", "éééé"]);
    }
}
