//! The repository's files that travel inside the binary: specs, starters and cases.

static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The files below `folder`, such as `starter/rust`, named from that folder.
pub fn folder(folder: &str) -> impl Iterator<Item = (&'static str, &'static [u8])> {
    FILES.iter().filter_map(move |&(name, bytes)| {
        Some((name.strip_prefix(folder)?.strip_prefix('/')?, bytes))
    })
}

/// The text of the file at `path` in the repository, which must be a constant of ours.
pub fn text(path: &str) -> &'static str {
    let found = FILES.iter().find(|(name, _)| *name == path);
    found
        .and_then(|(_, bytes)| str::from_utf8(bytes).ok())
        .unwrap_or_else(|| panic!("{path} is not an embedded text file"))
}
