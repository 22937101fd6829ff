//! The one evaluator. Every quantity, fit and export is built on it.
//!
//! A radius in the ball is served by the Zernike sum, by the layer at the rim, or by steps along the differential equation.
//! `choice.rs` decides which, from the function and the radius alone, and `noise.rs` estimates what the sum can deliver.
//! A radius outside is served by the Bessel series. This file carries those decisions out, and `region.rs` says which radii are valid.

pub(crate) mod choice;
pub(crate) mod noise;
pub(crate) mod region;

use core::hint::{black_box, select_unpredictable};

use fearless_simd::Level;
use gpsf_numeric::{Double, Scaled, Wide, best_level};

use crate::error::Error;
use crate::evaluator::choice::{Choice, Demand};
use crate::evaluator::region::Reach;
use crate::function::radial::Radial;
use crate::series::batch::{eval_many, eval_one};
use crate::series::quantity::RadialQuantity;
use crate::series::radii::{check_length, check_radii};
use crate::shooting::equation::Equation;
use crate::shooting::run::Run;
use crate::shooting::sweeps::{Segment, retrace};

/// The radii that are gathered for one sum, on the stack.
const CHUNK: usize = if cfg!(target_os = "none") { 32 } else { 384 };

/// A function outside the ball.
pub(crate) trait Continuation {
    /// Shows `visit` the position of each of `points`, in any order, with a quantity there.
    fn visit(
        &self,
        quantity: RadialQuantity,
        points: &mut dyn Iterator<Item = (usize, Double)>,
        visit: &mut dyn FnMut(usize, Wide<f64>),
    );
}

/// One function, and the precision that is wanted of it.
#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub(crate) phi: &'a Radial<'a>,
    pub(crate) demand: Demand,
    /// Gives every segment of the function. Without it, a call that needs steps takes them afresh, to the same bits.
    pub(crate) kept: Option<&'a dyn Fn() -> &'a [Segment]>,
    /// Gives the function outside the ball. Without it, only radii in the ball are valid.
    pub(crate) outside: Option<&'a dyn Fn() -> &'a dyn Continuation>,
}

impl<'a> Evaluator<'a> {
    /// One for the ball, which needs no allocator.
    #[inline(always)]
    pub(crate) fn new(phi: &'a Radial<'a>, demand: Demand) -> Self {
        Self { phi, demand, kept: None, outside: None }
    }

    #[inline(always)]
    pub(crate) fn reach(&self) -> Reach {
        if self.outside.is_some() { Reach::Space } else { Reach::Ball }
    }

    #[inline(always)]
    fn is_outside(&self, r: f64) -> bool {
        self.outside.is_some() & (r.abs() > 1.0)
    }

    /// A quantity at one radius: NaN if that is not valid, and an infinity if the value is too large for f64.
    #[inline(always)]
    pub fn one(&self, quantity: RadialQuantity, r: f64) -> f64 {
        if !self.reach().holds(r) {
            f64::NAN
        } else if Choice::is_always_the_sum(self.phi.key, self.demand, quantity) {
            eval_one(best_level(), &self.phi.kernel(quantity), r)
        } else {
            self.one_by_choice(quantity, r)
        }
    }

    /// [`Evaluator::one`] at a valid radius, if no choice need be made and `may_start` agrees.
    #[inline(always)]
    pub(crate) fn plain_sum(
        &self,
        quantity: RadialQuantity,
        r: f64,
        may_start: fn() -> bool,
    ) -> Option<f64> {
        if !Choice::is_always_the_sum(self.phi.key, self.demand, quantity) {
            return None;
        }
        let (level, kernel) = (best_level(), self.phi.kernel(quantity));
        // The compiler must finish the set-up before the question, and start on the radius only after it.
        let kernel = black_box(&kernel);
        may_start().then(|| eval_one(level, kernel, black_box(r)))
    }

    #[inline(never)]
    fn one_by_choice(self, quantity: RadialQuantity, r: f64) -> f64 {
        let choice = Choice::new(self.phi, self.demand, quantity, r.abs());
        match &choice.layer {
            Some(layer) if layer.covers(r) => layer.at(r),
            _ if choice.takes_steps(r) => self.exactly(quantity, r).to_f64() + 0.0,
            _ => eval_one(best_level(), &self.phi.kernel(quantity), r),
        }
    }

    /// A quantity at a valid radius, to relative precision, and with an exponent that f64 may not hold. The sum cannot give that.
    pub(crate) fn exactly(&self, quantity: RadialQuantity, r: f64) -> Scaled {
        let mut value = Scaled::from(f64::NAN);
        if self.is_outside(r) {
            self.continue_to(quantity, [(0, r.into())], &mut |_, found| value = found.into());
        } else {
            self.step_to([quantity], &[r], &|_| true, |_, [found]| value = found.into());
        }
        value
    }

    /// Visits points outside the ball, with a quantity there.
    pub(crate) fn continue_to(
        &self,
        quantity: RadialQuantity,
        points: impl IntoIterator<Item = (usize, Double)>,
        visit: &mut dyn FnMut(usize, Wide<f64>),
    ) {
        let mut points = points.into_iter().peekable();
        if let Some(outside) = self.outside.filter(|_| points.peek().is_some()) {
            outside().visit(quantity, &mut points, visit);
        }
    }

    /// A quantity at each of `radii`, infinite where it is too large for f64. On an error `values` is untouched.
    pub(crate) fn fill(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        self.fill_at_level(best_level(), quantity, radii, values)
    }

    /// The same, but a value that is too large is an error too.
    #[cfg(feature = "alloc")]
    pub fn fill_finite(
        &self,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        self.fill(quantity, radii, values)?;
        // An infinity at the origin is the pole of `φ′`.
        match radii.iter().zip(values).position(|(&r, y)| !y.is_finite() && r != 0.0) {
            Some(index) => Err(Error::Overflow { index, radius: radii[index] }),
            None => Ok(()),
        }
    }

    /// [`Evaluator::fill`], with the sum at a chosen SIMD level.
    pub(crate) fn fill_at_level(
        &self,
        level: Level,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        if Choice::is_always_the_sum(self.phi.key, self.demand, quantity) {
            return eval_many(level, &self.phi.kernel(quantity), radii, values);
        }
        let choice = Choice::new(self.phi, self.demand, quantity, 1.0);
        if self.demand == Demand::Absolute && choice.takes_the_sum(0.0) {
            // Most radii take the sum, and so it is quickest to give it all of them.
            eval_many(level, &self.phi.kernel(quantity), radii, values)?;
        } else {
            check_length(radii.len(), values)?;
            match self.reach() {
                Reach::Ball => check_radii(radii)?,
                Reach::Space => Reach::Space.check(1.0, radii.iter().copied())?,
            }
            self.sum_where_chosen(&choice, [quantity], radii, |at, [value]| values[at] = value)?;
        }
        self.replace(&choice, quantity, radii, values);
        Ok(())
    }

    /// Shows `visit` the position of each of `radii`, which must be in [−1, 1], with `Φ` and `Φ′` there to relative precision.
    /// They come in any order.
    #[cfg(feature = "alloc")]
    pub fn pairs(
        &self,
        radii: &[f64],
        visit: &mut dyn FnMut(usize, [Wide<f64>; 2]),
    ) -> Result<(), Error> {
        if let Some(index) = radii.iter().position(|&r| !Reach::Ball.holds(r)) {
            return Err(Error::BadRadius { index, radius: radii[index] });
        }
        let both = [RadialQuantity::VALUE, RadialQuantity::DERIVATIVE];
        let outermost = if let [r] = radii { r.abs() } else { 1.0 };
        let choice = Choice::new(self.phi, Demand::Relative, RadialQuantity::VALUE, outermost);
        if let [r] = *radii
            && choice.takes_the_sum(r)
        {
            let sum = |quantity| eval_one(best_level(), &self.phi.kernel(quantity), r);
            visit(0, both.map(|quantity| Wide { mantissa: sum(quantity), exponent: 0 }));
            return Ok(());
        }
        self.sum_where_chosen(&choice, both, radii, |at, pair| {
            visit(at, pair.map(|mantissa| Wide { mantissa, exponent: 0 }));
        })?;
        self.step_to(both, radii, &|r| choice.takes_steps(r), visit);
        Ok(())
    }

    /// Replaces those of `values` that the sum does not serve. The radii must be valid, and none beyond `outermost`.
    #[inline]
    pub(crate) fn repair(
        &self,
        quantity: RadialQuantity,
        (radii, outermost): (&[f64], f64),
        values: &mut [f64],
    ) {
        self.replace(
            &Choice::new(self.phi, self.demand, quantity, outermost),
            quantity,
            radii,
            values,
        );
    }

    fn replace(
        &self,
        choice: &Choice,
        quantity: RadialQuantity,
        radii: &[f64],
        values: &mut [f64],
    ) {
        if let Some(layer) = &choice.layer {
            layer.correct(radii, values);
        }
        if choice.has_steps() {
            let is_wanted = |r| choice.takes_steps(r) & !self.is_outside(r);
            self.step_to([quantity], radii, &is_wanted, |at, [value]| values[at] = value.to_f64());
        }
        let beyond =
            radii.iter().enumerate().filter(|(_, r)| r.abs() > 1.0).map(|(at, &r)| (at, r.into()));
        self.continue_to(quantity, beyond, &mut |at, value| values[at] = value.to_f64());
    }

    /// Visits the radii that the sum serves, with some quantities there.
    #[inline(never)]
    fn sum_where_chosen<const LEN: usize>(
        &self,
        choice: &Choice,
        quantities: [RadialQuantity; LEN],
        radii: &[f64],
        mut visit: impl FnMut(usize, [f64; LEN]),
    ) -> Result<(), Error> {
        let (level, kernels) = (best_level(), quantities.map(|quantity| self.phi.kernel(quantity)));
        if let [r] = *radii {
            if choice.takes_the_sum(r) {
                visit(0, kernels.each_ref().map(|kernel| eval_one(level, kernel, r)));
            }
            return Ok(());
        }
        let (mut positions, mut chosen, mut sums) = ([0; CHUNK], [0.0; CHUNK], [[0.0; CHUNK]; LEN]);
        let mut rest = radii.iter().enumerate();
        while rest.len() > 0 {
            let mut len = 0;
            while let Some((at, &r)) = (len < CHUNK).then(|| rest.next()).flatten() {
                (positions[len], chosen[len]) = (at, r);
                len += usize::from(choice.takes_the_sum(r));
            }
            for (kernel, sums) in kernels.iter().zip(&mut sums) {
                eval_many(level, kernel, &chosen[..len], &mut sums[..len])?;
            }
            (0..len)
                .for_each(|at| visit(positions[at], core::array::from_fn(|which| sums[which][at])));
        }
        Ok(())
    }

    /// Visits the radii that are wanted, with some quantities there from the steps.
    fn step_to<const LEN: usize>(
        &self,
        quantities: [RadialQuantity; LEN],
        radii: &[f64],
        is_wanted: &impl Fn(f64) -> bool,
        mut visit: impl FnMut(usize, [Wide<f64>; LEN]),
    ) {
        // A radius that is not wanted becomes NaN, since a branch on each would be mispredicted.
        let sizes =
            radii.iter().map(|&r| select_unpredictable(is_wanted(r), r.abs().min(1.0), f64::NAN));
        let widen = |[low, high]: [f64; 2], size: f64| {
            [if size < low { size } else { low }, if size > high { size } else { high }]
        };
        let span = match self.kept {
            Some(_) if sizes.clone().any(|size| !size.is_nan()) => [0.0, 1.0],
            _ => sizes.clone().fold([f64::INFINITY, 0.0], widen),
        };
        // A high power of the radius is quicker in the lanes of the steps.
        let key = self.phi.key;
        let power = quantities
            .iter()
            .map(|quantity| quantity.halves(key) / 2)
            .min()
            .filter(|&power| power > 2);
        let power = power.unwrap_or(0);
        let mut finish = |at: usize, local, exponent| {
            visit(
                at,
                quantities.map(|quantity| quantity.at(key, radii[at], local, exponent, power)),
            );
        };
        self.for_each_run(span, &mut |run| {
            run.sum_at(sizes.clone().enumerate(), power as u32, &mut finish)
        });
    }

    /// Visits runs of segments that together serve the radii from `innermost` to `outermost`, if there are any.
    pub(crate) fn for_each_run(
        &self,
        [innermost, outermost]: [f64; 2],
        visit: &mut dyn FnMut(Run<'_>),
    ) {
        if innermost > outermost {
            return;
        }
        let equation = Equation::new(self.phi.key);
        let mut visit = |segments: &[Segment]| visit(Run { equation, segments });
        match self.kept {
            Some(segments) => visit(segments()),
            None => retrace(self.phi, [innermost, outermost], &mut visit),
        }
    }
}
