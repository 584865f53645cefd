//! `grader unpack`.

use walkdir::WalkDir;

use super::*;

#[test]
fn unpacking_loses_nobodys_files_and_changes_no_answer() {
    let disk = Disk::new(&[
        ("dl/a_101_9001_lib.rs", b"pub struct HuffmanCode(u32);\n"),
        ("dl/a_101_9002_lib.rs", A),
        ("dl/a_101_9003_report.pdf", b"%PDF-a"),
        ("dl/b_102_9004_one.rs", b"pub struct HuffmanCode(i8);\n"),
        ("dl/b_102_9005_two.rs", B),
        ("dl/c_103_9006_work.pdf", b"%PDF-c"),
        ("dl/d_104_9007_work.zip", b"PK damaged"),
    ]);
    let expected = crate::platforms::expected(None);
    let intake = unpack(
        &[disk.path("dl")],
        &disk.path("out"),
        &wanted(&[]),
        &expected,
    )
    .unwrap();
    assert_eq!(intake.warnings, [""; 0]);

    for entry in std::fs::read_dir(disk.path("dl")).unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        let home = disk.path("out").join(name.split('_').nth(1).unwrap());
        let mut copies = WalkDir::new(home)
            .into_iter()
            .flatten()
            .filter_map(|copy| std::fs::read(copy.path()).ok());
        let bytes = std::fs::read(entry.path()).unwrap();
        assert!(copies.any(|copy| copy == bytes), "{name}");
    }
    assert_eq!(
        disk.summary(&["out"]),
        "class: 101=src/lib.rs 102=ambiguous 103=missing 104=missing"
    );
}
