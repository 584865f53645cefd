//! Assignments and answers of the fake kind, which compiles nothing. src/kinds/fake.rs has its rules.

use crate::support::Desk;

/// Earns 100.
pub fn right() -> String {
    "// An answer in which nothing at all is wrong.\n".into()
}

/// Earns 60.
pub fn half_right() -> String {
    right() + "fails unzip\n"
}

/// Does not compile.
pub fn broken() -> String {
    right() + "BROKEN\n"
}

impl Desk {
    /// Makes `hw/`, with one visible and one hidden case, and with `rubric` added.
    pub fn fake_assignment(&self, rubric: &str) -> &Self {
        self.small_assignment(&format!("kind = 'fake'\n{rubric}"))
    }
}
