// kernel gives Phi(r), where Phi is the radial generalized prolate spheroidal function of D = 1, c =
// 12.0, N = 0 and n = 0.
//
// Normalisation: The integral of Phi(r)^2 r^(D-1) over [0, 1] is 1, Phi is positive just off the
// origin, and Phi(-r) = (-1)^N Phi(r). The classic prolate function psi_0, of unit norm on [-1, 1], is
// Phi / sqrt(2).
//
// It is polynomials of degree 3 on 13 panels, in f32. The measured error is 7.6e-6 of the largest
// value, with or without fused multiply-adds; the tolerance is 1e-4. A radius more than 4 ulp outside
// [-1, 1], or NaN, gives NaN.
//
// The constants are c; chi, the eigenvalue of the differential operator; and |alpha|, that of the
// Fourier transform on the ball. To remake this file:
//
//   gpsf export -D 1 -c 12.0 -N 0 -n 0 --tolerance 1e-4 --form piecewise --precision f32 --name kernel -o kernel.rs

/// `c` of `kernel`.
#[allow(dead_code, non_snake_case, non_upper_case_globals, clippy::all)]
pub const KERNEL_C: f64 = 1.2e1;
/// `chi` of `kernel`.
#[allow(dead_code, non_snake_case, non_upper_case_globals, clippy::all)]
pub const KERNEL_CHI: f64 = -1.1232420762935634e1;
/// `alpha_abs` of `kernel`.
#[allow(dead_code, non_snake_case, non_upper_case_globals, clippy::all)]
pub const KERNEL_ALPHA_ABS: f64 = 7.236012542355381e-1;

/// The function that the head of this file describes.
#[allow(dead_code, non_snake_case, non_upper_case_globals, clippy::all)]
#[rustfmt::skip]
#[inline]
pub fn kernel(r: f32) -> f32 {
    static edges: [f32; 13] = [
        9.2307705e-1, 8.46154e-1, 7.6923084e-1, 6.923078e-1, 6.153847e-1, 5.384616e-1, 4.6153852e-1,
        3.8461542e-1, 3.0769235e-1, 2.3076926e-1, 1.5384617e-1, 7.692309e-2, 0.0,
    ];
    static panels: [[f32; 4]; 13] = [
        [2.4214543e-3, -5.9037354e-2, 5.1003146e-1, -1.6552244],
        [1.145406e-2, -1.9373944e-1, 1.2360051, -3.170735],
        [3.59281e-2, -4.6989053e-1, 2.3387096, -4.761168],
        [8.865554e-2, -9.342896e-1, 3.6738906, -5.707821],
        [1.8478002e-1, -1.5958816, 4.899573, -5.175934],
        [3.3781233e-1, -2.3996515, 5.531266, -2.5774138],
        [5.5417526e-1, -3.2161946, 5.0874124, 2.051321],
        [8.2790935e-1, -3.8576362, 3.2845662, 7.847588],
        [1.1376987, -4.121466, 2.0576784e-1, 1.3245649e1],
        [1.4480321, -3.8516557, -3.6395876, 1.6441998e1],
        [1.7150891, -2.9966052, -7.4116945, 1.6054256e1],
        [1.8962226, -1.6411945, -1.017669e1, 1.1708418e1],
        [1.9603877, 2.3546454e-3, -1.1204394e1, 4.288564],
    ];
    let size: f32 = if f32::abs(r) <= 1.0 { f32::abs(r) } else { 1.0 };
    let y: f32 = 9.9999994e-1 - size * 4.0624994e-1;
    let place = (y.to_bits() >> 19).wrapping_sub(2019);
    let place = if place < 13 { place as usize } else { 0 };
    let d: f32 = size - edges[place];
    if f32::abs(r) <= 1.0000005 { panels[place][0] + (panels[place][1] + (panels[place][2] + panels[place][3] * d) * d) * d } else { f32::NAN }
}
