//! One term, as the staff guide tells it. No file in `grades/` is edited or renamed by hand.

use std::fs::File;
use std::io::Read;

use super::scores;
use crate::fake::{broken, half_right, right};
use crate::support::{Desk, assert_has};

const EXPORT: &str = "Student,ID,Section,Huffman coding (7)\nPoints Possible,,,100\n";

#[test]
fn a_whole_term() {
    let desk = Desk::new();
    let as_text = "fails unzip/accent";
    desk.fake_assignment("[late]\ndeadline = '2026-10-01T23:59:00Z'\npercent_per_day = 10")
        .write("week1/student01_101_9001_lib.rs", as_text)
        .write("week1/student02_102_9002_lib.rs", broken())
        .write("week1/student03_103_9003_lib.rs", half_right())
        .write(
            "week1/student04_104_9004_lib.rs",
            half_right() + "// draft\n",
        )
        .write(
            "export.csv",
            format!("{EXPORT}A,101,A,\nB,102,A,\nC,103,A,\nD,104,A,\n"),
        );

    // The first download.
    desk.run("week1 -a hw --gradebook export.csv").exits(0);
    assert_eq!(scores(&desk, "grades"), "101=100 102=0 103=60 104=60");

    // A fixed copy, by the student's name, and an override.
    desk.write("fixed.rs", broken().replace("BROKEN", "fixed"));
    desk.run("mark student02 --source fixed.rs --adjust -5 --reason Semicolon")
        .exits(0);
    assert_has(&desk.feedback("102"), "-BROKEN | +fixed");
    desk.run("mark 103 --score 85 --reason Demo").exits(0);
    assert_has(&desk.read("grades/gradebook.csv"), "B,102,A,95 C,103,A,85");

    // A late second download.
    desk.write("week2/student04_LATE_104_9010_lib.rs", right());
    desk.run("regrade week2")
        .exits(0)
        .says("104 60 -> 100 new work");
    desk.run("mark 104 --submitted-at 2026-10-03T10:00:00Z --reason Canvas")
        .exits(0);
    assert_eq!(scores(&desk, "grades"), "101=100 102=95 103=85 104=80");

    // A new case.
    desk.write("hw/cases/hidden/accent.txt", "caf\u{e9} ZZTOP");
    desk.run("regrade").exits(0).says("101 100 -> 86.67 a case");
    assert_has(&desk.read("grades/index.html"), "a case");
    let settled = "101=86.67 102=95 103=85 104=80";
    assert_eq!(scores(&desk, "grades"), settled);

    // A slip, and its undoing.
    desk.run("week2")
        .exits(0)
        .says("leaves out `week1`")
        .says("`grader restore`");
    assert_ne!(scores(&desk, "grades"), settled);
    desk.run("restore").exits(0);
    assert_eq!(scores(&desk, "grades"), settled);
    desk.run("history")
        .exits(0)
        .says("grader regrade week2")
        .says("grader restore (now)");

    // The gradebook. The platform has our first grades by now, and one that a person entered.
    desk.write(
        "export.csv",
        format!("{EXPORT}A,101,A,100\nB,102,A,0\nC,103,A,60\nD,104,A,77\n"),
    );
    desk.run("regrade --gradebook export.csv")
        .exits(0)
        .says("grader mark 104 --score 77");
    let gradebook = desk.read("grades/gradebook.csv");
    assert_has(&gradebook, "A,101,A,86.67 B,102,A,95 C,103,A,85");
    assert!(!gradebook.contains("104,A,80"));

    // The feedback goes back in one upload.
    let mut zip =
        zip::ZipArchive::new(File::open(desk.path("grades/return.zip")).unwrap()).unwrap();
    assert_eq!(zip.len(), 4);
    let name = zip
        .file_names()
        .find(|name| name.starts_with("student03_103_9003_"))
        .unwrap()
        .to_owned();
    let mut feedback = String::new();
    zip.by_name(&name)
        .unwrap()
        .read_to_string(&mut feedback)
        .unwrap();
    assert_has(&feedback, "Score: 85 / 100");
    assert!(
        feedback.contains("go go gophers")
            && feedback.contains("Demo")
            && !feedback.contains("Semicolon")
            && !feedback.contains("ZZTOP")
    );
}
