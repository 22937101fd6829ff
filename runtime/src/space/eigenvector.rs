//! The eigenvector of a known eigenvalue, with relative precision in its tiniest entries.

use alloc::vec::Vec;

use gpsf_numeric::{Double, Eigenproblem, Path, Scaled, Stride, split_exponent, sweep};

/// A row of a symmetric tridiagonal matrix, less the eigenvalue.
pub(crate) struct ShiftedRow {
    pub diagonal: Double,
    /// Couples it to the row before. Zero in the first.
    pub off: Double,
    /// Both sweeps divide by that, and a product is quicker.
    inverse_off: Double,
}

impl ShiftedRow {
    pub fn new(diagonal: Double, off: Double) -> Self {
        let inverse_off = if off.hi == 0.0 { off } else { Double::from(1.0) / off };
        Self { diagonal, off, inverse_off }
    }
}

struct ShiftedMatrix<'a>(&'a [ShiftedRow]);

impl Eigenproblem for ShiftedMatrix<'_> {
    type Entry = Double;
    /// A row multiplies an entry by at most 2¹⁰⁰.
    const RESCALE_EVERY: usize = 4;

    fn last_row(&self) -> usize {
        self.0.len() - 1
    }

    fn one(&self) -> Scaled {
        Scaled::from(1.0)
    }

    fn next(
        &self,
        Stride { row, behind, ahead }: Stride,
        previous: Double,
        current: Double,
    ) -> Double {
        let Self(rows) = self;
        -(rows[row].diagonal * current + rows[behind].off * previous) * rows[ahead].inverse_off
    }
}

/// The vector with a first entry of 1, and its squared norm.
///
/// Each sweep is stable while the vector grows. They are joined where their product is largest,
/// which is at the largest entry.
pub(crate) fn eigenvector(rows: &[ShiftedRow]) -> (Vec<Scaled>, Scaled) {
    let last = rows.len() - 1;
    let [mut head, mut tail] = [Path::UpTo(last), Path::DownTo(0)].map(|path| {
        let mut entries = Vec::with_capacity(rows.len());
        sweep(&ShiftedMatrix(rows), path, |front| entries.push(front.entry()));
        entries
    });
    tail.reverse();
    let size = |&k: &usize| match head[k].mantissa.hi * tail[k].mantissa.hi {
        0.0 => i64::MIN,
        product => head[k].exponent + tail[k].exponent + split_exponent(product),
    };
    let twist = (0..=last).max_by_key(size).unwrap_or(0);
    let scale = head[twist] / tail[twist];
    head.iter_mut().zip(tail).skip(twist).for_each(|(entry, tail)| *entry = tail * scale);
    let norm = head.iter().fold(Scaled::from(0.0), |sum, &entry| sum + entry * entry);
    (head, norm)
}
