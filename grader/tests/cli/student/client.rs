//! The starter's client, run on the model answer.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use super::handouts::Handout;
use crate::support::{Desk, model_answer};

const TEXT: &str = "aba ab cabbb";
const CODE: &str = "98\n0\n99\n100\n32\n101\n97\n11\n";
const SHORT: &[u8] = &[0x02, 0xbb, 0x6b, 0x06];

/// A folder with `files`, and the compiled client.
fn folder(files: &[(&str, &[u8])]) -> (TempDir, Handout) {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let handout = Handout::rust(&Desk::new(), "");
    handout
        .write("src/lib.rs", model_answer())
        .run("build")
        .exits(0);
    (folder, handout)
}

/// What the command printed, or its error.
fn client((folder, handout): &(TempDir, Handout), command: &str) -> Result<String, String> {
    let ran = Command::new(handout.path("target/debug/client"))
        .args(command.split_whitespace())
        .current_dir(folder)
        .output()
        .unwrap();
    if ran.status.success() {
        Ok(String::from_utf8(ran.stdout).unwrap())
    } else {
        Err(String::from_utf8(ran.stderr).unwrap())
    }
}

#[test]
fn the_commands_reproduce_the_handouts_example() {
    let home = folder(&[("a.txt", TEXT.as_bytes())]);
    assert_eq!(client(&home, "code a.txt").unwrap(), CODE);
    client(&home, "code a.txt a.code").unwrap();
    client(&home, "compress a.txt a.code a.short").unwrap();
    assert_eq!(fs::read(home.0.path().join("a.short")).unwrap(), SHORT);
    assert_eq!(client(&home, "decompress a.short a.code").unwrap(), TEXT);
    assert_eq!(
        client(&home, "round-trip a.txt").unwrap(),
        "a.txt: 12 bytes, compressed to 4 and restored exactly\n"
    );
}

#[test]
fn a_code_saved_on_windows_reads_the_same() {
    let windows = format!("\u{feff}{}\r\n", CODE.replace('\n', " \r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for code in [windows.as_bytes(), &wide] {
        let home = folder(&[("a.short", SHORT), ("a.code", code)]);
        assert_eq!(client(&home, "decompress a.short a.code").unwrap(), TEXT);
    }
}

#[test]
fn a_mistake_is_explained_and_changes_no_file() {
    let home = folder(&[
        ("a.txt", TEXT.as_bytes()),
        ("a.code", CODE.as_bytes()),
        ("a.short", SHORT),
        ("z.txt", b"zzz"),
        ("cut.code", b"98\n0\n99\n"),
        ("clash.code", b"98\n0\n99\n01\n"),
    ]);
    for (command, expected) in [
        ("", "Usage"),
        ("compress a.txt", "Usage"),
        ("code gone.txt", "cannot read gone.txt"),
        ("code z.txt new", "z.txt has fewer than two"),
        ("code a.txt a.txt", "a.txt already exists"),
        ("compress z.txt a.code new", "no path for byte 122"),
        ("compress a.txt cut.code new", "cut.code, line 3"),
        (
            "decompress a.short clash.code new",
            "path 0 is a prefix of 01",
        ),
        ("decompress a.txt a.code new", "a.txt is not a .short file"),
    ] {
        let error = client(&home, command).unwrap_err();
        assert!(error.contains(expected), "{command}: {error}");
    }
    assert_eq!(
        fs::read_to_string(home.0.path().join("a.txt")).unwrap(),
        TEXT
    );
    assert!(!home.0.path().join("new").exists());
}
