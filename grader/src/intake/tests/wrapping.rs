//! Classes, sections and downloads that lie inside other folders and archives.

use super::*;

#[test]
fn a_class_is_found_inside_its_wrapping() {
    let class: Files = &[
        ("submissions/a/lib.rs", A),
        ("submissions/b/lib.rs", A),
        ("cases/x.txt", b""),
    ];
    let expected = "class: a=lib.rs b=lib.rs";
    assert_eq!(folder(class), expected);
    let beside = [&class[..2], &[("solution/lib.rs", A)]].concat();
    assert_eq!(folder(&beside), format!("{expected} solution=lib.rs"));
    for archive in [
        zip(class),
        gzip(&tar(class)),
        zip(&[("p/a/lib.rs", A), ("p/b/lib.rs", A)]),
    ] {
        assert_eq!(Disk::new(&[("all", &archive)]).summary(&["all"]), expected);
    }
}

#[test]
fn a_small_download_is_found_beside_other_folders() {
    let files: Files = &[
        ("week1/a_101_9001_lib.rs", A),
        ("week1/b_102_9002_lib.rs", B),
        ("notes/plan.md", b""),
    ];
    assert_eq!(folder(files), "class: 101=lib.rs 102=lib.rs");
    let disk = Disk::new(&[("submissions.zip", &zip(files))]);
    assert_eq!(
        disk.summary(&["submissions.zip"]),
        "class: notes=missing week1=ambiguous"
    );

    let one = [("a_101_9001_lib.rs", A), ("student02/lib.rs", B)];
    assert_eq!(folder(&one), "class: 101=lib.rs student02=lib.rs");
    assert_eq!(
        folder(&[("lib_101_9001_old.rs", A), ("lib.rs", A)]),
        "single: work=lib.rs"
    );
}

#[test]
fn a_folder_of_one_student_beside_a_class_is_late_work_or_is_asked_about() {
    let disk = Disk::new(&[
        ("submissions/a/lib.rs", A),
        ("submissions/b/lib.rs", A),
        ("late/c/lib.rs", B),
        ("d/zebra/lib.rs", B),
    ]);
    assert_eq!(
        disk.summary(&["submissions", "late"]),
        "class: a=lib.rs b=lib.rs c=lib.rs"
    );
    let class = disk.read(&["submissions", "d"]).unwrap();
    assert_eq!(summary(&class), "class: a=lib.rs b=lib.rs d=zebra/lib.rs");
    assert!(class.warnings[0].contains("name those folders"));
}

#[test]
fn sections_are_known_by_their_names_or_by_what_they_all_hold() {
    for (paths, sections) in [
        (
            &["sectionA/s1", "sectionA/s2", "Section B/s3"],
            [Some("A"), Some("A"), Some("B")],
        ),
        (
            &["section-1/s1", "section-2/s2", "s3"],
            [Some("1"), Some("2"), None],
        ),
    ] {
        let paths = paths.map(|path| format!("{path}/lib.rs"));
        let class = read_folder(&paths.each_ref().map(|path| (&**path, A)));
        assert_eq!(summary(&class), "class: s1=lib.rs s2=lib.rs s3=lib.rs");
        let found = class
            .handins
            .iter()
            .map(|handin| handin.student.section.as_deref());
        assert_eq!(found.collect::<Vec<_>>(), sections);
    }
    let paths = [
        "AA/s1/lib.rs",
        "AA/s2/lib.rs",
        "AB/s3/lib.rs",
        "AB/s4/lib.rs",
        "AC/s5/lib.rs",
    ];
    assert_eq!(
        folder(&paths.map(|path| (path, A))),
        "class: s1=lib.rs s2=lib.rs s3=lib.rs s4=lib.rs s5=lib.rs"
    );
}

#[test]
fn a_class_archive_past_a_limit_is_an_error() {
    let mut header = tar::Header::new_gnu();
    header.set_size(5 << 30);
    header.set_cksum();
    let huge = gzip(header.as_bytes());
    let small = zip(&[("a_101_9001_lib.rs", A)]);
    let disk = Disk::new(&[
        ("x/all.tgz", &huge),
        ("week1.zip", &small),
        ("cut.zip", &small[..40]),
    ]);
    for paths in [&["x/all.tgz"][..], &["x"], &["week1.zip", "x/all.tgz"]] {
        let error = disk.error(paths);
        assert!(error.contains("all.tgz is too large"), "{error}");
    }
    let error = disk.error(&["week1.zip", "cut.zip"]);
    assert!(error.contains("cut.zip is damaged"), "{error}");
}

#[test]
fn backups_inside_uploads_change_nobodys_id() {
    for (students, with_backup) in [(2, 2), (3, 2), (6, 2), (6, 6)] {
        for backup in ["p3-rust-old", "p3-rust 2", "Copy of p3-rust", "zebra"] {
            // With no sign of a copy, that is how sections look.
            if backup == "zebra" && students == with_backup {
                continue;
            }
            let ids = Vec::from_iter((0..students).map(|n| format!("s{n}")));
            let mut paths = Vec::from_iter(ids.iter().map(|id| format!("{id}/p3-rust/src/lib.rs")));
            paths.extend(
                ids[..with_backup]
                    .iter()
                    .map(|id| format!("{id}/{backup}/src/lib.rs")),
            );
            let disk = Disk::new(&Vec::from_iter(paths.iter().map(|path| (&**path, A))));
            for given in [vec![""], ids.iter().map(String::as_str).collect()] {
                let class = disk.read(&given).unwrap().handins;
                let found = Vec::from_iter(class.into_iter().map(|one| one.student.id));
                assert_eq!(found, ids, "{backup}");
            }
        }
    }
}
