//! Tests of the real `grader` command, in one binary since each would be slow to link.

#[cfg(target_os = "linux")]
mod bundles;
mod commands;
#[cfg(target_os = "linux")]
mod containment;
mod docs;
mod faults;
mod java;
mod layers;
mod limits;
#[cfg(target_os = "linux")]
mod machine;
#[cfg(target_os = "linux")]
mod recovery;
mod rust_faults;
mod sample_class;
mod secrets;
mod shards;
mod snapshots;
mod support;
