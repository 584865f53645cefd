//! Runs a program's checks, without waiting out a full time limit on each of a hundred hangs.
//!
//! If an operation hangs before it has finished any case, its other cases are put off, and
//! then tried briefly. Should one of those finish, they all get their full time after all.
//! So a hang costs marks on other cases only where nothing that was tried ever finished.

use std::time::Duration;

use anyhow::Result;

use crate::assignment::{Check, Rubric};
use crate::languages::Program;
use crate::model::{Operation, Outcome};
use crate::sandbox::Limits;

/// Many times what a small case needs.
const BRIEF: Duration = Duration::from_millis(50);

/// An outcome for each check, or None where it was skipped.
pub fn run(
    program: &mut dyn Program,
    checks: &[Check],
    rubric: &Rubric,
    quick_tries: usize,
) -> Result<Vec<Option<Outcome>>> {
    let mut outcomes: Vec<Option<Outcome>> = Vec::new();
    for check in checks {
        let earlier = || {
            let ran = checks
                .iter()
                .zip(&outcomes)
                .filter(|(c, _)| c.operation == check.operation);
            ran.filter_map(|(check, outcome)| Some((check, outcome.as_ref()?)))
        };
        let has_hung = earlier().any(|(_, outcome)| outcome.ending.is_timeout());
        let put_off = has_hung && !earlier().any(|(check, outcome)| finished(check, outcome));
        let outcome = (!put_off).then(|| program.run(check, &limits(check, rubric)));
        outcomes.push(outcome.transpose()?);
    }

    for operation in Operation::all() {
        let is_put_off = |&i: &usize| checks[i].operation == operation && outcomes[i].is_none();
        let put_off: Vec<usize> = (0..checks.len()).filter(is_put_off).collect();
        let stride = put_off.len().div_ceil(quick_tries).max(1);
        for &tried in put_off.iter().step_by(stride) {
            let brief = Limits {
                cpu: BRIEF,
                idle: BRIEF,
                ..rubric.limits()
            };
            let outcome = program.run(&checks[tried], &brief)?;
            if finished(&checks[tried], &outcome) {
                for &index in &put_off {
                    let check = &checks[index];
                    outcomes[index] = Some(program.run(check, &limits(check, rubric))?);
                }
                break;
            }
            outcomes[tried] = Some(outcome);
        }
    }
    Ok(outcomes)
}

pub fn limits(check: &Check, rubric: &Rubric) -> Limits {
    match check.operation.translates() && check.case.is_large() {
        true => rubric.large_limits(),
        false => rubric.limits(),
    }
}

/// A message with no bits never enters the loop, so finishing it shows nothing.
fn finished(check: &Check, outcome: &Outcome) -> bool {
    let is_trivial = check.operation.translates() && check.case.text().is_empty();
    !outcome.ending.is_timeout() && !is_trivial
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assignment::{Assignment, checks};
    use crate::model::Ending;

    /// Hangs where told to, and adds up the time that this would cost.
    struct Hanger(fn(&Check) -> bool, Duration);

    impl Program for Hanger {
        fn run(&mut self, check: &Check, limits: &Limits) -> Result<Outcome> {
            let hangs = self.0(check);
            self.1 += limits.cpu * u32::from(hangs);
            Ok(Outcome::of(
                if hangs {
                    Ending::Busy(limits.cpu)
                } else {
                    Ending::Returned
                },
                b"",
            ))
        }
    }

    /// The time spent hanging, after checking that every other case ran to its end.
    fn cost(hangs: fn(&Check) -> bool, quick_tries: usize) -> Duration {
        let assignment = Assignment::embedded();
        let checks = checks(&assignment.rubric, &assignment.cases);
        let mut program = Hanger(hangs, Duration::ZERO);
        let outcomes = run(&mut program, &checks, &assignment.rubric, quick_tries).unwrap();
        for (check, outcome) in checks.iter().zip(outcomes) {
            let returned = outcome.is_some_and(|o| o.ending == Ending::Returned);
            assert_eq!(returned, !hangs(check), "{}", check.name());
        }
        program.1
    }

    #[test]
    fn hanging_on_everything_costs_little() {
        assert!(cost(|_| true, 20) < Duration::from_secs(8));
        let all_but_no_bits = |c: &Check| c.operation.translates() && !c.case.text().is_empty();
        assert!(cost(all_but_no_bits, 20) < Duration::from_secs(3));
    }

    #[test]
    fn a_hang_on_some_cases_costs_no_others() {
        cost(|check| check.case.size() < 100, 20);
        cost(|check| check.case.name != "gophers", 20);
        cost(|check| check.case.name == "two-symbols", 3);
        cost(|check| check.case.is_large(), 3);
    }
}
