//! The rule that saves waiting out the time limit on every case of an operation that never ends.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::{Input, LARGE_TEXT};
use crate::method::Operation;

/// On how many cases, all of different sizes, an operation must hang before it is given up.
const HANGS: usize = 3;

/// An operation is given up only after it has hung on three cases of different sizes, and has
/// finished none that has work in it.
#[derive(Debug)]
pub struct HangRule {
    gives_up: bool,
    records: BTreeMap<Operation, Record>,
}

/// What one operation has done so far.
#[derive(Debug, Default)]
struct Record {
    hung_sizes: BTreeSet<usize>,
    has_finished: bool,
}

impl HangRule {
    /// With `gives_up` false, every case is run.
    pub fn new(gives_up: bool) -> Self {
        let records = BTreeMap::new();
        Self { gives_up, records }
    }

    /// Calls `run` with the index of each of `checks` that is not given up. `run` returns whether
    /// the check hung. A second call goes on from what the first one found.
    ///
    /// # Errors
    ///
    /// The first error of `run`.
    pub fn run_all<E>(
        &mut self,
        checks: &[(Operation, &Input)],
        mut run: impl FnMut(usize) -> Result<bool, E>,
    ) -> Result<(), E> {
        for operation in Operation::ALL {
            let record = self.records.entry(operation).or_default();
            let size = |index: usize| checks[index].1.size(operation);
            let has_work = |index: usize| checks[index].1.has_work(operation);
            let mut waiting: Vec<_> = (0..checks.len()).collect();
            waiting.retain(|&index| checks[index].0 == operation);
            waiting.sort_by_key(|&index| (has_work(index), size(index)));

            while !waiting.is_empty() {
                let is_in_doubt = self.gives_up && !record.has_finished;
                if is_in_doubt && record.hung_sizes.len() >= HANGS {
                    break;
                }
                let sizes: Vec<_> = waiting.iter().map(|&index| size(index)).collect();
                let index = waiting.remove(if is_in_doubt { record.next(&sizes) } else { 0 });
                if run(index)? {
                    record.hung_sizes.insert(size(index));
                } else if has_work(index) {
                    record.has_finished = true;
                }
            }
        }
        Ok(())
    }
}

impl Record {
    /// Which of `sizes` to try next. After a hang on the smallest case come one of middle size
    /// and then the largest, so that the three are as unlike as they can be.
    fn next(&self, sizes: &[usize]) -> usize {
        // A large case may have a longer time limit, so it is tried last.
        let is_new = |&at: &usize| sizes[at] < LARGE_TEXT && !self.hung_sizes.contains(&sizes[at]);
        let new: Vec<_> = (0..sizes.len()).filter(is_new).collect();
        let chosen = match self.hung_sizes.len() {
            0 => None,
            1 => new.get(new.len() / 2),
            _ => new.last(),
        };
        chosen.copied().unwrap_or(0)
    }
}
