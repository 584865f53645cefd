//! The JDK for tests, which are skipped without one unless REQUIRE_JAVA is set.
//!
//! The handout's tests include this file too.

use std::env;
use std::io::{Write, stderr};
use std::path::PathBuf;

/// The folder of `java` and `javac`. If there is none, says that `what` was skipped.
pub fn tools(what: &str) -> Option<PathBuf> {
    let folders = match env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
        Some(home) => vec![PathBuf::from(home).join("bin")],
        None => env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect(),
    };
    let found = folders.into_iter().find(|bin| bin.join("javac").is_file());
    if found.is_none() {
        let is_required = env::var_os("REQUIRE_JAVA").is_some();
        assert!(!is_required, "REQUIRE_JAVA is set, but there is no JDK");
        // Not `eprintln!`, which the test runner would swallow.
        let _ = writeln!(stderr(), "Java test skipped, as there is no JDK: {what}");
    }
    found
}

/// For a JVM that runs only for a few seconds, these save processor time.
pub const QUICK_START: &str = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
