// Everything is recursive, like in lecture.

use std::io::{self, BufRead, Write};

use huffman_support::BitInputStream;

enum T {
    Nil,
    Tip(u8),
    Bin(Box<T>, Box<T>),
}

pub struct HuffmanCode {
    t: T,
}

// pre: heaviest first
fn combine(mut trees: Vec<(u64, T)>) -> T {
    let (w1, t1) = trees.pop().unwrap();
    let Some((w2, t2)) = trees.pop() else { return t1 };
    let spot = trees.partition_point(|(w, _)| *w > w1 + w2);
    trees.insert(spot, (w1 + w2, T::Bin(Box::new(t1), Box::new(t2))));
    combine(trees)
}

fn show(t: &T, p: String, out: &mut impl Write) -> io::Result<()> {
    match t {
        T::Nil => Ok(()),
        T::Tip(b) => writeln!(out, "{b}").and_then(|_| writeln!(out, "{p}")),
        T::Bin(l, r) => show(l, p.clone() + "0", out).and_then(|_| show(r, p + "1", out)),
    }
}

fn put(t: T, p: &[u8], b: u8) -> T {
    match (t, p) {
        (_, []) => T::Tip(b),
        (T::Bin(l, r), [b'0', rest @ ..]) => T::Bin(Box::new(put(*l, rest, b)), r),
        (T::Bin(l, r), [_, rest @ ..]) => T::Bin(l, Box::new(put(*r, rest, b))),
        _ => put(T::Bin(Box::new(T::Nil), Box::new(T::Nil)), p, b),
    }
}

fn put_all(t: T, lines: &[String]) -> T {
    match lines {
        [b, p, rest @ ..] => put_all(put(t, p.as_bytes(), b.parse().unwrap()), rest),
        _ => t,
    }
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut trees: Vec<_> = (0..256).map(|b| (counts[b], T::Tip(b as u8))).collect();
        trees.retain(|(w, _)| *w > 0);
        trees.sort_by_key(|(w, _)| u64::MAX - w);
        Self { t: combine(trees) }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        show(&self.t, String::new(), out)
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let lines: Vec<String> = input.lines().map(|l| l.unwrap()).collect();
        Ok(Self { t: put_all(T::Nil, &lines) })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        self.go(&self.t, input, out)
    }

    fn go(&self, t: &T, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        match t {
            T::Tip(b) => {
                out.write_all(&[*b])?;
                self.go(&self.t, input, out)
            }
            T::Bin(l, r) if input.has_next_bit() => {
                let next = if input.next_bit() == 0 { l } else { r };
                self.go(next, input, out)
            }
            _ => Ok(()),
        }
    }
}
