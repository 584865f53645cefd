//! The zip of feedback that a platform takes back.

use std::collections::BTreeMap;
use std::io::{self, Cursor};

use crate::model::{Decision, Member, Platform, Submission};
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
    let [zip, again] = [(); 2].map(|()| return_zip(&results, gradebook.as_ref()));
    assert_eq!(zip.bytes(&results).unwrap(), again.bytes(&results).unwrap());
    let mut files = BTreeMap::new();
    if let Some(bytes) = zip.bytes(&results).unwrap() {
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
fn a_canvas_group_gets_one_file_and_never_one_members_own_marks() {
    let member = |id: &str| on(Platform::Canvas, id, id, Some(&format!("a_{id}_9001_")));
    let (files, warnings) = returned([member("101"), member("102")], None);
    assert_eq!((files.len(), &*warnings), (1, ""));
    assert!(files["a_101_9001_feedback.txt"].contains("your group"));

    let mut marked = member("102");
    marked.marks = vec![sample::marked(Decision::Comment, "Did little.")];
    let excluded = Submission {
        excluded: true,
        score: None,
        ..member("102")
    };
    for other in [marked, excluded] {
        let (files, warnings) = returned([member("101"), other], None);
        assert!(files.is_empty() && warnings.contains("`101`, `102`, because Canvas gives"));
    }
}

#[test]
fn a_moodle_groups_feedback_goes_under_the_groups_own_number() {
    // Each group's number is also that of a participant in the other group.
    let groups = [("17", "Team A"), ("18", "Team B"), ("Default", "Default")];
    for worksheet in [Some(WORKSHEET), None] {
        let class = groups.map(|(id, name)| on(Platform::Moodle, id, name, None));
        let (files, warnings) = returned(class, worksheet);
        assert_eq!(files.len(), 2);
        assert!(files["Team A_17_assignsubmission_file/feedback.html"].contains("Team A"));
        assert!(files["Team B_18_assignsubmission_file/feedback.html"].contains("Team B"));
        assert!(warnings.contains("after April 2023") && warnings.contains("for `Default`"));
    }
}

#[test]
fn work_from_elsewhere_gets_a_participants_number_only_where_moodle_reads_it_as_one() {
    for (worksheet, name, count) in [
        (WORKSHEET.into(), "Team B", 1),
        (WORKSHEET.replace("Group", "City"), "Student 01", 2),
    ] {
        let mut emailed = sample::right("student03");
        emailed.student.members = vec![Member {
            login: Some("student03".into()),
            ..Member::default()
        }];
        let worksheet = worksheet.replace("(grade)", "(grade),Username");
        let worksheet = worksheet.trim_end().to_owned() + ",student03";
        let class = [on(Platform::Moodle, "17", name, None), emailed];
        assert_eq!(returned(class, Some(&worksheet)).0.len(), count);
    }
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
