//! The conditional engine behind brackish's `test`, `[` and `[[`.
//!
//! [`cond`] is the whole public API. With `default-features = false` the crate needs only `core`
//! and `alloc`.
#![no_std]
// Optional parts are compiled in every build, to prove that they fit. The default build uses them all.
#![cfg_attr(not(feature = "edit"), allow(dead_code, unused_imports))]

extern crate alloc;

#[warn(missing_docs)]
pub mod cond;

#[cfg(feature = "sys")]
#[doc(hidden)]
pub mod internal;

mod arith;
#[cfg(feature = "edit")]
mod edit;
mod float;
mod memory;
mod pattern;
#[cfg(feature = "regex")]
mod regex;
#[cfg(feature = "sh")]
mod shell;
mod syntax;
#[cfg(feature = "sys")]
mod sys;
#[cfg(any(test, fuzzing))]
mod testing;
mod text;

#[cfg(fuzzing)]
pub use testing::fuzzing;
