//! Chooses how `translate(Scanner, PrintStream)` is given its bits.
//!
//! The course's client passes them with nothing between, and an empty delimiter. Other clients
//! pass one on each line. An answer may be written for either, and its source does not tell which.
//! So a case passes if it passes in either form.

use anyhow::Result;
use huffman_judge::{Ending, Operation, Outcome};

use crate::kinds::huffman_code::cases::Check;
use crate::kinds::huffman_code::details::Observed;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum BitForm {
    #[default]
    Unseparated,
    Lines,
}

/// What one answer has shown so far.
#[derive(Clone, Copy, Default)]
pub struct FormChoice {
    /// The form in which it last translated a visible message.
    has_worked: Option<BitForm>,
    /// From then on a hang is not tried in the other form, which would double its cost.
    has_hung_in_both: bool,
}

impl FormChoice {
    /// The form to try first.
    pub fn form(self) -> BitForm {
        self.has_worked.unwrap_or_default()
    }

    /// The outcome that counts.
    pub fn run(
        &mut self,
        check: &Check,
        mut run: impl FnMut(BitForm) -> Result<Observed>,
    ) -> Result<Observed> {
        let form = self.form();
        let other = match form {
            BitForm::Unseparated => BitForm::Lines,
            BitForm::Lines => BitForm::Unseparated,
        };
        let (mut best, mut best_form) = (run(form)?, form);
        let first = &best.outcome;
        let has_hung = first.ending == Ending::Timeout;
        let is_known_hang = has_hung && self.has_hung_in_both;
        if !is_right(check, first) && was_given_bits(check, first) && !is_known_hang {
            let second = run(other)?;
            self.has_hung_in_both |= has_hung && second.outcome.ending == Ending::Timeout;
            let is_closer = closeness(check, &second.outcome) > closeness(check, first);
            if is_right(check, &second.outcome) || self.has_worked.is_none() && is_closer {
                (best, best_form) = (second, other);
            }
        }
        // A hidden case must not change what a later visible one shows.
        if is_right(check, &best.outcome) && !check.case.hidden && check.case.text().len() > 1 {
            self.has_worked = Some(best_form);
        }
        Ok(best)
    }
}

/// What each call of `translate` wrote, the unfinished one included.
fn translations<'a>(check: &Check, outcome: &'a Outcome) -> Vec<&'a [u8]> {
    let calls = outcome.earlier.iter().chain([&outcome.output]);
    let calls = calls.map(Vec::as_slice);
    match check.operation {
        Operation::Build | Operation::Load => Vec::new(),
        Operation::Translate => calls.collect(),
        Operation::Reuse => calls.skip(1).take(2).collect(),
    }
}

fn was_given_bits(check: &Check, outcome: &Outcome) -> bool {
    outcome.constructed && !translations(check, outcome).is_empty()
}

fn is_right(check: &Check, outcome: &Outcome) -> bool {
    let texts = translations(check, outcome);
    outcome.ending == Ending::Returned
        && !texts.is_empty()
        && texts.iter().all(|&text| text == check.case.text())
}

/// Orders wrong outcomes by the length of their right start, and then by how much they wrote.
fn closeness(check: &Check, outcome: &Outcome) -> impl Ord {
    let text = translations(check, outcome).first().copied();
    let (text, right) = (text.unwrap_or_default(), check.case.text());
    let right_start = text.iter().zip(right).take_while(|(a, b)| a == b).count();
    (right_start, text.len().min(right.len()))
}
