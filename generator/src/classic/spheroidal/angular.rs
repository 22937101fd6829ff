//! The angular function of one degree, which is a multiple of `(1 − x²)^(m/2) Φ(x)`.

use gpsf_numeric::{Scaled, Wide, taper};
use gpsf_runtime::OwnedRadial;
use gpsf_runtime::internal::{Classic, Prepared};

use crate::error::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum AngularNorm {
    /// That of `P_n^m` at 0.
    Flammer,
    /// The integral of the square over [−1, 1] is 1.
    Unit,
}

pub(super) struct Angular {
    phi: Prepared<'static>,
    /// The multiple in Flammer's normalisation.
    scale: Wide<f64>,
}

/// `x + y`, to the precision of the larger.
fn sum(x: Wide<f64>, y: Wide<f64>) -> Wide<f64> {
    if x.exponent == y.exponent {
        return Wide { mantissa: x.mantissa + y.mantissa, ..x };
    }
    let Scaled { mantissa, exponent } = Scaled::from(x) + y.into();
    Wide { mantissa: mantissa.hi, exponent }
}

fn plain(mantissa: f64) -> Wide<f64> {
    Wide { mantissa, exponent: 0 }
}

impl Angular {
    /// It finds what gives the function the value of `P_n^m` at 0, or for odd `j` its slope.
    pub fn new(solved: OwnedRadial) -> Self {
        let (j, phi) = (Classic::of(&solved.view()), solved.view());
        // For m = 0 that is P_j(0), or P_j′(0) = j P_{j−1}(0).
        let legendre: f64 = (1..=j.index()).map(|k| 0.5 / k as f64 - 1.0).product();
        let without_order = match j.order() {
            0 => legendre / phi.eval(0.0),
            _ => legendre * j.0 as f64 / phi.derivative(0.0),
        };
        let factors = (1..=phi.weight() as usize).map(|i| (j.0 + j.order() + 2 * i - 1) as f64);
        let Scaled { mantissa, exponent } =
            factors.fold(Scaled::from(without_order), |product, factor| product * factor.into());
        Self { phi: solved.into(), scale: Wide { mantissa: mantissa.hi, exponent } }
    }

    /// Writes the function and its derivative. For `m` = 0, the derivative is multiplied by `vanishing`.
    pub fn fill(
        &self,
        norm: AngularNorm,
        vanishing: f64,
        points: &[f64],
        [values, slopes]: [&mut [f64]; 2],
    ) -> Result<(), Error> {
        let scale = if norm == AngularNorm::Unit {
            plain(Classic::of(&self.phi.view()).factor())
        } else {
            self.scale
        };
        let m = self.phi.view().weight();
        let mut write = |at: usize, [value, slope]: [Wide<f64>; 2]| {
            (values[at], slopes[at]) = if m == 0.0 {
                ((value * scale).to_f64(), (slope * scale).to_f64() * vanishing + 0.0)
            } else {
                let x = points[at].clamp(-1.0, 1.0);
                let (gap, factor) = (plain((1.0 - x) * (1.0 + x)), scale * taper(x, m as i32 - 2));
                // At an end, the factor of m = 1 is infinite.
                let product =
                    if gap.mantissa == 0.0 { 0.0 } else { (gap * value * factor).to_f64() };
                (product, (sum(gap * slope, plain(-m * x) * value) * factor).to_f64())
            };
        };
        Ok(self.phi.pairs(points, &mut write)?)
    }
}
