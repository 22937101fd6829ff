//! Between the pixels of a disk and the circular harmonics of its rings.
//!
//! Only the eighth of the disk with `0 ≤ y ≤ x` has points, each with its eight mirror images as lanes. They are spread
//! onto rings, which `circle.rs` transforms. Row `2N` of the harmonics is the cosine of order `N`, and row `2N + 1` the sine.

use std::ops::Range;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::polar::axis::{Axis, SpreadingKernel};
use crate::polar::mapping::Mapping;
use crate::polar::scatter::{LANES, Lanewise, Point, Scatter};
use crate::sums::circle::Circle;
use crate::sums::mirror::Mirror;
use crate::sums::tile::{TILE, Tile};

/// In place of a pixel that is a repeat, or off a grid of even size.
const NO_PIXEL: u32 = u32::MAX;

/// A disk about the centre of a square of pixels.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    pub size: usize,
    pub squared_radius: usize,
    pub mapping: Mapping,
}

impl Outline {
    fn points(self) -> Vec<Point<[u32; LANES]>> {
        let eighth = (0..=self.squared_radius.isqrt()).flat_map(|x| (0..=x).map(move |y| [x, y]));
        let point = |[x, y]: [usize; 2]| {
            let rest = self.squared_radius.checked_sub(x * x + y * y)?;
            let pixel =
                |lane| Mirror(lane).pixel(self.size, [x, y]).map_or(NO_PIXEL, |pixel| pixel as u32);
            Some(Point {
                tag: std::array::from_fn(pixel),
                radial: self.mapping.angle(((x * x + y * y) as f64).sqrt(), (rest as f64).sqrt()),
                polar: (y as f64).atan2(x as f64),
            })
        };
        eighth.filter_map(point).collect()
    }
}

pub(crate) struct Plane<T> {
    pub scatter: Scatter<T>,
    /// Those of each point.
    pixels: Vec<[u32; LANES]>,
    circle: Circle<T>,
    /// For each order, the first ring on which it matters. Before that its rows may hold anything.
    first_rings: Vec<usize>,
}

impl<T: Scalar> Plane<T> {
    pub fn new(
        kernel: &SpreadingKernel,
        outline: Outline,
        radial: &Axis,
        circle: Circle<T>,
        first_rings: Vec<usize>,
    ) -> Result<Self, Error> {
        let (scatter, pixels) =
            Scatter::new(kernel, [radial, &circle.axis], circle.columns(), outline.points())?;
        Ok(Self { scatter, pixels, circle, first_rings })
    }

    pub fn orders(&self) -> usize {
        self.first_rings.len()
    }

    pub fn points(&self) -> usize {
        self.pixels.len()
    }

    /// How many orders matter on any of the rings before `end`.
    fn orders_before(&self, end: usize) -> usize {
        self.first_rings.iter().rposition(|&first| first < end).map_or(0, |last| last + 1)
    }

    /// Writes the harmonics of `rings` into `rows`, which start at the first of those. That must be a multiple of [`TILE`].
    pub fn analyze(&self, image: &[T], rings: Range<usize>, rows: &mut [&mut [T]]) {
        let value = |point: usize, cell: &mut Lanewise<T>| {
            for (value, &pixel) in cell.iter_mut().zip(&self.pixels[point]) {
                *value = image.get(pixel as usize).copied().unwrap_or(T::ZERO);
            }
        };
        let (mut turn, mut orders) = (self.circle.turn(), 0);
        let mut tile = Tile::new(self.orders());
        self.scatter.spread(rings.clone(), value, |ring, cells| {
            let slot = ring % TILE;
            if slot == 0 {
                orders = self.orders_before(ring + TILE);
            }
            turn.analyze(cells, &mut tile.pair(slot / 2)[..orders]);
            if slot + 2 == TILE || ring + 2 >= rings.end {
                tile.write(&mut rows[..2 * orders], ring - slot - rings.start);
            }
        });
    }

    /// The values of the points that start on `rings`, from `rows` that hold every ring and are zero where they do not
    /// matter. The same goes for the first of those.
    pub fn synthesize(&self, rows: &[&[T]], rings: Range<usize>, values: &mut [Lanewise<T>]) {
        let (mut turn, mut orders) = (self.circle.turn(), 0);
        let mut tile = Tile::new(self.orders());
        let give = |ring: usize, cells: [&mut [Lanewise<T>]; 2]| {
            let slot = ring % TILE;
            if slot == 0 {
                orders = self.orders_before(ring + TILE);
                tile.read(&rows[..2 * orders], ring);
            }
            turn.synthesize(&tile.pair(slot / 2)[..orders], cells);
        };
        self.scatter.gather(rings, give, values);
    }

    /// Makes an image of the values of all points.
    pub fn paint(&self, values: &[Lanewise<T>], image: &mut [T]) {
        image.fill(T::ZERO);
        for (&value, &pixel) in values.as_flattened().iter().zip(self.pixels.as_flattened()) {
            if let Some(sample) = image.get_mut(pixel as usize) {
                *sample = value;
            }
        }
    }
}

/// The rows of an array whose last axis is contiguous.
pub(crate) fn rows_of<'a, T>(harmonics: ndarray::ArrayView3<'a, T>) -> Vec<&'a [T]> {
    harmonics
        .into_outer_iter()
        .flat_map(|pair| pair.into_outer_iter())
        .filter_map(|row| row.to_slice())
        .collect()
}

/// The same, to be written.
pub(crate) fn rows_of_mut<'a, T>(harmonics: ndarray::ArrayViewMut3<'a, T>) -> Vec<&'a mut [T]> {
    harmonics
        .into_outer_iter_mut()
        .flat_map(|pair| pair.into_outer_iter_mut())
        .filter_map(|row| row.into_slice())
        .collect()
}
