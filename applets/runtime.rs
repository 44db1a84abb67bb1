//! What `std` would provide, in a binary without it.

use core::ffi::c_int;

const STDERR: c_int = 2;

#[cfg_attr(not(target_feature = "crt-static"), link(name = "c"))]
#[cfg_attr(target_feature = "crt-static", link(name = "c", kind = "static", modifiers = "-bundle"))]
unsafe extern "C" {
    fn write(descriptor: c_int, bytes: *const u8, count: usize) -> isize;
    safe fn abort() -> !;
}

// A static glibc and gcc's helpers need each other.
#[cfg(all(target_env = "gnu", target_feature = "crt-static"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
#[link(name = "gcc", kind = "static", modifiers = "-bundle")]
#[link(name = "c", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

/// It leaves the details unread, so that the code which would format them can be dropped.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    const MESSAGE: &[u8] = b"brackish: internal error\n";
    // SAFETY: the pointer and length describe the message.
    unsafe { write(STDERR, MESSAGE.as_ptr(), MESSAGE.len()) };
    abort()
}
