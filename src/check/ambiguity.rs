//! Searches for a string of bits that can be read in two ways.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// A string of bits that spells two different texts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The bits, as `0`s and `1`s.
    pub bits: String,
    /// The symbols of each text.
    pub readings: [Vec<u16>; 2],
}

/// Two readings that agree as far as the shorter goes. Ordered by length first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Race {
    length: usize,
    bits: String,
    /// How many of the bits the trailing reading has used.
    trailing_length: usize,
    leading: Vec<u16>,
    trailing: Vec<u16>,
}

impl Ambiguity {
    /// The longest string that is searched for.
    pub const MAX_BITS: usize = 64;

    /// Sardinas and Patterson's test, shortest string first: keep extending the trailing
    /// reading until it ends exactly where the leading one does.
    pub(super) fn shortest(entries: &[(u16, String)]) -> Option<Self> {
        let mut races = BinaryHeap::new();
        for (leader, long) in entries {
            for (trailer, short) in entries {
                if leader != trailer && long.starts_with(short) {
                    races.push(Reverse(Race {
                        length: long.len(),
                        bits: long.clone(),
                        trailing_length: short.len(),
                        leading: vec![*leader],
                        trailing: vec![*trailer],
                    }));
                }
            }
        }
        // What can follow depends only on the bits that the trailing reading has not used.
        let mut seen = HashSet::new();
        while let Some(Reverse(race)) = races.pop().filter(|race| race.0.length <= Self::MAX_BITS) {
            if race.lead().is_empty() {
                let readings = [race.leading, race.trailing];
                return Some(Self {
                    bits: race.bits,
                    readings,
                });
            }
            if seen.insert(race.lead().to_owned()) {
                let next = entries
                    .iter()
                    .filter_map(|(symbol, path)| race.extend(*symbol, path));
                races.extend(next.map(Reverse));
            }
        }
        None
    }
}

impl Race {
    fn lead(&self) -> &str {
        &self.bits[self.trailing_length..]
    }

    /// Adds a symbol to the trailing reading, if its path agrees with the bits so far.
    fn extend(&self, symbol: u16, path: &str) -> Option<Self> {
        let extended = || [&self.trailing[..], &[symbol]].concat();
        let reached = self.trailing_length + path.len();
        if self.lead().starts_with(path) {
            return Some(Self {
                length: self.length,
                bits: self.bits.clone(),
                trailing_length: reached,
                leading: self.leading.clone(),
                trailing: extended(),
            });
        }
        let overtaking = path.strip_prefix(self.lead())?;
        Some(Self {
            length: reached,
            bits: format!("{}{overtaking}", self.bits),
            trailing_length: self.length,
            leading: extended(),
            trailing: self.leading.clone(),
        })
    }
}
