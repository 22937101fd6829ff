//! Sums Chebyshev series that stand side by side, a row for each degree.

/// The most terms in a series.
pub const MAX_TERMS: usize = 32;
/// Columns summed together, in registers.
const TILE: usize = 8;

/// `T_j(x)` for each term that a series can have.
#[inline]
pub fn chebyshev_terms(x: f64) -> [f64; MAX_TERMS] {
    let mut terms = [x; MAX_TERMS];
    terms[0] = 1.0;
    // T_{i+j} = 2 T_i T_j − T_{i−j}, by halves: a short chain, and few roundings.
    for j in 2..MAX_TERMS {
        terms[j] = 2.0 * terms[j / 2] * terms[j - j / 2] - terms[j % 2];
    }
    terms
}

/// `T_j′(x) = j U_{j−1}(x)`, likewise.
#[inline]
pub fn chebyshev_slopes(x: f64) -> [f64; MAX_TERMS] {
    let (mut before, mut second_kind) = (-1.0, 0.0);
    core::array::from_fn(|j| {
        let slope = j as f64 * second_kind;
        (before, second_kind) = (second_kind, 2.0 * x * second_kind - before);
        slope
    })
}

/// The sum at `x` of each column of `rows`, which has as many as `sums`. Small terms are added first.
pub fn chebyshev_sums(rows: &[f64], x: f64, sums: &mut [f64]) {
    let (terms, width) = (chebyshev_terms(x), sums.len());
    let terms = &terms[..rows.len() / width];
    if width < TILE {
        for (column, sum) in sums.iter_mut().enumerate() {
            *sum = terms
                .iter()
                .enumerate()
                .rev()
                .map(|(j, term)| term * rows[j * width + column])
                .sum();
        }
        return;
    }
    // The last tile overlaps the one before.
    for start in (0..width).step_by(TILE).map(|start| start.min(width - TILE)) {
        let mut tile = [0.0; TILE];
        for (j, term) in terms.iter().enumerate().rev() {
            let row = &rows[j * width + start..][..TILE];
            tile.iter_mut().zip(row).for_each(|(sum, entry)| *sum += term * entry);
        }
        sums[start..start + TILE].copy_from_slice(&tile);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_and_slopes_are_those_of_the_cosines() {
        let angle = 0.7;
        let (terms, slopes) =
            (chebyshev_terms(libm::cos(angle)), chebyshev_slopes(libm::cos(angle)));
        for j in 0..MAX_TERMS {
            let (sin, cos) = libm::sincos(j as f64 * angle);
            assert!((terms[j] - cos).abs() < 2e-14, "{j}");
            assert!((slopes[j] - j as f64 * sin / libm::sin(angle)).abs() < 1e-12, "{j}");
        }
    }

    #[test]
    fn every_column_is_summed_whatever_the_width() {
        // Column i holds i T₀ + 2 T₁ + T₂, which is i + ½ at x = ½.
        for width in [1, 7, 8, 11] {
            let entry = |at: usize| [(at % width) as f64, 2.0, 1.0][at / width % 3];
            let (rows, mut sums) = (core::array::from_fn::<_, 33, _>(entry), [0.0; 11]);
            chebyshev_sums(&rows[..3 * width], 0.5, &mut sums[..width]);
            assert!((0..width).all(|i| sums[i] == i as f64 + 0.5), "{sums:?}");
        }
    }
}
