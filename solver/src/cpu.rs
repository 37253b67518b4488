//! Chooses AVX2, POPCNT and the bit-manipulation instructions at run time.
//!
//! A portable x86-64 binary may not assume them, yet cardinalities and wide sets are much faster
//! with them. So hot code is compiled twice. ARM has its counterparts in the baseline.
#![allow(unsafe_code)]

use crate::Bits;

/// Runs `work`, compiled for the best instructions that this processor has.
///
/// Only code that is inlined into the closure gains, so mark the closure and what it calls
/// `#[inline(always)]`.
#[inline(always)]
pub(crate) fn accelerated<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if *x86::IS_MODERN {
        // SAFETY: the processor has every feature that `run` is compiled for.
        return unsafe { x86::run(work) };
    }
    portable(work)
}

/// The same for work on sets. Sparse ones would not gain, and take long to compile.
#[inline(always)]
pub(crate) fn accelerated_for<B: Bits, T>(work: impl FnOnce() -> T) -> T {
    if const { B::WORDS == 0 } { work() } else { accelerated(work) }
}

#[cfg_attr(target_arch = "x86_64", cold, inline(never))]
fn portable<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::is_x86_feature_detected as has;
    use std::sync::LazyLock;

    pub static IS_MODERN: LazyLock<bool> = LazyLock::new(|| {
        has!("avx2") && has!("popcnt") && has!("bmi1") && has!("bmi2") && has!("lzcnt")
    });

    #[target_feature(enable = "avx2,popcnt,bmi1,bmi2,lzcnt")]
    pub fn run<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
}
