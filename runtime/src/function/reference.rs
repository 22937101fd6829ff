//! The definition of `Φ`, evaluated plainly and slowly, to hold the kernel to.
//!
//! It uses the three-term recurrence forwards, in double-double with a separate exponent, and
//! takes nothing from the table but `h`. Its only error is the rounding of `h`.

use gpsf_numeric::{Double, Scaled};

use crate::function::radial::Radial;
use crate::series::quantity::RadialQuantity;

/// A quantity with at most one derivative, at `r` in [−1, 1].
pub fn reference(radial: &Radial<'_>, quantity: RadialQuantity, r: f64) -> f64 {
    let zernike = radial.key.zernike();
    let h = radial.coefficients();
    let size = r.abs();
    let t = Double::from(size) * Double::from(size);

    // q = R_k / r^N and dq = dq/dt, each as [term k − 1, term k].
    let zero = Scaled::from(0.0);
    let mut q = [zero, (zernike.rho() * zernike.norm_squared(0).into()).sqrt()];
    let mut dq = [zero; 2];
    let (mut u, mut du, mut b) = (zero, zero, zero);
    for k in 0..h.end_index() {
        u = u + q[1] * h.get(k).into();
        du = du + dq[1] * h.get(k).into();
        let (shifted, next_b) = (Scaled::from(t - zernike.d(k)), Scaled::from(zernike.b(k + 1)));
        dq = [dq[1], (shifted * dq[1] + q[1] + -b * dq[0]) / next_b];
        q = [q[1], (shifted * q[1] + -b * q[0]) / next_b];
        b = next_b;
    }

    // The quantity is r^m u, or its derivative m r^(m−1) u + 2 r^(m+1) du.
    let twice_m = 2 * radial.order() + usize::from(quantity.weighted) * (radial.dimension() - 1);
    let root = if size == 0.0 { zero } else { Double::from(size).sqrt().into() };
    let power = |halves: usize| root.pow(halves as u64);
    let value = if quantity.derivatives > 0 {
        let outer = match twice_m {
            0 => zero,
            1 if size == 0.0 => return f64::INFINITY,
            1 => u / root,
            _ => u * power(twice_m - 2),
        };
        outer * (twice_m as f64 / 2.0).into() + du * power(twice_m + 2) * 2.0.into()
    } else {
        u * power(twice_m)
    };
    let odd = (radial.order() + usize::from(quantity.derivatives)) % 2 == 1;
    if r < 0.0 && odd { -value.to_f64() } else { value.to_f64() }
}
