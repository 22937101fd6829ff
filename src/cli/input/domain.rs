//! What a command takes for a point.

use anyhow::{Result, bail};
use gpsf_runtime::internal::space::{Reach, Side, radius_of};

use crate::input::flags::Region;

#[derive(Clone, Copy)]
pub struct Domain {
    /// How many coordinates a point has. `None` for radii.
    pub coordinates: Option<usize>,
    pub side: Side,
    pub reach: Reach,
    /// The radius of the ball.
    pub unit: f64,
}

/// The place among the axes of a column named `x`, `y` or `z`, or `x0`, `x1` and so on.
pub fn axis(name: &str) -> Option<usize> {
    let name = name.to_lowercase();
    ["x", "y", "z"]
        .iter()
        .position(|axis| *axis == name)
        .or(name.strip_prefix('x').and_then(|number| number.parse().ok()))
}

impl Domain {
    pub fn new(flags: &Region, bandlimit: f64, coordinates: Option<usize>) -> Self {
        let side = if flags.fourier_side { Side::Fourier } else { Side::Space };
        let reach = if flags.extend { Reach::Space } else { Reach::Ball };
        Self { coordinates, side, reach, unit: side.unit(bandlimit) }
    }

    /// `r`, if it is a valid radius.
    pub fn radius(&self, r: f64) -> Result<f64> {
        let unit = self.unit;
        match self.reach {
            _ if self.reach.holds(r / unit) => Ok(r),
            _ if r.is_nan() => {
                bail!("the radius {r:?} is not a number; radii must be in [-{unit}, {unit}]")
            }
            Reach::Space => {
                bail!("the radius {r:?} is past the limit of {:e}", self.reach.limit() * unit)
            }
            Reach::Ball => {
                let ball = if self.side == Side::Fourier { "band" } else { "unit ball" };
                bail!(
                    "the radius {r:?} is outside the {ball}; radii must be in [-{unit}, {unit}], unless you give --extend"
                )
            }
        }
    }

    /// Fails unless `point` is a valid one.
    pub fn point(&self, point: &[f64]) -> Result<()> {
        if point.iter().any(|x| x.is_nan()) {
            bail!("a coordinate is not a number");
        }
        self.radius(radius_of(point)).map(drop)
    }

    /// Where the coordinates are in a row of `width` cells: those that `--column` lists, or all of it,
    /// in the order of the axes if `names` are axes.
    pub fn columns(
        dimension: usize,
        width: usize,
        flag: Option<&str>,
        names: &[&str],
    ) -> Result<Vec<usize>> {
        let Some(flag) = flag else {
            if width != dimension {
                let hint = if width > dimension { "; choose them with --column" } else { "" };
                bail!(
                    "there are {width} columns, and a point in D={dimension} has {dimension}{hint}"
                );
            }
            let mut columns = Vec::from_iter(0..width);
            let axes: Option<Vec<_>> = names.iter().map(|name| axis(name)).collect();
            if let Some(axes) = axes.filter(|axes| axes.len() == width) {
                columns.sort_by_key(|&at| axes[at]);
            }
            return Ok(columns);
        };
        let find = |word: &str| {
            let by_number = word.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            by_number.or(names.iter().position(|name| *name == word)).filter(|&at| at < width)
        };
        match flag.split(',').map(|word| find(word.trim())).collect::<Option<Vec<_>>>() {
            Some(columns) if columns.len() == dimension => Ok(columns),
            _ => bail!(
                "--column must list {dimension} of the {width} columns, by their names or by their numbers from 1"
            ),
        }
    }
}
