use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

#[derive(Debug, Default, PartialEq, Eq)]
struct HuffmanNode {
    freq: u64,
    value: Option<u8>,
    left: Option<Box<HuffmanNode>>,
    right: Option<Box<HuffmanNode>>,
}

// backwards on purpose
impl Ord for HuffmanNode {
    fn cmp(&self, other: &Self) -> Ordering {
        other.freq.cmp(&self.freq)
    }
}

impl PartialOrd for HuffmanNode {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub struct HuffmanCode {
    overall_root: HuffmanNode,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut heap = BinaryHeap::new();
        for i in 0..256 {
            if counts[i] > 0 {
                heap.push(HuffmanNode { freq: counts[i], value: Some(i as u8), ..Default::default() });
            }
        }
        println!("starting with {} leaves", heap.len());
        while heap.len() >= 2 {
            let a = heap.pop().unwrap();
            let b = heap.pop().unwrap();
            println!("merge {} + {}", a.freq, b.freq);
            heap.push(HuffmanNode {
                freq: a.freq + b.freq,
                value: None,
                left: Some(Box::new(a)),
                right: Some(Box::new(b)),
            });
        }
        return HuffmanCode { overall_root: heap.pop().unwrap() };
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        Self::save_helper(&self.overall_root, &mut String::new(), out)
    }

    fn save_helper(node: &HuffmanNode, soFar: &mut String, out: &mut impl Write) -> io::Result<()> {
        if let Some(v) = node.value {
            write!(out, "{}\n{}\n", v, soFar)?;
        }
        for (digit, child) in [('0', &node.left), ('1', &node.right)] {
            if let Some(child) = child {
                soFar.push(digit);
                Self::save_helper(child, soFar, out)?;
                soFar.pop();
            }
        }
        Ok(())
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut root = HuffmanNode::default();
        loop {
            let mut first = String::new();
            let mut second = String::new();
            if input.read_line(&mut first)? == 0 {
                break;
            }
            input.read_line(&mut second)?;
            eprintln!("HERE {:?} {:?}", first, second);
            let mut curr = &mut root;
            for c in second.trim().chars() {
                let side = if c == '0' { &mut curr.left } else { &mut curr.right };
                curr = side.get_or_insert_with(Default::default);
            }
            curr.value = Some(first.trim().parse().unwrap());
        }
        Ok(HuffmanCode { overall_root: root })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut curr = &self.overall_root;
        let mut n = 0;
        while input.has_next_bit() {
            let next = if input.next_bit() == 1 { &curr.right } else { &curr.left };
            curr = next.as_ref().unwrap();
            if let Some(v) = curr.value {
                out.write_all(&[v])?;
                n += 1;
                curr = &self.overall_root;
            }
        }
        dbg!(n);
        out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn root_has_total() {
        assert_eq!(HuffmanCode::from_counts(&[2; 256]).overall_root.freq, 512);
    }
}
