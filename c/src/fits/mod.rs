//! Piecewise fits and stencils. This file has what they share.

mod piecewise;
mod stencil;

use std::ffi::c_int;
use std::hint::black_box;
use std::sync::OnceLock;

use gpsf::Precision;
use gpsf_bindings::{Failure, Fit, may_round_freely};

use crate::arguments::Arrays;
use crate::pointers::{Handle, Input, Output};
use crate::status::{GPSF_OK, report, status};

/// The polynomials of a fit, in double precision. The arrays belong to the fit, and last until it is freed.
///
/// Piece i lies from breaks[i] to breaks[i + 1], and is the sum of coefficients[i * terms + k] x^k.
///
/// In a piecewise fit the pieces cover [0, 1]. Take the last piece that starts at or before |r|, with x = |r| - breaks[i].
/// Negate the sum if `is_odd` is set and r < 0.
///
/// In a stencil the pieces cover [-1, 1], with one for each weight, and x = 2t - 1. Multiply the first weight by
/// t^edge_power, and the last by (1 - t)^edge_power. That power is 0 unless the kernel is tapered with a half-integer mu.
#[repr(C)]
#[allow(missing_docs, reason = "the text above names the fields")]
pub struct PiecesView {
    pub count: usize,
    pub terms: usize,
    pub breaks: *const f64,
    pub coefficients: *const f64,
    pub edge_power: f64,
    pub is_odd: c_int,
}

/// A fit, and the pieces of its value and its derivative once they have been asked for.
pub struct Open<F> {
    fit: F,
    pieces: [OnceLock<gpsf::Pieces>; 2],
}

impl<F> From<F> for Open<F> {
    fn from(fit: F) -> Self {
        Self { fit, pieces: Default::default() }
    }
}

/// The whole of a call that evaluates. One harmless input needs no guard, which would take longer than it does.
#[inline(always)]
fn evaluate<T: Precision, F: Fit<T>>(
    handle: Handle<Open<F>>,
    is_derivative: bool,
    (count, inputs, mut rows): Arrays<T>,
) -> c_int {
    match (inputs.lone(count, &rows), handle.usable()) {
        (Some(input), Some(Open { fit, .. }))
            if F::is_harmless(input.pattern()) && may_round_freely() =>
        {
            // This cannot panic, and catching a panic would add a tenth to its time.
            // The compiler must not start on the arithmetic before the mode is known.
            let row = rows.slots(fit.padded_len());
            row.map(|row| fit.fill_one(is_derivative, black_box(input), row))
                .map_or_else(report, |()| GPSF_OK)
        }
        _ => evaluate_guarded(handle, count, inputs, rows, is_derivative),
    }
}

/// Its arguments start as those of its callers do, so that they need not be moved.
#[inline(never)]
fn evaluate_guarded<T: Precision, F: Fit<T>>(
    handle: Handle<Open<F>>,
    count: usize,
    inputs: Input<T>,
    rows: Output<T>,
    is_derivative: bool,
) -> c_int {
    status(|| {
        let fit = &handle.get()?.fit;
        let lengths = [count, count.saturating_mul(fit.padded_len())];
        inputs.write_to(rows, lengths, |inputs, rows| fit.fill(is_derivative, inputs, rows))
    })
}

fn show_pieces<T: Precision>(
    Open { fit, pieces }: &Open<impl Fit<T>>,
    derivative: c_int,
) -> Result<PiecesView, Failure> {
    let not_a_flag = || Failure::argument(format_args!("derivative={derivative} must be 0 or 1"));
    let cell = pieces.get(derivative as usize).ok_or_else(not_a_flag)?;
    let pieces = cell.get_or_init(|| fit.polynomials(derivative == 1));
    Ok(PiecesView {
        count: pieces.breaks().len() - 1,
        terms: pieces.terms(),
        breaks: pieces.breaks().as_ptr(),
        coefficients: pieces.coefficients().as_ptr(),
        edge_power: pieces.edge_power(),
        is_odd: pieces.is_odd().into(),
    })
}
