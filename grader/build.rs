//! Lists the files that the grader embeds, and fingerprints its own source.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use walkdir::WalkDir;

/// Never solutions/: the binary is handed to students' CI.
const EMBEDDED: [&str; 5] = [
    "specs",
    "starter",
    "testdata/cases",
    "grader/drivers",
    "grader/src",
];

/// Whatever can change a verdict. The cache is keyed on it.
const FINGERPRINTED: [&str; 4] = ["src", "grader/src", "grader/drivers", "starter"];

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("..");

    let mut list = String::from("&[\n");
    for (name, path) in files(&root, &EMBEDDED)? {
        // Of the grader's own source, only the templates.
        if !(name.starts_with("grader/src/") && name.ends_with(".rs")) {
            writeln!(list, "({name:?}, include_bytes!({path:?})),")?;
        }
    }
    list.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("embedded.rs"), list)?;

    let mut hasher = blake3::Hasher::new();
    for (name, path) in files(&root, &FINGERPRINTED)? {
        hasher.update(name.as_bytes()).update(&fs::read(path)?);
    }
    // The versions of our dependencies.
    let lock = root.join("Cargo.lock");
    println!("cargo::rerun-if-changed={}", lock.display());
    hasher.update(&fs::read(lock)?);
    println!("cargo::rustc-env=GRADER_FINGERPRINT={}", hasher.finalize());
    Ok(())
}

/// The source files under `folders`, in a fixed order, each with its name from `root`.
fn files(root: &Path, folders: &[&str]) -> Result<Vec<(String, PathBuf)>, Box<dyn Error>> {
    let mut found = Vec::new();
    for folder in folders.iter().map(|folder| root.join(folder)) {
        println!("cargo::rerun-if-changed={}", folder.display());
        let walk = WalkDir::new(folder).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|entry| !is_build_product(entry.path())) {
            let entry = entry?;
            if entry.file_type().is_file() {
                let name = entry.path().strip_prefix(root)?.display().to_string();
                found.push((name, entry.into_path()));
            }
        }
    }
    Ok(found)
}

fn is_build_product(path: &Path) -> bool {
    ["target", "out", "Cargo.lock", ".DS_Store"]
        .iter()
        .any(|name| path.ends_with(name))
        || path.extension().is_some_and(|ending| ending == "class")
}
