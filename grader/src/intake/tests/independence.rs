//! Whatever one student names or uploads, everyone else's id, answer and gradebook row stay the
//! same, and no student appears or vanishes.

use fastrand::Rng;
use strum::VariantArray;

use super::*;
use crate::model::{Platform, Submission};
use crate::report::tests::sample;

const ROUNDS: u64 = 40;

type OwnedFiles = Vec<(String, Vec<u8>)>;

fn metadata(students: impl Iterator<Item = usize>) -> Vec<u8> {
    let record = |n| {
        format!(
            "submission_{n}:\n  :submitters:\n  - :sid: '{n}'\n  :created_at: 2026-10-01 18:30:00 Z\n"
        )
    };
    students.map(record).collect::<String>().into()
}

/// Where `platform` puts the file that student `n` called `name`. None is a plain folder.
fn place(
    platform: Option<Platform>,
    is_flat: bool,
    n: usize,
    attachment: usize,
    name: &str,
) -> String {
    let flat = name.replace('/', "_");
    match platform {
        None => format!("student0{n}/{name}"),
        Some(Platform::Canvas) => format!("student0{n}_10{n}_{}_{flat}", 9000 + attachment),
        Some(Platform::Moodle) if is_flat => {
            format!("Student 0{n}_20{n}_assignsubmission_file_{flat}")
        }
        Some(Platform::Moodle) => format!("Student 0{n}_20{n}_assignsubmission_file/{name}"),
        Some(Platform::Blackboard) => format!("P3_student0{n}_attempt_2026-10-01-18-30-00_{flat}"),
        Some(Platform::Gradescope) => format!("submission_{n}/{name}"),
    }
}

fn platforms() -> Vec<Option<Platform>> {
    Platform::VARIANTS
        .iter()
        .copied()
        .map(Some)
        .chain([None])
        .collect()
}

fn borrowed(files: &OwnedFiles) -> Vec<(&str, &[u8])> {
    Vec::from_iter(files.iter().map(|(name, bytes)| (&**name, &**bytes)))
}

/// Files that look like classmates' on some platform, like metadata, like backups or like a class.
fn odd_upload(rng: &mut Rng, depth: usize) -> OwnedFiles {
    let style = rng.choice(platforms()).unwrap();
    let folder = rng
        .choice(["", "", "", "submissions/", "sectionA/", "grades/"])
        .unwrap();
    let mut files = std::collections::BTreeMap::new();
    for _ in 0..rng.usize(1..9) {
        let (n, number) = (rng.usize(1..7), rng.usize(..50));
        let code = format!("pub struct HuffmanCode([u8; {number}]);").into_bytes();
        let (name, bytes) = match rng.usize(..12) {
            0 => ("submission_metadata.yml".into(), metadata(1..7)),
            1 => (format!("lib_2026100{n}_18{number}_backup.rs"), code),
            2 => (format!("10{n}_{}_lib.rs", 9000 + number), code),
            3 => (format!("late_10{n}_{}_lib.rs", 9000 + number), code),
            4 => (format!("{}_lib.rs", 90_000 + number), code),
            5 => (
                rng.choice(["Cargo.toml", "results.json", "grades.csv", "text.html"])
                    .unwrap()
                    .into(),
                Vec::new(),
            ),
            6 if depth < 2 => (
                rng.choice(["submissions.zip", "return.zip"])
                    .unwrap()
                    .into(),
                zip(&borrowed(&odd_upload(rng, depth + 1))),
            ),
            _ => (place(style, rng.bool(), n, number, "lib.rs"), code),
        };
        files.insert(format!("{folder}{name}"), bytes);
    }
    files.into_iter().collect()
}

/// The hand-ins, and the lines of a filled gradebook in which student `n` has `n` points.
fn read_class(
    platform: Option<Platform>,
    files: &OwnedFiles,
    as_zip: bool,
) -> (Vec<Handin>, Vec<String>) {
    let files = borrowed(files);
    let intake = match as_zip {
        true => Disk::new(&[("all.zip", &zip(&files))]).read(&["all.zip"]),
        false => Disk::new(&files).read(&[""]),
    };
    let handins = intake.unwrap().handins;
    let rows = |row: fn(usize) -> String| (1..7).map(row).collect::<String>();
    let export = match platform {
        Some(Platform::Moodle) => {
            "Identifier,Full name,Maximum grade,Last modified (grade),Grade\n".to_owned()
                + &rows(|n| format!("Participant 20{n},Student 0{n},100,-,\n"))
        }
        Some(Platform::Canvas | Platform::Blackboard | Platform::Gradescope) | None => {
            "Student,ID,SIS User ID,SIS Login ID,Section,P3\n".to_owned()
                + &rows(|n| format!("S,10{n},{n},student0{n},A,\n"))
        }
    };
    let graded = (1..).zip(&handins).map(|(n, handin)| Submission {
        student: handin.student.clone(),
        score: Some(f64::from(n).into()),
        ..sample::right("")
    });
    let gradebook = crate::platforms::gradebook(export.as_bytes(), None, "P3").unwrap();
    let filled = gradebook.fill_in(&sample::class(graded), &Default::default());
    assert_eq!(filled.rows_filled, handins.len(), "{:?}", filled.warnings);
    let csv = String::from_utf8(filled.csv).unwrap();
    (handins, csv.lines().map(Into::into).collect())
}

#[test]
fn one_students_upload_changes_nothing_for_anyone_else() {
    for (platform, seed) in platforms()
        .into_iter()
        .flat_map(|platform| (0..ROUNDS).map(move |seed| (platform, seed)))
    {
        let mut rng = Rng::with_seed(seed);
        let (size, is_flat, as_zip) = (rng.usize(2..6), rng.bool(), rng.bool());
        let odd_one = rng.usize(..size);
        let usual = [
            ("lib.rs", A),
            ("src/lib.rs", A),
            ("mine/src/lib.rs", B),
            ("report.pdf", PDF),
        ];
        let mut uploads: Vec<OwnedFiles> = (0..size)
            .map(|_| {
                rng.choice(usual)
                    .map(|(name, bytes)| (name.into(), bytes.into()))
                    .into_iter()
                    .collect()
            })
            .collect();
        let class = |uploads: &[OwnedFiles]| {
            let mut files = OwnedFiles::new();
            for (n, upload) in (1..).zip(uploads) {
                for (number, (name, bytes)) in (n * 100..).zip(upload) {
                    files.push((place(platform, is_flat, n, number, name), bytes.clone()));
                }
            }
            if platform == Some(Platform::Gradescope) {
                files.push(("submission_metadata.yml".into(), metadata(1..=size)));
            }
            files.sort();
            files.dedup_by(|a, b| a.0 == b.0);
            read_class(platform, &files, as_zip)
        };

        let (mut before, rows_before) = class(&uploads);
        uploads[odd_one] = odd_upload(&mut rng, 0);
        let (mut after, rows_after) = class(&uploads);
        let ids = |class: &[Handin]| Vec::from_iter(class.iter().map(|one| one.student.id.clone()));
        assert_eq!(before.len(), size, "{platform:?}, seed {seed}");
        assert_eq!(ids(&after), ids(&before), "{platform:?}, seed {seed}");
        assert_eq!(rows_after, rows_before, "{platform:?}, seed {seed}");
        before.remove(odd_one);
        after.remove(odd_one);
        assert_eq!(after, before, "{platform:?}, seed {seed}");
    }
}
