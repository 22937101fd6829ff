//! Whatever opens, once its checksums are repaired, can go through every evaluator without a panic or a hang.
#![no_main]

mod repair;

use gpsf_generator::internal::verify_each;
use gpsf_runtime::internal::{TableExt, TableFileExt};
use gpsf_runtime::{Error, Family, Harmonics, Radial, Table, TableFile};

const RADII: [f64; 5] = [0.0, -0.3, 0.8, 0.9999, 1.0];
/// Past this `c` or `N`, work that grows with them is left out, since it is slow on a sound table too.
const QUICK: f64 = 100.0;

fn evaluate(phi: Radial<'_>) {
    let mut values = RADII;
    for batch in [
        Radial::eval_into,
        Radial::derivative_into,
        Radial::weighted_into,
        Radial::weighted_derivative_into,
    ] {
        batch(&phi, &RADII, &mut values).unwrap();
    }
    let _ = (phi.eval(0.5), phi.derivative(1.0));
    let _ = phi.fourier_transform_into(&RADII, &mut values);
    let _ = format!("{phi:?} {:?} {:?}", phi.eigenvalues(), gpsf_runtime::OwnedRadial::from(phi));
    let _ = (
        phi.eigenvalues().alpha(),
        phi.eigenvalues().log10_leakage(),
        phi.eigenvalues().log10_nu(),
    );

    let mut buffer = vec![0.0; phi.coefficients().end_index()];
    let _ = phi.r_derivative_coefficients_into(&mut buffer);
    let _ = phi.integral(&mut buffer).map(|integral| integral.eval_into(&RADII, &mut values));
    let extended = phi.extended();
    let _ = [0.5, 1.0001, 1.5, 1e9].map(|r| (extended.eval(r), extended.derivative(r)));

    if phi.bandlimit().max(phi.order() as f64) < QUICK {
        let _ = phi.piecewise(1e-6).map(|fast| fast.eval_into(&RADII, &mut values));
        let _ = (phi.second_derivative_into(&RADII, &mut values), extended.log10_rim_value());
        let _ = phi.piecewise_f32(1e-3).map(|fast| fast.eval(1.0));
        let _ = phi.stencil(4, 1e-3).map(|stencil| stencil.eval_into(&[0.3], &mut values[..4]));
        let harmonics = Harmonics::new(phi.dimension(), phi.order()).map(|all| all.len());
        if let Ok(harmonics @ ..1000) = harmonics {
            let _ = phi.ball_into(&vec![0.1; phi.dimension()], &mut vec![0.0; harmonics]);
        }
    }
}

fn evaluate_family(family: Family<'_>) {
    let mut rows = vec![0.0; family.len() * RADII.len()];
    family.eval_into(.., &RADII, &mut rows).unwrap();
    family.weighted_derivative_into(.., &RADII, &mut rows).unwrap();
    family.radials().take(3).for_each(evaluate);
}

fn evaluate_all(table: Table<'_>) -> Result<(), Error> {
    let mut largest = 0.0f64;
    for basis in table.bases() {
        for order in basis.orders() {
            largest = largest.max(basis.bandlimit()).max(order as f64);
            evaluate_family(basis.family(order)?);
        }
    }
    for entry in table.catalog().ranges() {
        largest = largest.max(entry.high).max(entry.order.into());
        let range = table.range(entry.dimension as usize, entry.order as usize, 0)?;
        let _ = (range.bandlimit_for_leakage(0.4273), range.bandlimit_for_rim_value(0.8));
        evaluate(range.at(entry.high, &mut vec![0.0; range.buffer_len()])?);
    }
    if largest < QUICK {
        let _ = verify_each(&table.into(), &|_| {});
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut bytes = bytes.to_vec();
    repair::repair(&mut bytes);
    if let Err(error) =
        TableFile::from_unaligned(&bytes).and_then(|file| evaluate_all(file.table()))
    {
        assert!(!error.to_string().is_empty());
    }
});
