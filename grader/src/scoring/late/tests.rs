//! Checks the late policy from its TOML to the score.

use super::*;
use crate::model::{Member, Submission};
use crate::report::tests::sample;

const POLICY: &str = r#"
    deadline = "2026-10-01T23:59:00-07:00"
    grace_minutes = 15
    percent_per_day = 10
"#;

/// [`POLICY`] with more `keys`.
fn policy(keys: &str) -> LatePolicy {
    toml::from_str(&format!("{POLICY}{keys}")).unwrap()
}

fn with_deadline(deadline: &str) -> Result<LatePolicy, toml::de::Error> {
    toml::from_str(&format!("deadline = {deadline}\npercent_per_day = 10"))
}

fn handed_in(time: &str) -> Submission {
    let mut submission = sample::graded("student01", |_, _| None);
    submission.raw_score = Some(87.5.into());
    submission.student.submitted_at = Some(time.into());
    submission
}

fn apply(policy: &LatePolicy, submission: &mut Submission) {
    let raw = submission.raw_score;
    submission.late = policy.lateness(
        &submission.student,
        raw.unwrap_or_default(),
        submission.max_score,
    );
    let penalty = submission
        .late
        .as_ref()
        .map_or(Points::ZERO, |late| late.penalty);
    submission.score = raw.map(|raw| raw - penalty);
}

/// The score, and the days late if anything is said about lateness.
fn outcome(policy: &LatePolicy, mut submission: Submission) -> (Option<f64>, Option<Option<u32>>) {
    apply(policy, &mut submission);
    (
        submission.score.map(Points::get),
        submission.late.map(|late| late.days),
    )
}

#[test]
fn each_day_begun_after_the_grace_costs_a_share_of_the_maximum() {
    for (time, score, days) in [
        ("2026-09-01T00:00:00Z", 87.5, None),
        ("2026-10-02T07:14:00.999Z", 87.5, None),
        ("2026-10-02T07:14:01Z", 77.5, Some(1)),
        ("2026-10-03T00:14:00-07:00", 77.5, Some(1)),
        ("2026-10-03T00:14:01-07:00", 67.5, Some(2)),
        ("2026-10-31T12:00:00-07:00", 0.0, Some(30)),
    ] {
        assert_eq!(
            outcome(&policy(""), handed_in(time)),
            (Some(score), days.map(Some)),
            "{time}"
        );
    }
}

#[test]
fn the_day_on_which_clocks_go_back_is_one_day() {
    let policy = with_deadline("'2026-10-31 23:59 America/Los_Angeles'").unwrap();
    assert_eq!(
        outcome(&policy, handed_in("2026-11-01T23:59:00-08:00")).1,
        Some(Some(1))
    );
}

#[test]
fn a_deadline_may_be_spelled_in_several_ways() {
    for deadline in [
        "2026-10-01T23:59:00-07:00",
        "2026-10-02 06:59:00Z",
        "'2026-10-01 23:59 -07:00'",
        "'2026-10-02 06:59 UTC'",
        "' 2026-10-01 23:59 america/los_angeles '",
        "'2026-10-01T23:59:00[America/Los_Angeles]'",
    ] {
        let read = with_deadline(deadline).unwrap().0.deadline;
        assert_eq!(
            read.instant().to_string(),
            "2026-10-02T06:59:00Z",
            "{deadline}"
        );
    }
}

#[test]
fn a_doubtful_deadline_is_an_error() {
    for (deadline, why) in [
        ("2026-10-01T23:59:00", "has no time zone"),
        ("'2026-10-01 23:59'", "has no time zone"),
        ("2026-10-01", "has no time of day"),
        ("'10/01/2026 23:59 UTC'", "is not a date and time"),
        ("'2026-10-01 23:59 PDT'", "not known"),
        ("'2026-10-01 23:59 EST'", "abbreviation"),
        (
            "'2026-11-01 01:30 America/Los_Angeles'",
            "not one definite moment",
        ),
        ("7", "is not a date and time"),
    ] {
        let error = with_deadline(deadline).unwrap_err().to_string();
        assert!(error.contains(why), "{error}");
    }
}

#[test]
fn other_bad_values_are_errors() {
    for (text, why) in [
        (POLICY.replace("= 10", "= 101"), "from 0 to 100"),
        (POLICY.replace("= 10", "= nan"), "from 0 to 100"),
        (POLICY.replace("= 15", "= -1"), "grace_minutes"),
        (format!("{POLICY}grace = 1"), "unknown field"),
        (
            format!("{POLICY}platform_time_zone = 'Mars'"),
            "not a known time zone",
        ),
        (
            format!("{POLICY}extensions.a = 2025-10-04T23:59:00Z"),
            "before the deadline",
        ),
    ] {
        let error = toml::from_str::<LatePolicy>(&text).unwrap_err().to_string();
        assert!(error.contains(why), "{error}");
    }
}

#[test]
fn an_extension_covers_a_student_or_their_group() {
    for who in ["student01", "0002", "Student02@example.edu"] {
        let policy = policy(&format!("extensions.'{who}' = 2026-10-04T23:59:00-07:00"));
        let mut submission = handed_in("2026-10-05T12:00:00-07:00");
        let (sid, email) = (Some("0002".into()), Some("student02@example.edu".into()));
        submission.student.members = vec![Member {
            sid,
            email,
            ..Member::default()
        }];
        assert_eq!(policy.warnings([&submission.student]), [""; 0]);
        assert_eq!(outcome(&policy, submission), (Some(77.5), Some(Some(1))));
    }
}

#[test]
fn an_extension_for_nobody_is_reported() {
    let policy = policy("extensions.studnet01 = 2026-10-04T23:59:00-07:00");
    let warnings = policy.warnings([&handed_in("2026-10-01T00:00:00Z").student]);
    assert!(matches!(&warnings[..], [one] if one.contains("studnet01")));
}

#[test]
fn a_time_with_no_zone_counts_only_when_its_zone_is_given() {
    let (late, unzoned) = (|| handed_in("2026-10-02T01:00:00"), policy(""));
    assert_eq!(outcome(&unzoned, late()), (Some(87.5), Some(None)));
    assert_eq!(
        outcome(&unzoned, handed_in("2026-09-30T01:00:00")),
        (Some(87.5), None)
    );
    assert!(unzoned.warnings([&late().student])[0].contains("platform_time_zone"));

    let zoned = policy("platform_time_zone = 'America/Los_Angeles'");
    assert_eq!(outcome(&zoned, late()), (Some(77.5), Some(Some(1))));
}

#[test]
fn a_late_mark_alone_is_reported_and_costs_nothing() {
    let mut submission = handed_in("");
    submission.student.marked_late = Some(true);
    assert_eq!(outcome(&policy(""), submission), (Some(87.5), Some(None)));
}

#[test]
fn our_own_error_stays_without_a_score() {
    let mut submission = handed_in("2026-10-02T12:00:00Z");
    submission.raw_score = None;
    assert_eq!(outcome(&policy(""), submission), (None, Some(Some(1))));
}

/// Three days late under [`POLICY`].
const THIRD_DAY: &str = "2026-10-04T12:00:00-07:00";

#[test]
fn a_cap_the_earned_score_and_free_days_each_change_the_penalty() {
    for (keys, score, says) in [
        ("", 57.5, "each day costs 10% of the maximum."),
        ("max_percent = 25", 62.5, "up to 25% in all"),
        (
            "percent_of = 'earned'",
            61.25,
            "10% of the score that was earned",
        ),
        ("free_days = 1", 67.5, "after 1 free day,"),
        (
            "free_days = 1\nfree_days_by_student.student01 = 5",
            87.5,
            "after 5 free days,",
        ),
        (
            "free_days = 2\nfree_days_by_student.student01 = 0",
            57.5,
            "; each day",
        ),
    ] {
        let mut submission = handed_in(THIRD_DAY);
        apply(&policy(keys), &mut submission);
        let late = submission.late.unwrap();
        assert_eq!(
            (submission.score, late.days),
            (Some(score.into()), Some(3)),
            "{keys}"
        );
        assert!(late.note.contains(says), "{}", late.note);
    }
}

#[test]
fn a_section_or_a_recorded_extension_moves_the_deadline() {
    let policy =
        policy("sections.A = 2026-09-30T23:59:00-07:00\nsections.B = 2026-10-03T23:59:00-07:00");
    for (section, extension, days) in [
        (None, None, Some(3)),
        (Some("a"), None, Some(4)),
        (Some("Section B"), None, Some(1)),
        (Some("B"), Some("2026-10-02T23:59:00-07:00"), Some(1)),
        (Some("A"), Some("2026-10-05T06:59:00Z"), None),
    ] {
        let mut submission = handed_in(THIRD_DAY);
        submission.student.section = section.map(Into::into);
        submission.student.extended_until = extension.map(Into::into);
        let warnings = policy.warnings([&submission.student]).concat();
        assert_eq!(
            warnings.contains("have no class section"),
            section.is_none()
        );
        assert_eq!(
            outcome(&policy, submission).1,
            days.map(Some),
            "{section:?}"
        );
    }
}

#[test]
fn an_older_policy_is_stored_as_it_was() {
    assert_eq!(
        serde_json::to_string(&policy("")).unwrap(),
        r#"{"deadline":"2026-10-01T23:59:00-07:00[-07:00]","grace_minutes":15,"percent_per_day":10.0,"extensions":{}}"#
    );
}

#[test]
fn a_time_that_staff_type_needs_a_zone_from_somewhere() {
    let zoned = policy("platform_time_zone = 'Europe/Paris'");
    let typed = |text, policy| Submitted::typed(text, policy).map(|time| time.to_string());
    for (text, policy) in [
        ("2026-10-02 12:00", Some(&zoned)),
        ("2026-10-02 12:00 Europe/Paris", None),
    ] {
        assert_eq!(typed(text, policy).as_deref(), Ok("2026-10-02T10:00:00Z"));
    }
    assert!(
        typed("2026-10-02 12:00", None)
            .unwrap_err()
            .contains("has no time zone")
    );
    assert!(
        typed("2026-10-02", Some(&zoned))
            .unwrap_err()
            .contains("has no time of day")
    );
}

#[test]
fn a_deadline_with_no_seconds_includes_its_minute() {
    for (deadline, time, days) in [
        ("'2026-10-01 23:59 UTC'", "2026-10-01T23:59:59Z", None),
        ("'2026-10-01 23:59 UTC'", "2026-10-02T00:00:00Z", Some(1)),
        ("'2026-10-01 23:59 UTC'", "2026-10-02T23:59:59Z", Some(1)),
        (
            "'2026-10-01T23:59-07:00'",
            "2026-10-01T23:59:30-07:00",
            None,
        ),
        ("2026-10-01T23:59:00Z", "2026-10-01T23:59:01Z", Some(1)),
    ] {
        let policy = with_deadline(deadline).unwrap();
        assert_eq!(
            outcome(&policy, handed_in(time)).1,
            days.map(Some),
            "{deadline} {time}"
        );
    }
    let no_grace = toml::from_str(&POLICY.replace("15", "0")).unwrap();
    let mut extended = handed_in("2026-10-05T23:59:30Z");
    extended.student.extended_until = Some("2026-10-05T23:59:00Z".into());
    assert_eq!(outcome(&no_grace, extended).1, None);
}

#[test]
fn a_time_in_another_year_is_not_trusted() {
    let check = |keys: &str, time| policy(keys).check_times(&handed_in(time).student);
    for time in [
        "2025-10-03T10:00:00Z",
        "2027-10-01T10:00:00",
        "2003-10-26T11:00:00",
    ] {
        assert!(check("", time).unwrap_err().to_string().contains(time));
    }
    for time in [
        "2026-08-01T10:00:00Z",
        "2027-02-01T10:00:00Z",
        "last Friday",
    ] {
        assert!(check("", time).is_ok());
    }
    assert!(
        check(
            "extensions.student01 = 2027-10-01T00:00:00Z",
            "2027-10-01T10:00:00Z"
        )
        .is_ok()
    );
}

#[test]
fn a_name_that_fits_two_students_is_an_error_but_one_person_may_be_in_two_groups() {
    let policy = policy("free_days_by_student.7 = 2");
    let member = Member {
        sid: Some("7".into()),
        ..Member::default()
    };
    let student = |id: &str, members| Student {
        id: id.into(),
        members,
        ..Student::default()
    };
    let group = student("a", vec![member.clone()]);
    assert!(
        policy
            .check_names(&[group.clone(), student("b", vec![member])])
            .is_ok()
    );
    let error = policy
        .check_names(&[group, student("7", Vec::new())])
        .unwrap_err();
    assert!(error.to_string().contains("fits both a and 7"));
}

#[test]
fn a_student_in_several_sections_has_the_latest_of_their_deadlines() {
    let policy = policy(
        "[sections]\nA = 2026-10-02T12:00:00Z\n'Lab B' = 2026-10-03T12:00:00Z\n\
         'Trees, Lists and Maps' = 2026-10-04T12:00:00Z",
    );
    for (sections, days) in [
        ("Lecture", 4),
        ("Lab B2 and Lab A", 4),
        ("Lecture and Section A", 3),
        ("A and Lab B", 2),
        ("A, Lab B, and Lecture", 2),
        ("A, Lab B und Lecture", 2),
        ("Lab B and Trees, Lists and Maps", 1),
    ] {
        let mut submission = handed_in("2026-10-05T11:00:00Z");
        submission.student.section = Some(sections.into());
        assert_eq!(
            outcome(&policy, submission).1,
            Some(Some(days)),
            "{sections}"
        );
    }
}

#[test]
fn an_extension_that_cannot_be_read_costs_nothing_and_needs_a_person() {
    for (time, days) in [
        ("2026-10-01T00:00:00Z", None),
        ("2026-10-05T00:00:00Z", Some(None)),
    ] {
        let mut submission = handed_in(time);
        submission.student.extended_until = Some("9 października 2026, 13:05".into());
        assert_eq!(outcome(&policy(""), submission), (Some(87.5), days));
    }
}
