//! The eigenvector of a known eigenvalue, with relative precision in its tiniest entries.

use alloc::vec::Vec;

use crate::numeric::double::Double;
use crate::numeric::scaled::Scaled;

/// A row of a symmetric tridiagonal matrix, less the eigenvalue.
pub(crate) struct Row {
    pub diagonal: Double,
    /// Couples it to the row before. Zero in the first.
    pub off: Double,
}

/// The recurrence from 1, given each row's diagonal and its couplings behind and ahead.
fn sweep(rows: impl Iterator<Item = [Double; 3]>) -> Vec<Scaled> {
    let mut pair = [Scaled::from(0.0), Scaled::from(1.0)];
    let entries = rows.map(|row| {
        let [diagonal, behind, ahead] = row.map(Scaled::from);
        pair = [pair[1], -(diagonal * pair[1] + behind * pair[0]) / ahead];
        pair[1]
    });
    [Scaled::from(1.0)].into_iter().chain(entries).collect()
}

/// The vector with a first entry of 1, and its squared norm.
///
/// Each sweep is stable while the vector grows. They are joined where their product is largest,
/// which is at the largest entry.
pub(crate) fn eigenvector(rows: &[Row]) -> (Vec<Scaled>, Scaled) {
    let last = rows.len() - 1;
    let behind = |k: usize| rows.get(k).map_or(Double::default(), |row| row.off);
    let mut head = sweep((0..last).map(|k| [rows[k].diagonal, rows[k].off, rows[k + 1].off]));
    let mut tail = sweep((1..=last).rev().map(|k| [rows[k].diagonal, behind(k + 1), rows[k].off]));
    tail.reverse();
    let size = |&k: &usize| {
        let product = head[k] * tail[k];
        if product.mantissa.hi == 0.0 { i64::MIN } else { product.exponent }
    };
    let twist = (0..=last).max_by_key(size).unwrap_or(0);
    let scale = head[twist] / tail[twist];
    head.iter_mut().zip(tail).skip(twist).for_each(|(entry, tail)| *entry = tail * scale);
    let norm = head.iter().fold(Scaled::from(0.0), |sum, &entry| sum + entry * entry);
    (head, norm)
}
