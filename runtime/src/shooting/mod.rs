//! A function inside the ball to relative precision, by Taylor steps along its differential equation.
//!
//! Start at `equation.rs`, which takes one step. `sweeps.rs` steps in from both ends. `inside.rs` keeps the steps, to
//! evaluate from them, and `second.rs` takes them afresh, which needs no allocator. `roots.rs` finds the zeros.

pub(crate) mod equation;
#[cfg(feature = "alloc")]
pub(crate) mod inside;
#[cfg(feature = "alloc")]
pub(crate) mod roots;
pub(crate) mod second;
pub(crate) mod sweeps;
