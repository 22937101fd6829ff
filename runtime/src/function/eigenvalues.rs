//! The eigenvalues of a function, derived from the stored `χ`, `γ` and leakage.

use gpsf_numeric::{Double, Scaled};
use num_complex::Complex64;

use crate::format::block::Function;
use crate::function::radial::Radial;
use crate::series::key::Key;

/// The eigenvalues of one function, each rounded once from about 25 digits.
///
/// They fall so fast with `n` that f64 soon underflows. The plain accessors then give 0, and the
/// `log10_` ones still give the truth.
#[derive(Clone, Copy, Debug)]
pub struct Eigenvalues {
    key: Key,
    chi: f64,
    gamma: Scaled,
    log2_leakage: Option<f64>,
}

impl Radial<'_> {
    /// `χ`, `γ`, `β`, `α`, `ν` and the leakage.
    pub fn eigenvalues(&self) -> Eigenvalues {
        let Function { chi: [chi, _], gamma: [hi, lo], gamma_exponent, .. } = *self.function;
        let gamma = Scaled::new(Double { hi, lo }, gamma_exponent.into());
        Eigenvalues { key: self.key, chi, gamma, log2_leakage: self.log2_leakage }
    }
}

impl Eigenvalues {
    fn root_of_bandlimit(&self) -> Scaled {
        Double::from(self.key.bandlimit).sqrt().into()
    }

    fn exact_beta(&self) -> Scaled {
        self.gamma / self.root_of_bandlimit().pow(self.key.dimension as u64 - 1)
    }

    /// `α / i^N`.
    pub(crate) fn exact_alpha(&self) -> Scaled {
        self.exact_beta()
            * Scaled::from(Double::PI.scale(2.0).sqrt()).pow(self.key.dimension as u64)
    }

    /// `ν / i^N`.
    fn exact_nu(&self) -> Scaled {
        self.gamma * self.root_of_bandlimit()
    }

    fn exact_leakage(&self) -> Scaled {
        if self.key.has_weight() {
            return f64::NAN.into();
        }
        self.log2_leakage.map_or_else(
            || {
                let rest = Double::from(1.0) - self.exact_nu().pow(2).plain();
                if rest.hi >= ExactEigenvalues::RESOLVED_LEAKAGE {
                    rest.into()
                } else {
                    f64::NAN.into()
                }
            },
            Scaled::exp2,
        )
    }

    /// `i^N x`.
    fn rotate(&self, x: f64) -> Complex64 {
        match self.key.order % 4 {
            0 => Complex64::new(x, 0.0),
            1 => Complex64::new(0.0, x),
            2 => Complex64::new(-x, 0.0),
            _ => Complex64::new(0.0, -x),
        }
    }

    /// `χ`, of the differential operator. It is negative, and grows in magnitude with `n`.
    pub fn chi(&self) -> f64 {
        self.chi
    }

    /// `γ` in `∫₀¹ J_a(crs) √(crs) φ(s) ds = γ φ(r)`, with `a = N + D/2 − 1`. Its sign is `(−1)^n`.
    pub fn gamma(&self) -> f64 {
        self.gamma.to_f64()
    }

    /// `β = γ c^(−(D−1)/2)`, of the same operator written for `Φ`.
    pub fn beta(&self) -> f64 {
        self.exact_beta().to_f64()
    }

    /// `α = i^N (2π)^(D/2) β`, of the Fourier transform on the ball.
    pub fn alpha(&self) -> Complex64 {
        self.rotate(self.exact_alpha().to_f64())
    }

    /// `|α|`.
    pub fn alpha_abs(&self) -> f64 {
        self.exact_alpha().to_f64().abs()
    }

    /// `ν = i^N √c γ`, of the unitary Fourier transform.
    pub fn nu(&self) -> Complex64 {
        self.rotate(self.exact_nu().to_f64())
    }

    /// `|ν|`, which never exceeds 1. With no weight, its square is the share of the energy that lies in the band.
    pub fn nu_abs(&self) -> f64 {
        self.exact_nu().to_f64().abs()
    }

    /// The leakage `1 − |ν|²`: the share of the energy outside the band, to 1e-10 of itself.
    ///
    /// It is defined only for a function with no weight, and is NaN for any other.
    /// A table that does not store it gives NaN where it is below 1e-14. Generate that table again.
    pub fn leakage(&self) -> f64 {
        self.exact_leakage().to_f64()
    }

    /// `log₁₀` of the leakage.
    pub fn log10_leakage(&self) -> f64 {
        self.exact_leakage().log10()
    }

    /// `log₁₀|γ|`.
    pub fn log10_gamma(&self) -> f64 {
        self.gamma.log10()
    }

    /// `log₁₀|β|`.
    pub fn log10_beta(&self) -> f64 {
        self.exact_beta().log10()
    }

    /// `log₁₀|α|`.
    pub fn log10_alpha(&self) -> f64 {
        self.exact_alpha().log10()
    }

    /// `log₁₀|ν|`.
    pub fn log10_nu(&self) -> f64 {
        self.exact_nu().log10()
    }
}

/// Eigenvalues before they are rounded to f64.
#[derive(Clone, Copy, Debug)]
pub struct ExactEigenvalues {
    /// `γ`.
    pub gamma: Scaled,
    /// `β`.
    pub beta: Scaled,
    /// `|α|`.
    pub alpha_abs: Scaled,
    /// `|ν|`.
    pub nu_abs: Scaled,
    /// `1 − |ν|²`.
    pub leakage: Scaled,
}

impl ExactEigenvalues {
    /// The least leakage that the digits of `γ` give to the promised precision.
    pub const RESOLVED_LEAKAGE: f64 = 1e-14;

    /// Those of `phi`, with their exponents kept.
    pub fn of(phi: &Radial<'_>) -> Self {
        let values = phi.eigenvalues();
        Self {
            gamma: values.gamma,
            beta: values.exact_beta(),
            alpha_abs: values.exact_alpha().abs(),
            nu_abs: values.exact_nu().abs(),
            leakage: values.exact_leakage(),
        }
    }
}
