//! Checks the mark files, the history and the comparison of two results.

use std::fs;

use tempfile::tempdir;

use super::*;
use crate::model::{Answer, Decision, GradedClass, LanguageId, Mark, Submission};
use crate::report::tests::sample;

fn mark(decision: Decision) -> Mark {
    Mark {
        decision,
        reason: "Line one.\n[[mark]]\n\"two\" \u{1b}".into(),
        author: "ta01".into(),
        time: Some("2026-10-01T18:30:00Z".parse().unwrap()),
        work: Some("abc".into()),
        location: Some(sample::at_line(3)),
    }
}

fn add(folder: &GradesFolder, id: &str, new: &[Mark]) {
    let add = |marks: &mut Vec<Mark>| {
        marks.extend_from_slice(new);
        Ok(())
    };
    folder.edit_marks(id, add).unwrap();
}

fn with_file(text: &str) -> (tempfile::TempDir, GradesFolder) {
    let home = tempdir().unwrap();
    let folder = GradesFolder::at(home.path());
    files::replace(&folder.marks_file("student01"), text.as_bytes()).unwrap();
    (home, folder)
}

#[test]
fn every_mark_reads_back_as_it_was_written_for_any_id() {
    let fixed = Answer {
        language: LanguageId::Rust,
        sources: sample::right("x").sources,
        untouched_starter: false,
    };
    let marks = [
        Decision::Source(fixed),
        Decision::Score(62.35.into()),
        Decision::Adjust((-2.5).into()),
        Decision::Answer("a/lib.rs".into()),
        Decision::SubmittedAt("2026-10-01T18:30:00Z".into()),
        Decision::Extend("2026-10-04 23:59:00 -07:00".into()),
        Decision::Note,
        Decision::Exclude,
        Decision::Item("long".into()),
        Decision::Comment,
        Decision::Done("quality".into()),
    ]
    .map(mark);
    let (_home, folder) = with_file("");
    for one in &marks {
        add(&folder, "../<b>", std::slice::from_ref(one));
    }
    assert_eq!(
        folder.all_marks().unwrap(),
        [("../<b>".into(), marks.to_vec())].into()
    );
}

#[test]
fn a_persons_comments_in_a_mark_file_stay() {
    let (_home, folder) = with_file("# Asked by email.\n[[mark]]\nadjust = 2 # see the thread\n");
    add(&folder, "student01", &[mark(Decision::Exclude)]);
    let text = fs::read_to_string(folder.marks_file("student01")).unwrap();
    assert!(
        text.starts_with("# Asked by email.") && text.contains("# see the thread"),
        "{text}"
    );
    assert_eq!(folder.marks("student01").unwrap().len(), 2);

    let (_home, folder) = with_file("mark = [{ adjust = 2 }, { adjust = 3 }]");
    add(&folder, "student01", &[mark(Decision::Exclude)]);
    assert_eq!(folder.marks("student01").unwrap().len(), 3);
}

#[test]
fn a_bad_mark_file_is_named_with_its_line() {
    for (bad, why) in [
        ("[[mark]]\nscor = 85", "line 5"),
        ("[[mark]]\nscore = 'high'", "line 5"),
        ("[[mark]]\nscore = nan", "line 4"),
        ("[[mark]]\nscore = -1", "line 4"),
        ("[[mark]]\nscore = 1\nadjust = 1", "exactly one"),
        ("[[mark]]\nreason = 'why'", "exactly one"),
        ("[[mark]]\nsubmitted_at = 'Friday'", "line 4"),
        ("<<<<<<< HEAD", "line 4"),
        (
            "[[mark]]\nsource = { language = 'rust', untouched_starter = false, sources = [{ path = '../x', origin = '', text = '' }] }",
            "relative path",
        ),
    ] {
        let (_home, folder) = with_file(&format!("[[mark]]\nadjust = 1\n\n{bad}\n"));
        let error = format!("{:#}", folder.all_marks().unwrap_err());
        assert!(
            error.contains("student01.toml") && error.contains(why),
            "{error}"
        );
    }
    let (_home, folder) = with_file("student = 'student02'\n[[mark]]\nscore = 1");
    assert!(
        folder
            .all_marks()
            .unwrap_err()
            .to_string()
            .contains("student02.toml")
    );
}

#[test]
fn a_state_stores_only_what_is_new_and_reads_back_whole() {
    let home = tempdir().unwrap();
    let mut history = GradesFolder::at(home.path()).history();
    let mut class = sample::class((0..100).map(|n| sample::right(&format!("student{n:03}"))));
    let mut states = Vec::new();
    for round in 0..3 {
        class.submissions[round] = sample::drops_last_symbol(&format!("student{round:03}"));
        let state = State {
            class: GradedClass {
                summary: sample::class([]),
                students: class.submissions.iter().map(work_of).collect(),
            },
            setup: Setup::default(),
        };
        let draft = history.draft(&state, "grader class").unwrap();
        assert!(draft.is_new);
        history.add(draft, None).unwrap();
        assert!(!history.draft(&state, "again").unwrap().is_new);
        states.push(state.class);
    }
    for (number, results) in (1..).zip(states) {
        assert_eq!(history.state(number).unwrap().class, results);
    }
    let size = |number| {
        fs::metadata(home.path().join(format!("history/states/{number}.zip")))
            .unwrap()
            .len()
    };
    assert!(size(3) * 5 < size(1));

    fs::write(home.path().join("history/states/1.zip"), "damaged").unwrap();
    let error = GradesFolder::at(home.path())
        .history()
        .state(3)
        .err()
        .unwrap();
    assert!(error.to_string().contains("1.zip is missing or damaged"));
}

#[test]
fn results_that_cannot_be_read_say_why() {
    let folder = tempdir().unwrap();
    let error = || read_results(folder.path()).unwrap_err().to_string();
    assert!(error().contains("cannot read") && error().contains(RESULTS));
    for (text, why) in [
        ("{\"version\": 1, \"submi", "is damaged"),
        ("{\"score\": 2, \"tests\": []}", "not this grader's"),
        ("{\"version\": 99}", "use a newer grader"),
    ] {
        fs::write(folder.path().join(RESULTS), text).unwrap();
        assert!(error().contains(why), "{}", error());
    }
}

#[test]
fn a_moved_score_has_only_its_own_reasons() {
    let old = sample::drops_last_symbol("student01");
    let reasons = |change: &dyn Fn(&mut Submission), fingerprint: &str| {
        let mut new = sample::class([old.clone()]);
        new.assignment.fingerprint = fingerprint.into();
        new.submissions[0].score = Some(1.0.into());
        change(&mut new.submissions[0]);
        changes::between(&sample::class([old.clone()]), &new)
            .moved
            .remove(0)
            .reasons
            .join(", ")
    };
    let same = "fingerprint";
    assert_eq!(reasons(&|one| one.work = "other".into(), same), "new work");
    assert_eq!(
        reasons(&|one| one.cases[0].name = "build/new".into(), "other"),
        "a case"
    );
    assert_eq!(
        reasons(&|one| one.cases[0].max_points = 9.0, "other"),
        "the rubric"
    );
    assert_eq!(
        reasons(&|one| *one = sample::late(one.clone(), 5.0), same),
        "lateness"
    );
    let adjust = |one: &mut Submission| {
        one.marks
            .push(sample::marked(Decision::Adjust(1.0.into()), "why"))
    };
    assert_eq!(reasons(&adjust, same), "a mark");
}
