//! Some classic functions that share their work, under a name by which calls can share them.

use gpsf::SolveError as Error;
use gpsf::classic::{Slepian, Spheroidal};
use gpsf_generator::internal::{check_classic, check_spheroidal};
use gpsf_runtime::internal::MAX_RADIUS;

/// A function: what it shares with others, and its index `j`.
pub type ModeName = (SweepKey, usize);

/// What a call wants of a function.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs, reason = "they are the methods of `Spheroidal` and `Slepian`")]
pub enum Wanted {
    Eigenvalue,
    Angular,
    UnitAngular,
    FirstKind,
    SecondKind,
    Slepian,
    SlepianDerivative,
}

impl Wanted {
    /// The largest argument of a radial function.
    pub const MAX_RADIUS: f64 = MAX_RADIUS;

    /// Whether it comes with its derivative.
    pub fn has_slopes(self) -> bool {
        !matches!(self, Self::Eigenvalue | Self::Slepian | Self::SlepianDerivative)
    }

    /// The spheroidal function of order `m` and degree `n` that gives it, if that is within the limits.
    pub fn spheroidal(self, m: usize, n: usize, c: f64) -> Result<ModeName, Error> {
        Ok((SweepKey::new(self, c, m as f64), check_spheroidal(m, n, c)?.0))
    }

    /// The same for Slepian's `ψ_j`.
    pub fn slepian(self, j: f64, c: f64, weight: f64) -> Result<ModeName, Error> {
        // The sum turns −0 into 0.
        Ok((SweepKey::new(self, c, weight + 0.0), check_classic(j, c, weight)?.0))
    }
}

/// What is solved and kept for that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Eigenvalue,
    Angular,
    Radial,
    Slepian,
}

/// What functions must have in common to share their work.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SweepKey {
    role: Role,
    /// The bits of `c`, and of the weight, which is SciPy's order `m`.
    c: u64,
    weight: u64,
}

impl SweepKey {
    fn new(wanted: Wanted, c: f64, weight: f64) -> Self {
        let role = match wanted {
            Wanted::Eigenvalue => Role::Eigenvalue,
            Wanted::Angular | Wanted::UnitAngular => Role::Angular,
            Wanted::FirstKind | Wanted::SecondKind => Role::Radial,
            Wanted::Slepian | Wanted::SlepianDerivative => Role::Slepian,
        };
        Self { role, c: c.to_bits(), weight: weight.to_bits() }
    }

    /// About how many terms and steps the functions `j` have in all, which is what their time grows with.
    pub fn size(self, indices: &[usize]) -> f64 {
        let shared = f64::from_bits(self.c) + 5.0 * f64::from_bits(self.weight);
        indices.iter().map(|&j| j as f64 + shared).sum()
    }

    /// About how much memory they keep.
    pub fn bytes(self, indices: &[usize]) -> f64 {
        self.size(indices)
            * if matches!(self.role, Role::Angular | Role::Slepian) { 300.0 } else { 30.0 }
    }
}

enum Solved {
    Slepian(Vec<Slepian>),
    Flammer(Spheroidal),
}

/// The functions of one sweep.
pub struct Modes {
    /// What they have in common.
    pub key: SweepKey,
    /// Each `j`, which is SciPy's `n − m`.
    pub indices: Vec<usize>,
    /// About how much memory they keep.
    pub bytes: f64,
    solved: Solved,
}

impl Modes {
    /// Solves those with these indices, or prepares to.
    pub fn new(key: SweepKey, indices: &[usize]) -> Result<Self, Error> {
        let (c, weight, each) =
            (f64::from_bits(key.c), f64::from_bits(key.weight), indices.iter().copied());
        let solved = match key.role {
            Role::Slepian => Solved::Slepian(Slepian::several(each, c, weight)?),
            _ => Solved::Flammer(Spheroidal::new(
                weight as usize,
                each.map(|j| j + weight as usize),
                c,
            )?),
        };
        Ok(Self { key, indices: indices.into(), bytes: key.bytes(indices), solved })
    }

    /// Writes a row of `values` for each function. Only the angular and the radial functions write `slopes`.
    pub fn evaluate(
        &self,
        wanted: Wanted,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        let len = xs.len().max(1);
        match (&self.solved, wanted) {
            (Solved::Slepian(functions), _) => {
                let fill = if wanted == Wanted::Slepian {
                    Slepian::eval_into
                } else {
                    Slepian::derivative_into
                };
                functions
                    .iter()
                    .zip(values.chunks_mut(len))
                    .try_for_each(|(psi, row)| fill(psi, xs, row))
            }
            (Solved::Flammer(all), Wanted::Angular) => all.angular_into(xs, values, slopes),
            (Solved::Flammer(all), Wanted::UnitAngular) => {
                all.unit_angular_into(xs, values, slopes)
            }
            (Solved::Flammer(all), Wanted::FirstKind) => all.first_kind_into(xs, values, slopes),
            (Solved::Flammer(all), Wanted::SecondKind) => all.second_kind_into(xs, values, slopes),
            (Solved::Flammer(all), _) => {
                let rows = values.chunks_mut(len).zip(all.characteristic_values());
                rows.for_each(|(row, &value)| row.fill(value));
                Ok(())
            }
        }
    }
}
