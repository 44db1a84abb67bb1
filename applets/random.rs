//! A stand-in for the C library's `getrandom`.
//!
//! Its one caller is the hash table in which regex-lite keeps the names of groups, which needs no
//! secret keys. Were the system call missing or denied, `std` would open `/dev/urandom`, keep the
//! descriptor, and abort on a system without `/dev`.
// A dynamic build must hide it with assembly, which is stable only for some processors.
#![cfg(any(
    target_feature = "crt-static",
    target_arch = "x86_64",
    target_arch = "x86",
    target_arch = "aarch64",
    target_arch = "arm",
    target_arch = "riscv64"
))]

// Were it exported, it would replace the real one for the C library and whatever that loads.
#[cfg(not(target_feature = "crt-static"))]
core::arch::global_asm!(".hidden getrandom");

/// # Safety
/// `buffer` must have room for `length` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn getrandom(buffer: *mut u8, length: usize, _flags: core::ffi::c_uint) -> isize {
    // SAFETY: by the caller's promise.
    unsafe { buffer.write_bytes(0, length) };
    length as isize
}
