//! An error names the file, the cause and the next step.

use super::folder::Folder;

#[test]
fn a_wrong_format_is_met_with_the_right_one() {
    for (made, read, advice) in [
        ("p3", "p3-msb", "with --format p3\n"),
        ("p3", "algs4", "with --format p3\n"),
        ("p3-msb", "p3", "with --format p3-msb\n"),
        ("p3-eof", "p3", "with --format p3-eof\n"),
        ("algs4", "p3", "with --format algs4\n"),
        ("algs4", "duke", "with --format algs4\n"),
        ("duke", "algs4", "try --format duke\n"),
        ("duke", "p3", "try --format duke\n"),
    ] {
        let folder = Folder::new();
        folder.ok(&format!("huffman compress a.txt --format {made} -o a.bits"));
        folder.fails(
            &format!("huffman decompress a.bits --format {read}"),
            advice,
        );
    }
}

#[test]
fn each_failure_has_its_own_message() {
    let folder = Folder::new();
    folder.write("ab.code", "97\n0\n98\n1\n");
    folder.write("odd.code", "97\n0\n98\n");
    folder.write("ab.short", [9, 0]);
    folder.write("cut.hf", [0xFA, 0xCE, 0x82, 0x01, 0x4C]);
    folder.write("ut.hf", [0xFA, 0xCE, 0x82, 0x00, 0xFA, 0xCE, 0x82, 0x02]);
    folder.write("deep.algs4", [0; 40]);
    folder.write("bomb.algs4", [0xB0, 0xBF, 0xFF, 0xFF, 0xFF, 0x80]);
    for (call, expected) in [
        ("compress absent", "cannot open absent: No such file"),
        ("compress .", ". is a folder"),
        (
            "compress a.txt -o absent/b",
            "cannot write to absent/b: No such file",
        ),
        ("compress a.txt -o absent/", "cannot write to absent/"),
        ("compress a.txt -o -", "--save-code"),
        (
            "compress a.txt --code ab.code",
            "a.txt: the code has no path for symbol 32 (space)",
        ),
        (
            "compress a.txt --code odd.code",
            "odd.code: line 3: symbol 98 (b) has no path",
        ),
        (
            "compress a.txt --code ab.code --format duke",
            "stores its own code",
        ),
        ("compress - --code - -o b", "standard input cannot be both"),
        ("decompress a.txt", "needs a .code file: cannot open a.code"),
        ("decompress -", "name the .code file with --code"),
        (
            "decompress a.txt --format duke",
            "the magic number is 61626120",
        ),
        (
            "decompress ab.short",
            "must be the number of padding bits, 0 to 7, but is 9",
        ),
        (
            "decompress cut.hf",
            "cut.hf, read as duke: the file ends inside its header",
        ),
        ("decompress ut.hf", "UT Austin"),
        ("decompress deep.algs4", "more than 256 levels deep"),
        (
            "decompress bomb.algs4",
            "limit of 2000000000 bytes\nhelp: if the text is really that long, raise --max-output",
        ),
        ("check '\x1b[2J'", "cannot open \\u{1b}[2J"),
    ] {
        folder.fails(&format!("huffman {call}"), expected);
    }
}

#[test]
fn the_limit_can_be_moved() {
    let folder = Folder::new();
    folder.write("a.txt", "a".repeat(1024));
    folder.ok("huffman compress a.txt");
    folder.fails(
        "huffman decompress a.short --max-output 1KB",
        "limit of 1000 bytes",
    );
    folder.ok("huffman decompress a.short --max-output 1KiB");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let call = "huffman compress a.txt --format duke -o /dev/full";
    Folder::new().fails(call, "cannot write to /dev/full: No space left");
}

#[test]
fn a_wrong_call_exits_with_2() {
    for call in [
        "",
        "explain",
        "explain a.txt --text a",
        "explain --weights A",
        "code a.txt --format zip",
    ] {
        assert_eq!(
            Folder::new().run(&format!("huffman {call}")).status.code(),
            Some(2),
            "{call}"
        );
    }
}
