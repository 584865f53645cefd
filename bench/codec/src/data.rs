//! Makes the same sample data on every run.

use std::iter::{repeat_n, repeat_with};

use fastrand::Rng;

/// How often each of a to z occurs in about 1,000 letters of English.
const LETTER_COUNTS: [usize; 26] = [
    82, 15, 28, 43, 127, 22, 20, 61, 70, 2, 8, 40, 24, 67, 75, 19, 1, 60, 63, 91, 28, 10, 24, 2,
    20, 1,
];

/// Words with English letter frequencies, with capitals, punctuation and a tail of rare signs.
pub fn text(length: usize) -> Vec<u8> {
    let letters = (b'a'..).zip(LETTER_COUNTS);
    let letters: Vec<_> = letters
        .flat_map(|(letter, count)| repeat_n(letter, count))
        .collect();
    let mut rng = Rng::with_seed(1);
    let mut text = Vec::with_capacity(length + 16);
    while text.len() < length {
        let (start, word_length) = (text.len(), rng.usize(1..=8));
        text.extend(repeat_with(|| pick(&mut rng, &letters)).take(word_length));
        if rng.u8(..8) == 0 {
            text[start].make_ascii_uppercase();
        }
        match rng.u8(..100) {
            0..14 => text.push(pick(&mut rng, b",,,,,,....;'\"-?!")),
            14 => text.push(pick(&mut rng, b"0123456789():[]&*/$")),
            _ => {}
        }
        text.push(if rng.u8(..12) == 0 { b'\n' } else { b' ' });
    }
    text.truncate(length);
    text
}

/// Small values are common and large ones rare: byte n has a chance of about 1/n².
pub fn skewed(length: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(2);
    repeat_with(|| (1.0 / (1.0 - rng.f64()) - 1.0) as u64 as u8)
        .take(length)
        .collect()
}

/// Lines of base64. Their paths are nearly all equally long, so lanes are slow to fall into step.
pub fn base64(length: usize) -> Vec<u8> {
    let digits: Vec<_> = (b'A'..=b'Z')
        .chain(b'a'..=b'z')
        .chain(b'0'..=b'9')
        .chain(*b"+/")
        .collect();
    let mut rng = Rng::with_seed(3);
    (1..=length)
        .map(|at| {
            if at % 77 == 0 {
                b'\n'
            } else {
                pick(&mut rng, &digits)
            }
        })
        .collect()
}

fn pick(rng: &mut Rng, choices: &[u8]) -> u8 {
    choices[rng.usize(..choices.len())]
}
