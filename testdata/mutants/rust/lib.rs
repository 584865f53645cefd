// A right answer: the nodes are in one vector and point at each other by index.

use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

#[derive(Clone, Copy, Default)]
struct Node {
    symbol: Option<u8>,
    left: Option<usize>,
    right: Option<usize>,
}

pub struct HuffmanCode {
    nodes: Vec<Node>,
    root: usize,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut nodes = Vec::new();
        let mut queue: PriorityQueue<(u64, usize)> = PriorityQueue::new();
        for byte in 0..256 {
            if counts[byte] > 0 {
                queue.add((counts[byte], nodes.len()));
                nodes.push(Node { symbol: Some(byte as u8), left: None, right: None });
            }
        }
        while queue.len() > 1 {
            let first = queue.remove().unwrap();
            let second = queue.remove().unwrap();
            queue.add((first.0 + second.0, nodes.len()));
            nodes.push(Node { symbol: None, left: Some(first.1), right: Some(second.1) });
        }
        let root = nodes.len() - 1;
        Self { nodes, root }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        self.visit(self.root, "", out)
    }

    fn visit(&self, at: usize, path: &str, out: &mut impl Write) -> io::Result<()> {
        let node = self.nodes[at];
        if node.symbol.is_some() {
            writeln!(out, "{}", node.symbol.unwrap())?;
            writeln!(out, "{}", path)?;
        } else {
            self.visit(node.left.unwrap(), &(path.to_owned() + "0"), out)?;
            self.visit(node.right.unwrap(), &(path.to_owned() + "1"), out)?;
        }
        Ok(())
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut nodes = vec![Node::default()];
        let lines: Vec<String> = input.lines().collect::<io::Result<_>>()?;
        let mut line = 0;
        while line < lines.len() {
            let mut at = 0;
            for step in lines[line + 1].chars() {
                let fresh = nodes.len();
                let node = &mut nodes[at];
                let child = if step == '0' { &mut node.left } else { &mut node.right };
                at = *child.get_or_insert(fresh);
                if at == fresh {
                    nodes.push(Node::default());
                }
            }
            nodes[at].symbol = Some(lines[line].parse().unwrap());
            line += 2;
        }
        Ok(Self { nodes, root: 0 })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let mut message: Vec<u8> = Vec::new();
        let mut node = self.nodes[self.root];
        while input.has_next_bit() {
            let bit = input.next_bit();
            let next = if bit == 0 { node.left } else { node.right };
            node = self.nodes[next.unwrap()];
            if node.symbol.is_some() {
                message.push(node.symbol.unwrap());
                node = self.nodes[self.root];
            }
        }
        out.write_all(&message)?;
        Ok(())
    }
}
