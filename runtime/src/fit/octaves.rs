//! Where the panels of a piecewise function lie.
//!
//! The zeros of a GPSF that reaches the rim crowd there, and equal panels would number `n²`. So `r` is
//! mapped to `y = 1 − span · r`, and panels are equal within each octave of `y`: the leading bits of `y`
//! are the panel's place. With one octave all panels are equal. With more they narrow towards the rim,
//! at the same cost. The rounding of `y` picks a panel and does not touch the value.

use fearless_simd::prelude::*;

/// `y` at the origin: the last number in the octave below 1.
const TOP: f64 = 1f64.next_down();

/// Places run from 0 at the rim to the origin.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    span: f64,
    inverse: f64,
    /// The bits of `y` that vary within a panel, and how many they are.
    mask: u64,
    shift: u32,
    /// The leading bits at the rim.
    first: u64,
}

impl Layout {
    /// At least `panels` in each of `octaves`.
    pub fn new(octaves: usize, panels: usize) -> Self {
        // Only a lone octave can be cut short, to a number of panels that is no power of two.
        let whole = panels.next_power_of_two();
        let len = if octaves == 1 { panels } else { octaves * whole };
        let shift = f64::MANTISSA_DIGITS - 1 - whole.ilog2();
        let first = (1f64.to_bits() >> shift) - len as u64;
        let span = TOP - f64::from_bits(first << shift);
        Self { span, inverse: 1.0 / span, mask: (1 << shift) - 1, shift, first }
    }

    /// The width in `r` of the octave that holds `r`, if there are `octaves`.
    pub fn octave_width(octaves: usize, r: f64) -> f64 {
        let layout = Self::new(octaves, 1);
        let [inner, outer] = layout.edges(layout.locate(r).0 as usize);
        outer - inner
    }

    pub fn len(&self) -> usize {
        self.locate(0.0).0 as usize + 1
    }

    /// The inner and the outer edge of a panel.
    pub fn edges(&self, place: usize) -> [f64; 2] {
        let bits = (self.first + place as u64) << self.shift;
        [self.radius(bits | self.mask), if place == 0 { 1.0 } else { self.radius(bits - 1) }]
    }

    #[inline(always)]
    fn radius(&self, bits: u64) -> f64 {
        (TOP - f64::from_bits(bits)) * self.inverse
    }

    /// The place of a radius that is not negative, and its panel's inner edge. For NaN, or a
    /// radius 2 ulp or more past 1, the place is beyond every panel.
    #[inline(always)]
    pub fn locate(&self, size: f64) -> (u64, f64) {
        let bits = (TOP - size * self.span).to_bits();
        ((bits >> self.shift).wrapping_sub(self.first), self.radius(bits | self.mask))
    }

    /// The same in lanes.
    #[inline(always)]
    pub fn locate_lanes<S: Simd>(&self, size: S::f64s) -> (S::u64s, S::f64s) {
        let top = S::f64s::splat(size.token(), TOP);
        let bits = (top - size * self.span).to_bits();
        let edge = (top - S::f64s::from_bits(bits | self.mask)) * self.inverse;
        ((bits >> self.shift) - self.first, edge)
    }
}

#[cfg(test)]
mod tests {
    use super::Layout;

    #[test]
    fn panels_tile_the_interval_and_points_at_their_edges_find_one_that_touches_them() {
        for (octaves, panels) in [(1, 1), (1, 3), (1, 64), (1, 65), (2, 5), (9, 100), (20, 2)] {
            let layout = Layout::new(octaves, panels);
            assert!(layout.len() >= octaves * panels);
            assert_eq!((layout.locate(1.0).0, layout.edges(layout.len() - 1)[0]), (0, 0.0));
            for place in 1..layout.len() {
                let [inner, outer] = layout.edges(place);
                assert!(inner < outer && outer == layout.edges(place - 1)[0]);
                for r in [inner, outer.next_down(), outer, outer.next_up()] {
                    let (found, edge) = layout.locate(r);
                    let [inner, outer] = layout.edges(found as usize);
                    assert!(edge == inner && inner - 1e-15 <= r && r <= outer + 1e-15);
                }
            }
        }
    }
}
