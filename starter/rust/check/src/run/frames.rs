//! The files in which a run is asked for and reported. Each is a series of tagged frames.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

// In a request.
pub const COUNTS: u8 = b'n';
pub const CODE: u8 = b'c';
/// The message's bits for `translate`, and its text for `reuse`.
pub const MESSAGE: u8 = b'm';

// In a reply.
pub const CONSTRUCTED: u8 = b'C';
/// What a finished call of `reuse` wrote, before the last call.
pub const EARLIER: u8 = b'E';
pub const OUTPUT: u8 = b'O';
/// The file and line of a panic.
pub const LOCATION: u8 = b'W';

// The endings of a reply. The first one counts.
pub const RETURNED: u8 = b'R';
pub const CRASHED: u8 = b'F';
pub const TIMEOUT: u8 = b'T';
pub const TOO_MUCH_OUTPUT: u8 = b'L';

pub fn append(file: &Path, tag: u8, bytes: &[u8]) -> io::Result<()> {
    let frame = [&[tag], &(bytes.len() as u32).to_be_bytes()[..], bytes].concat();
    let mut file = File::options().create(true).append(true).open(file)?;
    file.write_all(&frame)
}

/// The whole frames in `file`, which is then deleted.
pub fn take(file: &Path) -> Vec<(u8, Vec<u8>)> {
    let bytes = fs::read(file).unwrap_or_default();
    fs::remove_file(file).ok();
    let mut rest = &bytes[..];
    let next = || {
        let (&[tag, length @ ..], after) = rest.split_first_chunk::<5>()?;
        let (frame, after) = after.split_at_checked(u32::from_be_bytes(length) as usize)?;
        rest = after;
        Some((tag, frame.to_vec()))
    };
    std::iter::from_fn(next).collect()
}
