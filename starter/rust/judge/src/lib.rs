//! Decides whether an answer to the Huffman assignment is right, and names its mistakes.
//!
//! The grader and the handout's `check` command both use this crate, so they say the same
//! thing. It looks only at what the code did, never at how it is written.
//!
//! A [`Run`] is one operation on one [`Input`], with its verdict. A [`Judge`] takes the runs of
//! one answer, tries small inputs of its own ("probes") through a [`Runner`], and returns the
//! [`Fault`]s in the order to fix them.

#![warn(missing_docs)]

mod blame;
mod diagnoses;
mod explain;
mod fault;
mod hangs;
mod input;
mod judge;
pub mod listing;
mod method;
mod outcome;
mod prober;
pub mod probes;
mod run;
mod signs;
mod triggers;

pub use diagnoses::{DIAGNOSES, Diagnosis};
pub use fault::Fault;
pub use hangs::HangRule;
pub use input::{Input, LARGE_TEXT, Leaf, byte_label, byte_name, reuse_bits};
pub use judge::Judge;
pub use method::{Method, Operation};
pub use outcome::{CRASH_WORDS, CrashKind, Ending, Outcome};
pub use prober::Runner;
pub use run::{Run, Verdict};
pub use signs::known_outputs;
pub use triggers::{Trigger, triggers};
