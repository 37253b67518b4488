//! Runs numeric loops with the widest vectors that the processor has.
//!
//! Calling code compiled for AVX is `unsafe`; it makes training several times faster.
#![allow(unsafe_code)]

/// The instructions that a loop was compiled for.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(crate) enum Level {
    Baseline,
    Avx2,
    Avx512,
}

impl Level {
    /// `a·b + c`, fused wherever the processor can.
    #[inline(always)]
    pub fn mul_add(self, a: f32, b: f32, c: f32) -> f32 {
        if self != Self::Baseline || cfg!(target_arch = "aarch64") {
            a.mul_add(b, c)
        } else {
            a * b + c
        }
    }
}

/// Calls `work`, which must be `#[inline(always)]` to be compiled once for each level.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce(Level) -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f")]
        fn avx512<T>(work: impl FnOnce(Level) -> T) -> T {
            work(Level::Avx512)
        }
        #[target_feature(enable = "avx2,fma")]
        fn avx2<T>(work: impl FnOnce(Level) -> T) -> T {
            work(Level::Avx2)
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has the feature.
            return unsafe { avx512(work) };
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            // SAFETY: the processor has the features.
            return unsafe { avx2(work) };
        }
    }
    work(Level::Baseline)
}
