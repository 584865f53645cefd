//! This assignment's rules and limits. Written by `grader handout`.

pub const CASES: &str = "../../testdata/cases/visible";
pub const EXACT_TIES: bool = false;
pub const REUSE_HAS_POINTS: bool = false;
pub const GIVE_UP_ON_HANGS: bool = true;
pub const CPU_SECONDS: f64 = 1.5;
pub const LARGE_CPU_SECONDS: f64 = 8.0;
pub const IDLE_SECONDS: f64 = 1.5;
pub const MEMORY_MB: usize = 512;
pub const STACK_MB: usize = 2;
pub const OUTPUT_MB: usize = 8;
