//! The conditional engine behind brackish's `test`, `[` and `[[`.
//!
//! [`cond`] is the whole public API. With `default-features = false` the crate needs only `core`
//! and `alloc`.
#![no_std]
// Optional parts are compiled in every build, to prove that they fit. The default build uses them all.
#![cfg_attr(not(feature = "check"), allow(dead_code, unused_imports))]

extern crate alloc;
#[cfg(feature = "bash-script")]
extern crate std;

#[warn(missing_docs)]
#[forbid(unsafe_code)]
pub mod cond;

#[cfg(feature = "system")]
#[doc(hidden)]
#[forbid(unsafe_code)]
pub mod internal;

#[forbid(unsafe_code)]
mod arith;
#[cfg(feature = "check")]
#[forbid(unsafe_code)]
mod check;
#[cfg(feature = "tiny")]
#[forbid(unsafe_code)]
mod edit;
// The tests of `float` and `pattern` call the C library, to compare.
#[cfg_attr(not(test), forbid(unsafe_code))]
mod float;
#[cfg(feature = "tiny")]
#[forbid(unsafe_code)]
mod history;
mod memory;
#[cfg_attr(not(test), forbid(unsafe_code))]
mod pattern;
#[forbid(unsafe_code)]
mod profile;
#[cfg(feature = "regex")]
mod regex;
#[cfg(not(feature = "regex"))]
#[path = "profile/no_regex.rs"]
#[forbid(unsafe_code)]
mod regex;
#[forbid(unsafe_code)]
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
