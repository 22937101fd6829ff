//! The enums that the package passes in place of bare booleans.

use gpsf_bindings::sweeps::Wanted;
use gpsf_bindings::{PointQuantity, Property, RadialQuantity, Reach, Side};
use pyo3::prelude::*;

/// Declares an enum for Python, and what each of its variants stands for in Rust, if that has another name.
macro_rules! choice {
    ($name:ident as $python:literal for $target:ty { $($variant:ident),+ $(,)? }) => {
        choice!($name as $python for $target { $($variant => Self::$variant),+ });
    };
    ($name:ident as $python:literal for $target:ty { $($variant:ident => $value:expr),+ $(,)? }) => {
        #[pyclass(frozen, eq, from_py_object, module = "gpsf._native", name = $python, rename_all = "SCREAMING_SNAKE_CASE")]
        #[derive(Clone, Copy, PartialEq)]
        pub enum $name {
            $($variant),+
        }

        impl From<$name> for $target {
            fn from(choice: $name) -> Self {
                match choice {
                    $($name::$variant => $value),+
                }
            }
        }
    };
}

choice!(PyQuantity as "Quantity" for RadialQuantity {
    Value => Self::VALUE,
    Derivative => Self::DERIVATIVE,
    SecondDerivative => Self::SECOND_DERIVATIVE,
    Weighted => Self::WEIGHTED,
    WeightedDerivative => Self::WEIGHTED_DERIVATIVE,
});
choice!(PyReach as "Reach" for Reach { Ball, Space });
choice!(PySide as "Side" for Side { Space, Fourier });
choice!(PyPointQuantity as "PointQuantity" for PointQuantity { Value, Gradient });
choice!(PyKind as "Kind" for Wanted { Eigenvalue, Angular, UnitAngular, FirstKind, SecondKind });
choice!(PyProperty as "Property" for Property {
    Chi, Gamma, Beta, Leakage, Log10Gamma, Log10Nu, Log10Leakage, RimValue, Log10RimValue,
});
