//! Nothing secret reaches a student, and nothing of a student's acts on a reader.

use super::sample::{self, telling};
use crate::model::{Finding, Results, Status, Trees, Verdict};
use crate::platforms::format::{self, Format};
use crate::platforms::tests::formats::rendered;
use crate::report::{self, Pages, terminal};

/// Everything that the first student may be sent, as if graded alone or with the class.
fn for_student(results: &Results) -> Vec<String> {
    let student = &results.submissions[0];
    let alone = Results {
        submissions: vec![student.clone()],
        ..results.clone()
    };
    let mut outputs = vec![
        report::plain_feedback(results, student),
        Pages::new(results).unwrap().feedback(student).unwrap(),
        format::github_summary(&alone),
    ];
    let formats = [
        Format::Junit,
        Format::Github,
        Format::Gradescope,
        Format::Classroom50,
    ];
    let output = |format| rendered(format, &alone).unwrap_or_else(|error| format!("{error:#}"));
    outputs.extend(formats.map(output));
    outputs
}

fn for_staff(results: &Results) -> [String; 2] {
    let student = &results.submissions[0];
    let page = Pages::new(results).unwrap().staff(student).unwrap();
    [report::staff_view(results, student), page]
}

#[test]
fn what_happened_in_a_hidden_case_changes_nothing_that_a_student_gets() {
    for verdict in [
        Verdict::Pass,
        Verdict::Wrong,
        Verdict::Crash,
        Verdict::Skipped,
    ] {
        let with_hidden = |finding: Finding| {
            sample::class([sample::graded("student01", |operation, stem| match stem {
                "unseen" => Some(finding.clone()),
                _ => (operation == "load").then(|| telling("open", Verdict::Crash)),
            })])
        };
        let mut secret = telling("SECRET", verdict);
        secret.follows_from = Some("load".into());
        secret.differs_in_ties = true;
        let (expected, actual) = (vec![(1, "0".into())], vec![(2, "0".into())]);
        secret.evidence.as_mut().unwrap().trees = Some(Trees { expected, actual });

        let (bare, full) = (with_hidden(Finding::plain(verdict)), with_hidden(secret));
        assert_eq!(for_student(&full), for_student(&bare));
        assert!(for_staff(&full).iter().all(|text| text.contains("SECRET")));
    }
}

#[test]
fn the_seed_and_other_students_change_nothing_that_a_student_gets() {
    let alone = sample::class([sample::drops_last_symbol("student01")]);
    let mut class = alone.clone();
    class.assignment.seed = 1_234_567;
    class.assignment.fingerprint = "another".into();
    class.submissions.push(alone.submissions[0].clone());
    class.submissions[1].student.id = "student02".into();

    assert_eq!(for_student(&class), for_student(&alone));
    for text in for_staff(&class) {
        assert!(
            text.contains("1234567") && text.contains("student02"),
            "{text}"
        );
    }
}

#[test]
fn the_message_of_a_grader_error_is_for_staff() {
    let results = sample::class([sample::stopped("student01", Status::GraderError, "SECRET")]);
    assert!(
        for_student(&results)
            .iter()
            .all(|text| !text.contains("SECRET"))
    );
    assert!(
        for_staff(&results)
            .iter()
            .all(|text| text.contains("SECRET"))
    );
}

#[test]
fn control_characters_reach_no_reader() {
    let results = sample::class([sample::saying("a\u{1b}[41m\0\r\u{9b}\u{202e}\u{ffff}z")]);
    let mut outputs = for_student(&results);
    outputs.extend(for_staff(&results));
    outputs.push(report::class_table(&results));
    outputs.push(Pages::new(&results).unwrap().index().unwrap());
    for text in outputs {
        let raw = ["\u{1b}[41m", "\0", "\r", "\u{9b}", "\u{202e}", "\u{ffff}"];
        assert!(!raw.iter().any(|raw| text.contains(raw)), "{text}");
        assert!(!text.contains("\\u0000"), "{text}");
    }
}

#[test]
fn markup_stays_text_in_every_page() {
    let results = sample::class([sample::saying("\"><img src=x>`<img src=y>`&lt;")]);
    let (pages, student) = (Pages::new(&results).unwrap(), &results.submissions[0]);
    for page in [pages.index(), pages.feedback(student), pages.staff(student)] {
        let page = page.unwrap();
        assert!(!page.contains("<img"), "{page}");
        assert!(page.contains("&quot;&gt;&lt;img src=x&gt;") && page.contains("&amp;lt;"));
    }
}

#[test]
fn an_id_cannot_add_a_row_to_the_table() {
    let table = |id| terminal::plain(&report::class_table(&sample::class([sample::right(id)])));
    assert_eq!(table("a\nb").lines().count(), table("ab").lines().count());
}
