//! Derivatives in a layer at the rim, from the differential equation.
//!
//! `R_k′(1)` grows as `k^2.5`. For large `c`, and a function that has died out before the rim, that
//! lifts the mere rounding of `h` above the promised error in `Φ′`. A Taylor series from the stored
//! `Φ(1)`, which `end_series.rs` sums, does not use `h`.
//!
//! With a weight `R_k(1)` grows as `k^(μ+½)`, and so lifts that rounding in `Φ` too. A layer in which the function is
//! negligible then also serves for its values, which are zero there.

use gpsf_numeric::Double;

use crate::format::block::Function;
use crate::series::end_series::EndSeries;
use crate::series::key::Key;
use crate::series::quantity::RadialQuantity;
use crate::series::recurrence::End;

/// In any layer that the generator chooses, the terms fall as those of `I₀(16)` or faster: to 1e-24 of the sum.
const DEGREE: u8 = 36;

/// The layer of one function.
pub(crate) struct Rim {
    key: Key,
    quantity: RadialQuantity,
    series: EndSeries,
    /// It covers the radii whose `1 − r²` is below this.
    pub depth: f64,
}

impl Rim {
    /// `None` if the function has no layer for this quantity. One in which it is not negligible gives only a first derivative.
    #[inline]
    pub fn new(key: Key, function: &Function, quantity: RadialQuantity) -> Option<Self> {
        let (c, [hi, lo], depth) = (key.bandlimit, function.chi, f64::from(function.rim_depth));
        (depth > 0.0 && (quantity.derivatives == 1 || function.rim == 0.0)).then(|| Self {
            key,
            quantity,
            series: EndSeries {
                end: End::Rim,
                zernike: key.zernike(),
                quarter: c * c / 4.0,
                potential: key.zernike().potential(-Double { hi, lo }, c.into(), Double::from).hi,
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
    fn is_dead(&self) -> bool {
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
        self.quantity.at(self.key, r, self.series.at(r.abs().min(1.0), DEGREE), 0, 0).to_f64()
    }
}
