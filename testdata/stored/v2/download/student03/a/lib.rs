use huffman_support::BitInputStream;
use std::collections::BinaryHeap;
use std::io::{BufRead, Result, Write};

/// 0..256 are the leaves. Branch number n is `links[n - FIRST_BRANCH]`.
const FIRST_BRANCH: usize = 256;
const NONE: usize = usize::MAX;

pub struct HuffmanCode {
    links: Vec<[usize; 2]>,
    top: usize,
}

impl HuffmanCode {
    pub fn from_counts(freq: &[u64; 256]) -> Self {
        let mut links = Vec::new();
        let mut pq = BinaryHeap::new();
        for sym in 0..FIRST_BRANCH {
            if freq[sym] >= 1 {
                pq.push((freq[sym], sym));
            }
        }
        while pq.len() > 1 {
            // get the two smallest
            let (fa, a) = pq.pop().unwrap();
            let (fb, b) = pq.pop().unwrap();
            pq.push((fa + fb, FIRST_BRANCH + links.len()));
            links.push([a, b]);
        }
        Self { links, top: pq.pop().unwrap().1 }
    }

    pub fn save(&self, out: &mut impl Write) -> Result<()> {
        self.dfs(self.top, "", out)
    }

    fn dfs(&self, n: usize, bits: &str, out: &mut impl Write) -> Result<()> {
        if n < FIRST_BRANCH {
            writeln!(out, "{}\n{}", n, bits)?;
        } else if n != NONE {
            let [a, b] = self.links[n - FIRST_BRANCH];
            self.dfs(a, &(bits.to_owned() + "0"), out)?;
            self.dfs(b, &(bits.to_owned() + "1"), out)?;
        }
        Ok(())
    }

    pub fn load(input: &mut impl BufRead) -> Result<Self> {
        let mut links = vec![[NONE; 2]];
        let all: Vec<String> = input.lines().collect::<Result<_>>()?;
        for i in 0..all.len() / 2 {
            let mut steps: Vec<usize> = all[2 * i + 1].bytes().map(|c| c as usize - 48).collect();
            let last = steps.pop().unwrap();
            let mut row = 0;
            for step in steps {
                if links[row][step] == NONE {
                    links[row][step] = FIRST_BRANCH + links.len();
                    links.push([NONE; 2]);
                }
                row = links[row][step] - FIRST_BRANCH;
            }
            links[row][last] = all[2 * i].parse().unwrap();
        }
        Ok(Self { links, top: FIRST_BRANCH })
    }

    pub fn translate(&self, input: &mut BitInputStream, out: &mut impl Write) -> Result<()> {
        let mut n = self.top;
        while input.has_next_bit() {
            n = self.links[n - FIRST_BRANCH][input.next_bit() as usize];
            if n < FIRST_BRANCH {
                out.write_all(&[n as u8])?;
                n = self.top;
            }
        }
        Ok(())
    }
}
