//! Tests of the real `grader` command, in one binary since each would be slow to link.

mod sample_class;
mod support;
