//! Runs numeric loops with the widest vectors that the processor has.

use std::sync::LazyLock;

use pulp::Arch;

/// The instructions to use. `VALENZ_NO_AVX512` holds a processor to AVX2.
pub(crate) static WIDEST: LazyLock<Arch> = LazyLock::new(|| {
    let is_held = std::env::var_os("VALENZ_NO_AVX512").is_some();
    avx2().filter(|_| is_held).unwrap_or_default()
});

pub(crate) fn avx2() -> Option<Arch> {
    #[cfg(target_arch = "x86_64")]
    return pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    None
}

/// Calls `work`, which must be `#[inline(always)]` to be compiled once for each set of instructions.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    WIDEST.dispatch(work)
}
