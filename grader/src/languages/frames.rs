//! The form of every request to a driver and of its reply.
//!
//! A reply is a series of frames, each a tag and a field. A field is a 32-bit length and that many
//! bytes, and numbers are big-endian.

use std::iter;

use crate::model::{Location, SourceFile};

// One of these six ends a reply.
/// The driver waits for one more field, and then goes on.
pub const PAUSED: u8 = b'P';
pub const RETURNED: u8 = b'R';
/// The field is `file:line`, which may be empty, a newline, and a message.
pub const FAILED: u8 = b'F';
pub const OUT_OF_MEMORY: u8 = b'M';
pub const TOO_MUCH_OUTPUT: u8 = b'L';
/// The driver or the machine failed, and not the student's code. The field says how.
pub const DRIVER_FAILED: u8 = b'X';

/// Each of `fields` after its length.
pub fn joined(fields: impl IntoIterator<Item: AsRef<[u8]>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for field in fields {
        bytes.extend((field.as_ref().len() as u32).to_be_bytes());
        bytes.extend(field.as_ref());
    }
    bytes
}

pub fn is_whole(reply: &[u8]) -> bool {
    frames(reply).any(|(tag, _)| is_last(tag))
}

/// The whole frames at the start of `reply`, as tags and fields.
pub fn frames(mut reply: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    iter::from_fn(move || {
        let ([tag, length @ ..], rest) = reply.split_first_chunk::<5>()?;
        let (field, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        reply = rest;
        Some((*tag, field))
    })
}

pub fn is_last(tag: u8) -> bool {
    [
        PAUSED,
        RETURNED,
        FAILED,
        OUT_OF_MEMORY,
        TOO_MUCH_OUTPUT,
        DRIVER_FAILED,
    ]
    .contains(&tag)
}

/// Reads a field of `file:line`, a newline and a message.
pub fn located(field: &[u8], sources: &[SourceFile]) -> (Option<Location>, String) {
    let field = String::from_utf8_lossy(field);
    let (place, message) = field.split_once('\n').unwrap_or(("", &field));
    let location = place
        .rsplit_once(':')
        .and_then(|(file, line)| Location::within(sources, file, line.parse().ok()?));
    (location, message.into())
}

/// The fields of the frames that have the `wanted` tag.
pub fn fields(reply: &[u8], wanted: u8) -> impl Iterator<Item = &[u8]> {
    frames(reply).filter_map(move |(tag, field)| (tag == wanted).then_some(field))
}
