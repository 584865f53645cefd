//! Tests of the real `grader` command, in one binary since each would be slow to link.

#![allow(clippy::disallowed_methods, reason = "these tests start the grader")]

mod commands;
mod docs;
mod fake;
mod feedback;
mod java;
mod layers;
mod platforms;
mod record;
#[cfg(target_os = "linux")]
mod recovery;
mod review;
mod rust;
mod sample_class;
#[cfg(target_os = "linux")]
mod sandbox;
mod shards;
mod snapshots;
mod stored;
mod student;
mod support;
