//! Support for tests that need the crate's private parts. No build of the product has it.

#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(test)]
pub mod generate;
#[cfg(test)]
pub mod meter;
