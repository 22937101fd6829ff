//! SciPy's calls as NumPy ufuncs. NumPy then broadcasts, chooses types, and dispatches to pandas, xarray and the like.
#![expect(unsafe_code, reason = "a ufunc is made and called through NumPy's C API")]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr;

use gpsf::Precision;
use gpsf_bindings::guarded;
use numpy::npyffi::{NPY_TYPES, PY_UFUNC_API, PyUFuncGenericFunction, npy_intp};
use pyo3::ffi;
use pyo3::prelude::*;

use crate::choices::PyKind;
use crate::errors::raise;
use crate::special::scipy::Arguments;

/// What one ufunc takes and gives.
struct Signature {
    name: &'static CStr,
    kind: PyKind,
    /// `m`, `n` and `c`; then `cv`, if there are five; and last `x`, if there are more than three.
    inputs: usize,
    outputs: usize,
}

static SIGNATURES: [Signature; 8] = [
    Signature { name: c"pro_cv", kind: PyKind::Eigenvalue, inputs: 3, outputs: 1 },
    Signature { name: c"pro_ang1", kind: PyKind::Angular, inputs: 4, outputs: 2 },
    Signature { name: c"pro_ang1_cv", kind: PyKind::Angular, inputs: 5, outputs: 2 },
    Signature { name: c"pro_rad1", kind: PyKind::FirstKind, inputs: 4, outputs: 2 },
    Signature { name: c"pro_rad1_cv", kind: PyKind::FirstKind, inputs: 5, outputs: 2 },
    Signature { name: c"pro_rad2", kind: PyKind::SecondKind, inputs: 4, outputs: 2 },
    Signature { name: c"pro_rad2_cv", kind: PyKind::SecondKind, inputs: 5, outputs: 2 },
    Signature { name: c"pro_ang1_unit", kind: PyKind::UnitAngular, inputs: 4, outputs: 2 },
];

/// The strided arrays that NumPy gives to one call of a loop: the inputs, and then the outputs.
struct Operands {
    starts: *mut *mut c_char,
    strides: *mut npy_intp,
    len: usize,
}

impl Operands {
    /// # Safety
    ///
    /// The operand and the position must exist.
    unsafe fn place<T>(&self, operand: usize, at: usize) -> *mut T {
        // SAFETY: NumPy gives a start and a stride for each operand.
        unsafe {
            (*self.starts.add(operand)).offset(*self.strides.add(operand) * at as isize).cast()
        }
    }

    /// # Safety
    ///
    /// They must be those of `signature`, and hold `T`.
    unsafe fn evaluate<T: Precision>(&self, py: Python<'_>, signature: &Signature) -> PyResult<()> {
        let inputs = signature.inputs;
        let point = |at| {
            // SAFETY: the inputs come first, and `at` is below the length.
            let read = |operand| unsafe { self.place::<T>(operand, at).read() }.into();
            let cv = if inputs == 5 { read(3) } else { 0.0 };
            let x = if inputs > 3 { read(inputs - 1) } else { 0.0 };
            Arguments { m: read(0), n: read(1), c: read(2), cv, x }
        };
        let results = signature.kind.evaluate(py, self.len, point)?;
        for (output, values) in results[..signature.outputs].iter().enumerate() {
            for (at, &value) in values.iter().enumerate() {
                // SAFETY: the outputs follow them.
                unsafe { self.place::<T>(inputs + output, at).write(T::nearest(value)) };
            }
        }
        Ok(())
    }
}

/// What NumPy calls, perhaps many times, and with or without the GIL. It looks for an exception once it is done.
unsafe extern "C" fn inner_loop<T: Precision>(
    starts: *mut *mut c_char,
    len: *mut npy_intp,
    strides: *mut npy_intp,
    signature: *mut c_void,
) {
    // SAFETY: NumPy passes back the signature that it was given, with operands that match it.
    let (signature, operands) =
        unsafe { (&*signature.cast(), Operands { starts, strides, len: *len as usize }) };
    let run = |py: Python<'_>| {
        if PyErr::occurred(py) {
            return;
        }
        // SAFETY: as above.
        let outcome = guarded(|| unsafe { operands.evaluate::<T>(py, signature) });
        if let Err(error) = outcome.map_err(raise).flatten() {
            error.restore(py);
        }
    };
    // SAFETY: the two calls pair up. Inside a callback from Rust, PyO3 alone would not know that NumPy has released the GIL.
    unsafe {
        let state = ffi::PyGILState_Ensure();
        Python::attach(run);
        ffi::PyGILState_Release(state);
    }
}

/// Adds each ufunc to `module` under its own name, which is how pickle finds it.
pub fn add_ufuncs(module: &Bound<'_, PyModule>) -> PyResult<()> {
    const NO_IDENTITY: c_int = -1;
    for signature in &SIGNATURES {
        // NumPy keeps these three arrays for as long as the process lives. The order of the types is SciPy's.
        let loops: Vec<PyUFuncGenericFunction> =
            vec![Some(inner_loop::<f32>), Some(inner_loop::<f64>)];
        let data = vec![ptr::from_ref(signature).cast_mut().cast::<c_void>(); loops.len()];
        let types = [NPY_TYPES::NPY_FLOAT, NPY_TYPES::NPY_DOUBLE]
            .map(|kind| vec![kind as c_char; signature.inputs + signature.outputs])
            .concat();
        let (count, py) = (loops.len() as c_int, module.py());
        // SAFETY: each array has an entry for each loop, and is never freed.
        let ufunc = unsafe {
            let ufunc = PY_UFUNC_API.PyUFunc_FromFuncAndData(
                py,
                loops.leak().as_mut_ptr(),
                data.leak().as_mut_ptr(),
                types.leak().as_mut_ptr(),
                count,
                signature.inputs as c_int,
                signature.outputs as c_int,
                NO_IDENTITY,
                signature.name.as_ptr(),
                c"See the function of this name in gpsf.special.".as_ptr(),
                0,
            );
            Bound::from_owned_ptr_or_err(py, ufunc)?
        };
        module.add(signature.name.to_string_lossy(), ufunc)?;
    }
    Ok(())
}
