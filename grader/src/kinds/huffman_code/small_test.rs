//! A small check, taken apart for a language to write as a test.

use huffman::{BitInputStream, HuffmanCode};

use crate::kinds::huffman_code::cases::Check;

pub enum SmallTest<'a> {
    /// Each counted byte with its count, and what must be saved.
    Build(Vec<(u8, u64)>, Saved<'a>),
    /// The `.code` file, which must come back as it is.
    Load(&'a str),
    /// `bits` repeated `times` times must give `text` repeated as often.
    Translate {
        code: &'a str,
        bits: String,
        text: &'a [u8],
        times: usize,
    },
}

pub enum Saved<'a> {
    Exactly(&'a str),
    /// Any prefix code in preorder that costs this many bits.
    Costing(u128),
}

impl<'a> SmallTest<'a> {
    pub fn of(check: &Check<'a>, exact_ties: bool) -> Self {
        let case = check.case;
        let counts = case.counts.as_ref().filter(|_| check.operation.builds());
        let message = case
            .message
            .as_ref()
            .filter(|_| check.operation.translates());
        match (counts, message) {
            (Some(counts), _) => {
                let saved = match HuffmanCode::from_counts(counts).cost(counts) {
                    Some(cost) if !exact_ties => Saved::Costing(cost),
                    _ => Saved::Exactly(&case.code),
                };
                let counted = (0..=u8::MAX).zip(**counts).filter(|&(_, count)| count > 0);
                Self::Build(counted.collect(), saved)
            }
            (None, Some(message)) => {
                let mut bits = String::new();
                if let Ok(mut stream) = BitInputStream::new(&*message.short) {
                    while stream.has_next_bit() {
                        bits.push(char::from(b'0' + stream.next_bit()));
                    }
                }
                let times = repeats(&message.text);
                bits.truncate(bits.len() / times);
                Self::Translate {
                    code: &case.code,
                    bits,
                    text: &message.text[..message.text.len() / times],
                    times,
                }
            }
            (None, None) => Self::Load(&case.code),
        }
    }
}

/// How often a long text repeats its first two bytes, if that is all there is to it.
fn repeats(text: &[u8]) -> usize {
    let is_periodic = text.len() > 20 && text.chunks(2).all(|pair| pair == &text[..2]);
    if is_periodic { text.len() / 2 } else { 1 }
}
