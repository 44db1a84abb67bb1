//! The conditional engine behind brackish's `test`, `[` and `[[`.
//!
//! [`cond`] is the whole public API. With `default-features = false` the crate needs only `core`
//! and `alloc`.
#![no_std]
// Optional parts are compiled in every build, to prove that they fit. The default build uses them all.
#![cfg_attr(not(feature = "check"), allow(dead_code, unused_imports))]

extern crate alloc;
#[cfg(feature = "bash")]
extern crate std;

#[warn(missing_docs)]
pub mod cond;

#[cfg(feature = "system")]
#[doc(hidden)]
pub mod internal;

mod arith;
#[cfg(feature = "check")]
mod check;
#[cfg(feature = "tiny")]
mod edit;
mod float;
mod memory;
mod pattern;
mod profile;
#[cfg(feature = "regex")]
mod regex;
#[cfg(not(feature = "regex"))]
#[path = "profile/no_regex.rs"]
mod regex;
mod rules;
#[cfg(feature = "tiny")]
mod shell;
mod syntax;
#[cfg(feature = "system")]
mod sys;
#[cfg(any(test, fuzzing))]
mod testing;
mod text;

#[cfg(fuzzing)]
pub use testing::fuzzing;
