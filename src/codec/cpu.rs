//! Chooses at run time which processor instructions the codec's inner loops use.
//!
//! The loops shift by a variable count for every symbol. On x86-64, such a shift is cheaper
//! with the BMI2 extension, which older processors lack. So each loop is compiled twice from
//! the same source. This is the only module of the library that has `unsafe`.

#![allow(unsafe_code, reason = "calling a `target_feature` function needs it")]

/// A set of instructions that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cpu {
    /// Only `detect` may set this, since `run` trusts it.
    #[cfg(target_arch = "x86_64")]
    has_bmi2: bool,
}

impl Cpu {
    /// Only the instructions that every processor of the build's target has.
    #[cfg(test)]
    pub const PORTABLE: Self = Self {
        #[cfg(target_arch = "x86_64")]
        has_bmi2: false,
    };

    /// The fastest set that this processor has.
    pub fn detect() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            has_bmi2: is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("lzcnt"),
        }
    }

    /// Calls `work`. Only inlined code gets the extra instructions, so `work` and the
    /// functions in its loop must be `#[inline(always)]`.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.has_bmi2 {
            // SAFETY: `detect` found every feature that `run_with_bmi2` enables.
            return unsafe { run_with_bmi2(work) };
        }
        run_portably(work)
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "bmi1,bmi2,lzcnt")]
fn run_with_bmi2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// A function of its own, so that the loop does not share registers with its caller.
#[inline(never)]
fn run_portably<T>(work: impl FnOnce() -> T) -> T {
    work()
}
