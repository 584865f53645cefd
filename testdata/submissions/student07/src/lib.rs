use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, BufRead, Write};

use huffman_support::BitInputStream;

mod trie;
use trie::Trie;

pub struct HuffmanCode(Trie);

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut forest: BinaryHeap<_> = ('\0'..)
            .zip(counts)
            .filter(|&(_, &n)| n > 0)
            .map(|(ch, &n)| Reverse((n, Trie::of(ch))))
            .collect();
        loop {
            let Reverse((n, a)) = forest.pop().expect("at least one symbol");
            match forest.pop() {
                Some(Reverse((m, b))) => forest.push(Reverse((n + m, Trie::join(a, b)))),
                None => break Self(a),
            }
        }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        self.0
            .entries()
            .into_iter()
            .try_for_each(|(ch, path)| writeln!(out, "{}\n{path}", ch as u32))
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let text = io::read_to_string(input)?;
        let mut trie = Trie::default();
        for (number, path) in text.lines().step_by(2).zip(text.lines().skip(1).step_by(2)) {
            trie.set(path, number.parse::<u8>().map_err(io::Error::other)?.into());
        }
        Ok(Self(trie))
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut message = String::new();
        let mut at = &self.0;
        while input.has_next_bit() {
            at = &at.children[input.next_bit() as usize];
            if at.children.is_empty() {
                message.push(at.ch);
                at = &self.0;
            }
        }
        write!(out, "{message}")
    }
}
