//! Rotations and mirrors of coefficients. The arithmetic is in f64.
//!
//! A turn about `z` mixes only the cosine and the sine of each frequency. `tilt.rs` has the other rotations of a ball.

use ndarray::{ArrayViewMut2, Axis, s};
use rayon::prelude::*;

use crate::algebra::number::Scalar;
use crate::error::Error;
use crate::functions::{Functions, Order, Shape};
use crate::operators::motion::{Motion, phase, turned};
use crate::operators::tilt::{Turns, VIEWS, Workspace, place_of};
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
                motions.par_chunks(VIEWS).map(|motions| Turns::new(motions, orders.len())),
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
    turns: &[Turns],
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
            // The items of a batch lie side by side, for each harmonic of each function.
            let places = || {
                let each = |n| (0..order.harmonics).map(move |harmonic| (n, harmonic));
                (0..functions.len()).flat_map(each).map(|(n, harmonic)| {
                    let [part, m] = place_of(harmonic);
                    (
                        n * order.harmonics + harmonic,
                        ((part * (order.order + 1) + m) * functions.len() + n) * views,
                    )
                })
            };

            let all = terms.as_slice_mut().expect("a workspace is contiguous");
            for (from, to) in places() {
                all[to..to + views]
                    .iter_mut()
                    .zip(&items)
                    .for_each(|(term, item)| *term = item[from].wide());
            }
            if let Some(quarter) = &quarter {
                turns.tilt(quarter, terms.view_mut(), spare.view_mut());
                quarter.undo(spare.view(), terms.view_mut());
            }
            turns.last.apply(terms.view_mut());

            let all = terms.as_slice().expect("a workspace is contiguous");
            let signs = Vec::from_iter(motions.iter().map(|motion| motion.sign(order.order)));
            for (to, from) in places() {
                for ((item, term), sign) in
                    items.iter_mut().zip(&all[from..from + views]).zip(&signs)
                {
                    item[to] = T::nearest(sign * term);
                }
            }
        }
    }
}
