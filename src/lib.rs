//! The conditional engine behind brackish's `test`, `[` and `[[`.
//!
//! [`cond`] is the whole public API. With `default-features = false` the crate needs only `core`
//! and `alloc`.
#![no_std]
// The shell's pure layers are compiled in every build, to prove that they need no system.
#![cfg_attr(not(feature = "sh"), allow(dead_code, unused_imports))]

extern crate alloc;

#[warn(missing_docs)]
pub mod cond;

mod arena;
mod arith;
#[cfg(feature = "edit")]
mod edit;
mod escape;
mod float;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(test)]
mod generate;
mod names;
mod number;
mod pattern;
#[cfg(feature = "regex")]
mod regex;
#[cfg(feature = "sh")]
mod shell;
mod stack;
#[cfg(feature = "sys")]
mod standalone;
mod syntax;
#[cfg(feature = "sys")]
mod sys;
mod text;
mod vector;

/// What the `brackish` binary is made of. It is not API, and changes without notice.
#[cfg(feature = "sys")]
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "sh")]
    pub use crate::shell::{double_bracket, sh};
    pub use crate::standalone::{test, write_line};
    pub use crate::sys::heap::Heap;
    pub use crate::sys::start::{Strings, program_path};
    pub use crate::sys::{Errno, Fd, exit};
    pub use crate::text::{index_in, join_path, split_after_last, take_word};
    pub use crate::vector::{Bytes, Vector};

    pub mod file {
        pub use crate::sys::file::{
            change_directory, is_same, kind, make_link, read_link, remove, rename, working_directory,
        };
    }

    /// Uses the engine's few texts, so that the `test` profile needs no table of errors.
    pub fn describe(error: Errno) -> &'static str {
        match error {
            Errno::NO_SPACE => "no space left on device",
            _ => crate::cond::report::Reason::from(crate::cond::FileError::from(error)).text(),
        }
    }
}
