//! The grid points inside the ball, by radius, and their mirror images.
//!
//! Every harmonic is even or odd in each coordinate. So only points with no negative coordinate are
//! kept, each with a sum of its mirror images for every class of parities. Bit `i` of a class is set
//! if it is odd in coordinate `i`.

use crate::sample::Sample;

/// `(x, y, z)` from the centre, in pixels. In a disk `z` is 0.
pub(crate) type Point = [u16; 3];

pub(crate) fn squared_radius(point: &Point) -> u32 {
    point.iter().map(|&x| u32::from(x).pow(2)).sum()
}

/// The points of each radius in turn.
pub(crate) fn shells(points: &[Point]) -> impl Iterator<Item = &[Point]> {
    points.chunk_by(|p, q| squared_radius(p) == squared_radius(q))
}

/// `(cos φ, sin φ)`, or zeros on the axis.
pub(crate) fn azimuth([x, y, _]: Point) -> [f64; 2] {
    let length = (f64::from(x).powi(2) + f64::from(y).powi(2)).sqrt().max(1.0);
    [x, y].map(|x| f64::from(x) / length)
}

/// The cosine and sine of a sum of angles.
#[inline(always)]
pub(crate) fn turn([a, b]: [f64; 2], [c, d]: [f64; 2]) -> [f64; 2] {
    [a * c - b * d, a * d + b * c]
}

/// The classes of `cos mφ` and `sin mφ`.
#[inline(always)]
pub(crate) fn azimuthal_classes(m: usize) -> [usize; 2] {
    [m % 2, 3 - m % 2]
}

#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    pub dimension: usize,
    pub size: usize,
}

impl Lattice {
    /// The radius in pixels, and the index of the centre.
    pub fn radius(self) -> usize {
        self.size / 2
    }

    pub fn len(self) -> usize {
        self.size.pow(self.dimension as u32)
    }

    pub fn classes(self) -> usize {
        1 << self.dimension
    }

    /// By radius, and then by `z`.
    pub fn points(self) -> Vec<Point> {
        let end = self.radius() as u16;
        let plane = |z| (0..=end).flat_map(move |y| (0..=end).map(move |x| [x, y, z]));
        let all = (0..=if self.dimension == 3 { end } else { 0 }).flat_map(plane);
        let mut points =
            Vec::from_iter(all.filter(|point| squared_radius(point) <= u32::from(end).pow(2)));
        points.sort_by_key(squared_radius);
        points
    }

    /// Where each mirror image is stored. `None` for a repeat, and for one off a grid of even size.
    fn mirrors(self, point: Point) -> [Option<usize>; 8] {
        std::array::from_fn(|mirror| {
            (0..self.dimension).rev().try_fold(0, |at, axis| {
                let (x, flipped) = (usize::from(point[axis]), mirror >> axis & 1 == 1);
                let index = if flipped { self.radius() - x } else { self.radius() + x };
                (index < self.size && !(flipped && x == 0)).then_some(at * self.size + index)
            })
        })
    }

    /// Turns mirror images into classes, or back: a Hadamard transform of the rows of one point.
    fn mix(self, rows: &mut [f64]) {
        for axis in 0..self.dimension {
            let half = (rows.len() / self.classes()) << axis;
            for (low, high) in rows.chunks_mut(2 * half).map(|pair| pair.split_at_mut(half)) {
                low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = (*x + *y, *x - *y));
            }
        }
    }

    /// Fills `folded`, which is indexed by point, class and item, from a stack.
    pub fn fold<T: Sample>(self, points: &[Point], stack: &[T], folded: &mut [f64]) {
        let batch = stack.len() / self.len();
        for (&point, rows) in points.iter().zip(folded.chunks_mut(self.classes() * batch)) {
            for (row, mirror) in rows.chunks_mut(batch).zip(self.mirrors(point)) {
                let value =
                    |item: usize| mirror.map_or(0.0, |at| stack[item * self.len() + at].into());
                row.iter_mut().enumerate().for_each(|(item, slot)| *slot = value(item));
            }
            self.mix(rows);
        }
    }

    /// The transpose of that.
    pub fn unfold<T: Sample>(self, points: &[Point], folded: &mut [f64], stack: &mut [T]) {
        let batch = stack.len() / self.len();
        for (&point, rows) in points.iter().zip(folded.chunks_mut(self.classes() * batch)) {
            self.mix(rows);
            for (row, at) in
                rows.chunks(batch).zip(self.mirrors(point)).filter_map(|(row, at)| Some((row, at?)))
            {
                row.iter()
                    .enumerate()
                    .for_each(|(item, &y)| stack[item * self.len() + at] = T::rounded(y));
            }
        }
    }
}
