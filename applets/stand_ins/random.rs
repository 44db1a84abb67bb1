//! A stand-in for the C library's `getrandom`.
//!
//! Its one caller is the hash table in which regex-lite keeps the names of groups, which needs no
//! secret keys. Were the system call missing or denied, `std` would open `/dev/urandom`, keep the
//! descriptor, and abort on a system without `/dev`.

stand_in! {
    /// # Safety
    /// `buffer` must have room for `length` bytes.
    fn getrandom(buffer: *mut u8, length: usize, _flags: core::ffi::c_uint) -> isize {
        // SAFETY: by the caller's promise.
        unsafe { buffer.write_bytes(0, length) };
        length as isize
    }
}
