//! One of each kind of call, without `std`. Each program here makes them all, and prints what they give.
#![no_std]

#[cfg(feature = "table")]
extern crate alloc;

#[cfg(feature = "heap")]
mod spans;

include!("kernel.rs");

pub type Call = fn() -> Result<f64, gpsf_runtime::Error>;

/// Every call that the features allow, with its name.
pub fn calls() -> impl Iterator<Item = (&'static str, Call)> {
    let calls = CALLS.iter();
    #[cfg(feature = "heap")]
    let calls = calls.chain(spans::CALLS.iter().copied().flatten());
    calls.copied()
}

const CALLS: &[(&str, Call)] = &[
    ("exported", || Ok(kernel(core::hint::black_box(0.3)).into())),
    #[cfg(feature = "table")]
    ("eval", || Ok(table::phi()?.eval(0.5))),
    #[cfg(feature = "table")]
    ("batch", || table::batch(|radii, values| table::phi()?.derivative_into(radii, values))),
    #[cfg(feature = "table")]
    ("family", || {
        table::batch(|radii, rows| {
            table::family()?.derivative_into(..2, &radii[..table::POINTS / 2], rows)
        })
    }),
    #[cfg(feature = "table")]
    ("ball", || {
        table::batch(|radii, values| table::phi()?.ball_into(&radii[..60], &mut values[..30]))
    }),
    // The deepest recursion.
    #[cfg(feature = "table")]
    ("harmonics", || {
        let mean = table::batch(|points, values| {
            gpsf_runtime::Harmonics::new(64, 1)?.eval_into(&points[..640], &mut values[..640])
        });
        Ok(1e-9 * mean?)
    }),
    #[cfg(feature = "table")]
    ("fourier", || {
        table::batch(|frequencies, values| {
            table::phi()?.fourier_transform_into(frequencies, values)
        })
    }),
    #[cfg(feature = "table")]
    ("integral", || {
        table::batch(|radii, values| {
            table::phi()?.integral(&mut [0.0; 32])?.eval_into(radii, values)
        })
    }),
    #[cfg(feature = "table")]
    ("range", table::range),
    #[cfg(feature = "table")]
    ("second", || {
        table::batch(|radii, values| table::phi()?.second_derivative_into(radii, values))
    }),
    #[cfg(feature = "heap")]
    ("piecewise", || {
        table::batch(|radii, values| table::phi()?.piecewise(1e-13)?.eval_into(radii, values))
    }),
    #[cfg(feature = "heap")]
    ("stencil", || {
        table::batch(|offsets, rows| {
            table::phi()?.stencil(16, 1e-13)?.eval_into(&offsets[..50], rows)
        })
    }),
    #[cfg(feature = "heap")]
    ("extended", || {
        table::batch(|radii, values| {
            table::phi()?.extended().ball_into(&radii[..60], &mut values[..30])
        })
    }),
];

#[cfg(feature = "table")]
mod table {
    use alloc::vec::Vec;

    use gpsf_runtime::{Error, Family, Radial, include_table};

    /// Enough for the path that a long batch takes.
    pub const POINTS: usize = 800;

    pub fn family() -> Result<Family<'static>, Error> {
        include_table!("../../../tests/fixtures/format-1.gpsf")?.basis(2, 10.0)?.family(0)
    }

    pub fn phi() -> Result<Radial<'static>, Error> {
        family()?.radial(1)
    }

    pub fn range() -> Result<f64, Error> {
        let range =
            include_table!("../../../tests/fixtures/format-1-range.gpsf")?.range(1, 0, 0)?;
        let mut buffer = [0.0; 64];
        let leakage =
            range.at(*range.bandlimits().start() + 0.1, &mut buffer)?.eigenvalues().leakage();
        range.bandlimit_for_leakage(leakage)
    }

    /// The mean size of what `fill` writes. Its buffers are on the heap, so that they do not count as the call's stack.
    pub fn batch(fill: fn(&[f64], &mut [f64]) -> Result<(), Error>) -> Result<f64, Error> {
        let inputs = Vec::from_iter((0..POINTS).map(|i| (i * 7 % POINTS) as f64 / POINTS as f64));
        let mut outputs = alloc::vec![0.0; POINTS];
        fill(&inputs, &mut outputs)?;
        Ok(outputs.iter().map(|output| output.abs()).sum::<f64>() / POINTS as f64)
    }
}
