//! How marks, sections, rules and other files reach each reader.

use super::sample::{self, at_line, marked, right, stopped, with_section};
use crate::model::{
    BrokenRule, Changes, Decision, Flag, OtherFile, Results, ScoreChange, Status, Submission,
};
use crate::report::view::{ClassView, StudentView};
use crate::report::{self, Pages, junit, terminal};

fn unwrapped(text: &str) -> String {
    let plain = terminal::plain(text);
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text, the page and the JUnit XML that the first student may read.
fn for_student(results: &Results) -> [String; 3] {
    let first = &results.submissions[0];
    [
        unwrapped(&report::feedback(results, first)),
        Pages::new(results).unwrap().feedback(first).unwrap(),
        unwrapped(&junit::render(results).unwrap()),
    ]
}

fn for_staff(results: &Results) -> [String; 2] {
    let first = &results.submissions[0];
    [
        unwrapped(&report::staff_view(results, first)),
        Pages::new(results).unwrap().staff(first).unwrap(),
    ]
}

fn marked_in_every_way() -> Submission {
    let mut work = with_section(right("student01"), Some(8.0));
    work.marks = vec![
        marked(Decision::Adjust(2.0.into()), "Found a typo"),
        marked(Decision::Item("names".into()), "See this one"),
        marked(Decision::Comment, "Why nine?"),
        marked(Decision::Score(85.0.into()), "An old override"),
        marked(Decision::Comment, "An old remark"),
    ];
    work.marks[0].diff = Some("-let a\n+let b\n".into());
    work.marks[1].mark.location = Some(at_line(2));
    work.marks[2].mark.location = Some(at_line(3));
    work.marks[4].mark.work = Some("earlier".into());
    (work.marks[3].applies, work.marks[3].stale) = (false, true);
    (work.marks[4].mark.location, work.marks[4].stale) = (Some(at_line(77)), true);
    work.rules_broken = vec![BrokenRule {
        rule: "break".into(),
        location: at_line(1),
        message: "Do not leave a loop early.".into(),
    }];
    work.rules_penalty = 3.0.into();
    let problem = Err("It was not handed in.".into());
    work.other_files = vec![OtherFile::new("reflection.md", problem)];
    work.flags = vec![Flag::new("draft", "Never sent for marking.")];
    work
}

#[test]
fn a_student_reads_what_applies_and_staff_read_the_rest_too() {
    let results = sample::class([marked_in_every_way()]);
    let for_both = [
        "The effect.",
        "Reason: Found a typo",
        "+let b",
        "8 / 10 (S)",
        "Names are unclear",
        "At p3/lib-2.rs:2",
        "See this one",
        "let leaf = nodes[9];",
        "Why nine?",
        "An old remark",
        "Do not leave a loop early.",
        "cost 3 points",
        "It was not handed in.",
    ];
    let staff_only = [
        "An old override",
        "no longer applies",
        "Never sent for marking.",
        "ta01",
        ":77",
    ];
    for text in for_student(&results) {
        assert_eq!(for_both.iter().find(|words| !text.contains(*words)), None);
        assert_eq!(staff_only.iter().find(|words| text.contains(*words)), None);
        assert!(!text.contains("Well done"));
    }
    for text in for_staff(&results) {
        let mut all = for_both.iter().chain(&staff_only);
        assert_eq!(all.find(|words| !text.contains(*words)), None);
    }
}

#[test]
fn unmarked_work_is_neither_a_zero_nor_a_grader_error() {
    let results = sample::class([with_section(right("student01"), None)]);
    for text in for_student(&results) {
        assert!(text.contains("have not yet marked quality"), "{text}");
        assert!(text.contains("earned 100 / 100"), "{text}");
        for wrong in [&StudentView::OUR_FAULT[..20], "ot graded", "<error"] {
            assert!(!text.contains(wrong), "{text}");
        }
    }
    let table = unwrapped(&report::class_table(&results));
    assert!(table.contains("student01 - 100 graded, to-mark"), "{table}");
    assert!(table.contains("No final grade yet: 1 student student01"));
    assert!(table.contains("The automatic part: median 100"));
}

#[test]
fn a_grader_error_with_a_score_from_staff_does_not_deny_the_score() {
    let mut work = stopped("student01", Status::GraderError, "The disk is full.");
    work.score = Some(85.0.into());
    work.marks = vec![marked(Decision::Score(85.0.into()), "Run by hand")];
    for text in for_student(&sample::class([work])) {
        assert!(text.contains("Run by hand") && !text.contains("no score yet"));
    }
}

#[test]
fn the_figures_leave_out_excluded_ambiguous_and_unmarked_students() {
    let mut excluded = sample::drops_last_symbol("student02");
    excluded.excluded = true;
    excluded.sources = right("student01").sources;
    let results = sample::class([
        right("student01"),
        excluded,
        stopped("student03", Status::Ambiguous, "Two answers."),
        with_section(right("student04"), None),
    ]);
    let class = ClassView::new(&results);
    assert_eq!(class.scores.unwrap().mean, 100.0.into());
    assert_eq!(
        class.not_counted.unwrap(),
        "Not counted in the final scores: 1 ambiguous, 1 excluded and 1 not marked yet."
    );
    assert!(class.mistakes.is_empty());
    assert_eq!(class.attention, [2], "a copy that is excluded is no copy");
}

#[test]
fn late_identical_and_marked_students_do_not_look_plainly_graded() {
    let mut students = ["a", "b", "c", "d", "e"].map(right);
    students[0].student.marked_late = Some(true);
    students[1].marks = vec![marked(Decision::Adjust(1.0.into()), "Why")];
    students[2].sources = students[3].sources.clone();
    let results = sample::class(students);
    let class = ClassView::new(&results);
    let tags = Vec::from_iter(class.students.iter().map(|row| row.tags.join(" ")));
    assert_eq!(tags, ["late", "marked", "identical", "identical", ""]);
    assert!(unwrapped(&report::class_table(&results)).contains("a 100 graded, late"));
}

#[test]
fn the_spreadsheet_ends_with_marks_rules_and_sections() {
    let csv = report::grades_csv(&sample::class([marked_in_every_way()])).unwrap();
    let csv = String::from_utf8(csv).unwrap();
    assert!(csv.contains(",rules_penalty,quality_points,quality_letter\r\n"));
    let end = ",100,,,marked stale-mark draft,,The effect. (Found a typo),break,3,8,S\r\n";
    assert!(csv.ends_with(end), "{csv}");
}

#[test]
fn what_changed_is_in_the_terminal_and_on_the_page() {
    let mut results = sample::class([right("student01"), right("student02")]);
    results.submissions[0].student.name = Some("Student 01".into());
    let changes = Changes {
        other_assignment: Some("Undo it with `grader restore`.".into()),
        moved: vec![ScoreChange {
            id: "student01".into(),
            from: None,
            to: Some(100.0.into()),
            is_automatic: false,
            reasons: vec!["new work".into(), "a mark".into()],
        }],
        new: vec!["student02".into()],
        gone: vec!["<student03>".into()],
    };
    let expected = "\
What changed
  student01  no grade  ->  100  new work, a mark
  New: student02
  Gone: <student03>

Undo it with `grader restore`.
";
    assert_eq!(terminal::plain(&report::changes(&changes)), expected);

    results.changes = Some(changes);
    let index = || Pages::new(&results).unwrap().index().unwrap();
    let page = index();
    let (_, section) = page.split_once("id=\"changes\"").unwrap();
    let (section, _) = section.split_once("</section>").unwrap();
    for words in [
        "<code>grader restore</code>",
        "Student 01",
        "no grade → <b>100</b>",
        "staff/student02.html",
        "&lt;student03&gt;",
    ] {
        assert!(section.contains(words), "no {words} in {section}");
    }
    assert_eq!(page, index());
}
