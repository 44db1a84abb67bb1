//! The conditional engine behind brackish's `test`, `[` and `[[`.
#![no_std]

extern crate alloc;

mod float;
#[cfg(test)]
mod generate;
mod stack;
mod text;
