//! Java submissions.

mod collections;
pub mod layout;
mod outline;
