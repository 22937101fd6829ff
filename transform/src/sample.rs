//! The types of number that are transformed.

/// `f32` or `f64`. The arithmetic is in `f64` for both.
pub trait Sample: Copy + Send + Sync + Into<f64> + sealed::Rounded {}

impl Sample for f32 {}
impl Sample for f64 {}

pub(crate) mod sealed {
    pub trait Rounded {
        fn rounded(x: f64) -> Self;
    }

    impl Rounded for f32 {
        fn rounded(x: f64) -> Self {
            x as Self
        }
    }

    impl Rounded for f64 {
        fn rounded(x: f64) -> Self {
            x
        }
    }
}
