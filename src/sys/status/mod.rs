//! A file's status, with sizes and times of 64 bits on every processor.

#[cfg(target_pointer_width = "32")]
mod wide;

use super::{Fd, Result};
use core::ffi::{c_char, c_int};
use core::mem::MaybeUninit;

#[cfg(not(target_env = "gnu"))]
use libc::stat as LibraryStatus;
#[cfg(target_env = "gnu")]
use libc::stat64 as LibraryStatus;

#[cfg(target_pointer_width = "32")]
pub(super) use wide::{Status, status_at};
#[cfg(target_pointer_width = "64")]
pub(super) type Status = LibraryStatus;
#[cfg(target_pointer_width = "64")]
pub(super) use stat_at as status_at;

/// # Safety
/// As for `fstatat`.
pub(super) unsafe fn stat_at(
    folder: c_int,
    path: *const c_char,
    status: *mut LibraryStatus,
    flags: c_int,
) -> Result<c_int> {
    // SAFETY: by the caller's promise. On these processors the kernel's `stat` is the C library's.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64"))]
    return unsafe { super::system!(SYS_newfstatat, folder, path, status, flags) };
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")))]
    {
        #[cfg(not(target_env = "gnu"))]
        use libc::fstatat;
        #[cfg(target_env = "gnu")]
        use libc::fstatat64 as fstatat;
        // SAFETY: by the caller's promise.
        super::check(unsafe { fstatat(folder, path, status, flags) })
    }
}

/// The status of what an open descriptor leads to.
pub(super) fn status_of(fd: Fd) -> Option<Status> {
    let mut status = MaybeUninit::<Status>::uninit();
    // SAFETY: the path is a C string, and a successful call fills `status`.
    unsafe {
        status_at(fd.0, c"".as_ptr(), status.as_mut_ptr(), libc::AT_EMPTY_PATH)
            .ok()
            .map(|_| status.assume_init())
    }
}
