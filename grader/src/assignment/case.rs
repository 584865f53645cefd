//! One case, in the clean form that every later stage reads.

use crate::terms::Operation;

/// How often each byte occurs.
pub type Counts = [u64; 256];

/// A code, with what it is built from and what it is used on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The stem of its files.
    pub name: String,
    pub hidden: bool,
    /// The input of `build`. None where the code is simply given.
    pub counts: Option<Box<Counts>>,
    /// The golden `.code`, with `\n` after every line.
    pub code: String,
    /// None where there are only counts.
    pub message: Option<Message>,
}

/// The input and the expected output of `translate`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub text: Vec<u8>,
    /// A `.short` file in the p3 format, whatever the format of the golden file.
    pub short: Vec<u8>,
}

impl Case {
    /// Whether `operation` is graded on this case.
    pub fn grades(&self, operation: Operation) -> bool {
        match operation {
            Operation::Build => self.counts.is_some(),
            Operation::Load => true,
            Operation::Translate => self.message.is_some(),
        }
    }
}
