//! Huffman coding in six file formats from university courses.
//!
//! The steps of the algorithm are count, build, encode, translate.
//!
//! ```
//! use huffman::{BitInputStream, BitOutputStream, HuffmanCode};
//!
//! let text = b"aba ab cabbb";
//! let code = HuffmanCode::from_counts(&huffman::count(text));
//!
//! let mut bits = BitOutputStream::new();
//! code.encode(text, &mut bits)?;
//! let short = bits.finish();
//! assert_eq!(short, [0x02, 0xBB, 0x6B, 0x06]);
//!
//! let mut decoded = Vec::new();
//! code.translate(&mut BitInputStream::new(short)?, &mut decoded)?;
//! assert_eq!(decoded, text);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`compress`] and [`Decompressor`] stream whole files in any [`Format`] through a much
//! faster codec. [`Explanation`] tabulates and draws a code, and [`CodeCheck`] examines a
//! `.code` file.

mod check;
mod code;
mod code_file;
mod codec;
mod counts;
mod draw;
mod error;
mod explain;
mod format;
mod merge;
mod symbol;
mod tree;

pub use check::{Ambiguity, CodeCheck, Optimality};
pub use code::HuffmanCode;
pub use code_file::{LoadError, LoadFault};
pub use counts::{count, count_reader};
pub use error::Error;
pub use explain::{Amount, Explanation, SymbolRow, Weights, WeightsError};
pub use format::{Decompressor, FileSize, Format, compress};
pub use huffman_support::{BitInputStream, BitOutputStream, PriorityQueue};
pub use symbol::{PSEUDO_EOF, symbol_label};
