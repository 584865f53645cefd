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
    let class = Disk::new(&[("a:b/p3/lib-1.rs", A), ("student02/", b"")])
        .read(&[""])
        .unwrap();
    let [found, missing] = &unpacked(&class.handins)[..] else {
        panic!("{class:?}")
    };
    assert_eq!(
        *found,
        NewFile::new(format!("{}/src/lib.rs", file_names::for_id("a:b")), A)
    );
    assert_eq!(missing.path, PathBuf::from("student02/NO-ANSWER.txt"));
}
