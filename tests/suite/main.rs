//! The test suite. It is one program, so that it is compiled and linked once.

mod accuracy;
mod fixture;
mod levels;
mod tables;
