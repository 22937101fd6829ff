//! Derivatives in a layer at the rim, from the differential equation.
//!
//! `R_k′(1)` grows as `k^2.5`. For large `c`, and a function that has died out before the rim, that
//! lifts the mere rounding of `h` above the promised error in `Φ′`. A Taylor series from the stored
//! `Φ(1)`, which `end_series.rs` sums, does not use `h`.
//!
//! With a weight `R_k(1)` grows as `k^(μ+½)`, and so lifts that rounding in `Φ` too. A layer in which the function is
//! negligible then also sets its values to zero.

use crate::format::block::Function;
use crate::numeric::double::Double;
use crate::series::anchor::End;
use crate::series::end_series::{EndSeries, Local};
use crate::series::key::Key;
use crate::series::quantity::RadialQuantity;

/// In any layer that the generator chooses, the terms fall as those of `I₀(16)` or faster: to 1e-24 of the sum.
const DEGREE: u8 = 36;

/// From this weight on, the noise in `Φ` near the rim is large enough to see.
const NOISY_WEIGHT: f64 = 3.0;

/// The layer of one function.
pub(crate) struct Rim {
    key: Key,
    quantity: RadialQuantity,
    series: EndSeries,
    depth: f64,
}

impl Rim {
    /// Whether any function of a family can have a layer for this quantity.
    #[inline(always)]
    pub fn can_apply(key: Key, quantity: RadialQuantity) -> bool {
        quantity.derivative || key.weight >= NOISY_WEIGHT
    }

    /// `None` if the function has no layer for this quantity.
    #[inline]
    pub fn new(key: Key, function: &Function, quantity: RadialQuantity) -> Option<Self> {
        let (c, [hi, lo], depth) = (key.bandlimit, function.chi, f64::from(function.rim_depth));
        // For N near c the three terms cancel, far enough for the last bit of χ to matter.
        let sum = || Double::from(c) * c.into() + Double { hi, lo } + key.zernike().kappa(0).into();
        (depth > 0.0 && (quantity.derivative || function.rim == 0.0)).then(|| Self {
            key,
            quantity,
            series: EndSeries {
                end: End::Rim,
                zernike: key.zernike(),
                quarter: c * c / 4.0,
                potential: -sum().hi / 4.0,
                value: function.rim,
            },
            depth,
        })
    }

    #[inline]
    pub fn covers(&self, r: f64) -> bool {
        1.0 - r * r < self.depth
    }

    /// Whether the function is negligible in the whole layer.
    #[inline]
    pub fn is_dead(&self) -> bool {
        self.series.value == 0.0
    }

    /// Replaces those of `values` whose radii lie in the layer.
    pub fn correct(&self, radii: &[f64], values: &mut [f64]) {
        let points = values.iter_mut().zip(radii);
        if self.is_dead() {
            // Such a layer can be wide, and a branch on each point would be mispredicted.
            points.for_each(|(value, &r)| *value = if self.covers(r) { 0.0 } else { *value });
        } else {
            points.filter(|(_, r)| self.covers(**r)).for_each(|(y, &r)| *y = self.at(r));
        }
    }

    /// The quantity at a radius in the layer.
    pub fn at(&self, r: f64) -> f64 {
        if self.is_dead() {
            return 0.0;
        }
        let size = r.abs().min(1.0);
        let Local { u, slope, .. } = self.series.at(size, DEGREE);
        let m = f64::from(self.quantity.twice_power(self.key)) / 2.0;
        let result = libm::pow(size, m - 1.0) * (m * u + 2.0 * size * size * slope);
        (if r < 0.0 && self.quantity.is_odd(self.key) { -result } else { result }) + 0.0
    }
}
