//! What a command takes for a point.

use anyhow::{Result, bail};
use gpsf_runtime::internal::{Reach, Side, radius_of};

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
}
