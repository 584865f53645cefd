//! Uses the two-queue method: merged trees come out in order of weight, so no heap is needed.

use std::collections::VecDeque;
use std::io::{BufRead, BufWriter, Result, Write};
use std::iter::Peekable;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use huffman_support::BitInputStream;

/// For my write-up.
pub static MERGES: AtomicUsize = AtomicUsize::new(0);

#[derive(Clone)]
pub enum HuffmanCode {
    Symbol(u8),
    Pair(Rc<(HuffmanCode, HuffmanCode)>),
}

use HuffmanCode::{Pair, Symbol};

type Line = VecDeque<(u128, HuffmanCode)>;

fn lightest(a: &mut Line, b: &mut Line) -> (u128, HuffmanCode) {
    let weight = |line: &Line| line.front().map_or(u128::MAX, |front| front.0);
    let line = if weight(a) <= weight(b) { a } else { b };
    line.pop_front().expect("both queues are empty")
}

/// The file is in preorder, so the length of each path is enough to rebuild the tree.
fn descend(leaves: &mut Peekable<impl Iterator<Item = (u8, usize)>>, depth: usize) -> HuffmanCode {
    match leaves.next_if(|leaf| leaf.1 <= depth) {
        Some((byte, _)) => Symbol(byte),
        None => Pair(Rc::new((descend(leaves, depth + 1), descend(leaves, depth + 1)))),
    }
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> HuffmanCode {
        let mut bytes: Vec<u8> = (0..=255).filter(|&b| counts[usize::from(b)] != 0).collect();
        bytes.sort_by_key(|&b| counts[usize::from(b)]);
        let mut leaves: Line = bytes.iter().map(|&b| (counts[usize::from(b)].into(), Symbol(b))).collect();
        let mut merged = Line::new();
        for _ in 1..bytes.len() {
            let (x, left) = lightest(&mut leaves, &mut merged);
            let (y, right) = lightest(&mut leaves, &mut merged);
            merged.push_back((x + y, Pair(Rc::new((left, right)))));
            MERGES.fetch_add(1, Ordering::SeqCst);
        }
        lightest(&mut leaves, &mut merged).1
    }

    fn listing(&self, path: &str) -> String {
        match self {
            Symbol(byte) => format!("{byte}\r\n{path}\r\n"),
            Pair(pair) => pair.0.listing(&[path, "0"].concat()) + &pair.1.listing(&[path, "1"].concat()),
        }
    }

    pub fn save<W: Write>(self, mut out: W) -> Result<()> {
        out.write_all(self.listing("").as_bytes())
    }

    pub fn load<R: BufRead>(input: R) -> Result<HuffmanCode> {
        let lines: Vec<String> = input.lines().collect::<Result<_>>()?;
        let leaves = lines.chunks_exact(2).map(|two| (two[0].parse().expect("a byte"), two[1].len()));
        Ok(descend(&mut leaves.peekable(), 0))
    }

    fn next_symbol(&self, bits: &mut BitInputStream) -> u8 {
        match self {
            Symbol(byte) => *byte,
            Pair(pair) if bits.next_bit() == 0 => pair.0.next_symbol(bits),
            Pair(pair) => pair.1.next_symbol(bits),
        }
    }

    pub fn translate<W: Write>(&mut self, bits: &mut BitInputStream, out: W) -> Result<()> {
        let mut out = BufWriter::new(out);
        while bits.has_next_bit() {
            out.write_all(&[self.next_symbol(bits)])?;
        }
        out.flush()
    }
}
