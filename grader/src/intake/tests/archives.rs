//! Archives, whole, broken and runaway.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zip::CompressionMethod;

use super::*;

fn stored(files: Files) -> Vec<u8> {
    zip_with(
        SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
        files,
    )
}

/// A zip of one file, with `bytes` written at `offset` in its entry in the index.
fn doctored(name: &str, offset: usize, bytes: &[u8]) -> Vec<u8> {
    let mut zip = zip(&[(name, A)]);
    let entry = zip
        .windows(4)
        .position(|magic| magic == b"PK\x01\x02")
        .unwrap();
    zip[entry + offset..][..bytes.len()].copy_from_slice(bytes);
    zip
}

fn tar_header(kind: tar::EntryType, size: u64) -> Vec<u8> {
    let mut header = tar::Header::new_gnu();
    header.set_path("lib.rs").unwrap();
    header.set_entry_type(kind);
    header.set_size(size);
    header.set_cksum();
    header.as_bytes().into()
}

#[test]
fn archives_are_known_by_content() {
    let files: Files = &[("./p3/src/lib.rs", A)];
    for (name, bytes) in [
        ("hw.zip", zip(files)),
        ("hw.tar-1.gz", gzip(&tar(files))),
        ("padded.tgz", [gzip(&tar(files)), vec![0; 512]].concat()),
        ("hw.tar", tar(files)),
        ("hw.tar.gz", zip(files)),
        ("hw", zip(files)),
        ("hw.rs", zip(files)),
        ("hw.jar", zip(files)),
    ] {
        assert_eq!(
            outcome(&one(&[(name, &bytes)])),
            format!("{name}/p3/src/lib.rs")
        );
    }
    assert_eq!(
        outcome(&one(&[("lib.rs.gz", &gzip(A))])),
        "lib.rs.gz/lib.rs"
    );
    let nested = zip(&[("a.tgz", &gzip(&tar(&[("b.zip", &zip(files))])))]);
    assert_eq!(
        outcome(&one(&[("hw.zip", &nested)])),
        "hw.zip/a.tgz/b.zip/p3/src/lib.rs"
    );
}

#[test]
fn names_stay_inside_the_archive() {
    for name in [
        "../../src/lib.rs",
        "/src/lib.rs",
        "src\\lib.rs",
        "..\\src//lib.rs",
    ] {
        assert_eq!(
            placed(one(&[("hw.zip", &zip(&[(name, A)]))])),
            "src/lib.rs<hw.zip/src/lib.rs"
        );
    }
}

#[test]
fn links_in_archives_are_left_out() {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.add_symlink("lib.rs", "../lib.rs", SimpleFileOptions::default())
        .unwrap();
    let links = [tar::EntryType::Symlink, tar::EntryType::Link].map(|kind| tar_header(kind, 0));
    for archive in links
        .into_iter()
        .chain([zip.finish().unwrap().into_inner()])
    {
        assert_says(
            &one(&[("hw", &archive)]),
            "missing",
            "`hw/lib.rs` is a link",
        );
    }
}

#[test]
fn a_broken_archive_is_named() {
    let whole = zip(&[("lib.rs", A)]);
    let around_another = stored(&[("inner.zip", &whole)]);
    for (bytes, why) in [
        (&whole[..40], "damaged"),
        (&around_another[..around_another.len() - 30], "damaged"),
        (&tar(&[("lib.rs", A)])[..520], "damaged"),
        (&gzip(&tar(&[("lib.rs", A)]))[..30], "damaged"),
        (b"", "damaged"),
        (&doctored("lib.rs", 16, b"crc!"), "damaged"),
        (&doctored("lib.rs", 8, &[1]), "password"),
        (&doctored("lib.rs", 10, &[12]), "method"),
    ] {
        assert_says(&one(&[("hw.zip", bytes)]), "missing", why);
        assert_says(&one(&[("hw.zip", bytes), ("lib.rs", A)]), "lib.rs", why);
    }
}

#[test]
fn a_header_that_would_fill_memory_is_not_read() {
    let mut endless_name = tar_header(tar::EntryType::GNULongName, 1 << 16);
    endless_name.resize(512 + (1 << 16), b'a');
    endless_name.extend(tar(&[("lib.rs", A)]));
    assert_says(&one(&[("hw.tar", &endless_name)]), "missing", "damaged");
}

#[test]
fn past_a_limit_only_that_student_is_refused() {
    let nested =
        |depth| (0..depth).fold(zip(&[("lib.rs", A)]), |inner, _| zip(&[("a.zip", &inner)]));
    let many = |count, ending: &str, bytes: &[u8]| {
        let names = Vec::from_iter((0..count).map(|number| format!("{number}.{ending}")));
        stored(&Vec::from_iter(names.iter().map(|name| (&**name, bytes))))
    };
    let blanks = vec![b' '; limits::SOURCE_BYTES as usize + 1];
    let greedy: String = (0..20)
        .map(|number| format!("mod m{number} {{ mod big; }}"))
        .collect();
    for (bytes, why) in [
        (nested(5), "5 archives"),
        (many(64, "zip", &zip(&[])), "64 archives"),
        (many(2001, "rs", b""), "2000 source files"),
        (many(50_001, "md", b""), "50000 files"),
        (stored(&[("lib.rs", &blanks)]), "1 MB for one"),
        (tar(&[("lib.rs", &blanks)]), "1 MB for one"),
        (
            stored(&[("lib.rs", greedy.as_bytes()), ("big.rs", &blanks[1..])]),
            "16 MB for all",
        ),
        (
            doctored("zeros.bin", 24, &(2_u32 << 30).to_le_bytes()),
            "1024 MB",
        ),
        (
            gzip(&tar_header(tar::EntryType::Regular, 2 << 30)),
            "1024 MB",
        ),
        (zip(&[(&("a/".repeat(20_000) + "lib.rs"), A)]), "64 folders"),
    ] {
        let class = read_folder(&[("student01.zip", &bytes), ("student02.zip", &nested(4))]);
        assert_says(&class.handins[0], "refused", why);
        assert!(outcome(&class.handins[1]).ends_with("lib.rs"));
    }
}

#[test]
fn a_build_folder_counts_toward_no_limit_on_sources() {
    let generated = vec![b' '; 2 << 20];
    let files: Files = &[("p3/target/debug/out.rs", &generated), ("p3/src/lib.rs", A)];
    for archive in [stored(files), tar(files)] {
        assert_eq!(outcome(&one(&[("hw", &archive)])), "hw/p3/src/lib.rs");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

    #[test]
    fn damage_is_never_our_fault_and_never_changes_an_answer(at: prop::sample::Index, byte: u8, zipped: bool) {
        let files: Files = &[("src/lib.rs", A)];
        let mut bytes = if zipped { zip(files) } else { gzip(&tar(files)) };
        *at.get_mut(&mut bytes) = byte;
        match one(&[("hw.zip", &bytes)]).answer {
            Ok(answer) => prop_assert_eq!(answer.sources[0].text.as_bytes(), A),
            work => prop_assert!(!matches!(work, Err(NoAnswer::Unreadable(_))), "{work:?}"),
        }
    }
}
