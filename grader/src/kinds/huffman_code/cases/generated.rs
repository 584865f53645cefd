//! Hidden cases made from the seed, which nobody can have memorised.

use anyhow::Result;

use super::Case;

/// `random-1`, `random-2` and so on: by turns printable, binary, and with many ties.
pub fn cases(seed: u64, count: u8) -> Result<Vec<Case>> {
    let case = |number: u8| {
        let mut dice = Dice::new(seed, number);
        let text = match number % 3 {
            1 => dice.text((b' '..=b'~').collect(), 60),
            2 => dice.text((0..=u8::MAX).collect(), 30),
            _ => dice.text((b'a'..=b'z').collect(), 3),
        };
        let case = Case::from_text(&format!("random-{number}"), &text)?;
        Ok(Case {
            hidden: true,
            ..case
        })
    };
    (1..=count).map(case).collect()
}

/// A hash function's output, which unlike a library's generator will never change.
struct Dice(blake3::OutputReader);

impl Dice {
    fn new(seed: u64, number: u8) -> Self {
        let mut hasher = blake3::Hasher::new();
        Self(
            hasher
                .update(&seed.to_le_bytes())
                .update(&[number])
                .finalize_xof(),
        )
    }

    fn below(&mut self, bound: usize) -> usize {
        let mut bytes = [0; 4];
        self.0.fill(&mut bytes);
        u32::from_le_bytes(bytes) as usize % bound
    }

    fn shuffle(&mut self, bytes: &mut [u8]) {
        for last in 1..bytes.len() {
            bytes.swap(last, self.below(last + 1));
        }
    }

    /// From 12 to 51 of the bytes of `alphabet`, each up to `most` times, most of them seldom.
    fn text(&mut self, mut alphabet: Vec<u8>, most: usize) -> Vec<u8> {
        self.shuffle(&mut alphabet);
        alphabet.truncate(12 + self.below(40));
        let mut text = Vec::new();
        for byte in alphabet {
            let ceiling = 1 + self.below(most);
            text.resize(text.len() + 1 + self.below(ceiling), byte);
        }
        self.shuffle(&mut text);
        text
    }
}
