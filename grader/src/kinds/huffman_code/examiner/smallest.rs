//! Looks for the smallest input that shows a fault, and traces the answer on it.
//!
//! The search starts from a probe or a visible case, and runs before any hidden case, so what
//! it finds can be shown to the student. It never changes a score.

use anyhow::Result;
use huffman::HuffmanCode;
use huffman_judge::{CrashKind, Ending, Fault, Operation, Verdict};

use super::runner::AnswerRunner;
use crate::kinds::huffman_code::cases::{Case, Counts, Message};
use crate::kinds::huffman_code::judge::JudgedRun;

/// For each fault.
const MOST_RUNS: usize = 24;

const NAME: &str = "smallest";

/// Small texts that are tried first, since most mistakes show on one of them.
const TEXTS: [&[u8]; 3] = [b"ab", b"abbcccc", b"abcd"];

/// A message that is longer than this is not shown whole, and is not made shorter.
const LONG: usize = 200;

/// The smallest run found that shows `fault`. None for a fault with no example.
pub fn example(runner: &mut AnswerRunner, fault: &Fault) -> Result<Option<JudgedRun>> {
    let Some(mut smallest) = fault
        .example
        .as_ref()
        .and_then(|run| runner.details_of(run))
    else {
        return Ok(None);
    };
    let mut search = Search {
        runner,
        fault,
        runs_left: MOST_RUNS,
    };
    let (operation, length) = (smallest.run.operation, smallest.run.input.text().len());
    let ending = smallest.run.outcome.ending;
    let is_long = operation.translates() && length > LONG;
    if is_long && matches!(smallest.run.verdict, Verdict::Wrong | Verdict::Crash) {
        // A repeated text keeps the test short, and is long enough for any test runner's stack.
        let repeated = Case::from_text(NAME, &TEXTS[0].repeat(length.next_multiple_of(1000)))?;
        smallest = search
            .first_showing(operation, [repeated])?
            .unwrap_or(smallest);
    } else if !ending.is_slow() && !never_begins(&smallest) {
        let texts = TEXTS
            .iter()
            .filter_map(|text| Case::from_text(NAME, text).ok());
        let size = Case::from_input(&smallest.run.input).size();
        let mut found = search.first_showing(operation, texts.filter(|case| case.size() < size))?;
        loop {
            smallest = found.unwrap_or(smallest);
            let case = Case::from_input(&smallest.run.input);
            found = search.first_showing(operation, smaller(&case, operation))?;
            if found.is_none() {
                break;
            }
        }
    }

    // Tracing is slow, and what happens late in a long run is not kept. Only its stack is of use.
    let needs_stack = smallest.details.stack.is_empty() && smallest.run.verdict == Verdict::Crash;
    if never_begins(&smallest) || (is_long && !needs_stack) {
        return Ok(Some(smallest));
    }
    Ok(Some(search.runner.traced(&smallest)?.unwrap_or(smallest)))
}

/// Whether the method cannot be called or is still a stub, so that every input is alike.
fn never_begins(run: &JudgedRun) -> bool {
    matches!(
        run.run.outcome.ending,
        Ending::Crashed(CrashKind::StarterStub) | Ending::Uncallable(_)
    )
}

struct Search<'a, 'b> {
    runner: &'a mut AnswerRunner<'b>,
    fault: &'a Fault,
    runs_left: usize,
}

impl Search<'_, '_> {
    fn first_showing(
        &mut self,
        operation: Operation,
        candidates: impl IntoIterator<Item = Case>,
    ) -> Result<Option<JudgedRun>> {
        let suits =
            |case: &Case| case.grades(operation) && self.fault.is_illustrated_by(&case.input());
        for case in candidates.into_iter().filter(suits).take(self.runs_left) {
            self.runs_left -= 1;
            let run = self.runner.run_case(operation, &case)?;
            if self.fault.is_shown_by(&run.run) {
                return Ok(Some(run));
            }
            if run.run.outcome.ending.is_slow() {
                self.runs_left = 0;
                break;
            }
        }
        Ok(None)
    }
}

/// Simpler cases than `case`, the simplest first.
fn smaller(case: &Case, operation: Operation) -> Box<dyn Iterator<Item = Case>> {
    let is_gradable = |counts: &Counts| counts.iter().filter(|&&count| count > 0).count() >= 2;
    if operation.translates() {
        let Ok(code) = HuffmanCode::load(&mut case.code.as_bytes()) else {
            return Box::new(std::iter::empty());
        };
        // A shorter text is tried with a code of its own, and then with this one.
        let with_text = move |text: Vec<u8>| {
            let own =
                is_gradable(&huffman::count(&text)).then(|| Case::from_text(NAME, &text).ok());
            let kept = Message::encode(&code, &text).ok().map(|message| Case {
                message: Some(message),
                ..Case::given(NAME, &code)
            });
            [own.flatten(), kept].into_iter().flatten()
        };
        return Box::new(with_parts_removed(case.text().to_vec()).flat_map(with_text));
    }
    let Some(counts) = case.counts.as_deref().copied() else {
        return Box::new(std::iter::empty());
    };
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
    let halved = Some(counts.map(|count| count.div_ceil(2)));
    // `load` is not given the counts, so smaller ones would change nothing.
    let halved = halved.filter(|halved| operation.builds() && *halved != counts);
    let candidates = with_parts_removed(counted).map(only).chain(halved);
    Box::new((candidates.filter(is_gradable)).map(|counts| Case::from_counts(NAME, &counts)))
}

/// `items` without each half, then without each quarter, and so on down to single items.
fn with_parts_removed<T: Clone>(items: Vec<T>) -> impl Iterator<Item = Vec<T>> {
    let length = items.len();
    let sizes = std::iter::successors(Some(length / 2), |size| Some(size / 2));
    let parts = sizes.take_while(|&size| size > 0).flat_map(move |size| {
        let starts = (0..length).step_by(size);
        starts.map(move |start| (start, length.min(start + size)))
    });
    parts.map(move |(start, end)| [&items[..start], &items[end..]].concat())
}
