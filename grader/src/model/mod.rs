//! The types that every stage shares.

mod answer_run;
mod error;
mod finding;
mod language;
mod operation;
mod outcome;
mod platform;
mod points;
mod results;
mod source;
mod student;

pub use answer_run::*;
pub use error::*;
pub use finding::*;
pub use language::*;
pub use operation::*;
pub use outcome::*;
pub use platform::*;
pub use points::*;
pub use results::*;
pub use source::*;
pub use student::*;
