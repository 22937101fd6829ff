//! A function as polynomials of degree 7 on panels, a cache line each, and their evaluation.
//!
//! There is no FMA here. That lets a single call be inlined into code for any processor, and still
//! give the same bits as a batch.

use alloc::vec::Vec;
use core::ops::{Add, Mul};

use fearless_simd::{Level, dispatch, prelude::*};

use crate::error::Error;
use crate::fit::octaves::Layout;
use crate::series::radii::{check_batch, is_radius};

/// Coefficients in a panel.
pub(crate) const TERMS: usize = 8;
/// A batch finds the panels of this many points before it loads any, so that the loads need not wait.
const BLOCK: usize = 64;

/// Coefficients from the constant up, in the distance from the inner edge.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Panel(pub [f64; TERMS]);

/// The panels of `|r|`, and the parity that extends them.
#[derive(Clone)]
pub(crate) struct Panels {
    pub panels: Vec<Panel>,
    pub layout: Layout,
    /// `f(−r) / f(r)`.
    pub parity: f64,
}

/// Estrin's scheme, whose chains are short enough for calls in a loop to overlap.
#[inline(always)]
pub(crate) fn polynomial<T: Copy + Add<Output = T> + Mul<Output = T>>(c: &[T; TERMS], d: T) -> T {
    let (d2, d4) = (d * d, (d * d) * (d * d));
    let even = (c[0] + c[2] * d2) + (c[4] + c[6] * d2) * d4;
    let odd = (c[1] + c[3] * d2) + (c[5] + c[7] * d2) * d4;
    even + odd * d
}

impl Panels {
    #[inline(always)]
    pub fn eval(&self, r: f64) -> f64 {
        // A bad radius has no panel, so one test serves for both.
        let (place, edge) = self.layout.locate(r.abs());
        match usize::try_from(place).ok().and_then(|place| self.panels.get(place)) {
            Some(panel) => self.on_panel(panel, edge, r),
            None => self.past_the_rim(r),
        }
    }

    #[cold]
    fn past_the_rim(&self, r: f64) -> f64 {
        match self.panels.first() {
            Some(panel) if is_radius(r) => self.on_panel(panel, self.layout.locate(1.0).1, r),
            _ => f64::NAN,
        }
    }

    #[inline(always)]
    fn on_panel(&self, panel: &Panel, edge: f64, r: f64) -> f64 {
        // Not `min` and `max`, which spend instructions on NaN.
        let (size, sign) = (if r.abs() < 1.0 { r.abs() } else { 1.0 }, 1f64.copysign(r));
        polynomial(&panel.0, size - edge) * if sign > self.parity { sign } else { self.parity }
    }

    /// On an error `values` is untouched.
    pub fn eval_into(&self, level: Level, radii: &[f64], values: &mut [f64]) -> Result<(), Error> {
        dispatch!(level, simd => {
            check_batch(radii, 1, values)?;
            let (blocks, rest) = radii.as_chunks();
            let (outputs, last) = values.as_chunks_mut();
            for (radii, values) in blocks.iter().zip(outputs) {
                self.block(simd, radii, values);
            }
            for (&r, value) in rest.iter().zip(last) {
                *value = self.eval(r);
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn block<S: Simd>(&self, simd: S, radii: &[f64; BLOCK], values: &mut [f64; BLOCK]) {
        let (lanes, one) = (S::f64s::LEN, S::f64s::splat(simd, 1.0));
        let mut places = [0; BLOCK];
        for at in (0..BLOCK).step_by(lanes) {
            let size = S::f64s::from_slice(simd, &radii[at..][..lanes]).abs().min(1.0);
            let (place, edge) = self.layout.locate_lanes::<S>(size);
            place.store_slice(&mut places[at..][..lanes]);
            (size - edge).store_slice(&mut values[at..][..lanes]);
        }
        for at in (0..BLOCK).step_by(lanes) {
            // The panels of the lanes, end to end, are a matrix to transpose. Each round of
            // interleaving its halves moves one bit of an entry's position from the top to the bottom.
            let mut c = [S::f64s::splat(simd, 0.0); TERMS];
            for (i, c) in c.iter_mut().enumerate() {
                let panel = &self.panels[places[at + i * lanes / TERMS] as usize].0;
                *c = S::f64s::from_slice(simd, &panel[i * lanes % TERMS..][..lanes]);
            }
            for _ in 0..lanes.ilog2() {
                let old = c;
                for i in 0..TERMS / 2 {
                    (c[2 * i], c[2 * i + 1]) = old[i].interleave(old[i + TERMS / 2]);
                }
            }
            let value = polynomial(&c, S::f64s::from_slice(simd, &values[at..][..lanes]));
            let sign = one.copysign(S::f64s::from_slice(simd, &radii[at..][..lanes]));
            (value * sign.max(self.parity)).store_slice(&mut values[at..][..lanes]);
        }
    }
}
