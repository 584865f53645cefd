//! The zip of feedback that a platform takes back.

use std::collections::BTreeMap;
use std::io::{self, Cursor};

use crate::model::{Platform, Submission};
use crate::platforms::{gradebook, return_zip};
use crate::report::tests::sample;

const WORKSHEET: &str = "Identifier,Full name,Group,Grade,Maximum grade,Last modified (grade)
Participant 17,Student_01,Team B,,100,-
Participant 18,Student 02,Team A,,100,-
Participant 19,Student 03,Team A,,100,-
";

fn on(platform: Platform, id: &str, name: &str, prefix: Option<&str>) -> Submission {
    let mut submission = sample::drops_last_symbol(id);
    submission.student.platform = Some(platform);
    submission.student.name = Some(name.into());
    submission.student.return_prefix = prefix.map(Into::into);
    submission
}

/// Each file's text by its name, and the warnings.
fn returned(
    class: impl IntoIterator<Item = Submission>,
    export: Option<&str>,
) -> (BTreeMap<String, String>, String) {
    let results = sample::class(class);
    let gradebook = export.map(|export| gradebook(export.as_bytes(), None, "").unwrap());
    let [zip, again] = [(); 2].map(|()| return_zip(&results, gradebook.as_ref()).unwrap());
    assert_eq!(zip.bytes, again.bytes);
    let mut files = BTreeMap::new();
    if let Some(bytes) = zip.bytes {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        for index in 0..archive.len() {
            let file = archive.by_index(index).unwrap();
            files.insert(file.name().into(), io::read_to_string(file).unwrap());
        }
    }
    (files, zip.warnings.join("\n"))
}

#[test]
fn canvas_gets_plain_feedback_under_the_ids_of_an_upload() {
    let student = |id: &str| on(Platform::Canvas, id, "a", Some(&format!("a_{id}_9{id}_")));
    let class = [
        student("101"),
        Submission {
            excluded: true,
            ..student("102")
        },
        Submission {
            score: None,
            ..student("103")
        },
        on(Platform::Canvas, "104", "text entry", None),
    ];
    let alone = sample::class([student("101")]);
    let feedback = crate::report::plain_feedback(&alone, &alone.submissions[0]);
    let (files, warnings) = returned(class, None);
    assert_eq!(files, [("a_101_9101_feedback.txt".into(), feedback)].into());
    assert!(
        warnings.contains("`103`, because they have no score") && warnings.contains("`104`"),
        "{warnings}"
    );
}

#[test]
fn each_member_of_a_moodle_group_gets_only_their_groups_feedback() {
    let class = || {
        [("17", "Team A"), ("18", "Team B")].map(|(id, name)| on(Platform::Moodle, id, name, None))
    };
    let (files, _) = returned(class(), Some(WORKSHEET));
    let teams = files
        .iter()
        .map(|(name, page)| (&**name, page.contains("Team A"), page.contains("Team B")));
    assert_eq!(
        teams.collect::<Vec<_>>(),
        [
            (
                "Student 01_17_assignsubmission_file/feedback.html",
                false,
                true
            ),
            (
                "Student 02_18_assignsubmission_file/feedback.html",
                true,
                false
            ),
            (
                "Student 03_19_assignsubmission_file/feedback.html",
                true,
                false
            ),
        ]
    );
    let (files, warnings) = returned(class(), None);
    assert!(files.is_empty() && warnings.contains("group work"));
}

#[test]
fn moodle_participants_need_no_worksheet_and_folders_get_no_zip() {
    let (files, _) = returned([on(Platform::Moodle, "17", "Student 01", None)], None);
    assert!(
        files
            .into_keys()
            .eq(["Student 01_17_assignsubmission_file/feedback.html"])
    );
    assert_eq!(
        returned([sample::right("student01")], None),
        Default::default()
    );
}
