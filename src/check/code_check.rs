//! Finds whether a listing is prefix-free and in preorder.

use std::io::BufRead;

use super::ambiguity::Ambiguity;
use crate::code::HuffmanCode;
use crate::code_file::{self, LoadError};

/// What can be said about a `.code` file, even one whose paths clash.
///
/// ```
/// use huffman::CodeCheck;
///
/// // Morse code's E, T and A, with no gaps between letters.
/// let check = CodeCheck::read(&mut "69\n0\n84\n1\n65\n01\n".as_bytes())?;
/// assert!(check.code.is_none());
/// assert_eq!(check.ambiguity.unwrap().bits, "01");
/// # Ok::<(), huffman::LoadError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CodeCheck {
    /// The code, if the paths are prefix-free.
    pub code: Option<HuffmanCode>,
    /// If they are not: a symbol and its path, then another whose path begins with that one.
    pub clash: Option<[(u16, String); 2]>,
    /// A shortest string of bits with two readings, if a short one exists.
    pub ambiguity: Option<Ambiguity>,
    /// The first symbol that preorder would have listed earlier.
    pub out_of_order: Option<u16>,
}

impl CodeCheck {
    /// Reads a file as [`HuffmanCode::load`] does, except that clashing paths are a finding
    /// and not an error.
    pub fn read(input: &mut impl BufRead) -> Result<Self, LoadError> {
        let entries = code_file::read(input)?;
        let clash = code_file::first_clash(&entries);
        // In preorder, the paths are sorted as strings.
        let descent = entries.windows(2).find(|pair| pair[0].1 > pair[1].1);
        Ok(Self {
            code: HuffmanCode::from_entries(&entries).ok(),
            clash: clash.map(|(shorter, longer)| [shorter, longer].map(|at| entries[at].clone())),
            ambiguity: Ambiguity::shortest(&entries),
            out_of_order: descent.map(|pair| pair[1].0),
        })
    }
}
