//! Rotations and mirrors of coefficients. The arithmetic is in f64.
//!
//! A turn about `z` mixes only the cosine and the sine of each frequency. `tilt.rs` has the other rotations of a ball.

use ndarray::{ArrayViewMut2, Axis, s};
use rayon::prelude::*;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::functions::{Functions, Order, Shape};
use crate::operators::motion::{Motion, phase, turned};
use crate::operators::tilt::{EulerPhases, LANES, VIEWS, Workspace, place_of};
use crate::operators::wigner::QuarterTurn;
use crate::watch::Watch;

/// The batches of items whose angles are tabulated at a time.
const BATCHES: usize = 16;

/// Moves each item by its own motion.
pub(crate) fn apply<T: Scalar>(
    functions: &Functions,
    coefficients: &mut [T],
    motions: &[Motion],
    watch: Watch<'_>,
) -> Result<(), Error> {
    let (orders, len) = (functions.orders(), BATCHES * VIEWS);
    let stretches = coefficients.chunks_mut(len * functions.count).zip(motions.chunks(len));
    watch.share_out(stretches).try_for_each(|((coefficients, motions), watch)| {
        let turns = match functions.shape {
            Shape::Disk => Vec::new(),
            Shape::Ball => Vec::from_par_iter(
                motions.par_chunks(VIEWS).map(|motions| EulerPhases::new(motions, orders.len())),
            ),
        };
        let start_task = watch.tally(orders.len());
        let by_order = functions.split(coefficients).into_par_iter().zip(orders);
        by_order.with_max_len(4).try_for_each_init(
            Workspace::default,
            |workspace, (items, order)| {
                start_task()?;
                match functions.shape {
                    Shape::Disk => move_in_plane(order, items, motions),
                    Shape::Ball => move_in_space(order, items, motions, &turns, workspace),
                }
                Ok(())
            },
        )
    })
}

fn move_in_plane<T: Scalar>(order: &Order, mut items: ArrayViewMut2<'_, T>, motions: &[Motion]) {
    for (mut item, motion) in items.rows_mut().into_iter().zip(motions) {
        let phase = phase(order.order, motion.turn);
        let sign = if motion.is_mirrored { -1.0 } else { 1.0 };
        for cosine in (0..item.len()).step_by(2).filter(|_| order.order > 0) {
            let pair = [item[cosine].wide(), sign * item[cosine + 1].wide()];
            [item[cosine], item[cosine + 1]] = turned(pair, phase).map(T::nearest);
        }
    }
}

fn move_in_space<T: Scalar>(
    order: &Order,
    mut items: ArrayViewMut2<'_, T>,
    motions: &[Motion],
    turns: &[EulerPhases],
    workspace: &mut Workspace,
) {
    let quarter =
        motions.iter().any(|motion| motion.tilt.is_some()).then(|| QuarterTurn::new(order.order));
    for ((mut items, motions), turns) in
        items.axis_chunks_iter_mut(Axis(0), VIEWS).zip(motions.chunks(VIEWS)).zip(turns)
    {
        let views = motions.len();
        for functions in Workspace::pieces(order, views) {
            let [mut terms, mut spare] = workspace.arrays(order, functions.len() * views);
            let columns = functions.start * order.harmonics..functions.end * order.harmonics;
            let mut items = items.slice_mut(s![.., columns]);
            let mut items =
                Vec::from_iter(items.rows_mut().into_iter().filter_map(|item| item.into_slice()));
            let signs = Vec::from_iter(motions.iter().map(|motion| motion.sign(order.order)));
            let layout = TermLayout { order, functions: functions.len(), views };

            let all = terms.as_slice_mut().expect("a workspace is contiguous");
            let (groups, rest) = items.as_chunks::<LANES>();
            for (at, items) in groups.iter().enumerate() {
                layout.gather(items, at * LANES, all);
            }
            for (at, item) in rest.iter().enumerate() {
                layout.gather(std::array::from_ref(item), groups.len() * LANES + at, all);
            }

            if let Some(quarter) = &quarter {
                turns.tilt(quarter, terms.view_mut(), spare.view_mut());
                quarter.undo(spare.view(), terms.view_mut());
            }
            turns.last.apply(terms.view_mut());

            let all = terms.as_slice().expect("a workspace is contiguous");
            let (groups, rest) = items.as_chunks_mut::<LANES>();
            for (at, items) in groups.iter_mut().enumerate() {
                layout.scatter(all, &signs, at * LANES, items);
            }
            for (at, item) in rest.iter_mut().enumerate() {
                layout.scatter(all, &signs, groups.len() * LANES + at, std::array::from_mut(item));
            }
        }
    }
}

/// Where some radial functions of an order lie among their terms.
///
/// A few items are moved at a time, so that each is read in sequence, and each line of the terms is written whole.
struct TermLayout<'a> {
    order: &'a Order,
    functions: usize,
    views: usize,
}

impl TermLayout<'_> {
    /// Visits the position of each coefficient in an item, with that of its term for the first view.
    #[inline(always)]
    fn for_each_place(&self, mut visit: impl FnMut(usize, usize)) {
        let row = self.functions * self.views;
        for n in 0..self.functions {
            for harmonic in 0..self.order.harmonics {
                let [part, m] = place_of(harmonic);
                visit(
                    n * self.order.harmonics + harmonic,
                    (part * (self.order.order + 1) + m) * row + n * self.views,
                );
            }
        }
    }

    fn gather<T: Scalar, const ITEMS: usize>(
        &self,
        items: &[&mut [T]; ITEMS],
        first_view: usize,
        terms: &mut [f64],
    ) {
        let items = items.each_ref().map(|item| &item[..self.functions * self.order.harmonics]);
        self.for_each_place(|at, place| {
            terms[place + first_view..][..ITEMS]
                .copy_from_slice(&items.map(|item| item[at].wide()));
        });
    }

    fn scatter<T: Scalar, const ITEMS: usize>(
        &self,
        terms: &[f64],
        signs: &[f64],
        first_view: usize,
        items: &mut [&mut [T]; ITEMS],
    ) {
        let mut items =
            items.each_mut().map(|item| &mut item[..self.functions * self.order.harmonics]);
        let signs: [f64; ITEMS] = std::array::from_fn(|item| signs[first_view + item]);
        self.for_each_place(|at, place| {
            let terms = &terms[place + first_view..][..ITEMS];
            for item in 0..ITEMS {
                items[item][at] = T::nearest(signs[item] * terms[item]);
            }
        });
    }
}
