//! Compressing and decompressing, by name and through pipes.

use huffman::Format;

use super::folder::{Folder, TEXT};

#[test]
fn p3_files_get_the_courses_names() {
    let folder = Folder::new();
    folder.ok("huffman compress a.txt; huffman decompress a.short");
    assert_eq!(folder.listing(), "a.code a.new a.short a.txt");
    assert_eq!(folder.read("a.short"), [0x02, 0xBB, 0x6B, 0x06]);
    assert_eq!(folder.read("a.new"), TEXT.as_bytes());
    assert_eq!(
        folder.ok("huffman code a.txt").as_bytes(),
        folder.read("a.code")
    );
}

#[test]
fn self_contained_files_need_no_format_to_be_read() {
    for (format, name) in [
        ("algs4", "a.txt.algs4"),
        ("duke", "a.txt.hf"),
        ("duke-counts", "a.txt.hf"),
    ] {
        let folder = Folder::new();
        folder.ok(&format!(
            "huffman compress a.txt --format {format}; rm a.txt; huffman decompress {name}"
        ));
        assert_eq!(folder.listing(), format!("a.txt {name}"));
        assert_eq!(folder.read("a.txt"), TEXT.as_bytes());
    }
}

#[test]
fn every_format_goes_through_pipes() {
    for text in ["", "z", TEXT] {
        for format in Format::ALL {
            let folder = Folder::new();
            folder.write("a.txt", text);
            let mut options = format!("--format {format}");
            if format.has_code_file() {
                folder.ok(&format!("cat a.txt | huffman code - {options} -o c"));
                options += " --code c";
            }
            let line = format!(
                "cat a.txt | huffman compress - {options} | huffman decompress - {options}"
            );
            assert_eq!(folder.ok(&line), text, "{line}");
        }
    }
}

#[test]
fn a_piped_file_can_be_longer_than_the_head_that_is_kept() {
    let folder = Folder::new();
    // At 256 bits a byte, this makes a file of 4.5 MB.
    folder.write("c", format!("97\n{}\n", "1".repeat(256)));
    folder.write("a.txt", "a".repeat(140_000));
    folder.ok("huffman compress a.txt --code c -o - | huffman decompress - --code c | cmp - a.txt");
}

#[test]
fn a_stream_by_any_name_goes_to_standard_output() {
    let line = "ln -s /dev/stdin in; cat a.txt | huffman compress in --format duke | huffman decompress in";
    assert_eq!(Folder::new().ok(line), TEXT);
}

#[test]
fn the_code_can_be_saved_anywhere() {
    let folder = Folder::new();
    folder.ok("huffman compress - --save-code c < a.txt > bits");
    assert_eq!(folder.ok("huffman decompress bits --code c -o -"), TEXT);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    folder.ok("huffman compress a.txt");
    for call in [
        "decompress a.short -o -",
        "compress a.txt --format duke -o -",
        "code a.txt",
        "explain a.txt",
        "check a.code",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder
            .command(&format!("huffman {call}"))
            .stdout(writer)
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{call}: {output:?}"
        );
    }
}
