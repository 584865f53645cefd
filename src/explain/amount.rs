//! A weight or a number of bits, kept exact.

use std::fmt;

/// A weight or a number of bits: whole for counts, a fraction for probabilities.
#[derive(Clone, Copy, Debug)]
pub struct Amount {
    pub(super) numerator: u128,
    pub(super) denominator: u64,
}

impl Amount {
    /// The exact value, if it is a whole number.
    pub fn whole(self) -> Option<u128> {
        let denominator = self.denominator.into();
        self.numerator
            .is_multiple_of(denominator)
            .then(|| self.numerator / denominator)
    }

    /// The value, rounded to a float.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

/// A fraction gets four decimal places, or more if it is too small to show in those.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(whole) = self.whole() {
            return whole.fmt(f);
        }
        let value = self.to_f64();
        let places = (2.0 - value.log10().floor()).max(4.0) as usize;
        f.pad(
            format!("{value:.places$}")
                .trim_end_matches('0')
                .trim_end_matches('.'),
        )
    }
}
