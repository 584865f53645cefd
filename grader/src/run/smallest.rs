//! Looks for the smallest input on which a program fails as it did on a case.
//!
//! The search starts from public probes and visible cases only, so what it finds can be
//! shown to the student. It never touches a score.

use anyhow::Result;
use huffman::HuffmanCode;

use super::schedule;
use crate::assignment::{Case, Check, Counts, Message, Rubric};
use crate::judge::{Judge, JudgedRun};
use crate::languages::{Language, Program};
use crate::model::{CrashKind, Finding, Operation, Reproducer, Verdict};

/// For each operation.
const MOST_RUNS: usize = 40;
/// A longer test teaches nothing.
const MOST_TEST_CHARS: usize = 1600;

const NAME: &str = "smallest";

/// From plain to less so.
const PROBES: [&[u8]; 8] = [
    b"ab",
    b"a ",
    b"a\n",
    b"a\0",
    b"a\xe9",
    b"abcd",
    b"abbcccc",
    b"abcdefgh",
];

/// Repeats of the first probe: enough to overflow any stack.
const LONG_PROBE: usize = 150_000;

pub struct InputSearch<'a> {
    pub program: &'a mut dyn Program,
    pub language: &'a dyn Language,
    pub judge: &'a Judge<'a>,
    pub rubric: &'a Rubric,
}

impl InputSearch<'_> {
    /// A reproducer for the first failure of `operation` among `runs` that is its own.
    pub fn reproducer(
        &mut self,
        operation: Operation,
        runs: &[JudgedRun],
    ) -> Result<Option<Reproducer>> {
        let mut failures = runs
            .iter()
            .filter(|t| t.operation == operation && !t.passed());
        let Some(failure) = failures.find(|run| self.judge.cause(run).is_none()) else {
            return Ok(None);
        };
        // Hangs and floods are too slow to search, and a stub fails on anything.
        if !matches!(failure.verdict, Verdict::Wrong | Verdict::Crash)
            || failure.crashed(CrashKind::NotImplemented)
        {
            return Ok(None);
        }

        let mut runs_left = MOST_RUNS;
        let long = failure
            .case
            .is_large()
            .then(|| PROBES[0].repeat(LONG_PROBE));
        let probes = PROBES.into_iter().chain(long.as_deref());
        let mut starts = probes
            .map(|text| Case::from_text(NAME, text))
            .collect::<Result<Vec<_>>>()?;
        starts.extend(Some(failure.case).filter(|case| !case.hidden).cloned());
        let Some(mut smallest) = self.first_failing(starts, failure, &mut runs_left)? else {
            return Ok(None);
        };
        // How deep is too deep differs a little under the student's own test runner.
        while !failure.crashed(CrashKind::StackOverflow)
            && let Some(smaller) =
                self.first_failing(smaller(&smallest.0, operation), failure, &mut runs_left)?
        {
            smallest = smaller;
        }

        let (case, finding) = smallest;
        let test = self.language.test(
            &Check {
                operation,
                case: &case,
            },
            self.rubric.exact_ties,
        );
        Ok(
            (test.source.len() <= MOST_TEST_CHARS).then_some(Reproducer {
                operation,
                finding,
                instructions: test.instructions,
                test: test.source,
            }),
        )
    }

    fn first_failing(
        &mut self,
        candidates: impl IntoIterator<Item = Case>,
        failure: &JudgedRun,
        runs_left: &mut usize,
    ) -> Result<Option<(Case, Finding)>> {
        for case in candidates.into_iter().take(*runs_left) {
            *runs_left -= 1;
            let check = Check {
                operation: failure.operation,
                case: &case,
            };
            let outcome = self
                .program
                .run(&check, &schedule::limits(&check, self.rubric))?;
            let run = JudgedRun::new(check, outcome, self.rubric.exact_ties);
            if run.verdict == failure.verdict
                && self.judge.diagnosis(&run) == self.judge.diagnosis(failure)
            {
                let finding = self.judge.finding(&run);
                return Ok(Some((case, finding)));
            }
            if matches!(run.verdict, Verdict::Timeout | Verdict::Memory) {
                *runs_left = 0;
                break;
            }
        }
        Ok(None)
    }
}

/// Simpler cases than `case`, the simplest first.
fn smaller(case: &Case, operation: Operation) -> Box<dyn Iterator<Item = Case>> {
    let is_gradable = |counts: &Counts| counts.iter().filter(|&&count| count > 0).count() >= 2;
    match (operation, case.counts.as_deref().copied()) {
        (Operation::Translate, _) => {
            let Ok(code) = HuffmanCode::load(&mut case.code.as_bytes()) else {
                return Box::new(std::iter::empty());
            };
            // A message needs two symbols to have a code of its own; a shorter one keeps this.
            let with_text = move |text: Vec<u8>| match is_gradable(&huffman::count(&text)) {
                true => Case::from_text(NAME, &text).ok(),
                false => Some(Case {
                    message: Some(Message::encode(&code, &text).ok()?),
                    ..Case::given(NAME, &code)
                }),
            };
            Box::new(with_parts_removed(case.text().to_vec()).filter_map(with_text))
        }
        (_, Some(counts)) => {
            let counted = (0..counts.len()).filter(|&byte| counts[byte] > 0).collect();
            let only = move |kept: Vec<usize>| {
                std::array::from_fn(|byte| {
                    if kept.contains(&byte) {
                        counts[byte]
                    } else {
                        0
                    }
                })
            };
            let halved =
                Some(counts.map(|count| count.div_ceil(2))).filter(|halved| *halved != counts);
            let candidates = with_parts_removed(counted).map(only).chain(halved);
            Box::new(
                candidates
                    .filter(is_gradable)
                    .map(|counts| Case::from_counts(NAME, &counts)),
            )
        }
        (_, None) => Box::new(std::iter::empty()),
    }
}

/// `items` without each half, then without each quarter, and so on down to single items.
fn with_parts_removed<T: Clone>(items: Vec<T>) -> impl Iterator<Item = Vec<T>> {
    let length = items.len();
    let sizes = std::iter::successors(Some(length / 2), |size| Some(size / 2));
    let parts = sizes.take_while(|&size| size > 0).flat_map(move |size| {
        (0..length)
            .step_by(size)
            .map(move |start| (start, length.min(start + size)))
    });
    parts.map(move |(start, end)| [&items[..start], &items[end..]].concat())
}
