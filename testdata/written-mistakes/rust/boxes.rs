use std::cmp::Ordering;
use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

struct Node {
    symbol: u8,
    weight: u64,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

impl Node {
    fn new(symbol: u8, weight: u64) -> Node {
        Node { symbol, weight, left: None, right: None }
    }

    fn is_leaf(&self) -> bool {
        self.left.is_none() && self.right.is_none()
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.weight.cmp(&other.weight)
    }
}
impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.weight == other.weight
    }
}
impl Eq for Node {}

pub struct HuffmanCode {
    root: Node,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut queue = PriorityQueue::new();
        for i in 0..256 {
            if counts[i] > 0 {
                queue.add(Node::new(i as u8, counts[i]));
            }
        }
        // keep joining the two smallest
        while queue.len() > 1 {
            let first = queue.remove().unwrap();
            let second = queue.remove().unwrap();
            let mut parent = Node::new(0, first.weight + second.weight);
            parent.left = Some(Box::new(first));
            parent.right = Some(Box::new(second));
            queue.add(parent);
        }
        HuffmanCode { root: queue.remove().unwrap() }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        Self::save_helper(&self.root, String::new(), out)
    }

    fn save_helper(node: &Node, path: String, out: &mut impl Write) -> io::Result<()> {
        if node.is_leaf() {
            writeln!(out, "{}", node.symbol)?;
            writeln!(out, "{}", path)?;
        }
        if let Some(left) = &node.left {
            Self::save_helper(left, path.clone() + "0", out)?;
        }
        if let Some(right) = &node.right {
            Self::save_helper(right, path.clone() + "1", out)?;
        }
        Ok(())
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut root = Node::new(0, 0);
        let mut lines = input.lines();
        while let Some(line) = lines.next() {
            let symbol: u8 = line?.parse().unwrap();
            let path = lines.next().unwrap()?;
            let mut spot = &mut root;
            for c in path.chars() {
                let child = if c == '0' { &mut spot.left } else { &mut spot.right };
                if child.is_none() {
                    *child = Some(Box::new(Node::new(0, 0)));
                }
                spot = child.as_mut().unwrap();
            }
            spot.symbol = symbol;
        }
        Ok(HuffmanCode { root })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut current = &self.root;
        while input.has_next_bit() {
            if input.next_bit() == 0 {
                current = current.left.as_ref().unwrap();
            } else {
                current = current.right.as_ref().unwrap();
            }
            if current.is_leaf() {
                out.write_all(&[current.symbol])?;
                current = &self.root;
            }
        }
        Ok(())
    }
}
