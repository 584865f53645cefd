//! Examines a `.code` file that may not hold a usable code.

mod ambiguity;
mod code_check;
mod optimality;

pub use ambiguity::Ambiguity;
pub use code_check::CodeCheck;
pub use optimality::Optimality;
