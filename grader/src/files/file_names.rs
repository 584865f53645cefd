//! Turns a student's id, which may be any text, into a harmless file name.

use unicode_normalization::char::is_combining_mark;

/// In bytes. With a digest and an ending, a name stays well within every file system's 255.
const LONGEST: usize = 100;

/// A file stem for `id`. An ordinary id is its own stem; any other is tidied and given a `~`
/// and a digest, so that different ids have different stems.
///
/// Ids that differ only by case or Unicode form would still meet on some file systems, so
/// intake never gives out such a pair.
pub fn for_id(id: &str) -> String {
    if is_ordinary(id) {
        return id.to_owned();
    }
    let tidy: String = id
        .chars()
        .map(|c| if c.is_alphanumeric() { c } else { '_' })
        .collect();
    let digest = blake3::hash(id.as_bytes()).to_hex();
    let kept = tidy.floor_char_boundary(LONGEST);
    format!("{}~{}", &tidy[..kept], &digest[..20])
}

fn is_ordinary(id: &str) -> bool {
    let harmless = |c| char::is_alphanumeric(c) || is_combining_mark(c) || "-_.@+,'() ".contains(c);
    id.len() <= LONGEST
        && id.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && !id.ends_with(['.', ' '])
        && id.chars().all(harmless)
        && !is_windows_device(id)
}

/// Feedback gets copied to Windows, where these names cannot be files whatever their ending.
fn is_windows_device(id: &str) -> bool {
    let stem = id.split('.').next().unwrap_or(id).trim_end();
    matches!(
        stem.to_ascii_lowercase().as_bytes(),
        b"con"
            | b"prn"
            | b"aux"
            | b"nul"
            | [b'c', b'o', b'm', b'0'..=b'9']
            | [b'l', b'p', b't', b'0'..=b'9']
    )
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn ordinary_ids_are_unchanged() {
        for id in [
            "student01",
            "101",
            "Student 01",
            "student.01",
            "élève",
            "e\u{301}le\u{300}ve",
        ] {
            assert_eq!(for_id(id), id);
        }
    }

    #[test]
    fn other_ids_get_short_harmless_stems_of_their_own() {
        let (long, longer) = ("é".repeat(300), "é".repeat(301));
        let ids = [
            "",
            ".",
            "..",
            "../a",
            "a/b",
            "a\\b",
            "a:b",
            "A:b",
            "a\nb",
            "a.",
            "-rf",
            ".git",
            "NUL",
            "com1.a",
            "a\u{202e}b",
            "<b>",
            &long,
            &longer,
            &for_id("a/b"),
        ];
        let stems: BTreeSet<_> = ids.iter().map(|id| for_id(id).to_lowercase()).collect();
        assert_eq!(stems.len(), ids.len());
        for stem in stems {
            assert!(stem.contains('~') && stem.len() <= 121, "{stem}");
            assert!(
                stem.chars()
                    .all(|c| c.is_alphanumeric() || "_~".contains(c))
            );
        }
    }
}
