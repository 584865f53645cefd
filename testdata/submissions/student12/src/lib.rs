use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};
use itertools::Itertools;

pub struct HuffmanCode {
    words: HashMap<Vec<u8>, u8>,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let used = counts.iter().positions(|&count| count > 0).collect_vec();
        let mut words = vec![Vec::new(); 256];
        let mut sets = PriorityQueue::new();
        used.iter().for_each(|&s| sets.add((counts[s], vec![s])));
        while let (Some(low), Some(high)) = (sets.remove(), sets.remove()) {
            low.1.iter().for_each(|&s| words[s].insert(0, 0));
            high.1.iter().for_each(|&s| words[s].insert(0, 1));
            sets.add((low.0 + high.0, [low.1, high.1].concat()));
        }
        let words = used.iter().map(|&s| (words[s].clone(), s as u8)).collect();
        Self { words }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        for (word, symbol) in self.words.iter().sorted() {
            writeln!(out, "{}\n{}", symbol, word.iter().join(""))?;
        }
        Ok(())
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut words = HashMap::new();
        for (symbol, word) in input.lines().tuples() {
            words.insert(word?.bytes().map(|d| d & 1).collect(), symbol?.parse().unwrap());
        }
        Ok(Self { words })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut word = Vec::new();
        while input.has_next_bit() {
            word.push(input.next_bit());
            if let Some(symbol) = self.words.get(&word) {
                out.write_all(&[*symbol])?;
                word.clear();
            }
        }
        Ok(())
    }
}
