//! The symbols to be explained and how heavy each is.

use std::str::FromStr;

use num_integer::Integer;

use super::amount::Amount;
use crate::counts::leaves;
use crate::symbol::symbol_label;

const MAX_SYMBOLS: usize = 256;

/// Named symbols and their weights.
///
/// Parse them from a list of counts, decimals, fractions or percentages, such as
/// `A=60,B=25` or `rain=1/4, sun=0.75`. A name stands for a byte if it is that byte's
/// [label](crate::symbol_label). Bytes are queued first, in ascending order, then other
/// names in the order given.
#[derive(Clone, Debug)]
pub struct Weights {
    /// In queue order. Each weight is above zero, and is to be divided by `denominator`.
    pub(super) symbols: Vec<(String, u64)>,
    pub(super) denominator: u64,
}

/// What is wrong with a list of weights.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WeightsError {
    /// This item is not a name, `=` and a weight.
    #[error("{0:?} is not NAME=WEIGHT; write a list such as A=60,B=25 or A=0.75,B=0.25")]
    BadItem(String),
    /// This is not a weight.
    #[error(
        "{0:?} is not a weight; write a number of up to 19 digits, such as 12, 0.25, 1/4 or 25%"
    )]
    BadWeight(String),
    /// This name is listed twice.
    #[error("{0:?} is listed twice")]
    RepeatedName(String),
    /// No weight is above zero, or more than 256 are.
    #[error("between 1 and {MAX_SYMBOLS} symbols must have a weight above zero")]
    SymbolCount,
    /// The weights do not fit in 64 bits over a common denominator.
    #[error("the weights have too many digits to be kept exact; round them")]
    TooPrecise,
}

impl Weights {
    /// The bytes of a text, weighted by their counts.
    pub fn from_counts(counts: &[u64; 256]) -> Self {
        let name = |(symbol, count)| (symbol_label(symbol), count);
        Self {
            symbols: leaves(counts, false).into_iter().map(name).collect(),
            denominator: 1,
        }
    }

    /// The counts of a text with these weights, if they are whole and all name bytes.
    pub(super) fn to_counts(&self) -> Option<[u64; 256]> {
        let mut counts = [0; 256];
        for (name, weight) in &self.symbols {
            counts[usize::from(byte_named(name)?)] = *weight;
        }
        (self.denominator == 1).then_some(counts)
    }

    pub(super) fn amount(&self, numerator: u128) -> Amount {
        Amount {
            numerator,
            denominator: self.denominator,
        }
    }
}

impl FromStr for Weights {
    type Err = WeightsError;

    fn from_str(list: &str) -> Result<Self, WeightsError> {
        let mut items: Vec<(&str, (u64, u64))> = Vec::new();
        for item in list
            .split(',')
            .map(str::trim)
            .filter(|item| !item.is_empty())
        {
            let (name, weight) = (item.rsplit_once('='))
                .map(|(name, weight)| (name.trim(), weight.trim()))
                .filter(|(name, _)| is_name(name))
                .ok_or_else(|| WeightsError::BadItem(item.into()))?;
            if items.iter().any(|earlier| earlier.0 == name) {
                return Err(WeightsError::RepeatedName(name.into()));
            }
            let fraction = parse_fraction(weight).ok_or(WeightsError::BadWeight(weight.into()))?;
            items.push((name, fraction));
        }
        items.retain(|&(_, (numerator, _))| numerator > 0);
        if !(1..=MAX_SYMBOLS).contains(&items.len()) {
            return Err(WeightsError::SymbolCount);
        }
        items.sort_by_cached_key(|(name, _)| byte_named(name).map_or(256, u16::from));
        over_common_denominator(&items).ok_or(WeightsError::TooPrecise)
    }
}

/// An `=` inside a name means that the list has some other separator than commas.
fn is_name(name: &str) -> bool {
    name == "=" || !(name.is_empty() || name.contains('=') || name.contains(char::is_control))
}

/// Exact arithmetic makes 0.1 + 0.2 equal to 0.3, so ties are the same as on paper.
fn over_common_denominator(items: &[(&str, (u64, u64))]) -> Option<Weights> {
    let denominator = items.iter().try_fold(1_u64, |common, &(_, (_, own))| {
        common.checked_mul(own / own.gcd(&common))
    })?;
    let scale = |&(name, (numerator, own)): &(&str, (u64, u64))| {
        Some((name.into(), numerator.checked_mul(denominator / own)?))
    };
    let symbols = items.iter().map(scale).collect::<Option<_>>()?;
    Some(Weights {
        symbols,
        denominator,
    })
}

/// A numerator and denominator in lowest terms.
fn parse_fraction(text: &str) -> Option<(u64, u64)> {
    let (numerator, denominator): (u64, u64) = if let Some((top, bottom)) = text.split_once('/') {
        (
            top.trim().parse().ok()?,
            bottom.trim().parse().ok().filter(|&bottom| bottom > 0)?,
        )
    } else {
        let (number, shift) = text
            .strip_suffix('%')
            .map_or((text, 0), |number| (number.trim(), 2));
        let (whole, places) = number.split_once('.').unwrap_or((number, ""));
        let digits = format!("{whole}{places}");
        if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        (
            digits.parse().ok()?,
            10_u64.checked_pow(u32::try_from(places.len() + shift).ok()?)?,
        )
    };
    let common = numerator.gcd(&denominator);
    Some((numerator / common, denominator / common))
}

fn byte_named(name: &str) -> Option<u8> {
    (0..=u8::MAX).find(|&byte| symbol_label(byte.into()) == name)
}
