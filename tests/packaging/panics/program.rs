//! A program that panics, on the stand-ins of the real one. `mod.rs` builds it.
#![no_main]
#![cfg_attr(all(panic = "abort", not(feature = "regex")), no_std)]

#[cfg(all(panic = "abort", not(feature = "regex")))]
#[path = "applets/runtime.rs"]
mod runtime;
#[path = "applets/stand_ins/mod.rs"]
mod stand_ins;

#[unsafe(no_mangle)]
extern "C" fn main(count: i32, _: *const *const u8) -> i32 {
    [0][count as usize]
}
