//! The calls that get and set a terminal's modes.

use super::{Fd, Result, check, system};
use core::ffi::c_int;

/// Elsewhere the kernel's `termios` is the start of the C library's. On PowerPC glibc orders the fields
/// differently, and has request numbers of its own.
const NEEDS_CONVERTING: bool = cfg!(any(target_arch = "powerpc", target_arch = "powerpc64"));

/// # Safety
/// `modes` must be fit to overwrite. Its end may be left as it is.
#[inline(always)]
pub unsafe fn get(terminal: Fd, modes: *mut libc::termios) -> Result<c_int> {
    // SAFETY: by the caller's promise.
    unsafe {
        if NEEDS_CONVERTING {
            check(libc::tcgetattr(terminal.0, modes))
        } else {
            system!(SYS_ioctl, terminal.0, libc::TCGETS, modes)
        }
    }
}

#[cfg(feature = "tiny")]
#[inline(always)]
pub fn set(terminal: Fd, modes: &libc::termios) -> Result<c_int> {
    // SAFETY: the `termios` is live.
    unsafe {
        if NEEDS_CONVERTING {
            check(libc::tcsetattr(terminal.0, libc::TCSANOW, modes))
        } else {
            system!(SYS_ioctl, terminal.0, libc::TCSETS, &raw const *modes)
        }
    }
}
