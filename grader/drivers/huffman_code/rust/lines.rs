//! Finds the student's line for an address in their library.
//!
//! It reads the `.debug_line` section of a 64-bit ELF file, as section 6.2 of the DWARF 4 standard
//! describes it. The standard library's `Backtrace` cannot do this job: it allocates, which a
//! signal handler must not, and it reads all of a stack that has overflowed.

use std::fmt;

/// A line of a student's file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line<'a> {
    file: &'a str,
    number: u64,
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.number)
    }
}

#[derive(Default)]
pub struct Lines {
    /// Only the student's files have relative paths.
    files: Vec<String>,
    /// From each address on, the code is that of this file and line, or is not the student's.
    rows: Vec<(u64, Option<(usize, u64)>)>,
}

impl Lines {
    /// Has no lines if `library` is not as expected.
    pub fn of(library: &[u8]) -> Self {
        let mut lines = Self::default();
        let mut units = Reader(section(library, b".debug_line").unwrap_or_default());
        while let Some(unit) = units.block() {
            lines.read_unit(unit);
        }
        // One function may end at the address where the next begins.
        lines.rows.sort_by_key(|(at, line)| (*at, line.is_some()));
        lines
    }

    /// Code that was inlined from the standard library counts as the student's line before it.
    pub fn at(&self, address: u64) -> Option<Line<'_>> {
        let after = self.rows.partition_point(|(at, _)| *at <= address);
        let (file, number) = self.rows[after.checked_sub(1)?].1?;
        let file = &self.files[file];
        Some(Line { file, number })
    }

    fn read_unit(&mut self, mut unit: Reader) -> Option<()> {
        if unit.number(2)? != 4 {
            return None;
        }
        let mut header = unit.block()?;
        let &[stride, _, _, line_base, line_range, first_special] = header.bytes(6)? else {
            return None;
        };
        let argument_counts = header.bytes(usize::from(first_special).checked_sub(1)?)?;
        let first_file = self.files.len();
        self.read_files(&mut header)?;

        let (mut address, mut file, mut line) = (0_u64, 1, 1_u64);
        loop {
            let (mut advance, mut adds_row) = (0, false);
            match unit.bytes(1)?[0] {
                special if special >= first_special => {
                    let special = special - first_special;
                    advance = special.checked_div(line_range)?.into();
                    let lines = i64::from(line_base as i8) + i64::from(special % line_range);
                    (line, adds_row) = (line.wrapping_add_signed(lines), true);
                }
                0 => {
                    let length = unit.varying(false)?;
                    match unit.bytes(length as usize)? {
                        // The end of a function.
                        [1] => {
                            self.rows.push((address, None));
                            (address, file, line) = (0, 1, 1);
                        }
                        [2, start @ ..] => address = Reader(start).number(8)?,
                        _ => {}
                    }
                }
                1 => adds_row = true,
                2 => advance = unit.varying(false)?,
                3 => line = line.wrapping_add(unit.varying(true)?),
                4 => file = unit.varying(false)? as usize,
                8 => advance = (255 - first_special).checked_div(line_range)?.into(),
                9 => address = address.wrapping_add(unit.number(2)?),
                other => {
                    for _ in 0..argument_counts[usize::from(other) - 1] {
                        unit.varying(false)?;
                    }
                }
            }
            address = address.wrapping_add(advance.wrapping_mul(stride.into()));
            let index = (first_file + file).checked_sub(1)?;
            if adds_row && line > 0 && !self.files.get(index)?.starts_with('/') {
                self.rows.push((address, Some((index, line))));
            }
        }
    }

    fn read_files(&mut self, header: &mut Reader) -> Option<()> {
        // The first folder is the compiler's working folder.
        let mut folders = vec![String::new()];
        while let Some(folder) = header.text() {
            folders.push(format!("{folder}/"));
        }
        while let Some(name) = header.text() {
            let folder = folders.get(header.varying(false)? as usize)?;
            let (_time, _size) = (header.varying(false)?, header.varying(false)?);
            self.files.push(match name.starts_with('/') {
                true => name.into(),
                false => format!("{folder}{name}"),
            });
        }
        Some(())
    }
}

fn section<'a>(elf: &'a [u8], wanted: &[u8]) -> Option<&'a [u8]> {
    let number = |at: usize, size| Some(Reader(elf.get(at..)?).number(size)? as usize);
    let (table, entry_size) = (number(0x28, 8)?, number(0x3a, 2)?);
    let contents = |index: usize| {
        let entry = table + index * entry_size;
        let (start, size) = (number(entry + 0x18, 8)?, number(entry + 0x20, 8)?);
        elf.get(start..)?.get(..size)
    };
    let names = contents(number(0x3e, 2)?)?;
    let name = |index| Reader(names.get(number(table + index * entry_size, 4)?..)?).text();
    contents((0..number(0x3c, 2)?).find(|&index| name(index).map(str::as_bytes) == Some(wanted))?)
}

/// The bytes that are still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        let (bytes, rest) = self.0.split_at_checked(count)?;
        self.0 = rest;
        Some(bytes)
    }

    /// A little-endian number of `size` bytes.
    fn number(&mut self, size: usize) -> Option<u64> {
        let bytes = self.bytes(size)?.iter().rev();
        Some(bytes.fold(0, |number, &byte| (number << 8) | u64::from(byte)))
    }

    /// A number in LEB128: seven bits to a byte, the lowest first.
    fn varying(&mut self, is_signed: bool) -> Option<u64> {
        let size = self.0.iter().position(|byte| byte & 0x80 == 0)? + 1;
        let bytes = self.bytes(size)?;
        let is_negative = is_signed && bytes[size - 1] & 0x40 != 0;
        let sign = if is_negative { u64::MAX } else { 0 };
        Some((bytes.iter().rev()).fold(sign, |number, byte| (number << 7) | u64::from(byte & 0x7f)))
    }

    /// A 32-bit length and that many bytes.
    fn block(&mut self) -> Option<Self> {
        let length = self.number(4)?;
        self.bytes(length as usize).map(Self)
    }

    /// Text that ends in NUL. None if it is empty, which is how a list ends.
    fn text(&mut self) -> Option<&'a str> {
        let length = self.0.iter().position(|&byte| byte == 0)?;
        let text = std::str::from_utf8(&self.bytes(length + 1)?[..length]).ok()?;
        (!text.is_empty()).then_some(text)
    }
}
