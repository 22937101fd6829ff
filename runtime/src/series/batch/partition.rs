//! Parts a block of radii by their nearer end, and puts their values back in order.
//!
//! The radii nearer to the origin fill one buffer from its start, and the others a second from its end. So a vector
//! whose inner lanes have been moved to the front can be stored whole in both.

use fearless_simd::prelude::*;

use crate::series::recurrence::{End, inner_lanes};

/// Packs the radii into `inner` and `outer`, which are as long, and counts those in `inner`.
#[inline(always)]
pub(crate) fn split<S: Simd>(
    simd: S,
    radii: &[f64],
    inner: &mut [f64],
    outer: &mut [f64],
) -> usize {
    let lanes = S::f64s::LEN;
    let (mut inners, mut outer_start) = (0, radii.len());
    let vectors = radii.chunks_exact(lanes);
    let rest = vectors.remainder();
    for r in vectors {
        let r = S::f64s::from_slice(simd, r);
        let mask = inner_lanes::<S>(r);
        let count = mask.to_bitmask().count_ones() as usize;
        let parted = part::<S>(r, mask);
        parted.inner.store_slice(&mut inner[inners..][..lanes]);
        parted.outer.store_slice(&mut outer[..outer_start][outer_start - lanes..]);
        inners += count;
        outer_start -= lanes - count;
    }
    for &r in rest {
        (inner[inners], outer[outer_start - 1]) = (r, r);
        match End::nearer(r) {
            End::Origin => inners += 1,
            End::Rim => outer_start -= 1,
        }
    }
    inners
}

/// Undoes [`split`] in `values`, which starts with the `inners` inner values. It goes backwards,
/// so that each of those is read before its place is written.
#[inline(always)]
pub(crate) fn merge<S: Simd>(
    simd: S,
    radii: &[f64],
    values: &mut [f64],
    mut inners: usize,
    outer: &[f64],
) {
    let lanes = S::f64s::LEN;
    let mut outer_start = inners;
    for at in (radii.len() / lanes * lanes..radii.len()).rev() {
        values[at] = if End::nearer(radii[at]) == End::Origin {
            inners -= 1;
            values[inners]
        } else {
            outer_start += 1;
            outer[outer_start - 1]
        };
    }
    for (at, r) in radii.chunks_exact(lanes).enumerate().rev() {
        let mask = inner_lanes::<S>(S::f64s::from_slice(simd, r));
        let count = mask.to_bitmask().count_ones() as usize;
        inners -= count;
        outer_start += lanes - count;
        let parted = Parted {
            inner: S::f64s::from_slice(simd, &values[inners..][..lanes]),
            outer: S::f64s::from_slice(simd, &outer[..outer_start][outer_start - lanes..]),
        };
        join::<S>(parted, mask).store_slice(&mut values[at * lanes..][..lanes]);
    }
}

/// The inner lanes of a vector at the front of one, and its outer lanes at the back of another, last first.
struct Parted<V> {
    inner: V,
    outer: V,
}

#[inline(always)]
fn part<S: Simd>(r: S::f64s, mask: S::mask64s) -> Parted<S::f64s> {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let fearless_simd::Level::Avx2(avx2) = r.token().level() {
        let both = avx2::permute(avx2, r, &avx2::ORDERS[mask.to_bitmask() as usize % 16].part);
        return Parted { inner: both, outer: both };
    }
    Parted { inner: r.compress(mask), outer: r.compress(!mask).reverse() }
}

#[inline(always)]
fn join<S: Simd>(Parted { inner, outer }: Parted<S::f64s>, mask: S::mask64s) -> S::f64s {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if let fearless_simd::Level::Avx2(avx2) = inner.token().level() {
        let order = &avx2::ORDERS[mask.to_bitmask() as usize % 16];
        let front = S::mask64s::from_slice(inner.token(), &order.front);
        return avx2::permute(avx2, front.select(inner, outer), &order.join);
    }
    outer.reverse().expand_merge(!mask, inner.expand(mask))
}

/// AVX2 cannot compress, but one permutation from a table parts a vector.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod avx2 {
    #[cfg(target_arch = "x86")]
    use core::arch::x86::_mm256_permutevar8x32_ps;
    #[cfg(target_arch = "x86_64")]
    use core::arch::x86_64::_mm256_permutevar8x32_ps;

    use fearless_simd::{Avx2, f32x8, f64x4, i32x8, prelude::*};

    /// For one mask: where each half of a lane comes from, both ways, and which lanes of a parted vector are inner.
    #[derive(Clone, Copy)]
    #[repr(align(128))]
    pub struct Shuffle {
        pub part: [i32; 8],
        pub join: [i32; 8],
        pub front: [i64; 4],
    }

    pub static ORDERS: [Shuffle; 16] = {
        let mut orders = [Shuffle { part: [0; 8], join: [0; 8], front: [0; 4] }; 16];
        let mut entry = 0;
        while entry < 16 * 4 {
            let (mask, lane) = (entry / 4usize, entry % 4);
            let inner_before = (mask % (1 << lane)).count_ones() as usize;
            let is_inner = mask >> lane & 1 == 1;
            let place = if is_inner { inner_before } else { 3 - (lane - inner_before) };

            let order = &mut orders[mask];
            (order.part[2 * place], order.part[2 * place + 1]) =
                (2 * lane as i32, 2 * lane as i32 + 1);
            (order.join[2 * lane], order.join[2 * lane + 1]) =
                (2 * place as i32, 2 * place as i32 + 1);
            order.front[place] = -(is_inner as i64);
            entry += 1;
        }
        orders
    };

    fearless_simd::kernel!(
        #[inline(always)]
        fn permute_halves(simd: Avx2, halves: f32x8<Avx2>, order: i32x8<Avx2>) -> f32x8<Avx2> {
            _mm256_permutevar8x32_ps(halves.into(), order.into()).simd_into(simd)
        }
    );

    /// `vector` has four lanes.
    #[inline(always)]
    pub fn permute<S: Simd, V: SimdBase<S, Element = f64>>(
        simd: Avx2,
        vector: V,
        order: &[i32; 8],
    ) -> V {
        let halves = f64x4::from_slice(simd, vector.as_slice()).bitcast();
        let moved: f64x4<Avx2> =
            permute_halves(simd, halves, i32x8::from_slice(simd, order)).bitcast();
        V::from_slice(vector.token(), moved.as_slice())
    }
}
