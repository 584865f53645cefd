//! Downloads from Canvas, Moodle, Blackboard and Gradescope.

use super::*;

/// Reads a download zipped, unpacked, wrapped and beside its own zip, which must all agree.
fn download(files: Files) -> Intake {
    let zipped = zip(files);
    let intake = read_folder(files);
    let beside = Disk::new(&[files, &[("all.zip", &zipped)]].concat());
    assert_eq!(beside.read(&["all.zip"]).unwrap(), intake);
    assert_eq!(beside.read(&[""]).unwrap().handins, intake.handins);
    let wrapped = Disk::new(&[("week 3/all.zip", &zipped)]);
    assert_eq!(wrapped.read(&[""]).unwrap(), intake);
    intake
}

#[test]
fn canvas_students_are_keyed_by_user_id() {
    let class = download(&[
        (
            "student01_101_9001_lib.rs",
            b"mod node; pub struct HuffmanCode;",
        ),
        ("student01_101_9002_node-1.rs", b""),
        ("élève02_LATE_102_9003_HuffmanCode-1.java", JAVA),
        ("student03_late_103_text.html", b""),
        ("team_7_104_9004_2_lib.rs", A),
        ("late_105_9005_20261001_lib.rs", A),
        ("LATE_anon_aB3xZ_9006_work.zip", &zip(&[("lib.rs", A)])),
    ]);
    assert_eq!(
        summary(&class),
        "class: 101=lib.rs 102=HuffmanCode-1.java 103=missing 104=2_lib.rs 105=20261001_lib.rs aB3xZ=work.zip/lib.rs"
    );
    let students = class.handins.iter().map(|handin| &handin.student);
    let seen: Vec<_> = students
        .map(|one| (one.name.as_deref().unwrap_or("-"), one.marked_late.unwrap()))
        .collect();
    assert_eq!(
        seen,
        [
            ("student01", false),
            ("élève02", true),
            ("student03", true),
            ("team_7", false),
            ("late", false),
            ("-", true)
        ]
    );
    assert_eq!(
        placed(class.handins[0].clone()),
        "src/lib.rs<lib.rs src/node.rs<node-1.rs"
    );
}

#[test]
fn on_canvas_a_file_uploaded_again_replaces_the_first() {
    let class = download(&[
        ("student01_101_9001_lib.rs", A),
        ("student01_101_9002_lib-1.rs", B),
        ("student02_102_9003_lib.rs", A),
        ("student02_102_9004_other.rs", B),
    ]);
    assert_says(&class.handins[0], "lib-1.rs", "`lib.rs` was not graded");
    assert_eq!(outcome(&class.handins[1]), "ambiguous");
}

#[test]
fn a_date_in_a_name_is_not_a_canvas_id() {
    let disk = Disk::new(&[("a_2026_10_01_p3/lib.rs", A), ("b_2026_10_01_p3/lib.rs", A)]);
    assert_eq!(
        disk.summary(&[""]),
        "class: a_2026_10_01_p3=lib.rs b_2026_10_01_p3=lib.rs"
    );
}

#[test]
fn two_names_with_one_number_are_never_one_student() {
    let disk = Disk::new(&[("a_20261001_1830_p3.rs", A), ("b_20261001_1930_p3.rs", B)]);
    assert_eq!(
        disk.read(&[""]).unwrap().handins[1].student.id,
        "b_20261001_1930_p3"
    );
    let disk = Disk::new(&[("a_143_1_lib.rs", A), ("b_143_2_lib.rs", B)]);
    assert_eq!(disk.summary(&[""]), "class: 143=lib.rs 143 (2)=lib.rs");
}

#[test]
fn a_course_and_section_in_every_name_are_not_canvas_ids() {
    let disk = Disk::new(&[
        ("cs_143_1_a/lib.rs", A),
        ("cs_143_2_b/lib.rs", A),
        ("cs_143_2_c.rs", A),
    ]);
    assert_eq!(
        disk.summary(&[""]),
        "class: cs_143_1_a=lib.rs cs_143_2_b=lib.rs cs_143_2_c=cs_143_2_c.rs"
    );
    let disk = Disk::new(&[("team_1_2_a/lib.rs", A), ("team_1_3_b/lib.rs", B)]);
    assert_eq!(
        disk.summary(&[""]),
        "class: team_1_2_a=lib.rs team_1_3_b=lib.rs"
    );
}

#[test]
fn a_later_upload_that_holds_no_answer_is_remarked_on() {
    let class = download(&[
        ("student01_101_9001_lib.rs", A),
        ("student01_101_9002_lib-1.rs", starter()),
        ("student02_102_9003_lib.rs", A),
        ("student02_102_9004_lib-1.rs", b"fn broken( {"),
    ]);
    for handin in &class.handins {
        assert_says(handin, "lib.rs", "`lib-1.rs` was not graded");
    }
}

#[test]
fn photographs_do_not_make_a_folder_a_download() {
    let disk = Disk::new(&[
        ("a/lib.rs", A),
        ("a/IMG_11_21_1.jpg", b""),
        ("a/IMG_12_22_1.jpg", b""),
        ("b/IMG_11_21_1.jpg", b""),
        ("b/IMG_12_22_1.jpg", b""),
    ]);
    for paths in [&[""][..], &["a", "b"]] {
        assert_eq!(disk.summary(paths), "class: a=lib.rs b=missing");
    }
}

#[test]
fn a_student_cannot_take_another_students_id_by_naming_a_file() {
    let class = download(&[
        ("a_101_9001_hw.zip", &zip(&[("b_102_9002_lib.rs", A)])),
        ("b_102_9003_lib.rs", B),
    ]);
    assert_eq!(
        summary(&class),
        "class: 101=hw.zip/b_102_9002_lib.rs 102=lib.rs"
    );
}

#[test]
fn moodle_students_are_keyed_by_participant_number() {
    let class = download(&[
        ("Student 01_2001_assignsubmission_file/lib.rs", A),
        (
            "Student 01_2001_assignsubmission_onlinetext/onlinetext.html",
            b"",
        ),
        ("Student 02_2002_assignsubmission_file_/src/lib.rs", A),
        ("Student 03_2003_assignsubmission_file_my_lib.rs", A),
        (
            "Participant_2004_assignsubmission_onlinetext_onlinetext.html",
            b"",
        ),
    ]);
    assert_eq!(
        summary(&class),
        "class: 2001=lib.rs 2002=src/lib.rs 2003=my_lib.rs 2004=missing"
    );
    assert_eq!(class.handins[0].student.name.as_deref(), Some("Student 01"));
}

#[test]
fn on_blackboard_the_latest_attempt_counts() {
    let class = download(&[
        (
            "P_3_s_01_attempt_2026-10-01-18-30-00.txt",
            b"Name: Student 01 (s_01)\r\nAssignment: P_3",
        ),
        ("P_3_s_01_attempt_2026-10-01-18-30-00_old.rs", A),
        ("P_3_s_01_attempt_2026-10-02-09-00-00_new.rs", B),
        ("P_3_s_02_attempt_2026-10-01-10-00-00_lib.rs", A),
        ("P_3_s_02_attempt_2026-10-01-11-00-00.txt", b""),
    ]);
    assert_eq!(summary(&class), "class: s_01=new.rs s_02=lib.rs");
    let student = &class.handins[0].student;
    assert_eq!(student.name.as_deref(), Some("Student 01"));
    assert_eq!(student.submitted_at.as_deref(), Some("2026-10-02T09:00:00"));
    assert_says(&class.handins[0], "new.rs", "latest of 2 attempts");
    assert_says(
        &class.handins[1],
        "lib.rs",
        "latest attempt holds no answer",
    );
}

#[test]
fn without_receipts_blackboards_title_is_what_the_names_share() {
    let class = download(&[
        ("P_3_a_b_attempt_2026-10-01-18-30-00_lib.rs", A),
        ("P_3_c_attempt_2026-10-01-18-30-00_lib.rs", A),
    ]);
    assert_eq!(summary(&class), "class: a_b=lib.rs c=lib.rs");
}

const METADATA: &str = "---
submission_1001:
  :submitters:
  - :name: Student 01
    :sid: '0001'
    :email: student01@example.edu
  - :name: \"\\xC9l\\xE8ve 02\"
    :sid: 0089
  :created_at: 2026-10-01 18:30:00.000000000 Z
  :results:
    output: |
      :created_at: 2020-01-01 00:00:00 Z
      \x1b [ not YAML
  :history:
  - :created_at: 2026-09-01 18:30:00.000000000 Z
...
submission_1002:
  :created_at: 2026-10-01 18:30:00.5 -07:00
  :submitters:
    - :name: Student 03
";

#[test]
fn gradescope_gives_members_and_times() {
    let class = download(&[
        (
            "assignment_7_export/submission_metadata.yml",
            METADATA.as_bytes(),
        ),
        ("assignment_7_export/submission_1001/lib.rs", A),
        ("assignment_7_export/submission_1003/lib.rs", A),
    ]);
    assert_eq!(
        summary(&class),
        "class: submission_1001=lib.rs submission_1002=missing submission_1003=lib.rs"
    );
    let [group, solo] = [0, 1].map(|at| &class.handins[at].student);
    assert_eq!(group.name.as_deref(), Some("Student 01, Élève 02"));
    let sids: Vec<_> = group
        .members
        .iter()
        .flat_map(|member| &member.sid)
        .collect();
    assert_eq!(sids, ["0001", "0089"]);
    assert_eq!(group.submitted_at.as_deref(), Some("2026-10-01T18:30:00Z"));
    assert_eq!(solo.submitted_at.as_deref(), Some("2026-10-02T01:30:00.5Z"));
    assert!(matches!(&class.warnings[..], [one] if one.contains("submission_1003")));
}

#[test]
fn downloads_and_folders_may_be_given_together() {
    let disk = Disk::new(&[
        ("c.zip", &zip(&[("a_101_9001_lib.rs", A)])),
        ("m/B_2001_assignsubmission_file/lib.rs", A),
        ("z/lib.rs", A),
    ]);
    assert_eq!(
        disk.summary(&["c.zip", "m", "z"]),
        "class: 101=lib.rs 2001=lib.rs z=lib.rs"
    );
    assert_eq!(
        disk.summary(&["m/B_2001_assignsubmission_file"]),
        "single: 2001=lib.rs"
    );
}

#[test]
fn blackboard_is_read_in_any_language() {
    for (word, receipt) in [
        ("poging", "Naam: Student 01 (s_01)"),
        ("尝试", "名称： Student 01 (s_01)"),
    ] {
        let name = |user: &str, rest: &str| format!("P_3_{user}_{word}_2026-10-01-18-30-00{rest}");
        let class = download(&[
            (&name("s_01", ".txt"), receipt.as_bytes()),
            (&name("s_01", "_lib.rs"), A),
            (&name("s_02", "_lib.rs"), A),
        ]);
        assert_eq!(summary(&class), "class: s_01=lib.rs s_02=lib.rs");
        assert_eq!(class.handins[0].student.name.as_deref(), Some("Student 01"));
    }
}

#[test]
fn gradescopes_metadata_may_be_in_utf16() {
    let students = |metadata: &[u8]| {
        let files: Files = &[
            ("submission_metadata.yml", metadata),
            ("submission_1001/lib.rs", A),
        ];
        read_folder(files)
    };
    for (mark, order) in [
        ("\u{feff}", u16::to_le_bytes as fn(u16) -> [u8; 2]),
        ("", u16::to_be_bytes),
    ] {
        let text = format!("{mark}{}", METADATA.replace('\n', "\r\n"));
        let bytes: Vec<_> = text.encode_utf16().flat_map(order).collect();
        assert_eq!(students(&bytes), students(METADATA.as_bytes()));
    }
}

#[test]
fn moodles_default_group_has_no_number() {
    let class = download(&[
        ("Default group_assignsubmission_file/lib.rs", A),
        ("Team A_17_assignsubmission_file/lib.rs", A),
    ]);
    assert_eq!(summary(&class), "class: 17=lib.rs Default group=lib.rs");
}

#[test]
fn staff_may_say_which_platform_it_is() {
    use crate::model::Platform::{Canvas, Moodle};
    let expected = |platform| crate::platforms::expected(Some(platform));
    let disk = Disk::new(&[("a_101_7_p3/lib.rs", A), ("b_102_7_p3/lib.rs", A)]);
    assert_eq!(disk.summary(&[""]), "class: 101=p3/lib.rs 102=p3/lib.rs");
    let folders = disk.read_as(&[""], &Expected::Folders).unwrap();
    assert_eq!(
        summary(&folders),
        "class: a_101_7_p3=lib.rs b_102_7_p3=lib.rs"
    );
    let error = disk
        .read_as(&[""], &expected(Moodle))
        .unwrap_err()
        .to_string();
    assert!(error.contains("download from Moodle"), "{error}");

    let disk = Disk::new(&[
        ("x.zip", &zip(&[("a_101_9001_lib.rs", A)])),
        ("y/lib.rs", A),
        ("z/lib.rs", A),
    ]);
    let class = disk
        .read_as(&["x.zip", "y", "z"], &expected(Canvas))
        .unwrap();
    assert_eq!(summary(&class), "class: 101=lib.rs y=lib.rs z=lib.rs");

    let drafts = Disk::new(&[("v1/lib.rs", A), ("v2/lib.rs", B)]);
    let class = drafts.read_as(&[""], &Expected::Folders).unwrap();
    assert_eq!(summary(&class), "class: v1=lib.rs v2=lib.rs");
}
