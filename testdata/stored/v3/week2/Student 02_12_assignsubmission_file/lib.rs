// No tree! A sorted map from path to byte is already in preorder.
// Merging two groups just sticks a digit on the front of all their paths.

use huffman_support::BitInputStream;
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};

pub struct HuffmanCode {
    table: BTreeMap<String, u8>,
}

impl HuffmanCode {
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let mut groups: Vec<(u64, Vec<(String, u8)>)> = (0..=255u8)
            .filter(|&b| counts[b as usize] > 0)
            .map(|b| (counts[b as usize], vec![(String::new(), b)]))
            .collect();
        while groups.len() > 1 {
            groups.sort_by(|x, y| y.0.cmp(&x.0));
            let mut merged = (0, vec![]);
            for digit in ['0', '1'] {
                let (weight, members) = groups.pop().unwrap();
                merged.0 += weight;
                for (mut path, b) in members {
                    path.insert(0, digit);
                    merged.1.push((path, b));
                }
            }
            groups.push(merged);
        }
        Self { table: groups.remove(0).1.into_iter().collect() }
    }

    pub fn save(&self, out: &mut impl Write) -> io::Result<()> {
        let lines: Vec<String> = self.table.iter().map(|(p, b)| format!("{b}\n{p}")).collect();
        out.write_all(lines.join("\n").as_bytes())
    }

    pub fn load(input: &mut impl BufRead) -> io::Result<Self> {
        let mut table = BTreeMap::new();
        let mut pending = None;
        for line in input.lines() {
            match pending.take() {
                None => pending = line?.parse::<u8>().ok(),
                Some(b) => drop(table.insert(line?, b)),
            }
        }
        Ok(Self { table })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()> {
        let shortest = self.table.keys().map(String::len).min().unwrap_or(0);
        let mut seen = String::new();
        while input.has_next_bit() {
            seen.push(if input.next_bit() == 0 { '0' } else { '1' });
            if seen.len() < shortest {
                continue;
            }
            if let Some(&b) = self.table.get(&seen) {
                out.write_all(&[b])?;
                seen.clear();
            }
        }
        Ok(())
    }
}
const N: u8 = 1
