//! The limits on what is handed in, and what can stop a file from being read.

use std::io::{self, ErrorKind};

pub const MB: u64 = 1 << 20;

/// The limits on one submission, or on an archive that may hold a class.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    /// Files and folders.
    pub entries: u64,
    /// Once unpacked.
    pub bytes: u64,
}

impl Allowance {
    pub const SUBMISSION: Self = Self {
        entries: 50_000,
        bytes: 1024 * MB,
    };
    pub const DOWNLOAD: Self = Self {
        entries: 250_000,
        bytes: 4096 * MB,
    };

    /// Takes `entries` and `bytes` off what is left.
    pub fn spend(&mut self, entries: u64, bytes: u64) -> Result<(), Obstacle> {
        self.entries = self
            .entries
            .checked_sub(entries)
            .ok_or_else(Obstacle::too_many_files)?;
        self.bytes = self.bytes.checked_sub(bytes).ok_or_else(|| {
            Obstacle::past("size", Self::SUBMISSION.bytes / MB, "MB once unpacked")
        })?;
        Ok(())
    }
}

pub const SOURCE_BYTES: u64 = MB;
pub const ALL_SOURCES_BYTES: u64 = 16 * MB;
pub const SOURCES: u64 = 2_000;
pub const ARCHIVES: u64 = 64;
pub const ARCHIVE_DEPTH: u64 = 5;
pub const FOLDER_DEPTH: u64 = 64;

/// Why something was not read. Each holds the rest of a sentence that begins with its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    PastLimit(String),
    /// Damaged, or of a kind that we do not open.
    Unusable(String),
    /// This machine's fault.
    Unreadable(String),
}

impl Obstacle {
    pub fn past(what: &str, limit: u64, unit: &str) -> Self {
        Self::PastLimit(format!("goes past the {what} limit of {limit} {unit}"))
    }

    pub fn too_many_files() -> Self {
        Self::past("file", Allowance::SUBMISSION.entries, "files and folders")
    }

    pub fn damaged() -> Self {
        Self::Unusable("is damaged or incomplete, and cannot be unpacked".into())
    }
}

impl From<io::Error> for Obstacle {
    fn from(error: io::Error) -> Self {
        use ErrorKind::{InvalidData, InvalidInput, Other, UnexpectedEof};
        match error.kind() {
            InvalidData | InvalidInput | UnexpectedEof | Other => Self::damaged(),
            _ => Self::Unreadable(format!("could not be read: {error}")),
        }
    }
}
