//! Scores, and the one rule for rounding them.

use std::fmt;
use std::ops::{Add, Sub};

use serde::{Deserialize, Serialize};

/// A number of points, rounded to two decimals. It is stored and shown as `87.5` or `100`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "f64", into = "f64")]
pub struct Points {
    pub hundredths: i64,
}

impl Points {
    pub const ZERO: Self = Self { hundredths: 0 };
    /// The smallest difference between two scores.
    pub const STEP: Self = Self { hundredths: 1 };

    pub fn get(self) -> f64 {
        self.hundredths as f64 / 100.0
    }

    /// `1 point`, `2.5 points`.
    pub fn in_words(self) -> String {
        format!(
            "{self} point{}",
            if self.hundredths == 100 { "" } else { "s" }
        )
    }
}

impl From<f64> for Points {
    fn from(exact: f64) -> Self {
        let hundredths = (exact * 100.0).round() as i64;
        Self { hundredths }
    }
}

impl From<Points> for f64 {
    fn from(points: Points) -> Self {
        points.get()
    }
}

impl Add for Points {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let hundredths = self.hundredths.saturating_add(other.hundredths);
        Self { hundredths }
    }
}

impl Sub for Points {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let hundredths = self.hundredths.saturating_sub(other.hundredths);
        Self { hundredths }
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
