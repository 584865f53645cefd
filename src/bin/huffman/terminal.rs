//! Writes reports to standard output and messages to standard error.

use std::io::{self, Write};

use anyhow::{Context, Result};

pub fn print(report: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    let written = stdout
        .write_all(report.as_ref())
        .and_then(|()| stdout.flush());
    written.context("cannot write to standard output")
}

/// Escapes control characters, since messages quote the names of files.
pub fn tell(message: &str) {
    let escape = |character: char| match character {
        _ if character.is_control() && character != '\n' => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    // If standard error is closed, the failure cannot be reported anywhere.
    let _ = writeln!(
        io::stderr(),
        "{}",
        message.chars().map(escape).collect::<String>()
    );
}
