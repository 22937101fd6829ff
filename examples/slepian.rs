//! Prints the classic prolate functions `ψ_j` of `c = 10`, with unit norm on [−1, 1].
//!
//!     cargo run --release --example slepian

use std::f64::consts::SQRT_2;

fn main() -> Result<(), gpsf::Error> {
    let basis = gpsf::builtin().basis(1, 10.0)?;
    let points = [-1.0, -0.5, 0.0, 0.5, 1.0];
    let mut values = [0.0; 5];
    println!(" j  concentration   ψ_j at {points:?}");
    for j in 0..10 {
        let (order, index) = (j % 2, j / 2);
        let phi = basis.family(order)?.radial(index)?;
        phi.eval_into(&points, &mut values)?;
        // Makes ψ_j(1) positive.
        let scale = if index % 2 == 0 { SQRT_2 } else { -SQRT_2 };
        let concentration = phi.eigenvalues().nu_abs().powi(2);
        println!("{j:2}  {concentration:.12}  {:9.6?}", values.map(|value| value / scale + 0.0));
    }
    Ok(())
}
