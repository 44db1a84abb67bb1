//! The conditional engine behind brackish's `test`, `[` and `[[`.
#![no_std]

extern crate alloc;

mod stack;
mod text;
