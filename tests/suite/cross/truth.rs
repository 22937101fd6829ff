//! What each quantity should be, and how far from that it may lie.
//!
//! The oracle gives about twenty radii of each function. Maxima, and the further radii at which a fit is tried, come from
//! the steps along the differential equation, which a row of their own holds to the oracle.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, TAU};

use gpsf::Radial;
use gpsf_numeric::{Double, Scaled};
use gpsf_runtime::internal::{Prepared, RadialQuantity};
use serde::Deserialize;

use crate::cross::Source;
use crate::cross::ways::Call;
use crate::harness::oracle::{Exact, load};
use crate::harness::tables::{Case, budget};

#[derive(Deserialize)]
pub struct Fixture {
    pub case: Case,
    pub weight: f64,
    pub chi: f64,
    pub gamma: Exact,
    /// `r`, the local rate `ω`, `Φ`, `Φ′`, `Φ″` and the integral. The first two radii are 0 and 1.
    points: Vec<(f64, f64, Exact, Exact, Exact, Exact)>,
}

/// What `Φ` is multiplied by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Factor {
    One,
    Weighted,
    Tapered,
    UnitAtOrigin,
    /// For the Fourier transform, at the frequency nearest to `c r`.
    Alpha,
    Slepian,
    Angular,
    UnitAngular,
    RadialKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Value(Factor),
    Derivative(Factor),
    SecondDerivative,
    Integral,
}

/// The number in each is a multiple of `E`.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    /// Of the maximum. With a weight, that of the quantity times `w`, over `w`; and also ten times as much of the maximum.
    Absolute(f64),
    /// Of the maximum, with or without a weight.
    OfMaximum(f64),
    /// Of the size near the point.
    Local(f64),
    OfItself(f64),
    /// Of `∫ |Φ| t^(D−1) dt`.
    OfArea(f64),
    /// Over `|ν|`, and for a derivative times `1 + c + N + 2n`.
    OverNu(f64),
    /// Another bound, and the error of the harmonic.
    OnTheBall(&'static Bound),
    /// A fit's tolerance, of the maximum, and of that of the quantity times `w`, over `w`.
    Tolerance,
}

/// A function at one radius.
#[derive(Clone, Copy)]
pub struct Jet {
    pub r: f64,
    rate: f64,
    pub derivatives: [Scaled; 3],
    integral: Scaled,
    /// `(1 − r²)^(μ/2)`.
    w: Scaled,
}

pub struct Truth<'a> {
    fixture: &'a Fixture,
    steps: Prepared<'a>,
    oracle: Vec<Jet>,
    /// Ascending, and crowded at both ends.
    dense: Vec<Jet>,
    area: Scaled,
}

/// One quantity of one function.
pub struct Curve<'a> {
    truth: &'a Truth<'a>,
    quantity: Quantity,
    /// The part of its factor that does not depend on the radius.
    constant: Scaled,
    top: Scaled,
    weighted_top: Scaled,
}

fn exact(x: f64) -> Scaled {
    x.into()
}

fn larger(x: Scaled, y: Scaled) -> Scaled {
    if (x + -y).mantissa.hi >= 0.0 { x } else { y }
}

/// `x^power`, for a multiple of ¼ from −1.
fn power(x: Double, power: f64) -> Scaled {
    match x.hi {
        0.0 => exact(0f64.powf(power)),
        _ => Scaled::from(x.sqrt().sqrt()).pow((4.0 * power + 4.0) as u64) / x.into(),
    }
}

/// `|1 − r²|`.
fn gap(r: f64) -> Double {
    let gap = Double::from(1.0) - Double::from(r) * r.into();
    if r > 1.0 { -gap } else { gap }
}

impl Fixture {
    pub fn all() -> Vec<Self> {
        load(include_str!("../../fixtures/cross.jsonl"), "GPSF_CROSS_FIXTURES")
    }

    pub fn name(&self) -> String {
        format!("{:?} with weight {}", self.case, self.weight)
    }

    /// `E`, or what takes its place for a function from a range.
    fn budget(&self, source: Source) -> f64 {
        let budget = budget(self.case) + 2e-15 * self.weight / 100.0;
        if source == Source::Range { 1e-13f64.max(2.0 * budget) } else { budget }
    }
}

impl<'a> Truth<'a> {
    pub fn new(fixture: &'a Fixture, phi: Radial<'a>) -> Self {
        let oracle = fixture.points.iter().map(|&(r, rate, value, slope, second, integral)| Jet {
            r,
            rate,
            derivatives: [value, slope, second].map(Exact::scaled),
            integral: integral.scaled(),
            w: power(gap(r), fixture.weight / 2.0),
        });
        let steps = Prepared::from(phi);
        let mut truth =
            Self { fixture, steps, oracle: oracle.collect(), dense: Vec::new(), area: exact(0.0) };

        let by_angle = (0..=300).map(|at| (f64::from(at) / 300.0 * FRAC_PI_2).sin());
        let near_ends = (1..90).map(|at| 0.87f64.powi(at)).flat_map(|x| [x, 1.0 - x * x]);
        let mut radii = Vec::from_iter(by_angle.chain(near_ends).map(|r| f64::from(r as f32)));
        radii.extend([1e-8, 1e-9, 1e-10].map(|depth| 1.0 - depth));
        radii.sort_by(f64::total_cmp);

        let (mut buffer, mut integrals) =
            (vec![0.0; phi.coefficients().end_index()], radii.clone());
        phi.integral(&mut buffer).unwrap().eval_into(&radii, &mut integrals).unwrap();
        let jet =
            |(&r, integral): (&f64, f64)| Jet { integral: exact(integral), ..truth.stepped(r) };
        truth.dense = radii.iter().zip(integrals).map(jet).collect();

        // The lesser end of each interval keeps this on the strict side.
        let integrand =
            |jet: &Jet| jet.derivatives[0].abs() * power(jet.r.into(), fixture.case.0 as f64 - 1.0);
        let piece = |pair: &[Jet]| {
            -larger(-integrand(&pair[0]), -integrand(&pair[1])) * exact(pair[1].r - pair[0].r)
        };
        let area = truth.dense.windows(2).fold(exact(0.0), |sum, pair| sum + piece(pair));
        truth.area = truth.oracle.iter().fold(area, |area, jet| larger(area, jet.integral.abs()));
        truth
    }

    /// The function at a radius in the ball, by steps. It has no rate and no integral.
    pub fn stepped(&self, r: f64) -> Jet {
        let at =
            |derivatives| self.steps.exactly(RadialQuantity { weighted: false, derivatives }, r);
        let w = power(gap(r), self.fixture.weight / 2.0);
        Jet { r, rate: f64::NAN, derivatives: [0, 1, 2].map(at), integral: exact(f64::NAN), w }
    }

    /// `None` if the function has no such factor.
    fn constant(&self, factor: Factor) -> Option<Scaled> {
        let Fixture { case: (dimension, c, order, index), weight: mu, gamma, .. } = *self.fixture;
        let [origin, rim] = [0, 1].map(|at| self.oracle[at].derivatives);
        let two_pi = Double { hi: TAU, lo: 2.449_293_598_294_706_4e-16 };
        let alpha = gamma.scaled() * power(two_pi, dimension as f64 / 2.0)
            / power(c.into(), (dimension - 1) as f64 / 2.0);
        let product = |factors: &mut dyn Iterator<Item = usize>| {
            factors.fold(exact(1.0), |all, x| all * exact(x as f64))
        };
        let (m, j, sign) =
            (mu as usize, 2 * index + order, exact(if index % 2 == 0 { 1.0 } else { -1.0 }));
        Some(match factor {
            Factor::One | Factor::Weighted | Factor::Tapered => exact(1.0),
            Factor::Alpha => alpha,
            Factor::UnitAtOrigin if order == 0 => exact(1.0) / origin[0],
            Factor::Slepian if dimension == 1 => sign * exact(FRAC_1_SQRT_2),
            _ if factor == Factor::UnitAtOrigin || dimension > 1 || mu.fract() > 0.0 => {
                return None;
            }
            Factor::UnitAngular => sign * exact(FRAC_1_SQRT_2),
            // The value of P_n^m at 0, or its slope, is ±(j + 2m + N − 1)!! / (j − N)!!.
            Factor::Angular => {
                let above = product(&mut (1..j + 2 * m + order + 1).step_by(2));
                sign * above / product(&mut (2..=j - order).step_by(2)) / origin[order]
            }
            _ => {
                power((c / 2.0).into(), mu) * alpha.abs()
                    / (exact(2.0) * product(&mut (1..=m)) * rim[0])
            }
        })
    }

    pub fn curve(&self, quantity: Quantity) -> Option<Curve<'_>> {
        let constant = match quantity {
            Quantity::Value(factor) | Quantity::Derivative(factor) => self.constant(factor)?,
            _ => exact(1.0),
        };
        let mut curve =
            Curve { truth: self, quantity, constant, top: exact(0.0), weighted_top: exact(0.0) };
        for jet in self.dense.iter().chain(&self.oracle).filter(|jet| jet.r <= 1.0) {
            // The integral at a dense radius may have overflowed.
            if let Some(size) =
                curve.at(jet).map(Scaled::abs).filter(|size| size.mantissa.hi.is_finite())
            {
                curve.top = larger(curve.top, size);
                curve.weighted_top = larger(curve.weighted_top, size * jet.w);
            }
        }
        Some(curve)
    }
}

impl Curve<'_> {
    /// The factor at a radius, and its derivative.
    fn factor(&self, factor: Factor, r: f64) -> [Scaled; 2] {
        let Fixture { case: (dimension, ..), weight: mu, .. } = *self.truth.fixture;
        let outwards = if r > 1.0 || factor == Factor::RadialKind { 2.0 * r } else { -2.0 * r };
        let (base, slope, exponent) = match factor {
            Factor::Weighted => (r.into(), 1.0, (dimension - 1) as f64 / 2.0),
            Factor::Tapered => (gap(r), outwards, mu),
            Factor::Angular | Factor::UnitAngular | Factor::RadialKind => {
                (gap(r), outwards, mu / 2.0)
            }
            _ => (r.into(), 0.0, 0.0),
        };
        match exponent {
            0.0 => [self.constant, exact(0.0)],
            _ => [power(base, exponent), power(base, exponent - 1.0) * exact(exponent * slope)]
                .map(|x| x * self.constant),
        }
    }

    /// `None` at a pole of the factor's derivative.
    fn at(&self, jet: &Jet) -> Option<Scaled> {
        let [value, slope, second] = jet.derivatives;
        match self.quantity {
            Quantity::Value(Factor::Alpha) => {
                let c = self.truth.fixture.case.1;
                let shift = Scaled::from(Double::from(jet.r * c) / c.into() - jet.r.into());
                Some(self.constant * (value + shift * (slope + shift * second * exact(0.5))))
            }
            Quantity::Value(factor) => Some(self.factor(factor, jet.r)[0] * value),
            Quantity::Derivative(factor) => {
                let [factor, change] = self.factor(factor, jet.r);
                change.mantissa.hi.is_finite().then(|| factor * slope + change * value)
            }
            Quantity::SecondDerivative => Some(second),
            Quantity::Integral => Some(jet.integral),
        }
    }

    /// The points at which a call is tried. The steps are good enough to judge a fit that is not very tight.
    pub fn jets<'a>(&'a self, call: &'a Call<'_>, source: Source) -> impl Iterator<Item = &'a Jet> {
        let is_loose = call.tolerance > 100.0 * self.truth.fixture.budget(source);
        let jets =
            self.truth.oracle.iter().chain(self.truth.dense.iter().filter(move |_| is_loose));
        jets.filter(|jet| (call.takes)(jet.r) && self.at(jet).is_some())
    }

    /// Whether the value at a point, or the function that it comes from, is beyond f64 or close to that.
    pub fn overflows(&self, jet: &Jet) -> bool {
        self.at(jet).is_some_and(|value| value.exponent > 1000)
    }

    /// Whether a fit may be refused for its size: that of the function, or of its first few Taylor coefficients.
    pub fn is_too_large_for_f32(&self) -> bool {
        self.truth.dense.iter().any(|jet| jet.derivatives[1].exponent > 120)
    }

    pub fn is_too_small_for_f32(&self) -> bool {
        self.weighted_top.exponent < -105
    }

    /// The error of `ours`, over its bound.
    pub fn share(
        &self,
        bound: Bound,
        tolerance: f64,
        source: Source,
        jet: &Jet,
        ours: Scaled,
    ) -> f64 {
        let truth = self.at(jet).unwrap();
        if ours.mantissa.hi.is_infinite() {
            return if ours.mantissa.hi == truth.to_f64() { 0.0 } else { f64::INFINITY };
        }
        let allowed = self.allowed(bound, tolerance, source, jet);
        // A result in f64 cannot be nearer than its least step.
        let underflow =
            if ours.exponent >= -1080 || ours.mantissa.hi == 0.0 { 2e-323 } else { 0.0 };
        ((ours + -truth) / (allowed + exact(underflow))).to_f64().abs()
    }

    fn allowed(&self, bound: Bound, tolerance: f64, source: Source, jet: &Jet) -> Scaled {
        let (truth, fixture) = (self.at(jet).unwrap(), self.truth.fixture);
        let budget = fixture.budget(source);
        let is_tapered = matches!(
            self.quantity,
            Quantity::Value(Factor::Tapered) | Quantity::Derivative(Factor::Tapered)
        );
        // The lesser of a multiple of the maximum, and of the weighted maximum over `w`.
        let by_weight = |times: f64| match jet.w.mantissa.hi {
            _ if fixture.weight == 0.0 || is_tapered => self.top,
            0.0 => self.top * exact(times),
            _ => -larger(-self.top * exact(times), -self.weighted_top / jet.w),
        };
        match bound {
            Bound::Absolute(times) => by_weight(10.0) * exact(times * budget),
            Bound::OfMaximum(times) => self.top * exact(times * budget),
            Bound::OfItself(times) => truth.abs() * exact(times * budget),
            Bound::OfArea(times) => self.truth.area * exact(times * budget),
            Bound::Local(times) => self.local_size(jet) * exact(times * budget),
            Bound::OverNu(times) => {
                let (_, c, order, index) = fixture.case;
                let rate = if self.quantity.is_derivative() {
                    1.0 + c + (order + 2 * index) as f64
                } else {
                    1.0
                };
                exact(times * budget * rate / c.sqrt()) / fixture.gamma.scaled().abs()
            }
            Bound::Tolerance => {
                let of_derivative =
                    if let Quantity::Derivative(_) = self.quantity { 30.0 * budget } else { 0.0 };
                let of_range = if source == Source::Range { 10.0 * budget } else { 0.0 };
                by_weight(1.0) * exact(tolerance.max(of_derivative) + of_range)
            }
            Bound::OnTheBall(&radial) => {
                let of_harmonic = 1e-15 * (fixture.case.0 + fixture.case.2) as f64;
                self.allowed(radial, tolerance, source, jet) + truth.abs() * exact(of_harmonic)
            }
        }
    }

    /// `M = √(Φ² + (Φ′/ω)²)`, or for a derivative `M ω`, carried through the factor.
    fn local_size(&self, jet: &Jet) -> Scaled {
        let ([value, slope, _], rate) = (jet.derivatives, exact(jet.rate));
        let squares = value.pow(2) + (slope / rate).pow(2);
        let size = if squares.mantissa.hi == 0.0 { squares } else { squares.sqrt() };
        match self.quantity {
            Quantity::Value(factor) => self.factor(factor, jet.r)[0].abs() * size,
            Quantity::Derivative(factor) => {
                let [factor, change] = self.factor(factor, jet.r).map(Scaled::abs);
                (factor * rate + change) * size
            }
            _ => unreachable!("no bound on this quantity is relative"),
        }
    }
}
