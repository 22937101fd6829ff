//! A one-dimensional non-uniform FFT of type 1, whose kernel is chosen from a tolerance at run time.
//!
//!     cargo run --release --example nufft
//!
//! It finds `f_k = Σ_j q_j exp(−i k x_j)` for `k` from `−M/2` to below `M/2`: the charges are spread on a
//! grid by the ground state, the grid is transformed, and the kernel's own transform is divided out.

use std::f64::consts::PI;

use gpsf::Complex64;
use rustfft::FftPlanner;

/// Grid cells for each mode.
const OVERSAMPLING: usize = 2;

/// The modes, to `tolerance` in relative L2 norm, for points in [0, 2π). It also returns the kernel's width.
fn nufft(
    points: &[f64],
    charges: &[Complex64],
    modes: usize,
    tolerance: f64,
) -> Result<(Vec<Complex64>, usize), gpsf::Error> {
    // What leaks out of the band is aliased, and its amplitude is the root of the leakage. The margin
    // is for the division by the kernel's transform, which is smaller at the last modes.
    let range = gpsf::builtin().range(1, 0, 0)?;
    let least_bandlimit = range.bandlimit_for_leakage((tolerance / 4.0).powi(2))?;

    // The band ends at the first alias of a wanted mode, and the kernel spans whole cells.
    let bandlimit_a_cell = PI * (1.0 - 0.5 / OVERSAMPLING as f64);
    let width = (least_bandlimit / bandlimit_a_cell).ceil() as usize;
    let mut buffer = vec![0.0; range.buffer_len()];
    let phi = range.at(bandlimit_a_cell * width as f64, &mut buffer)?;
    let stencil = phi.stencil::<f64>(width, tolerance / 10.0)?;

    let cells = OVERSAMPLING * modes;
    let step = 2.0 * PI / cells as f64;
    let mut grid = vec![Complex64::ZERO; cells];
    let mut weights = vec![0.0; stencil.stride()];
    for (x, charge) in points.iter().zip(charges) {
        let left_end = x / step - width as f64 / 2.0;
        let first = left_end.ceil();
        stencil.eval_into(&[first - left_end], &mut weights)?;
        for (cell, weight) in (first as i64..).zip(&weights[..width]) {
            grid[cell.rem_euclid(cells as i64) as usize] += charge * weight;
        }
    }
    FftPlanner::new().plan_fft_forward(cells).process(&mut grid);

    let half_width = step * width as f64 / 2.0;
    let wanted = wavenumbers(modes);
    let frequencies = Vec::from_iter(wanted.clone().map(|k| k as f64 * half_width));
    let mut transform = vec![0.0; modes];
    phi.fourier_transform_into(&frequencies, &mut transform)?;
    let mode = |(k, kernel): (i64, f64)| {
        grid[k.rem_euclid(cells as i64) as usize] * step / (half_width * kernel)
    };
    Ok((wanted.zip(transform).map(mode).collect(), width))
}

fn wavenumbers(modes: usize) -> std::ops::Range<i64> {
    let half = modes as i64 / 2;
    -half..modes as i64 - half
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (count, modes, mut random) = (2000, 256, fastrand::Rng::with_seed(1));
    let points = Vec::from_iter((0..count).map(|_| 2.0 * PI * random.f64()));
    let charges =
        Vec::from_iter((0..count).map(|_| Complex64::new(random.f64() - 0.5, random.f64() - 0.5)));
    let sum =
        |k: i64| points.iter().zip(&charges).map(|(x, q)| q * Complex64::cis(-k as f64 * x)).sum();
    let direct: Vec<Complex64> = wavenumbers(modes).map(sum).collect();
    let energy: f64 = direct.iter().map(Complex64::norm_sqr).sum();

    println!("tolerance  width  error");
    for tolerance in (1..=12).map(|digits| 10f64.powi(-digits)) {
        let (fast, width) = nufft(&points, &charges, modes, tolerance)?;
        let error = (fast.iter().zip(&direct).map(|(x, y)| (x - y).norm_sqr()).sum::<f64>()
            / energy)
            .sqrt();
        println!("{tolerance:9.0e}  {width:5}  {error:.1e}");
        if error > tolerance || error.is_nan() {
            return Err("the tolerance was missed".into());
        }
    }
    Ok(())
}

#[test]
fn every_tolerance_is_met() {
    main().unwrap();
}
