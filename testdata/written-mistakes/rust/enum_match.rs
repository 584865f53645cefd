use std::io::{self, BufRead, Write};

use huffman_support::BitInputStream;

enum Tree {
    Empty,
    Leaf(u8),
    Branch(Box<Tree>, Box<Tree>),
}

/// A prefix code for bytes.
pub struct HuffmanCode {
    tree: Tree,
}

/// Writes every leaf under `tree`; `path` is how we got here.
fn write_leaves(tree: &Tree, path: &mut String, out: &mut impl Write) -> io::Result<()> {
    match tree {
        Tree::Empty => {}
        Tree::Leaf(byte) => writeln!(out, "{byte}\n{path}")?,
        Tree::Branch(zero, one) => {
            path.push('0');
            write_leaves(zero, path, out)?;
            path.pop();
            path.push('1');
            write_leaves(one, path, out)?;
            path.pop();
        }
    }
    Ok(())
}

/// Gives back `tree` with one more leaf in it.
fn insert(tree: Tree, path: &str, byte: u8) -> Tree {
    if path.is_empty() {
        return Tree::Leaf(byte);
    }
    let (zero, one) = match tree {
        Tree::Branch(zero, one) => (*zero, *one),
        _ => (Tree::Empty, Tree::Empty),
    };
    let rest = &path[1..];
    if path.starts_with('0') {
        Tree::Branch(Box::new(insert(zero, rest, byte)), Box::new(one))
    } else {
        Tree::Branch(Box::new(zero), Box::new(insert(one, rest, byte)))
    }
}

/// Reads just enough bits for one symbol.
fn next_symbol(tree: &Tree, input: &mut BitInputStream) -> u8 {
    match tree {
        Tree::Empty => panic!("no symbol has this path"),
        Tree::Leaf(byte) => *byte,
        Tree::Branch(zero, one) => match input.next_bit() {
            0 => next_symbol(zero, input),
            _ => next_symbol(one, input),
        },
    }
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut forest: Vec<(u64, Tree)> = counts
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0)
            .map(|(byte, count)| (*count, Tree::Leaf(byte as u8)))
            .collect();
        while forest.len() > 1 {
            forest.sort_by_key(|entry| entry.0);
            let (w1, t1) = forest.remove(0);
            let (w2, t2) = forest.remove(0);
            forest.push((w1 + w2, Tree::Branch(Box::new(t1), Box::new(t2))));
        }
        Self { tree: forest.remove(0).1 }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        write_leaves(&self.tree, &mut String::new(), out)
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let lines = input.lines().collect::<io::Result<Vec<String>>>()?;
        let mut tree = Tree::Empty;
        for pair in lines.chunks(2) {
            let byte = pair[0].parse::<u8>().expect("bad symbol");
            tree = insert(tree, &pair[1], byte);
        }
        Ok(Self { tree })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut text = Vec::new();
        while input.has_next_bit() {
            text.push(next_symbol(&self.tree, input));
        }
        out.write_all(&text)
    }
}
