//! What students' code cannot do, on several kinds of machine.

mod containment;
pub mod machine;
mod shell_limits;
