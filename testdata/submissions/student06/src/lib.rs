#![allow(unused)]

use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

// count is first so that derive sorts by it
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    count: u64,
    letter: u8,
    left: Option<Box<Node>>,
    right: Option<Box<Node>>,
}

impl Node {
    fn new(count: u64, letter: u8) -> Box<Node> {
        Box::new(Node { count, letter, left: None, right: None })
    }

    fn is_leaf(&self) -> bool {
        self.left.is_none() && self.right.is_none()
    }
}

/// A prefix code for bytes.
pub struct HuffmanCode {
    root: Option<Box<Node>>,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut q = PriorityQueue::new();
        for i in 0..counts.len() {
            if counts[i] > 0 {
                q.add(Node::new(counts[i], i as u8));
            }
        }
        while q.len() != 1 {
            let first = q.remove().unwrap();
            let second = q.remove().unwrap();
            let mut parent = Node::new(first.count + second.count, 0);
            parent.left = Some(first);
            parent.right = Some(second);
            q.add(parent);
        }
        HuffmanCode { root: q.remove() }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        print_node(&self.root, "".to_string(), out)
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut root = None;
        let mut lines = input.lines();
        while let Some(line) = lines.next() {
            let letter: u8 = line?.parse().unwrap();
            let code = lines.next().unwrap()?;
            root = add(root, &code, letter);
        }
        Ok(HuffmanCode { root })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let root = self.root.as_ref().unwrap();
        let mut current = root;
        while input.has_next_bit() {
            if current.is_leaf() {
                out.write_all(&[current.letter])?;
                current = root;
            } else if input.next_bit() == 0 {
                current = current.left.as_ref().unwrap();
            } else {
                current = current.right.as_ref().unwrap();
            }
        }
        Ok(())
    }
}

fn print_node(node: &Option<Box<Node>>, code: String, out: &mut impl Write) -> io::Result<()> {
    if let Some(n) = node {
        if n.is_leaf() {
            writeln!(out, "{}", n.letter)?;
            writeln!(out, "{}", code)?;
        }
        print_node(&n.left, code.clone() + "0", out)?;
        print_node(&n.right, code.clone() + "1", out)?;
    }
    Ok(())
}

// x = change(x)
fn add(node: Option<Box<Node>>, code: &str, letter: u8) -> Option<Box<Node>> {
    let mut n = node.unwrap_or(Node::new(0, 0));
    if code == "" {
        n.letter = letter;
    } else if code.starts_with("0") {
        n.left = add(n.left, &code[1..], letter);
    } else {
        n.right = add(n.right, &code[1..], letter);
    }
    Some(n)
}
