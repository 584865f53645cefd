//! Runs `check` again each time a source file is saved.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};
use std::{env, fs, thread};

const PAUSE: Duration = Duration::from_millis(250);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";

/// Runs until the user stops it, or until cargo cannot be started.
pub fn watch(home: &Path, names: &[String]) -> Result<bool, String> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(home).args(["run", "--quiet"]);
    if !cfg!(debug_assertions) {
        cargo.arg("--release");
    }
    if cfg!(windows) {
        // Windows does not let cargo replace this program while it is running.
        cargo.args(["--target-dir", "target/watch"]);
    }
    cargo.args(["--", "check"]).args(names);

    let folder = home.join("src");
    loop {
        // Taken first, so that a save during the run starts another run.
        let seen = sources(&folder);
        if io::stdout().is_terminal() {
            println!("{CLEAR_SCREEN}");
        }
        let ran = cargo.status();
        ran.map_err(|error| format!("cannot start cargo: {error}; check that it is on PATH"))?;
        println!("\nWatching src/. Save a file to check again, or press Ctrl-C to stop.");
        while sources(&folder) == seen {
            thread::sleep(PAUSE);
        }
        // Some editors save in several steps.
        thread::sleep(PAUSE);
    }
}

/// Each Rust file under `folder`, with the time when it was saved and its size.
fn sources(folder: &Path) -> Vec<(PathBuf, Option<SystemTime>, u64)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            found.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let file = fs::metadata(&path).ok();
            found.extend(file.map(|file| (path, file.modified().ok(), file.len())));
        }
    }
    found.sort();
    found
}
