//! Writes commands that staff can paste into a shell.

use std::path::Path;

pub const DEFAULT_OUT: &str = "grades";

/// `command`, with `--out` where the folder is not the default one.
pub fn with_out(command: &str, out: &Path) -> String {
    match out == Path::new(DEFAULT_OUT) {
        true => command.into(),
        false => format!("{command} --out {}", word(&out.to_string_lossy())),
    }
}

/// `text` as one argument.
pub fn word(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./@".contains(c);
    match !text.is_empty() && text.chars().all(is_plain) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
