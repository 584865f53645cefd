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
        "src/lib.rs src/a.rs src/b/mod.rs src/c/d.rs src/x/y.rs src/a/inner.rs src/b/table.in src/x/z.rs README.md src/data.txt"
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
fn src_lib_is_the_root_and_spare_copies_get_a_note() {
    let misnamed = b"pub struct Huffman; impl Huffman { fn from_counts() {} }";
    let unclosed = b"/* pub struct HuffmanCode;";
    for root in [A, misnamed, unclosed] {
        for spare in [
            "p3/src/old.rs",
            "p3/src/main.rs",
            "p3/src/lib (1).rs",
            "p3/backup/lib.rs",
            "p3/backup/src/lib.rs",
            "lib.rs",
            "backup/lib_v2.rs",
        ] {
            let handin = one(&[("p3/src/lib.rs", root), (spare, B)]);
            assert_says(
                &handin,
                "p3/src/lib.rs",
                &format!("`{spare}` was not graded"),
            );
            let choices = handin.choices.iter().map(|one| &*one.sources[0].origin);
            assert_eq!(Vec::from_iter(choices), ["p3/src/lib.rs", spare]);
        }
    }
}

#[test]
fn two_projects_are_rivals_and_an_untouched_one_is_not() {
    let handin = one(&[("new/src/lib.rs", A), ("old/src/lib.rs", B)]);
    assert_eq!((outcome(&handin), handin.choices.len()), ("ambiguous", 2));
    for classmate in ["student02/lib.rs", "student02.rs"] {
        let handin = one(&[("student01/src/lib.rs", A), (classmate, B)]);
        assert_eq!(outcome(&handin), "ambiguous");
    }
    let handin = one(&[("src/lib.rs", starter()), ("lib.rs", A)]);
    assert_eq!((outcome(&handin), handin.choices.len()), ("lib.rs", 0));
}

#[test]
fn a_module_may_have_any_name() {
    let root = b"mod build; mod target; mod tests; mod support; mod huffman_code;
                 pub use huffman_code::HuffmanCode;";
    let files: Files = &[
        ("src/lib.rs", root),
        ("src/build.rs", b""),
        ("src/target/mod.rs", b"mod inner;"),
        ("src/target/inner.rs", b""),
        ("src/tests/mod.rs", b""),
        ("src/support/mod.rs", b""),
        ("src/huffman_code.rs", A),
    ];
    let expected = "src/lib.rs src/build.rs src/target/mod.rs src/tests/mod.rs \
                    src/support/mod.rs src/huffman_code.rs src/target/inner.rs";
    assert_eq!(placed(one(files)), expected);
    assert_eq!(answer(one(&[("p3.zip", &zip(files))])).sources.len(), 7);
}

#[test]
fn where_a_name_is_computed_the_compiler_gets_every_file_that_is_mentioned() {
    for naming in [
        "macro_rules! declare { ($name:ident) => { mod $name; } } declare!(tree);",
        r#"include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/", "tree", ".rs"));"#,
    ] {
        let handin = one(&[
            ("src/lib.rs", &[naming.as_bytes(), A].concat()),
            ("src/tree.rs", b"mod leaf;"),
            ("src/tree/leaf.rs", b""),
            ("src/unrelated.rs", b""),
        ]);
        assert_eq!(placed(handin), "src/lib.rs src/tree.rs src/tree/leaf.rs");
    }
}

#[test]
fn included_data_is_not_altered() {
    let root = br#"struct HuffmanCode; include_bytes!("a.bin"); include_str!("..\\data\\b.txt");"#;
    let (binary, text) = (b"\xff\xfe\r\n\x00", b"\xef\xbb\xbfone\r\n");
    let files: Files = &[
        ("src/lib.rs", root),
        ("src/a.bin", binary),
        ("data/b.txt", text),
    ];
    let sources = answer(one(files)).sources;
    assert_eq!(sources[1].contents(), binary);
    assert_eq!(sources[2].contents(), text);
    assert_eq!(sources[2].path, r"src/..\data\b.txt");
}

#[test]
fn a_module_that_is_used_but_not_declared_comes_along() {
    let root = b"use node::Node; pub struct HuffmanCode;";
    let handin = one(&[
        ("src/lib.rs", root),
        ("src/node.rs", b""),
        ("src/x.rs", b""),
    ]);
    assert_eq!(placed(handin), "src/lib.rs src/node.rs");
}

#[test]
fn the_manifest_comes_along_only_where_it_matters() {
    let with = |edition: &str, root: &[u8]| {
        let manifest = format!("[package]\nname = 'p3'\nedition = '{edition}'");
        let support = embedded::text("starter/rust/support/Cargo.toml");
        placed(one(&[
            ("Cargo.toml", support.as_bytes()),
            ("Cargo-1.toml", manifest.as_bytes()),
            ("lib.rs", root),
        ]))
    };
    let both = "src/lib.rs<lib.rs Cargo.toml<Cargo-1.toml";
    assert_eq!(with("2021", A), both);
    assert_eq!(
        with("2024", &[A, b"env!(\"CARGO_PKG_NAME\")"].concat()),
        both
    );
    assert_eq!(with("2024", A), "src/lib.rs<lib.rs");
}

#[test]
fn the_handouts_own_code_is_never_the_answer_even_flattened_and_edited() {
    for added in ["", "// A note of the student's\n"] {
        let mut names = Vec::new();
        let mut files = Vec::new();
        for (path, bytes) in embedded::folder("starter/rust").filter(|(p, _)| *p != "src/lib.rs") {
            let name = path.rsplit('/').next().unwrap();
            let copies = names.iter().filter(|&&other| other == name).count();
            names.push(name);
            let numbered = name.replacen('.', &format!("-{}.", copies + 1), 1);
            files.push((numbered, [bytes, added.as_bytes()].concat()));
        }
        let handout = Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &**bytes)));
        let with = |own: Files| one(&[&handout, own].concat());
        assert_eq!(outcome(&with(&[])), "missing");
        assert_eq!(outcome(&with(&[("lib-9.rs", starter())])), "lib-9.rs");
        assert_eq!(
            placed(with(&[("lib-9.rs", b"mod queue;"), ("queue-9.rs", A)])),
            "src/lib.rs<lib-9.rs src/queue.rs<queue-9.rs"
        );
    }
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
