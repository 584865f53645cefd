//! The types that every stage shares.

mod advice;
mod answer_run;
mod attempt;
mod changes;
mod error;
mod fault;
mod finding;
mod first_kind;
mod kind;
mod language;
mod mark;
mod platform;
mod points;
mod results;
mod rules;
mod source;
mod student;
mod submission;

pub use advice::*;
pub use answer_run::*;
pub use attempt::*;
pub use changes::*;
pub use error::*;
pub use fault::*;
pub use finding::*;
pub use kind::*;
pub use language::*;
pub use mark::*;
pub use platform::*;
pub use points::*;
pub use results::*;
pub use rules::*;
pub use source::*;
pub use student::*;
pub use submission::*;
