//! Nothing is overwritten unasked or left half-written, whatever kind of file the output is.

use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::Duration;

use super::folder::{Folder, TEXT};

#[test]
fn an_existing_file_needs_force() {
    for (name, call) in [
        ("a.short", "compress a.txt"),
        ("a.code", "compress a.txt"),
        ("c", "code a.txt -o c"),
        ("t.svg", "explain a.txt --svg t.svg"),
    ] {
        let folder = Folder::new();
        folder.write(name, "keep");
        folder.fails(
            &format!("huffman {call}"),
            &format!("{name} already exists; use --force"),
        );
        assert_eq!(folder.read(name), b"keep");
        folder.ok(&format!("huffman {call} --force"));
        assert_ne!(folder.read(name), b"keep");
    }
}

#[test]
fn a_failure_keeps_the_file_it_would_have_replaced() {
    let folder = Folder::new();
    folder.ok("huffman compress a.txt --format duke -o b.hf; printf x >> b.hf");
    folder.fails(
        "huffman decompress b.hf -o a.txt --force",
        "extra bytes after the end",
    );
    assert_eq!(folder.read("a.txt"), TEXT.as_bytes());
}

#[test]
fn no_input_is_ever_an_output() {
    let folder = Folder::new();
    folder.ok("huffman compress a.txt; ln -s a.txt soft; ln a.txt hard");
    for call in [
        "compress a.txt -o ./a.txt",
        "compress a.txt -o soft",
        "compress a.txt -o hard",
        "compress - -o a.txt < a.txt",
        "compress a.txt --format duke -o - >> a.txt",
        "compress a.code",
        "decompress a.short -o a.code",
        "explain a.txt --svg a.txt",
    ] {
        folder.fails(&format!("huffman {call} --force"), "is also an input");
    }
    folder.fails(
        "huffman compress a.txt -o b.code",
        "cannot both go to b.code",
    );
    assert_eq!(folder.read("a.txt"), TEXT.as_bytes());
}

#[test]
fn a_link_is_written_through() {
    let folder = Folder::new();
    folder.ok("echo old > real; ln -s real link; ln -s absent dangling");
    for (link, target) in [("link", "real"), ("dangling", "absent")] {
        folder.fails(&format!("huffman code a.txt -o {link}"), "already exists");
        folder.ok(&format!("huffman code a.txt -o {link} --force"));
        assert!(folder.path(link).is_symlink() && folder.read(target).starts_with(b"98\n0\n"));
    }
}

#[test]
fn devices_and_named_pipes_are_written_in_place() {
    let folder = Folder::new();
    folder.ok("mkfifo pipe; huffman compress a.txt -o /dev/null");
    assert_eq!(folder.listing(), "a.txt pipe");
    // Opening the pipe both ways first means that nothing here can wait for ever.
    let line = "exec 3<>pipe; huffman code a.txt -o pipe; echo >&3; read first <&3; echo $first";
    assert_eq!(folder.ok(line), "98\n");
    assert!(
        folder
            .path("pipe")
            .metadata()
            .unwrap()
            .file_type()
            .is_fifo()
    );
    folder.fails(
        "exec 3<>pipe; huffman compress a.txt -o pipe",
        "--save-code",
    );
}

#[test]
fn new_files_follow_the_umask_and_replaced_files_keep_their_mode() {
    let folder = Folder::new();
    let mode = |name| folder.path(name).metadata().unwrap().mode() & 0o777;
    folder.ok("umask 027; huffman compress a.txt");
    assert_eq!([mode("a.short"), mode("a.code")], [0o640; 2]);
    folder.ok("chmod 604 a.short; huffman compress a.txt --force");
    assert_eq!(mode("a.short"), 0o604);
}

#[test]
fn an_interrupted_run_leaves_nothing() {
    let folder = Folder::new();
    let mut command = folder.command("exec huffman compress - -o b.short");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    let has_drafts = (0..1000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        folder.listing().matches(".huffman-").count() == 2
    });
    folder.ok(&format!("kill {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert!(has_drafts);
    assert_eq!(folder.listing(), "a.txt");
}
