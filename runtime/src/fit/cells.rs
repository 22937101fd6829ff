//! Fits a polynomial to each of `w` equal cells of [−1, 1], all in `z = 2t − 1` and of one degree.
//!
//! Each is a Chebyshev series cut short, which is close to the best of its degree, and then multiplied out.

use alloc::vec;
use alloc::vec::Vec;

use gpsf_numeric::{ChebyshevKind, Interpolator, Nodes, Real, largest, monomials};

use crate::error::Error;
use crate::fit::curve::Curve;
use crate::fit::root::Root;
use crate::fit::scale::{Scale, check_size};
use crate::fit::tolerance::out_of_reach;
use crate::limits::{MAX_WIDTH, MIN_WIDTH};

/// The most terms. A function that needs more loses its digits to cancellation.
pub(crate) const MAX_CELL_TERMS: usize = 40;
/// Where a cell is sampled.
const NODES: Nodes = Nodes::Extrema(256);
/// So many samples miss the peak of an error of the highest degree by less than this factor.
const PEAK: f64 = 1.05;
/// What a root adds: the roundings of its argument, of itself, which exported Rust finds by Newton's method, and of the product.
const ROOT_ROUNDINGS: f64 = 4.0;
/// A divisor magnifies the error of its cell. A fit that is this much closer makes up for that, except very near the rim.
const POLE_MARGIN: f64 = 8.0;
/// With a larger error than this, a cell may have features that fall between its samples.
const RESOLVED: f64 = 0.1;

/// The polynomials of the first half of the cells, and of the middle one. Cell `w − 1 − j` at `z` is cell `j` at `−z`,
/// times the parity.
#[derive(Clone)]
pub struct Cells<T> {
    /// `w`.
    pub width: usize,
    /// Whether the parity is −1.
    pub is_odd: bool,
    /// What the outer cells have besides their polynomials.
    pub root: Root,
    /// For each cell, at least two coefficients, from the constant up.
    pub polynomials: Vec<Vec<T>>,
}

impl<T: Real> Cells<T> {
    /// The coefficients of each cell.
    pub fn terms(&self) -> usize {
        self.polynomials[0].len()
    }

    /// That of `z^power` in any cell. Past the last cell it is zero.
    pub fn coefficient(&self, cell: usize, power: usize) -> T {
        if cell >= self.width {
            return T::ZERO;
        }
        match self.polynomials.get(cell) {
            Some(polynomial) => polynomial[power],
            None if (power % 2 == 1) == self.is_odd => {
                self.coefficient(self.width - 1 - cell, power)
            }
            None => T::ZERO - self.coefficient(self.width - 1 - cell, power),
        }
    }
}

/// The samples of one cell, and their Chebyshev series.
struct Samples {
    radii: Vec<f64>,
    values: Vec<f64>,
    /// What multiplies each in the end. A divisor is left out, since the bound on the error has it too.
    factors: Vec<f64>,
    series: Vec<f64>,
}

/// A curve, sampled for a stencil of one width.
pub struct Sampled {
    width: usize,
    is_odd: bool,
    root: Root,
    noise: f64,
    /// The `z` of each sample.
    points: Vec<f64>,
    cells: Vec<Samples>,
    scale: Scale,
}

impl Sampled {
    /// Fails if the width is outside the limits.
    pub fn new(curve: &Curve<'_>, width: usize) -> Result<Self, Error> {
        if !(MIN_WIDTH..=MAX_WIDTH).contains(&width) {
            return Err(Error::BadWidth { width });
        }
        let points = Vec::from_iter((0..NODES.count()).map(|node| NODES.point(node)));
        let interpolator = Interpolator::new(NODES);
        let (mut cells, mut scale) = (Vec::new(), curve.scale());
        for cell in 0..width.div_ceil(2) {
            let centre = (2 * cell + 1) as f64 - width as f64;
            let radii = Vec::from_iter(points.iter().map(|z| (centre + z) / width as f64));
            let mut values = vec![0.0; radii.len()];
            curve.sample_cells(width, |_| cell == 0, &radii, &mut values)?;
            let root =
                if cell == 0 && curve.root == Root::Factor { Root::Factor } else { Root::Absent };
            let factors = Vec::from_iter(points.iter().map(|z| root.apply(1.0, (1.0 + z) / 2.0)));
            scale.include(
                &radii,
                &Vec::from_iter(values.iter().zip(&factors).map(|(value, factor)| value * factor)),
            );
            cells.push(Samples {
                series: chebyshev_series(&interpolator, &values),
                radii,
                values,
                factors,
            });
        }
        Ok(Self {
            width,
            is_odd: curve.is_odd(),
            root: curve.root,
            noise: curve.noise(),
            points,
            cells,
            scale,
        })
    }

    /// The polynomials of the lowest degree whose error, as summed in `T`, is below `tolerance` times the scale.
    pub fn fit<T: Real>(&self, tolerance: f64) -> Result<Cells<T>, Error> {
        self.scale.check::<T>()?;
        let mut least = f64::INFINITY;
        for terms in 2..=MAX_CELL_TERMS {
            let cells = self.cut::<T>(terms);
            let sums =
                cells.polynomials.iter().map(|c| c.iter().map(|&c| c.into().abs()).sum::<f64>());
            // No step of a sum is larger than this.
            let size = largest(sums);
            match check_size::<T>(size) {
                Err(error) if terms == 2 => return Err(error),
                Err(_) => break,
                Ok(()) => {}
            }
            let measured = self.error(&cells);
            let error =
                if measured < RESOLVED { measured } else { 1.0 + PEAK * size / self.scale.floor };
            if error <= tolerance {
                return Ok(cells);
            }
            least = least.min(error);
        }
        Err(out_of_reach(tolerance, least))
    }

    fn cut<T: Real>(&self, terms: usize) -> Cells<T> {
        // Dropping what cannot matter keeps subnormal numbers, which are slow, out of the sums.
        let negligible = 1e-4 * T::EPSILON * self.scale.floor;
        let round = |c: f64| if c.abs() < negligible { T::ZERO } else { T::nearest(c) };
        let polynomial = |cell: &Samples| {
            Vec::from_iter(
                monomials(&cell.series[..terms], ChebyshevKind::First).into_iter().map(round),
            )
        };
        let mut polynomials = Vec::from_iter(self.cells.iter().map(polynomial));
        if self.width % 2 == 1 {
            // The middle cell is its own mirror image, to the last bit.
            let middle = polynomials[self.width / 2].iter_mut();
            middle.skip(usize::from(!self.is_odd)).step_by(2).for_each(|c| *c = T::ZERO);
        }
        Cells { width: self.width, is_odd: self.is_odd, root: self.root, polynomials }
    }

    /// The error of the polynomials at the samples, with a bound on what their sums add, over the scale.
    fn error<T: Real>(&self, cells: &Cells<T>) -> f64 {
        let of_cell = |cell: usize| {
            let Samples { radii, values, factors, .. } = &self.cells[cell];
            let margin = if cell == 0 && self.root == Root::Divisor { POLE_MARGIN } else { PEAK };
            let of_root = if cell == 0 && self.root != Root::Absent { ROOT_ROUNDINGS } else { 0.0 };
            largest(self.points.iter().enumerate().map(|(at, &z)| {
                let (value, roundings) = sum_with_roundings(&cells.polynomials[cell], z);
                let rounding = (roundings + of_root * value.abs()) * T::EPSILON / 2.0;
                factors[at] * (margin * (value - values[at]).abs() + rounding)
                    / self.scale.at(radii[at])
            }))
        };
        let errors = (0..self.cells.len()).map(of_cell);
        largest(errors) + self.noise
    }
}

/// The leading terms of the series through the samples.
fn chebyshev_series(interpolator: &Interpolator, values: &[f64]) -> Vec<f64> {
    // The constant is taken out first, so that the sums round less.
    let middle = values[values.len() / 2];
    let rest = Vec::from_iter(values.iter().map(|value| value - middle));
    let mut series =
        Vec::from_iter((0..MAX_CELL_TERMS).map(|degree| interpolator.coefficient(&rest, degree)));
    series[0] += middle;
    series
}

/// `E + zO` in f64, and a bound to first order on the error of that sum, in units of one rounding.
/// The bound holds with or without FMA, and takes in the rounding of `z` and of `z²`.
fn sum_with_roundings<T: Real>(polynomial: &[T], z: f64) -> (f64, f64) {
    let square = z * z;
    let part = |first: usize| {
        let (mut sum, mut slope, mut roundings) = (0.0f64, 0.0f64, 0.0);
        for &c in polynomial[first..].iter().step_by(2).rev() {
            let product = sum * square;
            slope = slope * square + sum;
            sum = product + c.into();
            roundings = roundings * square + product.abs() + sum.abs();
        }
        (sum, slope, roundings + (slope * square).abs())
    };
    let (even, even_slope, even_roundings) = part(0);
    let (odd, odd_slope, odd_roundings) = part(1);

    let value = even + z * odd;
    // z is exact from −1/2 up, and below that rounded by at most half as much as 1 would be.
    // A mirrored cell meets that at the other end.
    let slope = odd + 2.0 * z * (even_slope + z * odd_slope);
    let from_z = if z.abs() >= 0.5 { slope.abs() / 2.0 } else { 0.0 };
    (value, even_roundings + z.abs() * (odd_roundings + odd.abs()) + value.abs() + from_z)
}
