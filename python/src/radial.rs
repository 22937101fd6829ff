//! One radial function, which owns a copy of its data.

use std::sync::OnceLock;

use gpsf::{Extended, Harmonics};
use gpsf_runtime::internal::format::{Block, Function, Step};
use gpsf_runtime::internal::limits::MAX_COUNT;
use gpsf_runtime::internal::{
    Key, Quantity, best_level, eval_at_level, extended_into, parts_of, radial_from_block,
};
use numpy::{Complex64, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::Raise;

/// About how many terms are summed between two looks for a signal: some tens of milliseconds.
const TERMS_A_TURN: usize = 1 << 27;
/// Points are checked and then evaluated, so this many at a time are read from memory only once.
const CHUNK: usize = 1 << 14;
/// What a term costs outside the ball, and a harmonic, beside a term inside it.
const SLOW: usize = 256;

/// `(D, c, N, n)`.
type Case = (usize, f64, usize, usize);
/// What pickling keeps: the case, `plain_steps`, the leakage if known, and the bytes of four arrays of a table.
type State = (Case, usize, Vec<f64>, [Vec<u8>; 4]);

#[pyclass(frozen, module = "gpsf._native")]
pub struct Radial {
    case: Case,
    plain_steps: usize,
    leakages: Vec<f64>,
    functions: Vec<Function>,
    coefficients: Vec<f64>,
    steps: Vec<Step>,
    exponents: Vec<f64>,
}

impl Radial {
    pub fn copy(phi: gpsf::Radial<'_>) -> Self {
        let (function, log2_leakage, block) = parts_of(&phi);
        let steps = phi.coefficients().end_index();
        Self {
            case: (phi.dimension(), phi.bandlimit(), phi.order(), phi.index()),
            plain_steps: block.plain_steps,
            leakages: log2_leakage.into_iter().collect(),
            functions: vec![Function { offset: 0, ..function }],
            coefficients: block.coefficients.into(),
            steps: block.steps[..steps].into(),
            exponents: block.exponents[..steps.div_ceil(Step::RUN)].into(),
        }
    }

    fn block(&self) -> Block<'_> {
        let Self { coefficients, leakages, functions, steps, exponents, plain_steps, .. } = self;
        Block { coefficients, leakages, functions, steps, exponents, plain_steps: *plain_steps }
    }

    fn view(&self) -> gpsf::Radial<'_> {
        let (dimension, bandlimit, order, index) = self.case;
        radial_from_block(Key { dimension, bandlimit, order }, index, 0, self.block())
    }

    /// Calls `fill` without the GIL on chunks of points, each of which has `from` inputs and `to` outputs.
    /// It gets the extended function if `extend`.
    fn in_chunks(
        &self,
        (input, mut output): (PyReadonlyArray1<'_, f64>, PyReadwriteArray1<'_, f64>),
        [from, to]: [usize; 2],
        extend: bool,
        fill: impl Fn(Option<&Extended<'_>>, &[f64], &mut [f64]) -> Result<(), gpsf::Error> + Sync,
    ) -> PyResult<()> {
        let (py, extended) = (input.py(), OnceLock::new());
        let cost =
            (self.steps.len() + self.case.2) * if extend { SLOW } else { 1 } + (to - 1) * SLOW;
        let len = (TERMS_A_TURN / cost).clamp(1, CHUNK);
        let chunks =
            input.as_slice()?.chunks(len * from).zip(output.as_slice_mut()?.chunks_mut(len * to));
        let mut chunks = chunks.enumerate();
        let run = |(chunk, (input, output)): (usize, (&[f64], &mut [f64]))| {
            fill(extend.then(|| extended.get_or_init(|| self.view().extended())), input, output)
                .map_err(|mut error| {
                    if let gpsf::Error::BadRadius { index, .. }
                    | gpsf::Error::BadPoint { index, .. } = &mut error
                    {
                        *index += chunk * len;
                    }
                    error
                })
        };
        while chunks.len() > 0 {
            py.check_signals()?;
            py.detach(|| chunks.by_ref().take(TERMS_A_TURN.div_ceil(cost * len)).try_for_each(run))
                .map_err(Raise::raise)?;
        }
        Ok(())
    }
}

#[pyfunction]
pub fn harmonic_count(dimension: usize, order: usize) -> PyResult<usize> {
    Ok(Harmonics::new(dimension, order).map_err(Raise::raise)?.len())
}

fn words<T: bytemuck::Pod>(bytes: &[u8]) -> Vec<T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect()
}

#[pymethods]
impl Radial {
    #[new]
    fn new(state: State) -> PyResult<Self> {
        let (case, plain_steps, leakages, [functions, coefficients, steps, exponents]) = state;
        let (functions, coefficients, steps, exponents) =
            (words(&functions), words(&coefficients), words(&steps), words(&exponents));
        let phi = Self { case, plain_steps, leakages, functions, coefficients, steps, exponents };
        let is_sound = phi.functions.len() == 1
            && phi.block().is_sound()
            && gpsf_generator::Grid::new([case.0], [case.1])
                .and_then(|grid| grid.with_orders([case.2]))
                .is_ok()
            && case.3 < MAX_COUNT;
        is_sound
            .then_some(phi)
            .ok_or_else(|| PyValueError::new_err("the pickled function is damaged"))
    }

    fn __getnewargs__(&self) -> (State,) {
        let Block { functions, coefficients, steps, exponents, .. } = self.block();
        let arrays: [&[u8]; 4] = [
            bytemuck::cast_slice(functions),
            bytemuck::cast_slice(coefficients),
            bytemuck::cast_slice(steps),
            bytemuck::cast_slice(exponents),
        ];
        ((self.case, self.plain_steps, self.leakages.clone(), arrays.map(Vec::from)),)
    }

    #[getter]
    fn case(&self) -> Case {
        self.case
    }

    /// `χ`, `γ`, `β`, the leakage, and `log₁₀` of `|γ|`, `|ν|` and the leakage.
    fn real_eigenvalues(&self) -> [f64; 7] {
        let values = self.view().eigenvalues();
        [
            values.chi(),
            values.gamma(),
            values.beta(),
            values.leakage(),
            values.log10_gamma(),
            values.log10_nu(),
            values.log10_leakage(),
        ]
    }

    /// `α` and `ν`.
    fn complex_eigenvalues(&self) -> [Complex64; 2] {
        [self.view().eigenvalues().alpha(), self.view().eigenvalues().nu()]
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        let h = self.view().coefficients();
        PyArray1::from_iter(py, (0..h.end_index()).map(|k| h.get(k)))
    }

    fn evaluate(
        &self,
        weighted: bool,
        derivative: bool,
        extend: bool,
        radii: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let quantity = Quantity { weighted, derivative };
        self.in_chunks((radii, values), [1, 1], extend, |extended, radii, values| match extended {
            Some(phi) => extended_into(phi, quantity, radii, values),
            None => eval_at_level(&self.view(), best_level(), quantity, radii, values),
        })
    }

    fn integral(
        &self,
        radii: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let mut buffer = vec![0.0; self.steps.len()];
        let integral = self.view().integral(&mut buffer).map_err(Raise::raise)?;
        self.in_chunks((radii, values), [1, 1], false, |_, radii, values| {
            integral.eval_into(radii, values)
        })
    }

    fn fourier_transform(
        &self,
        extend: bool,
        frequencies: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        self.in_chunks((frequencies, values), [1, 1], extend, |extended, frequencies, values| {
            match extended {
                Some(phi) => phi.fourier_transform_into(frequencies, values),
                None => self.view().fourier_transform_into(frequencies, values),
            }
        })
    }

    fn psi(
        &self,
        fourier_side: bool,
        extend: bool,
        points: PyReadonlyArray1<'_, f64>,
        values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let widths = [self.case.0, harmonic_count(self.case.0, self.case.2)?];
        self.in_chunks((points, values), widths, extend, |extended, points, values| {
            match (extended, fourier_side) {
                (Some(phi), false) => phi.ball_into(points, values),
                (Some(phi), true) => phi.fourier_side_into(points, values),
                (None, false) => self.view().ball_into(points, values),
                (None, true) => self.view().fourier_side_into(points, values),
            }
        })
    }
}
