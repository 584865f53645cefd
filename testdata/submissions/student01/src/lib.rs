//! P3: Huffman coding.

use std::cmp::Ordering;
use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

enum Tree {
    Leaf { byte: u8 },
    Fork { zero: Box<Tree>, one: Box<Tree> },
}

struct Entry(u64, Tree);

impl PartialEq for Entry {
    fn eq(&self, other: &Entry) -> bool {
        self.0 == other.0
    }
}
impl Eq for Entry {}
impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Entry) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
impl Ord for Entry {
    fn cmp(&self, other: &Entry) -> Ordering {
        self.0.cmp(&other.0)
    }
}

pub struct HuffmanCode {
    tree: Tree,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut pq = PriorityQueue::new();
        for (i, &count) in counts.iter().enumerate() {
            if count != 0 {
                pq.add(Entry(count, Tree::Leaf { byte: i as u8 }));
            }
        }
        while pq.len() > 1 {
            let Entry(w0, t0) = pq.remove().unwrap();
            let Entry(w1, t1) = pq.remove().unwrap();
            pq.add(Entry(w0 + w1, fork(t0, t1)));
        }
        HuffmanCode { tree: pq.remove().unwrap().1 }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        // The right side goes on the stack first, so that the left comes off first.
        let mut stack = vec![(&self.tree, String::new())];
        while let Some((tree, path)) = stack.pop() {
            match tree {
                Tree::Leaf { byte } => {
                    writeln!(out, "{}", byte)?;
                    writeln!(out, "{}", path)?;
                }
                Tree::Fork { zero, one } => {
                    stack.push((one, path.clone() + "1"));
                    stack.push((zero, path + "0"));
                }
            }
        }
        Ok(())
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let lines = input.lines().collect::<io::Result<Vec<String>>>()?;
        let pairs: Vec<(u8, &str)> =
            lines.chunks(2).map(|c| (c[0].parse().unwrap(), c[1].as_str())).collect();
        Ok(HuffmanCode { tree: split(&pairs, 0) })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        while input.has_next_bit() {
            let mut here = &self.tree;
            let byte = loop {
                match here {
                    Tree::Leaf { byte } => break *byte,
                    Tree::Fork { zero, one } => {
                        here = if input.next_bit() == 0 { zero } else { one };
                    }
                }
            };
            out.write_all(&[byte])?;
        }
        Ok(())
    }
}

fn fork(zero: Tree, one: Tree) -> Tree {
    Tree::Fork { zero: Box::new(zero), one: Box::new(one) }
}

/// All of `pairs` share their first `depth` bits.
fn split(pairs: &[(u8, &str)], depth: usize) -> Tree {
    if pairs[0].1.len() == depth {
        return Tree::Leaf { byte: pairs[0].0 };
    }
    let (zeros, ones): (Vec<_>, Vec<_>) =
        pairs.iter().copied().partition(|p| p.1.as_bytes()[depth] == b'0');
    fork(split(&zeros, depth + 1), split(&ones, depth + 1))
}
