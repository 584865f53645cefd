//! `--verbose`: says on standard error how each decision about students and files was made.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use super::escape;

static IS_ON: AtomicBool = AtomicBool::new(false);

pub fn set(is_on: bool) {
    IS_ON.store(is_on, Ordering::Relaxed);
}

pub fn is_on() -> bool {
    IS_ON.load(Ordering::Relaxed)
}

/// Either text may quote a student, and GitHub Actions obeys `##[` anywhere in a line.
pub fn say(about: &str, reason: &str) {
    if is_on() {
        let line = escape::line(&format!("{about}: {reason}")).replace("##[", "## [");
        let _ = writeln!(std::io::stderr(), "verbose: {line}");
    }
}
