//! Times codecs in turn, so that a change in the machine's load falls on all alike.

use anyhow::{Result, ensure};
use rustix::time::{ClockId, clock_gettime};

const ROUNDS: usize = 21;

/// The seconds that one codec took in each round.
#[derive(Clone, Copy, Default)]
pub struct Times([f64; ROUNDS]);

impl Times {
    pub fn median(&self) -> f64 {
        median(self.0)
    }

    /// How many times as fast as `rival` it is: the median of the rounds' own ratios.
    pub fn speed_against(&self, rival: &Self) -> f64 {
        median::<ROUNDS>(std::array::from_fn(|round| rival.0[round] / self.0[round]))
    }
}

/// Both methods write into buffers that are large enough and already mapped.
pub trait Codec {
    /// Counts, builds a code and encodes. Returns how much of `packed` it filled.
    fn encode(&mut self, text: &[u8], packed: &mut [u8]) -> Result<usize>;
    /// Builds its tables and decodes what `encode` last wrote.
    fn decode(&mut self, packed: &[u8], text: &mut [u8]) -> Result<()>;
}

/// Each codec's times to encode and to decode. Every round trip is checked.
pub fn run<const N: usize>(
    mut codecs: [&mut dyn Codec; N],
    text: &[u8],
) -> Result<[(&'static str, [Times; N]); 2]> {
    let (mut packed, mut unpacked) = (vec![1; 2 * text.len()], vec![0; text.len()]);
    let (mut encoding, mut decoding) = ([Times::default(); N], [Times::default(); N]);
    for round in 0..ROUNDS {
        for (index, codec) in codecs.iter_mut().enumerate() {
            unpacked.fill(1);
            let start = thread_seconds();
            let length = codec.encode(text, &mut packed)?;
            let middle = thread_seconds();
            codec.decode(&packed[..length], &mut unpacked)?;
            decoding[index].0[round] = thread_seconds() - middle;
            encoding[index].0[round] = middle - start;
            ensure!(unpacked == text, "codec {index} did not give the text back");
        }
    }
    Ok([("encode", encoding), ("decode", decoding)])
}

pub fn median<const N: usize>(mut values: [f64; N]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[N / 2]
}

fn thread_seconds() -> f64 {
    let time = clock_gettime(ClockId::ThreadCPUTime);
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}
