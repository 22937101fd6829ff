//! The whole basis at any points, and sums of it.

use std::iter::repeat_n;
use std::sync::atomic::{AtomicBool, Ordering};

use gpsf::{Eigenvalues, Error, Field, Harmonics, Radial, SolveError, Span};
use gpsf_generator::internal::projection_rule;
use gpsf_numeric::{best_level, dot, zeros};
use gpsf_runtime::internal::{FieldExt, PointQuantity, Prepared, Reach, Side, SpanExt, SpanOrder};
use once_cell::race::OnceBox;
use rayon::prelude::*;

use crate::failure::Failure;
use crate::saved::Saved;
use crate::task::{Fill, SLOW, Task, Work, counted_from};

/// A span, and what its points cost.
pub struct SpanObject {
    /// The span, with its public methods.
    pub span: Span,
    /// About what a point costs in a field, and in the matrix, in terms of a Clenshaw sum.
    field_terms: usize,
    matrix_terms: usize,
}

/// A field, which is extended when that is first asked for.
pub struct FieldObject {
    field: Field,
    /// It takes no lock, which a forked child could find held.
    extended: OnceBox<Field>,
    terms: usize,
}

impl From<Span> for SpanObject {
    fn from(span: Span) -> Self {
        let orders = || span.orders().iter();
        let field_terms = orders().map(|order| order.solved.steps.len() * order.harmonics).sum();
        let matrix_terms =
            orders().map(|order| order.solved.coefficients.len() / 3 + 8 * order.len()).sum();
        Self { span, field_terms, matrix_terms }
    }
}

impl Saved for SpanObject {
    fn save(&self) -> Result<Vec<u8>, Failure> {
        self.span.save()
    }

    fn load(bytes: &[u8]) -> Result<Self, Failure> {
        Span::load(bytes).map(Self::from)
    }
}

impl SpanObject {
    /// Every function at points in the ball, or its gradient.
    pub fn matrix(&self, wanted: PointQuantity) -> Task<impl Fill> {
        let (span, inputs) = (&self.span, self.span.dimension());
        let work = Work {
            inputs,
            outputs: span.len().saturating_mul(wanted.len(inputs)),
            terms: self.matrix_terms,
        };
        let fill = if wanted == PointQuantity::Value {
            Span::matrix_into
        } else {
            Span::gradient_matrix_into
        };
        Task::new(work, move |points, matrix| fill(span, points, matrix))
    }

    /// Every function at points anywhere in space. Each is extended on its own, which is far slower.
    pub fn extended_matrix(&self) -> Task<impl Fill> {
        let (len, inputs) = (self.span.len(), self.span.dimension());
        let work = Work { inputs, outputs: len, terms: self.matrix_terms * SLOW };
        let families = self.span.orders().iter().map(|order| order.solved.radials());
        let functions = Vec::from_iter(families.map(|all| Vec::from_iter(all.map(Prepared::from))));
        Task::new(work, move |points: &[f64], matrix: &mut [f64]| {
            let wanted = (Reach::Space, Side::Space, PointQuantity::Value);
            for (order, functions) in self.span.orders().iter().zip(&functions) {
                let mut columns = zeros(points.len() / inputs * order.harmonics)?;
                for (phi, start) in functions.iter().zip((order.start..).step_by(order.harmonics)) {
                    phi.psi_into(wanted, points, &mut columns)?;
                    for (row, own) in matrix.chunks_mut(len).zip(columns.chunks(order.harmonics)) {
                        row[start..][..own.len()].copy_from_slice(own);
                    }
                }
            }
            Ok(())
        })
    }

    /// One of the eigenvalues of each function in turn.
    pub fn eigenvalues<T: Clone>(&self, which: fn(&Eigenvalues) -> T) -> impl Iterator<Item = T> {
        self.span.orders().iter().flat_map(move |order| {
            let of = move |phi: Radial<'_>| repeat_n(which(&phi.eigenvalues()), order.harmonics);
            order.solved.radials().flat_map(of)
        })
    }

    /// The points whose adjoint one thread takes at a time.
    pub fn piece_len(&self) -> usize {
        let terms = if self.span.dimension() <= 3 { self.field_terms } else { self.matrix_terms };
        // Whatever its length, a piece costs as much as some tens of points do.
        Work { inputs: self.span.dimension(), outputs: 1, terms }.piece_len().next_multiple_of(384)
    }

    /// [`Span::adjoint_into`], into a new array.
    pub fn adjoint(&self, points: &[f64], values: &[f64]) -> Result<Vec<f64>, Error> {
        let mut sums = zeros(self.span.len())?;
        self.span.adjoint_into(points, values, &mut sums).map(|()| sums)
    }

    /// Adds the same to `sums`, on rayon's current pool, until `stop` is set. There must be a value for each point. The order
    /// of the additions does not depend on the number of threads.
    pub fn add_adjoint(
        &self,
        points: &[f64],
        values: &[f64],
        sums: &mut [f64],
        stop: &AtomicBool,
    ) -> Result<(), Error> {
        let len = self.piece_len();
        let pieces = Vec::from_iter(
            points.chunks(len * self.span.dimension()).zip(values.chunks(len)).enumerate(),
        );
        let of_piece = |&(piece, (points, values))| {
            self.adjoint(points, values).map_err(|error| counted_from(piece * len, error))
        };
        for turn in pieces
            .chunks(rayon::current_num_threads())
            .take_while(|_| !stop.load(Ordering::Relaxed))
        {
            for piece in Vec::from_par_iter(turn.par_iter().map(of_piece)) {
                sums.iter_mut().zip(piece?).for_each(|(sum, term)| *sum += term);
            }
        }
        if sums.iter().all(|sum| sum.is_finite()) { Ok(()) } else { Err(Error::SumTooLarge) }
    }

    /// The sum of its functions, each times its coefficient.
    pub fn field(&self, coefficients: &[f64]) -> Result<FieldObject, Error> {
        Ok(FieldObject {
            field: self.span.field(coefficients)?,
            extended: OnceBox::new(),
            terms: self.field_terms,
        })
    }

    /// The nodes, the weights and the radii of the rule that projects onto it any function of up to this bandlimit.
    pub fn projection_rule(&self, bandlimit: f64) -> Result<[Vec<f64>; 3], SolveError> {
        projection_rule(&self.span, bandlimit)
    }

    /// The adjoint at the nodes of that rule, on rayon's current pool, until `stop` is set. Every radius has the same
    /// directions, so the sum over those comes first, and each radial function is needed only once at each radius.
    pub fn adjoint_on_rule(
        &self,
        [nodes, radii]: [&[f64]; 2],
        values: &[f64],
        stop: &AtomicBool,
    ) -> Result<Vec<f64>, Error> {
        let (dimension, directions) = (self.span.dimension(), values.len() / radii.len());
        let of_order = |order: &SpanOrder| {
            let (mut harmonics, mut rows) =
                (zeros(directions * order.harmonics)?, zeros(order.count * radii.len())?);
            Harmonics::new(dimension, order.order)?
                .eval_into(&nodes[..directions * dimension], &mut harmonics)?;
            order.solved.family().eval_into(.., radii, &mut rows)?;
            let mut sums = zeros(order.len())?;
            for m in 0..order.harmonics {
                let harmonic =
                    Vec::from_iter(harmonics[m..].iter().step_by(order.harmonics).copied());
                let by_radius =
                    Vec::from_iter(values.chunks(directions).map(|values| dot(values, &harmonic)));
                for (n, row) in rows.chunks(radii.len()).enumerate() {
                    sums[n * order.harmonics + m] = dot(row, &by_radius);
                }
            }
            sums.iter().all(|sum| sum.is_finite()).then_some(sums).ok_or(Error::SumTooLarge)
        };
        let orders = self.span.orders().par_iter().filter(|_| !stop.load(Ordering::Relaxed));
        Ok(orders.map(of_order).collect::<Result<Vec<_>, Error>>()?.concat())
    }
}

impl FieldObject {
    /// Its values or its gradients. The first call for all of space takes as long as making the field did.
    pub fn at_points(&self, reach: Reach, wanted: PointQuantity) -> Result<Task<impl Fill>, Error> {
        // Unlike a clone, making it again gives an error if there is no room.
        let extend =
            || self.field.span().field(self.field.coefficients())?.extended().map(Box::new);
        let field = if reach == Reach::Ball {
            &self.field
        } else {
            self.extended.get_or_try_init(extend)?
        };
        let inputs = field.span().dimension();
        let work = Work { inputs, outputs: wanted.len(inputs), terms: self.terms };
        Ok(Task::new(work, move |points, output| field.fill(best_level(), wanted, points, output)))
    }
}
