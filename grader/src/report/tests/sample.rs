//! Builds results for tests without running anybody's code.

use crate::model::{
    Advice, AppliedMark, AssignmentSummary, CaseResult, CompileFailure, Decision, Evidence,
    Finding, Item, LanguageId, Lateness, Location, Mark, Reproducer, Results, SectionResult,
    SourceFile, Status, Student, Submission, VERSION, Verdict,
};

pub const SEED: u64 = 4_106_922_871;
pub const DROPPED: &str = "last-symbol-dropped";

/// Three visible inputs and a hidden one, each worth 25 points over the three operations.
const STEMS: [&str; 4] = ["tiny", "gophers", "prose", "unseen"];

pub fn class(submissions: impl IntoIterator<Item = Submission>) -> Results {
    let advice = Advice {
        title: "The last symbol is dropped".into(),
        hint: "When does `translate` look for a leaf?".into(),
        section: "Part B".into(),
    };
    let diagnoses = [(DROPPED.into(), advice)].into();
    let mut submissions = Vec::from_iter(submissions);
    for submission in &mut submissions {
        crate::record::upgrade::add_faults(submission, &diagnoses);
    }
    Results {
        version: VERSION,
        grader_version: "0.1.0".into(),
        assignment: AssignmentSummary {
            title: "Huffman coding".into(),
            fingerprint: "fingerprint".into(),
            seed: SEED,
            max_score: 100.0.into(),
            ..AssignmentSummary::default()
        },
        diagnoses,
        submissions,
        ..Results::default()
    }
}

/// A graded submission, with `finding` asked about each operation and stem.
pub fn graded(id: &str, finding: impl Fn(&str, &str) -> Option<Finding>) -> Submission {
    let case = |stem: &str, operation: &str| {
        let finding = finding(operation, stem).unwrap_or(Finding::plain(Verdict::Pass));
        let max_points = 25.0 / 3.0;
        CaseResult {
            name: format!("{operation}/{stem}"),
            operation: operation.into(),
            hidden: stem == "unseen",
            points: if finding.verdict == Verdict::Pass {
                max_points
            } else {
                0.0
            },
            max_points,
            finding,
        }
    };
    let cases = STEMS.map(|stem| {
        ["build", "load", "translate"]
            .map(|id| case(stem, id))
            .to_vec()
    });
    let cases = cases.concat();
    let score = cases.iter().map(|case| case.points).sum::<f64>();
    let score = Some(score.into());
    Submission {
        student: Student {
            id: id.into(),
            ..Student::default()
        },
        status: Status::Graded,
        score,
        raw_score: score,
        max_score: 100.0.into(),
        language: Some(LanguageId::Rust),
        cases,
        sources: vec![SourceFile {
            path: "src/lib.rs".into(),
            origin: "p3/lib-2.rs".into(),
            text: format!("// {id}\nlet node = next.unwrap();\nlet leaf = nodes[9];\n"),
            ..SourceFile::default()
        }],
        auto_score: score,
        ..Submission::default()
    }
}

pub fn right(id: &str) -> Submission {
    graded(id, |_, _| None)
}

/// Fails every `translate` with one diagnosis, for a score of 66.67.
pub fn drops_last_symbol(id: &str) -> Submission {
    graded(id, |operation, stem| {
        (operation == "translate").then(|| dropped(&format!("{stem} ends early")))
    })
}

pub fn dropped(summary: &str) -> Finding {
    let diagnosis = Some(DROPPED.into());
    Finding {
        diagnosis,
        ..failure(Verdict::Wrong, summary, None)
    }
}

pub fn failure(verdict: Verdict, summary: &str, line: Option<u32>) -> Finding {
    let evidence = Some(Evidence {
        summary: summary.into(),
        location: line.map(at_line),
        ..Evidence::default()
    });
    Finding {
        evidence,
        ..Finding::plain(verdict)
    }
}

pub fn at_line(line: u32) -> Location {
    let file = "src/lib.rs".into();
    Location { file, line }
}

pub fn reproducer(finding: Finding) -> Reproducer {
    Reproducer {
        operation: "translate".into(),
        finding,
        instructions: "Paste this into tests/mine.rs.".into(),
        test: "#[test]\nfn smallest() {}\n".into(),
    }
}

/// A submission that never ran.
pub fn stopped(id: &str, status: Status, message: &str) -> Submission {
    let mut submission = graded(id, |_, _| Some(Finding::plain(Verdict::Skipped)));
    submission.status = status;
    submission.message = Some(message.into());
    match status {
        Status::CompileFailed => {
            submission.build_failure = Some(CompileFailure {
                output: "error[E0308]: expected Vec<u8>".into(),
                location: Some(at_line(2)),
                ..CompileFailure::default()
            });
        }
        Status::GraderError => {
            (submission.score, submission.raw_score) = (None, None);
            submission.auto_score = None;
            submission.cases.clear();
        }
        _ => submission.sources.clear(),
    }
    submission
}

/// Takes `penalty` points off.
pub fn late(mut submission: Submission, penalty: f64) -> Submission {
    let penalty = penalty.into();
    submission.score = submission.raw_score.map(|raw| raw - penalty);
    let note = "Handed in 1 day late.".into();
    submission.late = Some(Lateness {
        days: Some(1),
        penalty,
        note,
    });
    submission
}

/// A mark that applies.
pub fn marked(decision: Decision, reason: &str) -> AppliedMark {
    AppliedMark {
        mark: Mark {
            decision,
            reason: reason.into(),
            author: "ta01".into(),
            time: None,
            work: None,
            location: None,
        },
        effect: "The effect.".into(),
        applies: true,
        stale: false,
        diff: None,
    }
}

/// Adds a section of 10 points that has one item, and is marked if it has `points`.
pub fn with_section(mut submission: Submission, points: Option<f64>) -> Submission {
    let points = points.map(Into::into);
    submission.sections = vec![SectionResult {
        name: "quality".into(),
        points,
        max_points: 10.0.into(),
        letter: points.map(|_| "S".into()),
        items: vec![Item {
            name: "names".into(),
            text: "Names are unclear".into(),
            points: (-2.0).into(),
            rule: None,
        }],
    }];
    submission.max_score = 110.0.into();
    submission.score = submission.score.zip(points).map(|(code, hand)| code + hand);
    submission
}

/// Holds `text` wherever a student could put it, and fails or prints in every visible way.
pub fn saying(text: &str) -> Submission {
    let mut submission = graded(text, |operation, _| {
        let verdict = if operation != "translate" {
            Verdict::Pass
        } else {
            Verdict::Crash
        };
        Some(telling(text, verdict))
    });
    submission.student.name = Some(text.into());
    submission.notes.push(text.into());
    submission.sources[0].origin = text.into();
    submission.sources[0].text = text.into();
    submission
}

/// A finding with `text` in every field.
pub fn telling(text: &str, verdict: Verdict) -> Finding {
    let some = || Some(text.to_owned());
    let evidence = Evidence {
        summary: text.into(),
        location: Some(Location {
            file: text.into(),
            line: 1,
        }),
        input: some(),
        diff: some(),
        explanation: some(),
        printed: some(),
        ..Evidence::default()
    };
    Finding {
        blocked: some(),
        evidence: Some(evidence),
        ..Finding::plain(verdict)
    }
}
