//! Sums the series of a field, a point in each lane.
//!
//! A field is a sum over harmonics `S`, each times a radial factor `F`, which is the sum down one column of a slab. At `x = rξ`,
//!
//! ```text
//! f = Σ F S,        ∇f = (Σ F′ S) ξ + Σ (F/r) ∇_ξ S.
//! ```
//!
//! Each sum gives the *outward* total, which is `Σ F S`, or for a gradient `Σ F′ S`. For a gradient it also gives `Σ (F/r) ∂S/∂θ`
//! for the angle `θ` of each axis, and `space/frame.rs` turns those into Cartesian components.
//!
//! Each coefficient costs one FMA. The independent chains of FMAs run across the coefficients, and not across several vectors of
//! points, so that a few points cost no more than one vector. A lone point has a column in each lane instead. `radial.rs` and `tabulated.rs` give the `F`, and `azimuthal.rs`,
//! `spherical.rs` and `columns.rs` give the `S` for each dimension.

mod azimuthal;
mod columns;
mod radial;
mod spherical;
mod tabulated;

use fearless_simd::{Level, f64x2, f64x8, prelude::*};
use gpsf_numeric::{dispatch, stage};

use crate::series::recurrence::End;
use crate::space::frame::{ALL_ANGLES, Frame, NO_ANGLES};
use crate::space::legendre::Walk;
use crate::space::products::{PointQuantity, Subset};
use crate::span::outside::BesselSeries;
use crate::span::slabs::Slabs;
use crate::span::sums::azimuthal::Azimuthal;
use crate::span::sums::columns::ColumnSums;
use crate::span::sums::radial::{RadialRecurrence, Variant, VariantOf};
use crate::span::sums::spherical::Spherical;
use crate::span::sums::tabulated::Tabulated;

/// The series that serves some points.
#[derive(Clone, Copy)]
pub(crate) enum Expansion<'a> {
    Zernike(&'a [f64], End),
    Bessel(&'a BesselSeries),
}

/// Some points, with their radii.
#[derive(Clone, Copy)]
pub(crate) struct FieldTask<'a> {
    pub slabs: &'a Slabs,
    pub series: Expansion<'a>,
    pub chosen: Subset<'a>,
    pub radii: &'a [f64],
}

impl<'a> FieldTask<'a> {
    /// Writes what is wanted of each point in its place.
    pub fn run(self, level: Level, wanted: PointQuantity, output: &mut [f64]) {
        dispatch!(level, simd => match wanted {
            PointQuantity::Value => self.at_level::<_, false, NO_ANGLES, NO_ANGLES, NO_ANGLES>(simd, output),
            PointQuantity::Gradient => self.at_level::<_, true, 2, 3, ALL_ANGLES>(simd, output),
        });
    }

    /// The last three constants are the room that the frame needs for angles: on the disk, on the ball, and in any dimension.
    #[inline(always)]
    fn at_level<
        S: Simd,
        const IS_GRADIENT: bool,
        const DISK: usize,
        const BALL: usize,
        const ANY: usize,
    >(
        &self,
        simd: S,
        output: &mut [f64],
    ) {
        type Native<S, const IS_GRADIENT: bool> = VariantOf<S, <S as Simd>::f64s, IS_GRADIENT>;
        type Lone<S, const IS_GRADIENT: bool> = VariantOf<S, f64x2<S>, IS_GRADIENT, true>;
        // Only with wide vectors does a lone point waste enough lanes to be worth code of its own.
        let is_lone = const { S::f64s::LEN > 2 } && self.radii.len() == 1;
        match (self.slabs.dimension, self.series) {
            (1 | 2, Expansion::Zernike(..)) if is_lone => {
                stage!(simd, self.on_the_disk::<Lone<S, IS_GRADIENT>, DISK>(simd, output))
            }
            (3, _) if is_lone => {
                stage!(simd, self.on_the_ball::<Lone<S, IS_GRADIENT>, BALL>(simd, output))
            }
            (1 | 2, _) => {
                stage!(simd, self.on_the_disk::<Native<S, IS_GRADIENT>, DISK>(simd, output))
            }
            // The rows are short, so two vectors share the loads and the overhead of each. That gives the same bits.
            (3, _) if const { S::f64s::LEN == 4 } && self.radii.len() > 4 => {
                stage!(
                    simd,
                    self.on_the_ball::<VariantOf<S, f64x8<S>, IS_GRADIENT>, BALL>(simd, output)
                )
            }
            (3, _) => stage!(simd, self.on_the_ball::<Native<S, IS_GRADIENT>, BALL>(simd, output)),
            _ => stage!(simd, self.by_harmonics::<Native<S, IS_GRADIENT>, ANY>(simd, output)),
        }
    }

    /// Aims `frame` at the points from `first`, and gives their radii. Spare lanes repeat the last.
    #[inline(always)]
    fn aim<P: Variant, const ANGLES: usize>(
        &self,
        frame: &mut Frame<P::S, P::V, ANGLES>,
        first: usize,
    ) -> P::V {
        let Subset { points, positions } = self.chosen;
        let (at, dimension) =
            (|lane: usize| (first + lane).min(self.radii.len() - 1), frame.dimension);
        frame.aim(|lane, axis| points[positions[at(lane)] * dimension + axis]);
        P::V::from_fn(frame.simd, |lane| self.radii[at(lane)])
    }

    /// Writes the totals of the points from `first`. Axis 0 has no angle, so the first of `by_angles` is not read.
    #[inline(always)]
    fn write<P: Variant, const ANGLES: usize>(
        &self,
        frame: &Frame<P::S, P::V, ANGLES>,
        first: usize,
        (outward, by_angles): (P::V, &[P::V]),
        output: &mut [f64],
    ) {
        let axes = P::WANTED.len(frame.dimension);
        let mut put = |axis: usize, lanes: P::V| {
            for (position, value) in self.chosen.positions[first..].iter().zip(lanes.as_slice()) {
                output[position * axes + axis] = *value;
            }
        };
        if P::IS_GRADIENT {
            frame.to_cartesian(outward, &by_angles[..axes], put)
        } else {
            put(0, outward)
        }
    }

    #[inline(always)]
    fn tabulate<P: Variant>(&self, sum: &mut impl Tabulated<'a, P>, r: P::V) {
        match self.series {
            Expansion::Zernike(series, end) => {
                sum.inside(self.slabs, series, RadialRecurrence::new(r, end))
            }
            Expansion::Bessel(series) => sum.outside(self.slabs, series, r),
        }
    }

    /// For `D` ≤ 2.
    #[inline(always)]
    fn on_the_disk<P: Variant, const ANGLES: usize>(&self, simd: P::S, output: &mut [f64]) {
        let mut frame = Frame::<_, _, ANGLES>::new(simd, self.slabs.dimension);
        for first in (0..self.radii.len()).step_by(P::V::LEN) {
            let r = self.aim::<P, ANGLES>(&mut frame, first);
            let mut sum = Azimuthal::<P>::new(frame.turn);
            match self.series {
                Expansion::Zernike(series, end) if P::IS_LONE => {
                    sum.inside_alone(self.slabs, series, RadialRecurrence::new(r, end))
                }
                Expansion::Zernike(series, end) => {
                    sum.inside(self.slabs, series, RadialRecurrence::new(r, end))
                }
                Expansion::Bessel(_) if P::IS_LONE => unreachable!("it takes the usual vector"),
                Expansion::Bessel(series) => stage!(simd, sum.outside(self.slabs, series, r)),
            }
            self.write::<P, ANGLES>(&frame, first, (sum.outward, &[r, sum.by_azimuth]), output);
        }
    }

    /// For `D` = 3.
    #[inline(always)]
    fn on_the_ball<P: Variant, const ANGLES: usize>(&self, simd: P::S, output: &mut [f64]) {
        let (mut frame, mut sum) = (Frame::new(simd, 3), Spherical::<P>::new(simd, self.slabs));
        for first in (0..self.radii.len()).step_by(P::V::LEN) {
            let r = self.aim::<P, ANGLES>(&mut frame, first);
            sum.start(&frame);
            self.tabulate(&mut sum, r);
            let by_angles = [r, sum.by_azimuth, sum.by_polar_angle];
            self.write::<P, ANGLES>(&frame, first, (sum.outward, &by_angles), output);
        }
    }

    /// For `D` ≥ 4.
    #[inline(always)]
    fn by_harmonics<P: Variant, const ANGLES: usize>(&self, simd: P::S, output: &mut [f64]) {
        let (zero, dimension) = (P::V::splat(simd, 0.0), self.slabs.dimension);
        let mut walk = Walk::new(simd, dimension, ColumnSums::<P, ANGLES>::new(simd));
        for first in (0..self.radii.len()).step_by(P::V::LEN) {
            let r = self.aim::<P, ANGLES>(&mut walk.frame, first);
            walk.sink.outward = zero;
            walk.sink.by_angles[..dimension.min(ANGLES)].fill(zero);
            self.tabulate(&mut walk, r);
            self.write::<P, ANGLES>(
                &walk.frame,
                first,
                (walk.sink.outward, &walk.sink.by_angles),
                output,
            );
        }
    }
}
