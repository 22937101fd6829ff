//! One classic function in Flammer's normalisation, which SciPy has.

use std::sync::OnceLock;

use gpsf_generator::Error;
use gpsf_generator::internal::solve::solve_indices;
use gpsf_runtime::internal::function::{Classic, ExactEigenvalues, OwnedFamily};
use gpsf_runtime::internal::limits::MIN_BANDLIMIT;
use gpsf_runtime::internal::numeric::Wide;
use gpsf_runtime::internal::series::{Key, Quantity};
use gpsf_runtime::internal::shooting::Inside;
use gpsf_runtime::internal::space::Outside;

/// Past the last turning point, a `Φ` below this has lost too many digits in the Clenshaw sum.
const TAIL: f64 = 1e-3;
const BOTH: [Quantity; 2] = [Quantity::VALUE, Quantity::DERIVATIVE];

/// A value and its derivative.
pub type Pair = [f64; 2];

pub struct Mode {
    j: Classic,
    c: f64,
    /// Below the least bandlimit, the function at that, which is the Legendre polynomial to rounding.
    family: OwnedFamily,
    inside: OnceLock<Inside>,
    outside: OnceLock<Outside>,
}

impl Mode {
    pub fn solve(j: Classic, c: f64) -> Result<Self, Error> {
        let key = Key { dimension: 1, bandlimit: c.max(MIN_BANDLIMIT), order: j.order() };
        Ok(Self {
            j,
            c,
            family: solve_indices(key, &[j.index()])?,
            inside: OnceLock::new(),
            outside: OnceLock::new(),
        })
    }

    fn phi(&self) -> gpsf::Radial<'_> {
        self.family.radial(0)
    }

    fn inside(&self) -> &Inside {
        self.inside.get_or_init(|| Inside::new(&self.phi()))
    }

    /// The eigenvalue and the slope of the ground state vanish as `c²`. This takes them below the least bandlimit.
    fn vanishing(&self) -> f64 {
        if self.j.0 == 0 { (self.c / self.phi().bandlimit()).powi(2) } else { 1.0 }
    }

    pub fn eigenvalue(&self) -> f64 {
        -self.phi().eigenvalues().chi() * self.vanishing()
    }

    /// `S / Φ`, where `S(0) = P_j(0)` for even `j`, and `S′(0) = P_j′(0) = j P_{j−1}(0)` for odd.
    fn scale(&self) -> f64 {
        let legendre: f64 = (1..=self.j.index()).map(|k| 0.5 / k as f64 - 1.0).product();
        match self.j.order() {
            0 => legendre / self.phi().eval(0.0),
            _ => legendre * self.j.0 as f64 / self.phi().derivative(0.0),
        }
    }

    pub fn angular(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        let (phi, mut values, mut slopes) = (self.phi(), xs.to_vec(), xs.to_vec());
        let failed = |error: gpsf::Error| Error::Failed(error.to_string());
        if let [x] = *xs {
            (values[0], slopes[0]) = (phi.eval(x), phi.derivative(x));
        } else {
            phi.eval_into(xs, &mut values)
                .and_then(|()| phi.derivative_into(xs, &mut slopes))
                .map_err(failed)?;
        }

        let (scale, turn) = (self.scale(), self.eigenvalue().sqrt() / self.c);
        let slope_scale = scale * self.vanishing();
        for (at, (&x, pair)) in xs.iter().zip(pairs).enumerate() {
            let is_tail = x.abs() > turn && values[at].abs() < TAIL;
            let [value, slope] = if is_tail {
                self.inside().eval_each(BOTH, x).map(Wide::to_f64)
            } else {
                [values[at], slopes[at]]
            };
            *pair = [value * scale + 0.0, slope * slope_scale + 0.0];
        }
        Ok(())
    }

    /// `R(x) = (|α|/2) Φ(x) / Φ(1)`.
    pub fn radial(&self, xs: &[f64], pairs: &mut [Pair]) {
        if self.c == 0.0 {
            return pairs.fill([f64::from(self.j.0 == 0), 0.0]);
        }
        let outside = self.outside.get_or_init(|| Outside::new(&self.phi()));
        let scale = ExactEigenvalues::of(&self.phi()).alpha_abs * 0.5.into() / outside.rim;
        for (&x, pair) in xs.iter().zip(pairs) {
            let both = if x > 1.0 {
                BOTH.map(|quantity| outside.eval(quantity, x))
            } else {
                self.inside().eval_each(BOTH, x).map(Into::into)
            };
            *pair = both.map(|y| (y * scale).to_f64() + 0.0);
        }
    }
}
