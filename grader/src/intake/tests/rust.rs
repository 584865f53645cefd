//! Which Rust files make up an answer.

use super::*;

#[test]
fn modules_keep_their_places() {
    let root = br#"
        #![doc = include_str!("../README.md")]
        mod a; pub(crate) mod b; mod c { mod d; } #[path = "x/y.rs"] mod e;
        // mod unused;
        const S: &str = "mod unused;";
        #[cfg(test)] mod tests;
        pub use a::inner::HuffmanCode;
    "#;
    let handin = one(&[
        ("README.md", b"Read me"),
        ("src/lib.rs", root),
        ("src/a.rs", b"pub mod inner;"),
        ("src/a/inner.rs", A),
        ("src/b/mod.rs", br#"include!("table.in");"#),
        ("src/b/table.in", br#"include_bytes!("../data.txt");"#),
        ("src/data.txt", b"data"),
        ("src/c/d.rs", b""),
        ("src/x/y.rs", b"mod z;"),
        ("src/x/z.rs", b""),
        ("src/tests.rs", b"fn from_counts() {}"),
        ("src/unused.rs", b""),
    ]);
    assert_eq!(
        placed(handin),
        "src/lib.rs README.md src/a.rs src/b/mod.rs src/c/d.rs src/x/y.rs src/a/inner.rs src/b/table.in src/x/z.rs src/data.txt"
    );
}

#[test]
fn flattened_and_renamed_modules_are_put_back() {
    let handin = one(&[
        ("lib-1.rs", b"mod tree; mod io;"),
        ("Tree-2.rs", b"mod node;"),
        ("node.rs.txt", A),
        ("mod.rs", b""),
    ]);
    assert_eq!(
        placed(handin),
        "src/lib.rs<lib-1.rs src/tree.rs<Tree-2.rs src/io/mod.rs<mod.rs src/tree/node.rs<node.rs.txt"
    );
}

#[test]
fn nothing_outside_the_submission_is_included() {
    let root = br#"struct HuffmanCode; include!("../secret.rs"); include!("../../secret.rs"); #[path = "/secret.rs"] mod a;"#;
    let disk = Disk::new(&[("../secret.rs", b""), ("lib.rs", root)]);
    assert_eq!(placed(disk.one()), "src/lib.rs<lib.rs");
    assert_eq!(
        placed(disk.read(&["lib.rs"]).unwrap().handins.remove(0)),
        "src/lib.rs<lib.rs"
    );
}

#[test]
fn documentation_that_was_left_behind_is_blank() {
    let root = br#"#![doc = include_str!("../README.md")] pub struct HuffmanCode;"#;
    let readme = &answer(one(&[("lib.rs", root)])).sources[1];
    assert_eq!(
        (readme.path.as_str(), readme.text.as_str()),
        ("README.md", "")
    );
}

#[test]
fn no_path_is_both_a_file_and_a_folder() {
    let root = br#"#![doc = include_str!("../src")] #![doc = include_str!("lib.rs/a")]"#;
    assert_eq!(placed(one(&[("src/lib.rs", root)])), "src/lib.rs");
}

#[test]
fn a_file_given_alone_brings_only_its_modules() {
    let root = br#"mod a; mod link; include_str!("notes.txt"); pub use a::b::HuffmanCode;"#;
    let disk = Disk::new(&[
        ("lib.rs", root),
        ("a/mod.rs", b"pub mod b;"),
        ("a/b.rs", A),
        ("rival.rs", B),
        ("notes.txt", b""),
    ]);
    std::os::unix::fs::symlink(disk.path("rival.rs"), disk.path("link.rs")).unwrap();
    let handin = disk.read(&["lib.rs"]).unwrap().handins.remove(0);
    assert_eq!(
        placed(handin),
        "src/lib.rs<lib.rs src/a/mod.rs<a/mod.rs src/a/b.rs<a/b.rs"
    );
}

#[test]
fn scripts_clients_and_tests_are_never_rivals() {
    for client in [
        &b"mod lib; use lib::HuffmanCode;"[..],
        b"use huffman_code::HuffmanCode;",
    ] {
        let handin = one(&[
            ("src/lib.rs", A),
            ("src/main.rs", client),
            ("build.rs", B),
            ("tests/mock.rs", B),
            ("support/src/lib.rs", b""),
        ]);
        assert_eq!(placed(handin), "src/lib.rs");
    }
}

#[test]
fn without_a_library_the_program_or_its_module_is_the_entry() {
    let with = |main| placed(one(&[("main.rs", main), ("code.rs", A)]));
    assert_eq!(
        with(b"mod code; use code::HuffmanCode;"),
        "src/lib.rs<main.rs src/code.rs<code.rs"
    );
    assert_eq!(with(b"mod code; fn main() {}"), "src/lib.rs<code.rs");
    assert_eq!(
        with(b"mod code; fn main() { code::HuffmanCode::new(); }"),
        "src/lib.rs<code.rs"
    );
}

#[test]
fn a_cargo_project_says_which_file_counts() {
    let files: Files = &[("Cargo.toml", b""), ("src/lib.rs", A), ("src/old.rs", B)];
    assert_says(&one(files), "src/lib.rs", "`src/old.rs` was not graded");
    assert_eq!(outcome(&one(&files[1..])), "ambiguous");
    assert_eq!(
        outcome(&one(&[("src/lib.rs", A), ("src/main.rs", B)])),
        "src/lib.rs"
    );
}

#[test]
fn a_faulty_answer_is_still_the_answer() {
    let misnamed = b"pub struct Huffman; impl Huffman { fn from_counts() {} }";
    assert_eq!(
        outcome(&one(&[("lib.rs", starter()), ("mine.rs", misnamed)])),
        "mine.rs"
    );
    assert_eq!(
        outcome(&one(&[
            ("lib.rs", b"/* pub struct HuffmanCode;"),
            ("node.rs", b"")
        ])),
        "lib.rs"
    );
    assert_eq!(outcome(&one(&[("lib.rs", b"")])), "lib.rs");
}
