//! Writes a compressed file: count, build, header, bits.

use std::io::{BufRead, Seek, SeekFrom, Write};

use super::duke;
use super::kind::Format;
use super::stored_tree::{self, BYTE_WIDTH, Field, SYMBOL_WIDTH};
use crate::code::HuffmanCode;
use crate::codec::{BitWriter, Cpu};
use crate::counts::{count_reader, for_each_chunk, leaves, total};
use crate::error::Error;
use crate::symbol::PSEUDO_EOF;

/// Compresses the rest of `input`, which is read twice, in constant memory.
///
/// Returns the code it used. A format that [has a code file](Format::has_code_file) needs
/// that code to decompress, and may be given a `code` to use in place of an optimal one.
///
/// ```
/// use huffman::Format;
/// use std::io::Cursor;
///
/// let mut file = Vec::new();
/// huffman::compress(Format::P3Msb, None, Cursor::new("aba ab cabbb"), &mut file)?;
/// assert_eq!(file, [0x02, 0xDD, 0xD6, 0x60]);
/// # Ok::<(), huffman::Error>(())
/// ```
pub fn compress(
    format: Format,
    code: Option<&HuffmanCode>,
    mut input: impl BufRead + Seek,
    out: impl Write,
) -> Result<HuffmanCode, Error> {
    match code {
        Some(_) if !format.has_code_file() => return Err(Error::CodeNotUsed),
        Some(code) if code.root.is_leaf() => return Err(Error::EmptyPath),
        _ => {}
    }
    let start = input.stream_position().map_err(Error::Read)?;
    let counts = count_reader(&mut input)?;
    input.seek(SeekFrom::Start(start)).map_err(Error::Read)?;

    let code = code.map_or_else(|| format.code_for(&counts), Clone::clone);
    let plan = Plan::new(format, &code, &counts)?;
    let mut writer = BitWriter::new(out, format.bit_order(), &code.root, Cpu::detect());
    for &(number, width) in &plan.header {
        writer.number(number, width);
    }
    let mut length = 0;
    let encoded = for_each_chunk(input, |chunk| {
        length += chunk.len() as u128;
        writer.text(chunk)
    });
    match encoded.and_then(|()| writer.finish(format.has_end_mark().then_some(PSEUDO_EOF))) {
        Ok(bits) if (bits, length) == (plan.total_bits(), total(&counts)) => Ok(code),
        // The plan found a path for every byte, and the header was made from these totals.
        Ok(_) | Err(Error::NoPath(_)) => Err(Error::InputChanged),
        Err(error) => Err(error),
    }
}

/// The sizes of the files that a format writes for a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileSize {
    /// The size of the header, in bits.
    pub header_bits: u128,
    /// The size of the compressed file, in bytes.
    pub file_bytes: u128,
    /// The size of the `.code` file beside it; 0 if the format has none.
    pub code_file_bytes: u128,
}

impl FileSize {
    /// The sizes that [`compress`] would give for these counts, or `None` if they are too
    /// large for the format.
    pub fn of(format: Format, counts: &[u64; 256]) -> Option<Self> {
        let code = format.code_for(counts);
        let plan = Plan::new(format, &code, counts).ok()?;
        let mut code_file = Vec::new();
        if format.has_code_file() {
            code.save(&mut code_file).ok()?;
        }
        Some(Self {
            header_bits: plan.header_bits(),
            file_bytes: plan.total_bits().div_ceil(8),
            code_file_bytes: code_file.len() as u128,
        })
    }

    /// The size of both files together, in bytes.
    pub fn total_bytes(&self) -> u128 {
        self.file_bytes + self.code_file_bytes
    }
}

/// All that is known about a file before its text is encoded.
struct Plan {
    header: Vec<Field>,
    body_bits: u128,
}

impl Plan {
    fn new(format: Format, code: &HuffmanCode, counts: &[u64; 256]) -> Result<Self, Error> {
        let body_bits = code.root.cost(&leaves(counts, format.has_end_mark()))?;
        let tree = |width| stored_tree::fields(&code.root, width);
        let header = match format {
            // The first byte is the number of padding bits in the last byte.
            Format::P3 | Format::P3Msb => vec![((8 - body_bits % 8) as u32 % 8, 8)],
            Format::P3Eof => Vec::new(),
            // The tree, then the text's length.
            Format::Algs4 => [tree(BYTE_WIDTH), vec![java_int(total(counts))?]].concat(),
            // A magic number, then the tree or each byte's count.
            Format::Duke => [vec![(duke::TREE_MAGIC, 32)], tree(SYMBOL_WIDTH)].concat(),
            Format::DukeCounts => [Ok((duke::COUNTS_MAGIC, 32))]
                .into_iter()
                .chain(counts.iter().map(|&count| java_int(count.into())))
                .collect::<Result<_, _>>()?,
        };
        Ok(Self { header, body_bits })
    }

    fn header_bits(&self) -> u128 {
        self.header
            .iter()
            .map(|&(_, width)| u128::from(width))
            .sum()
    }

    fn total_bits(&self) -> u128 {
        self.header_bits() + self.body_bits
    }
}

/// The courses' programs read counts as signed numbers.
fn java_int(count: u128) -> Result<Field, Error> {
    let count = i32::try_from(count).map_err(|_| Error::TooLarge)?;
    Ok((count.cast_unsigned(), 32))
}
