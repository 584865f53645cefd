//! Symbols: the 256 bytes and the end mark, and how people see them.

/// The symbol that marks the end of the data in the `p3-eof` and Duke formats.
pub const PSEUDO_EOF: u16 = 256;

/// The deepest leaf of any full tree over 257 symbols. Readers refuse deeper trees, which
/// is what makes it safe to recurse over one.
pub(crate) const MAX_DEPTH: usize = 256;

/// How a symbol is shown to people. The result is always printable ASCII.
///
/// ```
/// use huffman::symbol_label;
///
/// let labels = [97, 32, 10, 233, 256].map(symbol_label);
/// assert_eq!(labels, ["a", "space", "\\n", "0xE9", "EOF"]);
/// ```
pub fn symbol_label(symbol: u16) -> String {
    match u8::try_from(symbol) {
        Ok(b' ') => "space".into(),
        Ok(b'\n') => "\\n".into(),
        Ok(b'\r') => "\\r".into(),
        Ok(b'\t') => "\\t".into(),
        Ok(byte) if byte.is_ascii_graphic() => char::from(byte).into(),
        _ if symbol == PSEUDO_EOF => "EOF".into(),
        _ => format!("0x{symbol:02X}"),
    }
}

/// A symbol as a message names it: its number in a `.code` file, then its label.
pub(crate) fn describe(symbol: u16) -> String {
    format!("{symbol} ({})", symbol_label(symbol))
}
