//! One classic function, in Flammer's normalisation, which SciPy has, or in Slepian's.

use gpsf::{OwnedRadial, SolveError as Error, Solver};
use gpsf_runtime::internal::function::{Classic, ExactEigenvalues};
use gpsf_runtime::internal::limits::MIN_BANDLIMIT;
use gpsf_runtime::internal::numeric::Wide;
use gpsf_runtime::internal::series::RadialQuantity;
use gpsf_runtime::internal::shooting::Inside;
use gpsf_runtime::internal::space::Outside;
use once_cell::race::OnceBox;

/// Past the last turning point, a `Φ` below this has lost too many digits in the Clenshaw sum.
const TAIL: f64 = 1e-3;
const BOTH: [RadialQuantity; 2] = [RadialQuantity::VALUE, RadialQuantity::DERIVATIVE];

/// A value and its derivative.
pub type Pair = [f64; 2];

/// What names a function.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ModeKey {
    j: usize,
    /// The bits of `c`.
    c: u64,
}

impl ModeKey {
    pub fn new(j: Classic, c: f64) -> Self {
        Self { j: j.0, c: c.to_bits() }
    }

    /// About how many terms the function has, which is what its time and its memory grow with.
    pub fn size(self) -> f64 {
        self.j as f64 + f64::from_bits(self.c)
    }
}

pub struct Mode {
    pub key: ModeKey,
    j: Classic,
    c: f64,
    /// Below the least bandlimit, the function at that, which is the Legendre polynomial to rounding.
    solved: OwnedRadial,
    /// These are made when first needed. They take no lock, which a forked child could find held.
    scale: OnceBox<f64>,
    inside: OnceBox<Inside>,
    outside: OnceBox<Outside>,
}

impl Mode {
    pub fn solve(key: ModeKey) -> Result<Self, Error> {
        let (j, c) = (Classic(key.j), f64::from_bits(key.c));
        let solved = Solver::new(1, c.max(MIN_BANDLIMIT)).radial(j.order(), j.index())?;
        Ok(Self {
            key,
            j,
            c,
            solved,
            scale: OnceBox::new(),
            inside: OnceBox::new(),
            outside: OnceBox::new(),
        })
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
        if self.j.0 == 0 { (self.c / self.phi().bandlimit()).powi(2) } else { 1.0 }
    }

    fn eigenvalue(&self) -> f64 {
        -self.phi().eigenvalues().chi() * self.vanishing()
    }

    /// The eigenvalue in place of each value.
    pub fn eigenvalues(&self, _: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        pairs.fill([self.eigenvalue(), 0.0]);
        Ok(())
    }

    /// `S / Φ`, where `S(0) = P_j(0)` for even `j`, and `S′(0) = P_j′(0) = j P_{j−1}(0)` for odd.
    fn scale(&self) -> f64 {
        let legendre: f64 = (1..=self.j.index()).map(|k| 0.5 / k as f64 - 1.0).product();
        match self.j.order() {
            0 => legendre / self.phi().eval(0.0),
            _ => legendre * self.j.0 as f64 / self.phi().derivative(0.0),
        }
    }

    /// `Φ` and `Φ′` on [−1, 1], to relative precision in the tails.
    fn on_the_interval(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        let (phi, mut values, mut slopes) = (self.phi(), xs.to_vec(), xs.to_vec());
        let failed = |error: gpsf::Error| Error::Failed(error.to_string());
        if let [x] = *xs {
            (values[0], slopes[0]) = (phi.eval(x), phi.derivative(x));
        } else {
            phi.eval_into(xs, &mut values)
                .and_then(|()| phi.derivative_into(xs, &mut slopes))
                .map_err(failed)?;
        }

        let turn = self.eigenvalue().sqrt() / self.c;
        for (at, (&x, pair)) in xs.iter().zip(pairs).enumerate() {
            let is_tail = x.abs() > turn && values[at].abs() < TAIL;
            *pair = if is_tail {
                self.inside().eval_each(BOTH, x).map(Wide::<f64>::to_f64)
            } else {
                [values[at], slopes[at]]
            };
        }
        Ok(())
    }

    pub fn angular(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        self.on_the_interval(xs, pairs)?;
        let scale = *self.scale.get_or_init(|| Box::new(self.scale()));
        let slope_scale = scale * self.vanishing();
        for [value, slope] in pairs {
            (*value, *slope) = (*value * scale + 0.0, *slope * slope_scale + 0.0);
        }
        Ok(())
    }

    /// `ψ_j`, on the whole line. It is infinite where it overflows.
    pub fn slepian(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        let is_outside = |x: f64| x.abs() > 1.0;
        let inside = Vec::from_iter(xs.iter().map(|&x| if is_outside(x) { 0.0 } else { x }));
        self.on_the_interval(&inside, pairs)?;
        for (&x, pair) in xs.iter().zip(pairs) {
            if is_outside(x) {
                *pair = BOTH.map(|quantity| self.outside().eval(quantity, x).to_f64());
            }
            *pair = pair.map(|y| y * self.j.factor() + 0.0);
        }
        Ok(())
    }

    /// `R(x) = (|α|/2) Φ(x) / Φ(1)`.
    pub fn radial(&self, xs: &[f64], pairs: &mut [Pair]) -> Result<(), Error> {
        if self.c == 0.0 {
            pairs.fill([f64::from(self.j.0 == 0), 0.0]);
            return Ok(());
        }
        let outside = self.outside();
        let scale = ExactEigenvalues::of(&self.phi()).alpha_abs * 0.5.into() / outside.rim;
        for (&x, pair) in xs.iter().zip(pairs) {
            let both = if x > 1.0 {
                BOTH.map(|quantity| outside.eval(quantity, x))
            } else {
                self.inside().eval_each(BOTH, x).map(Into::into)
            };
            *pair = both.map(|y| (y * scale).to_f64() + 0.0);
        }
        Ok(())
    }
}
