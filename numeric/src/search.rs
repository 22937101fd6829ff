//! Where a falling function of a positive number passes through zero.

/// Far more steps than it takes, since at least every third one halves the interval.
const MAX_STEPS: usize = 200;

#[derive(Clone, Copy)]
struct Trial {
    at: f64,
    miss: f64,
}

/// The point between two ends at which `miss` is nearest to zero, or one at which it is within `tolerance` of that.
///
/// The Illinois method takes a few steps on a curve that is nearly straight. Where it is slow, the interval is halved.
pub fn crossing<E>(
    [low, high]: [f64; 2],
    tolerance: f64,
    mut miss: impl FnMut(f64) -> Result<f64, E>,
) -> Result<f64, E> {
    let mut trial = |at: f64| miss(at).map(|miss| Trial { at, miss });
    let (mut old, mut new) = (trial(low)?, trial(high)?);
    // How much of the miss at `old` counts, and the widths of the last two intervals.
    let (mut share, mut widths) = (1.0, [u64::MAX; 2]);
    for _ in 0..MAX_STEPS {
        // Positive numbers are in the order of their bits.
        let (ends, width) =
            ([old.at, new.at].map(f64::to_bits), old.at.to_bits().abs_diff(new.at.to_bits()));
        if old.miss * new.miss >= 0.0 || new.miss.abs() <= tolerance || width <= 1 {
            break;
        }
        let secant = new.at - new.miss * (new.at - old.at) / (new.miss - share * old.miss);
        let is_useful = (secant - old.at) * (secant - new.at) < 0.0 && width <= widths[0] / 2;
        let next =
            trial(if is_useful { secant } else { f64::from_bits(ends[0].midpoint(ends[1])) })?;
        (old, share) = if next.miss * new.miss < 0.0 { (new, 1.0) } else { (old, share / 2.0) };
        (new, widths) = (next, [widths[1], width]);
    }
    Ok(if old.miss.abs() < new.miss.abs() { old.at } else { new.at })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_a_crossing_where_the_curve_is_flat_and_where_it_is_steep() {
        for root in [1.5e-8, 3e-3, 0.7, 9_999.0] {
            let miss = |x: f64| Ok::<_, ()>(libm::pow(root, 8.0) - libm::pow(x, 8.0));
            let found = crossing([1e-8, 1e4], 0.0, miss).unwrap();
            assert!((found / root - 1.0).abs() <= 2.0 * f64::EPSILON, "{root}: {found}");
        }
    }
}
