//! The class's table, figures and spreadsheet.

use super::sample::{self, drops_last_symbol, right, stopped};
use crate::model::{Finding, Results, Status, Verdict};
use crate::report::view::ClassView;
use crate::report::{self, terminal};

fn varied() -> Results {
    let mut wide = sample::late(drops_last_symbol("学生02"), 6.67);
    wide.student.name = Some("Élève".into());
    sample::class([
        right("student01"),
        wide,
        stopped("student03", Status::Missing, "Only a PDF was handed in."),
        stopped("student04", Status::GraderError, "The disk is full."),
    ])
}

#[test]
fn the_table_is_aligned_and_tallied() {
    let expected = "\
Student    Name   Score   Late  Status        Fix first
student01           100         graded
学生02     Élève     60  -6.67  graded, late  The last symbol is dropped
student03             0         missing
student04             -         grader-error

Needs a person
  student04  grader-error  The disk is full.
  student03  missing       Only a PDF was handed in.

4 submissions: 2 graded, 1 missing, 1 grader-error
Median 60, mean 53.33, out of 100; 1 with a full score
Not counted in the final scores: 1 with a grader error.
";
    assert_eq!(terminal::plain(&report::class_table(&varied())), expected);
}

#[test]
fn only_full_marks_are_in_the_last_bin() {
    let nearly = sample::late(right("student02"), 0.01);
    let results = sample::class([right("student01"), nearly, drops_last_symbol("student03")]);
    let scores = ClassView::new(&results).scores.unwrap();
    assert_eq!(scores.bins, [0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 1]);
}

#[test]
fn twins_and_blocked_attempts_need_a_person_but_untouched_starters_do_not() {
    let copy = |id, text: &str, untouched_starter| {
        let mut submission = right(id);
        submission.sources[0].text = text.into();
        submission.untouched_starter = untouched_starter;
        submission
    };
    let blocked = sample::graded("e", |_, stem| {
        let blocked = (stem == "unseen").then(|| "opening a socket".into());
        Some(Finding {
            blocked,
            ..Finding::plain(Verdict::Pass)
        })
    });
    let results = sample::class([
        copy("a", "same", false),
        copy("b", "same", false),
        copy("c", "starter", true),
        copy("d", "starter", true),
        blocked,
    ]);
    let class = ClassView::new(&results);
    let concerns = class.students.iter().flat_map(|row| &row.concerns);
    assert_eq!(
        concerns.map(|concern| &*concern.detail).collect::<Vec<_>>(),
        [
            "Same sources as b.",
            "Same sources as a.",
            "Stopped from opening a socket."
        ]
    );
}

fn spreadsheet(results: &Results) -> String {
    String::from_utf8(report::grades_csv(results).unwrap()).unwrap()
}

#[test]
fn the_spreadsheet_has_plain_numbers_and_no_score_for_our_error() {
    let expected = [
        "\u{feff}id,name,status,score,max_score,raw_score,days_late,late_penalty,build,load,\
         translate,language,submitted_at,sid,email,fix_first,needs_a_person,auto_score,reuse,\
         letter,tags,excluded,marks,rules_broken,rules_penalty",
        "student01,,graded,100,100,100,,,33.33,33.33,33.33,Rust,,,,,,100,,,,,,,",
        "学生02,Élève,graded,60,100,66.67,1,6.67,33.33,33.33,0,Rust,,,,The last symbol is dropped,\
         ,66.67,,,late,,,,",
        "student03,,missing,0,100,0,,,,,,Rust,,,,,missing,0,,,,,,,",
        "student04,,grader-error,,100,,,,,,,Rust,,,,,grader-error,,,,,,,,",
        "",
    ];
    assert_eq!(spreadsheet(&varied()), expected.join("\r\n"));
}

#[test]
fn no_text_becomes_a_formula() {
    for (id, cell) in [
        ("=1+1", "'=1+1"),
        (" @SUM(1)", "' @SUM(1)"),
        ("-2", "'-2"),
        ("\t+1", "\\t+1"),
        ("a;=1", "a;'=1"),
        ("a-b", "a-b"),
    ] {
        let text = spreadsheet(&sample::class([right(id)]));
        assert!(text.contains(&format!("\n{cell},")), "{text}");
    }
}

#[test]
fn every_page_renders_for_every_kind_of_row() {
    let mut results = varied();
    for status in [Status::Ambiguous, Status::Refused] {
        results
            .submissions
            .push(stopped(&format!("{status:?}"), status, "Why."));
    }
    let pages = report::Pages::new(&results).unwrap();
    assert!(pages.index().unwrap().contains(">-6.67<"));
    for submission in &results.submissions {
        for page in [pages.feedback(submission), pages.staff(submission)] {
            assert!(page.unwrap().contains(&submission.student.id));
        }
    }
    let nobody = sample::class([]);
    assert!(
        report::Pages::new(&nobody)
            .unwrap()
            .index()
            .unwrap()
            .contains("nobody")
    );
}
