//! Real course files, from the folder that `HUFFMAN_CORPUS` names.

use std::path::PathBuf;
use std::{env, fs};

use super::folder::Folder;

#[test]
#[ignore = "needs the course files in HUFFMAN_CORPUS"]
fn corpus_files_decode_and_encode_exactly() {
    let corpus = PathBuf::from(env::var_os("HUFFMAN_CORPUS").expect("HUFFMAN_CORPUS is not set"));
    let index = fs::read_to_string(corpus.join("INDEX.tsv")).unwrap();
    let read = |name| fs::read(corpus.join(name)).unwrap();
    let lines = |file| {
        String::from_utf8(file)
            .unwrap()
            .lines()
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert!(index.lines().count() > 1, "the index lists no files");

    for row in index.lines().skip(1) {
        let [format, original, compressed, code, relation, ..] =
            row.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("a short row: {row}");
        };
        let folder = Folder::new();
        let mut text = read(original);
        if relation == "final-newline-dropped" {
            assert_eq!(text.pop(), Some(b'\n'), "{row}");
        }
        folder.write("text", &text);
        folder.write("theirs.bits", read(compressed));
        if code != "-" {
            folder.write("theirs.code", read(code));
        }

        folder.ok(&format!("huffman decompress theirs.bits --format {format}"));
        assert!(folder.read("theirs.new") == text, "{row}");
        match relation {
            "decode-only" => continue,
            "final-newline-not-counted" => folder.ok(
                "huffman compress text -o ours.bits --code theirs.code; cp theirs.code ours.code",
            ),
            _ => folder.ok(&format!(
                "huffman compress text -o ours.bits --format {format}"
            )),
        };
        assert!(folder.read("ours.bits") == read(compressed), "{row}");
        if code != "-" {
            assert_eq!(lines(folder.read("ours.code")), lines(read(code)), "{row}");
        }
    }
}
