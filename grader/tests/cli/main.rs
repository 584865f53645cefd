//! Tests of the real `grader` command, in one binary since each would be slow to link.

mod faults;
#[cfg(target_os = "linux")]
mod machine;
mod rust_faults;
mod sample_class;
mod support;
