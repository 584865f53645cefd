//! One module for each subcommand.

mod advice;
mod check;
mod code;
mod completions;
mod compress;
mod decompress;
mod explain;

pub use check::check;
pub use code::code;
pub use completions::completions;
pub use compress::compress;
pub use decompress::decompress;
pub use explain::explain;
