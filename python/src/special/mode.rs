//! One classic function, in Flammer's normalisation, which SciPy has, or in Slepian's.
//!
//! SciPy's order `m` is the weight `μ`, and its degree `n` is `j + m`.

use gpsf::{OwnedRadial, SolveError as Error, Solver};
use gpsf_generator::internal::solve::SolverExt;
use gpsf_runtime::internal::function::{Classic, ExactEigenvalues, taper};
use gpsf_runtime::internal::limits::MIN_BANDLIMIT;
use gpsf_runtime::internal::numeric::{Double, Normaliser, Scaled, Wide};
use gpsf_runtime::internal::series::RadialQuantity;
use gpsf_runtime::internal::shooting::Inside;
use gpsf_runtime::internal::space::Outside;
use once_cell::race::OnceBox;

/// Past the last turning point, a `Φ` below this has lost too many digits in the Clenshaw sum.
const TAIL: f64 = 1e-3;
/// The same for `(1 − x²)^(m/2) Φ`, whose sum has more rounding error.
const TAIL_WITH_WEIGHT: f64 = 3e-2;
const BOTH: [RadialQuantity; 2] = [RadialQuantity::VALUE, RadialQuantity::DERIVATIVE];

/// A value and its derivative.
pub type Pair = [f64; 2];

/// What names a function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModeKey {
    j: usize,
    /// The bits of `c`, and of `μ`.
    c: u64,
    weight: u64,
}

impl ModeKey {
    pub fn new(j: Classic, c: f64, weight: f64) -> Self {
        Self { j: j.0, c: c.to_bits(), weight: weight.to_bits() }
    }

    /// About how many terms and steps the function has, which is what its time and its memory grow with.
    pub fn size(self) -> f64 {
        self.j as f64 + f64::from_bits(self.c) + 5.0 * f64::from_bits(self.weight)
    }
}

pub struct Mode {
    pub key: ModeKey,
    j: Classic,
    c: f64,
    m: f64,
    /// Below the least bandlimit, the function at that, which is a polynomial to rounding.
    solved: OwnedRadial,
    /// These are made when first needed. They take no lock, which a forked child could find held.
    angular_scale: OnceBox<Wide<f64>>,
    radial_scale: OnceBox<Scaled>,
    inside: OnceBox<Inside>,
    outside: OnceBox<Outside>,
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

impl Mode {
    pub fn solve(key: ModeKey) -> Result<Self, Error> {
        let (j, c, m) = (Classic(key.j), f64::from_bits(key.c), f64::from_bits(key.weight));
        let solved = Solver::new(1, c.max(MIN_BANDLIMIT))
            .weight(m)
            .without_leakages()
            .radial(j.order(), j.index())?;
        let (angular_scale, radial_scale, inside, outside) = Default::default();
        Ok(Self { key, j, c, m, solved, angular_scale, radial_scale, inside, outside })
    }

    fn phi(&self) -> gpsf::Radial<'_> {
        self.solved.view()
    }

    fn inside(&self) -> &Inside {
        self.inside.get_or_init(|| Box::new(Inside::new(&self.phi())))
    }

    fn outside(&self) -> &Outside {
        self.outside.get_or_init(|| Box::new(Outside::new(&self.phi())))
    }

    /// The eigenvalue and the slope of the ground state vanish as `c²`. This takes them below the least bandlimit.
    fn vanishing(&self) -> f64 {
        if self.j.0 == 0 && self.m == 0.0 { (self.c / self.phi().bandlimit()).powi(2) } else { 1.0 }
    }

    fn eigenvalue(&self) -> f64 {
        -self.phi().eigenvalues().chi() * self.vanishing()
    }

    /// The eigenvalue in place of each value.
    pub fn eigenvalues(&self, _: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        pairs.fill([self.eigenvalue(), 0.0]);
        Ok(())
    }

    /// What gives the angular function the value of `P_n^m` at 0, or for odd `j` its slope.
    fn angular_scale(&self) -> Wide<f64> {
        // For m = 0 that is P_j(0), or P_j′(0) = j P_{j−1}(0).
        let legendre: f64 = (1..=self.j.index()).map(|k| 0.5 / k as f64 - 1.0).product();
        let without_order = match self.j.order() {
            0 => legendre / self.phi().eval(0.0),
            _ => legendre * self.j.0 as f64 / self.phi().derivative(0.0),
        };
        let factors = (1..=self.m as usize).map(|i| (self.j.0 + self.j.order() + 2 * i - 1) as f64);
        let Scaled { mantissa, exponent } =
            factors.fold(Scaled::from(without_order), |product, factor| product * factor.into());
        Wide { mantissa: mantissa.hi, exponent }
    }

    /// `finish` of `x`, `Φ` and `Φ′`, at points of [−1, 1]. The last two have relative precision in the tails.
    fn on_the_interval(
        &self,
        xs: &[f64],
        pairs: &mut [Pair],
        finish: impl Fn(f64, [Wide<f64>; 2]) -> Pair,
    ) -> Result<(), Error> {
        let (phi, eigenvalue) = (self.phi(), self.eigenvalue());
        let is_tail = |x: f64, value: f64| {
            let gap = 1.0 - x * x;
            let is_past_turn = (eigenvalue - (self.c * x).powi(2)) * gap <= self.m * self.m;
            match self.m {
                0.0 => (self.c * x).powi(2) > eigenvalue && value.abs() < TAIL,
                _ => {
                    is_past_turn
                        && (plain(value) * taper(x, self.m as i32)).to_f64().abs()
                            < TAIL_WITH_WEIGHT
                }
            }
        };
        let pair = |x: f64, value: f64, slope: f64| {
            let needs_steps = !(value + slope).is_finite() || is_tail(x, value);
            finish(
                x,
                if needs_steps {
                    self.inside().eval_each(BOTH, x)
                } else {
                    [value, slope].map(plain)
                },
            )
        };
        if let [x] = *xs {
            pairs[0] = pair(x, phi.eval(x), phi.derivative(x));
            return Ok(());
        }

        let (mut values, mut slopes) = (xs.to_vec(), xs.to_vec());
        phi.eval_into(xs, &mut values)
            .and_then(|()| phi.derivative_into(xs, &mut slopes))
            .map_err(|error| Error::Failed(error.to_string()))?;
        for (at, (&x, output)) in xs.iter().zip(pairs).enumerate() {
            *output = pair(x, values[at], slopes[at]);
        }
        Ok(())
    }

    /// `S(x)`, which is a multiple of `(1 − x²)^(m/2) Φ(x)`.
    pub fn angular(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        let scale = *self.angular_scale.get_or_init(|| Box::new(self.angular_scale()));
        if self.m == 0.0 {
            let (scale, vanishing) = (scale.to_f64(), self.vanishing());
            let scaled = |y: Wide<f64>, scale: f64| if y.exponent == 0 { y.mantissa } else { y.to_f64() } * scale + 0.0;
            return self.on_the_interval(xs, pairs, |_, [value, slope]| {
                [scaled(value, scale), scaled(slope, scale * vanishing)]
            });
        }
        self.on_the_interval(xs, pairs, |x, [value, slope]| {
            let (gap, factor) = (plain((1.0 - x) * (1.0 + x)), scale * taper(x, self.m as i32 - 2));
            let slope = sum(gap * slope, plain(-self.m * x) * value) * factor;
            // At an end, the factor of m = 1 is infinite.
            [
                if gap.mantissa == 0.0 { 0.0 } else { (gap * value * factor).to_f64() },
                slope.to_f64(),
            ]
        })
    }

    /// `ψ_j`, on the whole line. It is infinite where it overflows.
    pub fn slepian(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        let is_outside = |x: f64| x.abs() > 1.0;
        let inside = Vec::from_iter(xs.iter().map(|&x| if is_outside(x) { 0.0 } else { x }));
        self.on_the_interval(&inside, pairs, |_, pair| pair.map(Wide::<f64>::to_f64))?;
        for (&x, pair) in xs.iter().zip(pairs) {
            if is_outside(x) {
                *pair = self.outside().eval_each(BOTH, x).map(Scaled::to_f64);
            }
            *pair = pair.map(|y| y * self.j.factor() + 0.0);
        }
        Ok(())
    }

    /// `(c/2)^m |α| / (2 m! Φ(1))`.
    fn radial_scale(&self) -> Scaled {
        let scale = ExactEigenvalues::of(&self.phi()).alpha_abs * 0.5.into() / self.outside().rim;
        if self.m == 0.0 { scale } else { scale / Normaliser::new(self.m).at(self.c.into()) }
    }

    /// `R(x)`, which is a multiple of `(x² − 1)^(m/2) Φ(x)`.
    pub fn radial(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        if self.c == 0.0 {
            pairs.fill([f64::from(self.j.0 == 0 && self.m == 0.0), 0.0]);
            return Ok(());
        }
        let scale = *self.radial_scale.get_or_init(|| Box::new(self.radial_scale()));
        for (&x, pair) in xs.iter().zip(pairs) {
            let [value, slope] = if x > 1.0 {
                self.outside().eval_each(BOTH, x).map(|y| y * scale)
            } else {
                self.inside().eval_each(BOTH, x).map(|y| Scaled::from(y) * scale)
            };
            *pair = match self.m {
                0.0 => [value.to_f64(), slope.to_f64()],
                // At 1, the slope of (x² − 1)^(m/2) is infinite, 2 or 0.
                1.0 if x == 1.0 => [0.0, f64::INFINITY.copysign(value.mantissa.hi)],
                2.0 if x == 1.0 => [0.0, 2.0 * value.to_f64()],
                _ if x == 1.0 => [0.0; 2],
                m => {
                    let excess = (Double::from(x) - 1.0.into()) * (Double::from(x) + 1.0.into());
                    let factor = Scaled::from(excess.sqrt()).pow(m as u64);
                    [value, slope + value * (m * x / excess.hi).into()]
                        .map(|y| (y * factor).to_f64())
                }
            }
            .map(|y| y + 0.0);
        }
        Ok(())
    }
}
