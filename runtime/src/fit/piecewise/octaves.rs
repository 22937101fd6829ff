//! Where the panels of a piecewise function lie.
//!
//! The zeros of a GPSF that reaches the rim crowd there, and equal panels would number `n²`. So `r` is
//! mapped to `y = 1 − span · r`, and panels are equal within each octave of `y`: the leading bits of `y`
//! are the panel's place. With one octave all panels are equal. With more they narrow towards the rim,
//! at the same cost. The rounding of `y` picks a panel and does not touch the value.

use fearless_simd::prelude::*;
use gpsf_numeric::Real;

/// Places run from 0 at the rim to the origin.
#[derive(Clone, Copy)]
pub struct Layout<T> {
    /// The factor of `r` in `y`.
    pub span: T,
    inverse: T,
    /// The bits of `y` that vary within a panel.
    mask: u64,
    /// How many they are.
    pub shift: u32,
    /// The leading bits at the rim.
    pub first: u64,
}

impl<T: Real> Layout<T> {
    /// `y` at the origin: the last number in the octave below 1.
    #[inline(always)]
    pub fn top() -> T {
        T::from_pattern(T::ONE.pattern() - 1)
    }

    /// At least `panels` in each of `octaves`.
    pub(crate) fn new(octaves: usize, panels: usize) -> Self {
        // Only a lone octave can be cut short, to a number of panels that is no power of two.
        let whole = panels.next_power_of_two();
        let len = if octaves == 1 { panels } else { octaves * whole };
        let shift = T::FRACTION_BITS - whole.ilog2();
        let first = (T::ONE.pattern() >> shift) - len as u64;
        let span = Self::top() - T::from_pattern(first << shift);
        Self { span, inverse: T::ONE / span, mask: (1 << shift) - 1, shift, first }
    }

    /// The width in `r` of the octave that holds `r`, if there are `octaves`.
    pub(crate) fn octave_width(octaves: usize, r: T) -> f64 {
        let layout = Self::new(octaves, 1);
        layout.width(layout.locate(r).0 as usize)
    }

    pub(crate) fn len(&self) -> usize {
        self.locate(T::ZERO).0 as usize + 1
    }

    /// The inner and the outer edge of a panel. A radius within 3 ε of one may belong to the other side.
    #[inline(always)]
    pub fn edges(&self, place: usize) -> [T; 2] {
        let bits = (self.first + place as u64) << self.shift;
        [self.radius(bits | self.mask), if place == 0 { T::ONE } else { self.radius(bits - 1) }]
    }

    /// The distance between its edges. In f32 they may be rounded to the same number, so it is that before rounding.
    pub(crate) fn width(&self, place: usize) -> f64 {
        if !T::IS_SINGLE {
            let [inner, outer] = self.edges(place);
            return (outer - inner).into();
        }
        let y = |place| T::from_pattern((self.first + place as u64) << self.shift).into();
        (y(place + 1) - y(place)) * self.inverse.into()
    }

    /// The least and the greatest radius that a panel must serve.
    pub fn extent(&self, place: usize) -> [f64; 2] {
        if !T::IS_SINGLE {
            return self.edges(place).map(Into::into);
        }
        // Near the rim a panel may hold only a few f32, or none, so the edges are too rough.
        let first = self.first_pattern_nearer_the_rim_than(place + 1).min(T::ONE.pattern());
        let last = self.first_pattern_nearer_the_rim_than(place).saturating_sub(1).max(first);
        [first, last].map(|pattern| T::from_pattern(pattern).into())
    }

    fn first_pattern_nearer_the_rim_than(&self, place: usize) -> u64 {
        let (mut low, mut high) = (0, T::ONE.pattern() + 1);
        while low < high {
            let middle = (low + high) / 2;
            if self.locate(T::from_pattern(middle)).0 < place as u64 {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        low
    }

    #[inline(always)]
    fn radius(&self, bits: u64) -> T {
        (Self::top() - T::from_pattern(bits)) * self.inverse
    }

    /// The place of a radius that is not negative, and its panel's inner edge. For NaN, or a
    /// radius 2 ulp or more past 1, the place is beyond every panel.
    #[inline(always)]
    pub(crate) fn locate(&self, size: T) -> (u64, T) {
        let bits = (Self::top() - size * self.span).pattern();
        ((bits >> self.shift).wrapping_sub(self.first), self.radius(bits | self.mask))
    }

    /// The same in lanes.
    #[inline(always)]
    pub(crate) fn locate_lanes<S: Simd, V: SimdFloat<S, Element = T>>(
        &self,
        size: V,
    ) -> (V::Bits, V) {
        let top = V::splat(size.token(), Self::top());
        let bits = (top - size * self.span).to_bits();
        let edge = (top - V::from_bits(bits | T::word(self.mask))) * self.inverse;
        ((bits >> self.shift) - T::word(self.first), edge)
    }
}

#[cfg(test)]
mod tests {
    use super::Layout;

    #[test]
    fn panels_tile_the_interval_and_points_at_their_edges_find_one_that_touches_them() {
        for (octaves, panels) in [(1, 1), (1, 3), (1, 64), (1, 65), (2, 5), (9, 100), (20, 2)] {
            let layout = Layout::<f64>::new(octaves, panels);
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

    #[test]
    fn in_f32_every_radius_is_within_the_extent_of_its_panel_and_near_its_edges() {
        for (octaves, panels) in [(1, 3), (1, 65), (9, 100), (20, 64)] {
            let layout = Layout::<f32>::new(octaves, panels);
            let last = 1f32.to_bits();
            for r in (0..last).step_by(400_001).chain(last - 500..=last).map(f32::from_bits) {
                let place = layout.locate(r).0 as usize;
                let [first, last] = layout.extent(place);
                assert!((first..=last).contains(&r.into()));
                let [inner, outer] = layout.edges(place);
                assert!(inner - r <= 3.0 * f32::EPSILON && r - outer <= 3.0 * f32::EPSILON);
            }
        }
    }
}
