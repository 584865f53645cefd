// All the nodes live in one Vec and point at each other by index,
// so that I don't have to fight the borrow checker.
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, BufRead, Write};

use huffman_support::BitInputStream;

struct Slot {
    byte: Option<u8>,
    kids: [Option<usize>; 2],
}

pub struct HuffmanCode {
    nodes: Vec<Slot>,
    root: usize,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut nodes = Vec::new();
        let mut heap = BinaryHeap::new();
        for b in 0..=255u8 {
            let n = counts[b as usize];
            if n == 0 {
                continue;
            }
            heap.push(Reverse((n, nodes.len())));
            nodes.push(Slot { byte: Some(b), kids: [None, None] });
        }
        while heap.len() >= 2 {
            let Reverse((wa, a)) = heap.pop().unwrap();
            let Reverse((wb, b)) = heap.pop().unwrap();
            heap.push(Reverse((wa + wb, nodes.len())));
            nodes.push(Slot { byte: None, kids: [Some(a), Some(b)] });
        }
        let root = nodes.len() - 1;
        HuffmanCode { nodes, root }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        let mut todo = vec![(self.root, String::new())];
        while let Some((id, path)) = todo.pop() {
            let slot = &self.nodes[id];
            if let Some(b) = slot.byte {
                write!(out, "{}\n{}\n", b, path)?;
            }
            for side in [1, 0] {
                if let Some(kid) = slot.kids[side] {
                    todo.push((kid, format!("{}{}", path, side)));
                }
            }
        }
        Ok(())
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut nodes = vec![Slot { byte: None, kids: [None, None] }];
        let mut number = String::new();
        let mut bits = String::new();
        while input.read_line(&mut number)? > 0 {
            input.read_line(&mut bits)?;
            let mut cur = 0;
            for ch in bits.trim().bytes() {
                let side = if ch == b'0' { 0 } else { 1 };
                if nodes[cur].kids[side].is_none() {
                    nodes[cur].kids[side] = Some(nodes.len());
                    nodes.push(Slot { byte: None, kids: [None, None] });
                }
                cur = nodes[cur].kids[side].unwrap();
            }
            nodes[cur].byte = Some(number.trim().parse().unwrap());
            number.clear();
            bits.clear();
        }
        Ok(HuffmanCode { nodes, root: 0 })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut at = self.root;
        while input.has_next_bit() {
            let bit = input.next_bit() as usize;
            at = self.nodes[at].kids[bit].unwrap();
            if let Some(b) = self.nodes[at].byte {
                out.write_all(&[b])?;
                at = self.root;
            }
        }
        out.flush()
    }
}
