use std::io::{self, BufRead, Write};

use huffman_support::{BitInputStream, PriorityQueue};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    End(u8),
    Split(Box<Shape>, Box<Shape>),
}

pub struct HuffmanCode {
    shape: Shape,
}

fn write_shape(shape: &Shape, route: String, out: &mut impl Write) -> io::Result<()> {
    match shape {
        Shape::End(symbol) => write!(out, "{symbol}\n{route}\n"),
        Shape::Split(left, right) => {
            write_shape(left, route + "0", out)?;
            write_shape(right, route + "1", out)
        }
    }
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut waiting = PriorityQueue::new();
        for symbol in 0..=255u8 {
            match counts[symbol as usize] {
                0 => continue,
                times => waiting.add((times, Shape::End(symbol))),
            }
        }
        for _ in 1..waiting.len() {
            let small = waiting.remove().unwrap();
            let big = waiting.remove().unwrap();
            waiting.add((small.0 + big.0, Shape::Split(small.1.into(), big.1.into())));
        }
        let (_, shape) = waiting.remove().unwrap();
        Self { shape }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        write_shape(&self.shape, String::new(), out)
    }

    // ran out of time for part B, sorry
    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        todo!()
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        todo!()
    }
}
