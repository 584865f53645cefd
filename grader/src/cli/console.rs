//! Standard output is for the result; standard error for everything said about it.

use std::io::{ErrorKind, Write};

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};

use crate::model::GraderError;
use crate::text::escape;

/// Prints our own `text`, with its colours where they are wanted. A closed pipe is no error.
pub fn print(text: &str) -> Result<(), GraderError> {
    let mut out = anstream::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written.context("cannot write to standard output")?),
    }
}

pub fn error(error: &anyhow::Error) {
    say(
        AnsiColor::Red.on_default().bold(),
        "error: ",
        &format!("{error:#}"),
    );
}

pub fn warn(messages: &[String]) {
    for message in messages {
        say(AnsiColor::Yellow.on_default().bold(), "warning: ", message);
    }
}

pub fn note(message: &str) {
    say(Style::new(), "", message);
}

/// A message may quote a student. GitHub Actions obeys `##[` anywhere in a line, and `::`
/// at its start, so neither is let through.
fn say(style: Style, label: &str, message: &str) {
    let message = escape::block(message.trim_end()).replace("##[", "## [");
    let defused = |line: &str| match line.trim_start().starts_with("::") {
        true => format!("| {line}"),
        false => line.into(),
    };
    let message = message.lines().map(defused).collect::<Vec<_>>().join("\n");
    let _ = writeln!(anstream::stderr(), "{style}{label}{style:#}{message}");
}
