//! Which of one student's files is the answer.

use std::os::unix::fs::symlink;

use super::*;

#[test]
fn the_answer_is_found_under_any_name() {
    for name in [
        "src/lib.rs",
        "a/b/c/lib-2.rs",
        "LIB.RS",
        "lib.rs.txt",
        "lib (1).rs",
        "main.rs",
        "élève.rs",
        "HuffmanCode.txt",
        "answer",
        "lib.rs-1.txt",
    ] {
        assert_eq!(
            outcome(&one(&[(name, A), ("notes.txt", b"My HuffmanCode works.")])),
            name
        );
    }
    assert_eq!(outcome(&one(&[("p3\\src\\lib.rs", A)])), "p3/src/lib.rs");
}

#[test]
fn a_source_is_decoded_and_gets_plain_line_ends() {
    let text = "// é\npub struct HuffmanCode;\n";
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for bytes in [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
        b"// \xe9\rpub struct HuffmanCode;\r".to_vec(),
    ] {
        assert_eq!(answer(one(&[("lib.rs", &bytes)])).sources[0].text, text);
    }
}

#[test]
fn litter_copies_and_starters_are_no_rivals() {
    let handin = one(&[
        ("lib.rs", A),
        ("._lib.rs", B),
        (".git/lib.rs", B),
        (".history/lib_1.rs", B),
        ("__MACOSX/lib.rs", B),
        ("target/package/src/lib.rs", B),
        ("copy/lib.rs", b"\r\n  pub struct HuffmanCode(u8);"),
        ("handout/src/lib.rs", starter()),
        (
            "HuffmanCode.java",
            embedded::text("starter/java/HuffmanCode.java").as_bytes(),
        ),
    ]);
    assert_eq!(placed(handin), "src/lib.rs<lib.rs");
}

#[test]
fn rivals_are_listed_and_never_guessed() {
    for (other, bytes) in [
        ("lib-2.rs", B),
        ("old/lib.rs", B),
        ("HuffmanCode.java", JAVA),
    ] {
        assert_says(
            &one(&[("lib.rs", A), (other, bytes)]),
            "ambiguous",
            &format!("`{other}`"),
        );
    }
}

#[test]
fn the_handout_is_an_untouched_starter_whatever_its_comments() {
    for (folder, entry) in [
        ("starter/rust", "src/lib.rs"),
        ("starter/java", "HuffmanCode.java"),
    ] {
        let text = embedded::text(&format!("{folder}/{entry}"));
        let handout: Vec<_> = embedded::folder(folder).collect();
        let with = |text: String| one(&[&handout[..], &[(entry, text.as_bytes())]].concat());
        assert!(
            answer(with(format!(
                "// student01\n{}",
                text.replace("    ", "\t")
            )))
            .untouched_starter
        );
        assert!(!answer(with(text.replace("save:", "soon:"))).untouched_starter);
        assert_eq!(placed(with(text.into())), entry);

        let rest: Vec<_> = handout
            .iter()
            .copied()
            .filter(|(name, _)| *name != entry)
            .collect();
        assert_eq!(outcome(&one(&rest)), "missing");
    }
}

#[test]
fn a_row_says_what_came_instead_of_an_answer() {
    assert_says(&one(&[]), "missing", "No files");
    assert_says(&one(&[("hw.pdf", PDF)]), "missing", "`hw.pdf` is a PDF");
    assert_says(&one(&[("lib.rs", PDF)]), "missing", "`lib.rs` is a PDF");
    assert_says(&one(&[("hw.zip", b"Rar!\x1a\x07")]), "missing", "RAR");
    assert_says(
        &one(&[("hw.docx", &zip(&[("a.xml", b"")]))]),
        "missing",
        "`hw.docx`",
    );
}

#[test]
fn links_and_special_files_are_never_opened() {
    let disk = Disk::new(&[("../elsewhere/lib.rs", A)]);
    symlink(disk.path("../elsewhere/lib.rs"), disk.path("lib.rs")).unwrap();
    symlink(disk.path("../elsewhere"), disk.path("src")).unwrap();
    let _socket = std::os::unix::net::UnixListener::bind(disk.path("main.rs")).unwrap();
    assert_says(&disk.one(), "missing", "`lib.rs` is a link");
    assert_says(
        &disk.one(),
        "missing",
        "`main.rs` is a link or a special file",
    );
}

#[test]
fn a_file_that_cannot_be_read_is_not_the_students_fault() {
    // Root may read anything, so the file is taken away after it was listed.
    let disk = Disk::new(&[("lib.rs", A)]);
    let upload = Upload::plain("student01", vec![find(&disk.path("lib.rs")).unwrap()]);
    std::fs::remove_file(disk.path("lib.rs")).unwrap();
    assert_says(
        &choice::inspect(&upload, &wanted(&[])).handin,
        "unreadable",
        "`lib.rs` could not be read",
    );
}

#[test]
fn unpacking_gives_everyone_a_folder() {
    let class = read_folder(&[("a:b/p3/lib-1.rs", A), ("student02/", b"")]);
    let [found, missing] = &unpacked(&class.handins)[..] else {
        panic!("{class:?}")
    };
    assert_eq!(
        *found,
        NewFile::new(format!("{}/src/lib.rs", file_names::for_id("a:b")), A)
    );
    assert_eq!(missing.path, PathBuf::from("student02/NO-ANSWER.txt"));
}

#[test]
fn only_what_is_compiled_counts_against_the_limits() {
    let large = b"// data\n".repeat(160_000);
    let needs_it = [b"mod data;", A].concat();
    for (root, status) in [
        (A, "src/lib.rs"),
        (&needs_it, "refused"),
        (&large, "refused"),
    ] {
        let files: Files = &[
            ("src/lib.rs", root),
            ("src/data.rs", &large),
            ("old/lib.rs", B),
        ];
        assert_eq!(outcome(&one(files)), status);
    }
    let java: Files = &[("HuffmanCode.java", JAVA), ("Data.java", &large)];
    assert_eq!(outcome(&one(java)), "HuffmanCode.java");
    assert_says(&one(&[("mine.rs", &large)]), "refused", "1 MB");

    let names = Vec::from_iter((0..limits::SOURCES).map(|number| format!("a/file{number}.rs")));
    let mut files = Vec::from_iter(names.iter().map(|name| (&**name, &b""[..])));
    files.extend([("src/lib.rs", &*needs_it), ("src/data.rs", b"")]);
    assert_eq!(answer(one(&[("hw.tar", &tar(&files))])).sources.len(), 2);
}

#[test]
fn a_guessed_code_page_is_remembered() {
    let text = "// 頻度表から木を作ります。\npub struct HuffmanCode;\n";
    let note = |bytes: &[u8]| answer(one(&[("lib.rs", bytes)])).sources[0].encoding_note();
    assert_eq!(note(text.as_bytes()), None);
    let note = note(&encoding_rs::SHIFT_JIS.encode(text).0).unwrap();
    assert!(note.contains("read as Shift_JIS"), "{note}");
}

#[test]
fn other_files_are_found_under_changed_names_and_near_the_answer() {
    let names = [
        "secret.short",
        "notes.txt",
        "essay.pdf",
        "big.md",
        "absent.md",
    ];
    let disk = Disk::new(&[
        ("p3/src/lib.rs", A),
        ("p3/Secret-1.short", b"\x03\xff\r\n"),
        ("old/secret.short", b"old"),
        ("p3/notes", b"notes"),
        ("essay (2).pdf", PDF),
        ("big.md", &vec![b'a'; 2 << 20]),
    ]);
    let wanted = wanted(&names.map(String::from));
    let upload = Upload::plain("student01", vec![Node::given(&disk.path("")).unwrap()]);
    let handin = choice::inspect(&upload, &wanted).handin;
    let found = handin.other_files.iter();
    let found = found.map(|file| (&*file.name, file.bytes.as_deref().ok()));
    let expected: [(_, Option<&[u8]>); 4] = [
        ("secret.short", Some(b"\x03\xff\r\n")),
        ("notes.txt", Some(b"notes")),
        ("essay.pdf", Some(PDF)),
        ("big.md", None),
    ];
    assert_eq!(Vec::from_iter(found), expected);
    assert_eq!(handin.notes, [""; 0]);
}
