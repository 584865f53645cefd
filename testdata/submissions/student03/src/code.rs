use std::io::{self, BufRead, ErrorKind, Write};

use huffman_support::{BitInputStream, PriorityQueue};

use crate::arena::{Arena, Id, Slot};

pub struct HuffmanCode {
    arena: Arena,
    root: Id,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64]) -> Self {
        let mut arena = Arena::default();
        // Tuples are already Ord: by weight, then by age.
        let mut queue: PriorityQueue<(u64, Id)> = PriorityQueue::new();
        for (byte, &count) in counts.iter().enumerate().filter(|(_, c)| **c > 0) {
            let slot = Slot { byte: Some(byte as u8), kids: [None; 2] };
            queue.add((count, arena.alloc(slot)));
        }
        loop {
            match (queue.remove(), queue.remove()) {
                (Some(a), Some(b)) => {
                    let slot = Slot { byte: None, kids: [Some(a.1), Some(b.1)] };
                    queue.add((a.0 + b.0, arena.alloc(slot)));
                }
                (Some((_, root)), None) => return Self { arena, root },
                _ => panic!("no symbols"),
            }
        }
    }

    pub fn save(&self, out: &mut dyn Write) -> io::Result<()> {
        self.visit(self.root, String::new(), out)
    }

    fn visit(&self, id: Id, path: String, out: &mut dyn Write) -> io::Result<()> {
        if let Some(byte) = self.arena[id].byte {
            return writeln!(out, "{byte}\n{path}");
        }
        for bit in 0..2 {
            if let Some(kid) = self.arena[id].kids[bit] {
                self.visit(kid, format!("{path}{bit}"), out)?;
            }
        }
        Ok(())
    }

    pub fn load(input: &mut dyn BufRead) -> io::Result<Self> {
        let mut text = String::new();
        input.read_to_string(&mut text)?;
        let mut arena = Arena::default();
        let root = arena.alloc(Slot::default());
        let mut words = text.split_whitespace();
        while let Some(number) = words.next() {
            let mut id = root;
            for digit in words.next().ok_or(ErrorKind::UnexpectedEof)?.bytes() {
                let bit = (digit - b'0') as usize;
                if arena[id].kids[bit].is_none() {
                    arena[id].kids[bit] = Some(arena.alloc(Slot::default()));
                }
                id = arena[id].kids[bit].unwrap();
            }
            arena[id].byte = Some(number.parse().map_err(|_| ErrorKind::InvalidData)?);
        }
        Ok(Self { arena, root })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut dyn Write) -> io::Result<()> {
        let mut decoded = Vec::new();
        let mut id = self.root;
        while input.has_next_bit() {
            id = self.arena[id].kids[input.next_bit() as usize].ok_or(ErrorKind::InvalidData)?;
            if let Some(byte) = self.arena[id].byte {
                decoded.push(byte);
                id = self.root;
            }
        }
        out.write_all(&decoded)
    }
}
