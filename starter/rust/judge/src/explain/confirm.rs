//! Tests the readings of an output on probes that could refute them.

use std::rc::Rc;

use super::Cause;
use super::features::TRIGGERS;
use crate::diagnoses::{
    Diagnosis, any_method as any, building as b, saving as s, translating as t,
};
use crate::listing::{self, Flaw};
use crate::method::{Method, Operation};
use crate::outcome::CrashKind;
use crate::prober::Prober;
use crate::probes;
use crate::run::{Run, Verdict};
use crate::signs::{self, Fit, Reading};

impl Prober<'_> {
    /// The first of `readings` in which every mistake is confirmed.
    pub fn first_confirmed(
        &mut self,
        run: &Run,
        blamed: Option<Method>,
        readings: &[&Reading],
    ) -> Option<Vec<Cause>> {
        readings.iter().find_map(|reading| {
            // A `save` that garbles every code can make a right tree look like a wrong one.
            if reading.mistakes[0].is_of_building() && self.save_garbles() {
                return None;
            }
            let mistakes = reading.mistakes.iter();
            mistakes
                .map(|mistake| self.confirm(run, blamed, mistake))
                .collect()
        })
    }

    /// Tries `mistake` on probes that would show it clearly, and finds whose mistake it is.
    fn confirm(
        &mut self,
        run: &Run,
        blamed: Option<Method>,
        mistake: &'static Diagnosis,
    ) -> Option<Cause> {
        let of_building = |diagnosis, probe| Cause {
            probe,
            ..Cause::new(Some(Method::FromCounts), Some(diagnosis))
        };
        if *mistake == b::TIES_DIFFER {
            return Some(of_building(mistake, None));
        } else if *mistake == b::NOT_OPTIMAL {
            return Some(self.why_not_optimal(run));
        } else if *mistake == b::SYMBOLS_MISSING {
            return Some(of_building(mistake, Some(self.loses_the_same_bytes()?)));
        }
        let probe = self.probe_that_shows(run.operation, mistake)?;
        if mistake.is_of_building() {
            return Some(of_building(mistake, Some(probe)));
        }
        let in_both = match probe.operation {
            Operation::Build | Operation::Load => self
                .probe_that_shows(Operation::Build, mistake)
                .and_then(|_| self.probe_that_shows(Operation::Load, mistake)),
            Operation::Translate | Operation::Reuse => None,
        };
        let method = if in_both.is_some() {
            Some(Method::Save)
        } else if blamed.is_none() && ![&s::OTHER_SYMBOLS, &s::LEAVES_MISSING].contains(&mistake) {
            // No tree that `from_counts` makes would look like this in a right `save`.
            Some(Method::Save)
        } else if blamed == Some(Method::Save) && probe.operation.saves_loaded_code() {
            // The probe can be built too, so it may clear `save` where a given code could not.
            self.blame(&probe)
        } else {
            blamed
        };
        Some(Cause {
            // Only a loaded code has one right output to compare with, line by line.
            probe: in_both.or(Some(probe)),
            ..Cause::new(method, Some(mistake.worded_for(method)))
        })
    }

    /// A probe whose likeliest reading has `mistake` in it.
    fn probe_that_shows(&mut self, operation: Operation, mistake: &Diagnosis) -> Option<Rc<Run>> {
        let probes = if [&t::AS_TEXT, &s::NEGATIVE].contains(&mistake) {
            vec![probes::high_bytes()]
        } else if [&t::EXTRA_AT_END, &t::READ_PAST_END].contains(&mistake) {
            vec![probes::plain(), probes::with_text(b"")]
        } else if [&any::SWAPPED, &t::LAST_DROPPED, &t::ONE_WAY].contains(&mistake)
            && self
                .plain(operation)
                .is_some_and(|plain| plain.verdict == Verdict::Crash)
        {
            // However its bits are misread, this message ends at a leaf.
            vec![probes::four()]
        } else {
            vec![probes::plain()]
        };
        probes.iter().find_map(|probe| {
            let run = self.run(operation, probe)?;
            self.likeliest(&run)?.has(mistake).then_some(run)
        })
    }

    fn likeliest(&mut self, run: &Run) -> Option<Reading> {
        let mut readings = signs::readings(run);
        if run.crashed(CrashKind::ReadPastEnd) && run.outcome.output.is_empty() {
            // With no output, every misreading fits and none is shown.
            readings.retain(|reading| reading.fit == Fit::Exact);
        }
        // A mirrored code is also an optimal code in the wrong order. Only `load` can tell which.
        if run.operation.saves_built_code() && readings.iter().any(|r| r.has(&s::NOT_IN_PREORDER)) {
            let loaded = self.run(Operation::Load, &run.input);
            let loaded = loaded.and_then(|loaded| self.likeliest(&loaded));
            if !loaded.is_some_and(|reading| reading.has(&any::SWAPPED)) {
                readings.retain(|reading| !reading.has(&any::SWAPPED));
            }
        }
        let mut readings = readings.into_iter();
        readings.find(|reading| self.holds_elsewhere(run.operation, reading))
    }

    /// Whether a reading that one probe may show by chance is also true of an unlike probe.
    fn holds_elsewhere(&mut self, operation: Operation, reading: &Reading) -> bool {
        if reading.has(&b::SYMBOLS_MISSING) {
            return self.loses_the_same_bytes().is_some();
        }
        let unlike = if reading.has(&any::WRITES_NOTHING) {
            probes::two()
        } else if reading.fit == Fit::Loose && !operation.translates_loaded_code() {
            probes::second()
        } else {
            return true;
        };
        self.run(operation, &unlike).is_none_or(|other| {
            let mut others = signs::readings(&other).into_iter();
            !other.passed() && other.verdict != Verdict::Wrong
                || others.any(|r| r.has(reading.mistakes[0]))
        })
    }

    /// A mistake with no exact look, which breaks the plain probe, accounts for other failures too.
    pub fn like_plain(
        &mut self,
        run: &Run,
        method: Option<Method>,
        fit: Fit,
    ) -> Option<Vec<Cause>> {
        let plain = self.plain(run.operation).filter(|plain| !plain.passed())?;
        let breaks_anyway =
            run.verdict == plain.verdict || !self.passes(run.operation, &probes::two());
        let reading = self.likeliest(&plain)?;
        let loses_leaves = reading.has(&b::LOST_IN_MERGING) || reading.has(&b::SYMBOLS_MISSING);
        let has_no_exact_look = reading.fit == fit || loses_leaves || reading.has(&s::REPEATED);
        if !has_no_exact_look || !breaks_anyway || self.blame(&plain) != method {
            return None;
        }
        let mut causes = self.first_confirmed(run, method, &[&reading])?;
        // The mistakes behind the first one were not seen in this run.
        causes.truncate(1);
        Some(causes)
    }

    /// A probe that loses bytes which are lost whether they are rare or common.
    pub fn loses_the_same_bytes(&mut self) -> Option<Rc<Run>> {
        let mut bytes = [0, 255, 128, b' ', b'A', b'm', b'z'];
        let first = self.run(Operation::Build, &probes::with_bytes(&bytes))?;
        let lost = |run: &Run| match listing::flaw(&run.saved()?, &run.input)? {
            Flaw::Missing(bytes) => Some(bytes),
            _ => None,
        };
        let is_whole = signs::readings(&first)
            .iter()
            .any(|r| r.has(&b::SYMBOLS_MISSING));
        bytes.reverse();
        let second =
            is_whole.then(|| self.run(Operation::Build, &probes::with_bytes(&bytes)))??;
        (lost(&first) == lost(&second)).then_some(first)
    }

    /// A valid code that costs too much needs no probe, but probes can say more about it.
    fn why_not_optimal(&mut self, run: &Run) -> Cause {
        let method = Method::FromCounts;
        let plain = self.plain(Operation::Build);
        let is_costly = |plain: &Rc<Run>| {
            signs::readings(plain)
                .iter()
                .any(|r| r.has(&b::NOT_OPTIMAL))
        };
        let Some(plain) = plain.filter(is_costly) else {
            let mut large = TRIGGERS
                .iter()
                .filter(|trigger| *trigger.diagnosis == b::LARGE_COUNTS);
            let cause = large.find_map(|trigger| self.try_trigger(run, method, trigger));
            return cause.unwrap_or(Cause::new(Some(method), Some(&b::NOT_OPTIMAL)));
        };
        let shuffled = self.run(Operation::Build, &probes::with_bytes(b"cebgfad"));
        let joins_the_lightest = |run: &Run| {
            let mut saved = run.saved().unwrap_or_default();
            saved.sort_by_key(|leaf| run.input.count(leaf.0));
            matches!(&saved[..], [(_, a), (_, b), ..] if a[..a.len() - 1] == b[..b.len() - 1])
        };
        let diagnosis = match shuffled {
            Some(other) if other.outcome.output == plain.outcome.output => &b::COUNTS_IGNORED,
            Some(other)
                if is_costly(&other)
                    && joins_the_lightest(&plain)
                    && joins_the_lightest(&other) =>
            {
                &b::LATER_MERGES
            }
            _ => &b::NOT_OPTIMAL,
        };
        Cause {
            probe: Some(plain),
            ..Cause::new(Some(method), Some(diagnosis))
        }
    }
}
