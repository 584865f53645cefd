//! Reads `.code` files: two lines per symbol, its number and then its path.

use std::io::{self, Read};

use crate::symbol::{MAX_DEPTH, PSEUDO_EOF, describe};

/// Several times the largest real file, even in UTF-16.
const MAX_FILE_BYTES: u64 = 1 << 20;

/// A failure to load a `.code` file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The file could not be read.
    #[error("cannot read: {0}")]
    Read(io::Error),
    /// The file is far larger than any code.
    #[error("the file is over 1 MiB, which is too large for a .code file")]
    TooLarge,
    /// A line breaks the format.
    #[error("line {line}: {fault}")]
    Invalid {
        /// The line's number, counting from 1.
        line: usize,
        /// What is wrong with it.
        fault: LoadFault,
    },
}

/// What is wrong with a line of a `.code` file. Quoted text is printable ASCII.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadFault {
    /// The line should hold a symbol's number but holds this.
    #[error("expected a symbol's number, 0 to 256, but found \"{0}\"")]
    BadSymbol(String),
    /// The line should hold a path but holds this.
    #[error("expected a path of 0s and 1s, but found \"{0}\"")]
    BadDigit(String),
    /// This symbol has no path, as when the file has an odd number of lines.
    #[error("symbol {} has no path; each symbol needs two lines", describe(*.0))]
    MissingPath(u16),
    /// The path is longer than any complete code's.
    #[error("the path is longer than {MAX_DEPTH} bits")]
    PathTooLong,
    /// A symbol is listed twice.
    #[error("symbol {} is already listed on line {first_line}", describe(*symbol))]
    RepeatedSymbol {
        /// The symbol.
        symbol: u16,
        /// Where it is first listed.
        first_line: usize,
    },
    /// One symbol's path begins with, or equals, another's.
    #[error("the path of {} is a prefix of the path of {}", describe(*shorter), describe(*longer))]
    NotPrefixFree {
        /// The symbol whose path is the prefix.
        shorter: u16,
        /// The symbol whose path begins with it.
        longer: u16,
    },
}

/// Reads each symbol and its path, in the file's order. The paths may still clash.
pub(crate) fn read(input: impl Read) -> Result<Vec<(u16, String)>, LoadError> {
    let mut bytes = Vec::new();
    let mut input = input.take(MAX_FILE_BYTES + 1);
    input.read_to_end(&mut bytes).map_err(LoadError::Read)?;
    if input.limit() == 0 {
        return Err(LoadError::TooLarge);
    }
    let text = decode_text(&bytes)
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let used = lines.iter().rposition(|line| !line.is_empty());
    let used = used.map_or(0, |last| last + 1);

    let mut entries: Vec<(u16, String)> = Vec::new();
    for at in (0..used).step_by(2) {
        let invalid = |line, fault| LoadError::Invalid { line, fault };
        let symbol = parse_symbol(lines[at]).map_err(|fault| invalid(at + 1, fault))?;
        if let Some(first) = entries.iter().position(|entry| entry.0 == symbol) {
            let first_line = 2 * first + 1;
            let fault = LoadFault::RepeatedSymbol { symbol, first_line };
            return Err(invalid(at + 1, fault));
        }
        // The courses give a lone symbol an empty path. No other path is empty.
        let path = lines
            .get(at + 1)
            .filter(|path| !path.is_empty() || used == 1);
        let path = path.ok_or(invalid(at + 1, LoadFault::MissingPath(symbol)))?;
        let path = parse_path(path).map_err(|fault| invalid(at + 2, fault))?;
        entries.push((symbol, path));
    }
    Ok(entries)
}

/// The first two entries whose paths clash, as indices: the shorter path, then the longer.
pub(crate) fn first_clash(entries: &[(u16, String)]) -> Option<(usize, usize)> {
    (0..entries.len())
        .flat_map(|later| (0..later).flat_map(move |earlier| [(earlier, later), (later, earlier)]))
        .find(|&(shorter, longer)| entries[longer].1.starts_with(&entries[shorter].1))
}

/// Fails at the first path that clashes with an earlier one.
pub(crate) fn require_prefix_free(entries: &[(u16, String)]) -> Result<(), LoadError> {
    first_clash(entries).map_or(Ok(()), |(shorter, longer)| {
        Err(LoadError::Invalid {
            line: 2 * shorter.max(longer) + 2,
            fault: LoadFault::NotPrefixFree {
                shorter: entries[shorter].0,
                longer: entries[longer].0,
            },
        })
    })
}

/// A `.code` file is ASCII, so a zero in its first two bytes means UTF-16 with no byte-order mark.
fn decode_text(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units) + if rest.is_empty() { "" } else { "\u{fffd}" }
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{feff}').into()
}

fn parse_symbol(line: &str) -> Result<u16, LoadFault> {
    line.parse()
        .ok()
        .filter(|&symbol| symbol <= PSEUDO_EOF && !line.starts_with('+'))
        .ok_or_else(|| LoadFault::BadSymbol(quote(line)))
}

fn parse_path(line: &str) -> Result<String, LoadFault> {
    if line.contains(|digit| !matches!(digit, '0' | '1')) {
        Err(LoadFault::BadDigit(quote(line)))
    } else if line.len() > MAX_DEPTH {
        Err(LoadFault::PathTooLong)
    } else {
        Ok(line.into())
    }
}

/// The start of a line, safe to print anywhere.
fn quote(line: &str) -> String {
    let mut characters = line.chars();
    let start = characters.by_ref().take(32).flat_map(char::escape_default);
    start.collect::<String>() + characters.next().map_or("", |_| "...")
}
