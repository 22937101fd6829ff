//! The SIMD levels of this machine. The benchmarks share this file.

use fearless_simd::Level;

/// Every level that can run here, widest first.
pub fn levels() -> Vec<(&'static str, Level)> {
    #[allow(unused_variables, reason = "other targets have only the scalar level")]
    let best = Level::new();
    let levels = [
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("AVX2", best.as_avx2().map(Level::Avx2)),
        // It runs the code for SSE2, by a path of its own.
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("SSE4.2", best.as_sse4_2().map(Level::Sse4_2)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("SSE2", best.as_sse2().map(Level::Sse2)),
        #[cfg(target_arch = "aarch64")]
        ("NEON", best.as_neon().map(Level::Neon)),
        ("scalar", Some(Level::fallback())),
    ];
    levels.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
}

/// AVX2, if it can run here.
#[allow(dead_code, reason = "only the benchmarks single it out")]
pub fn avx2() -> Option<Level> {
    levels().into_iter().find_map(|(name, level)| (name == "AVX2").then_some(level))
}

/// Those that have FMA.
#[allow(dead_code, reason = "only the benchmarks single them out")]
pub fn wide_levels() -> impl Iterator<Item = (&'static str, Level)> {
    levels().into_iter().take_while(|(name, _)| !name.starts_with("SSE") && *name != "scalar")
}
