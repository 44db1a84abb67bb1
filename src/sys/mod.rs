//! The system layer: thin, safe wrappers that take byte strings and return an [`Errno`].
//!
//! They go to libc directly, since nix needs `std`. Only the sockets, which are in a profile that has it, use nix.

#[cfg(brackish_boot)]
mod boot;
mod errno;
pub mod file;
pub mod heap;
pub mod locale;
mod modes;
pub mod own_process;
mod phrases;
mod processors;
#[cfg(brackish_hardened)]
mod relro;
pub mod start;
mod status;

#[cfg(feature = "tiny")]
pub mod account;
#[cfg(feature = "tiny")]
mod action;
#[cfg(feature = "tiny")]
pub mod calendar;
#[cfg(feature = "tiny")]
pub mod descriptor;
#[cfg(feature = "tiny")]
pub mod directory;
#[cfg(feature = "bash-script")]
pub mod network;
#[cfg(all(feature = "tiny", not(feature = "bash-script")))]
#[path = "../profile/no_network.rs"]
pub mod network;
#[cfg(feature = "tiny")]
pub mod process;
#[cfg(feature = "tiny")]
pub mod resource;
#[cfg(feature = "tiny")]
pub mod sharing;
#[cfg(feature = "tiny")]
pub mod signal;
#[cfg(feature = "tiny")]
pub mod spawn;
#[cfg(feature = "tiny")]
pub mod terminal;

use crate::memory::vector::Bytes;
use core::ffi::{c_char, c_int, c_long};
use core::mem::MaybeUninit;

pub use errno::Errno;
pub use own_process::{FileView, OwnProcess};

pub type Result<T> = core::result::Result<T, Errno>;

/// As a time to wait, it has no end.
const FOREVER: c_int = -1;

/// Whether the libc crate takes `time_t` for 64 bits wide. On most 32-bit processors it must be told to.
#[cfg(target_pointer_width = "32")]
const HAS_WIDE_TIME: bool = size_of::<libc::timespec>() == size_of::<[i64; 2]>();

/// An open, or at least possible, file descriptor.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Fd(pub c_int);

impl Fd {
    pub const STDIN: Self = Self(0);
    pub const STDOUT: Self = Self(1);
    pub const STDERR: Self = Self(2);
}

impl OwnProcess {
    /// Writes all of `bytes`, across interruptions, short writes and a non-blocking descriptor.
    pub fn write_all(self, fd: Fd, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            let written = self.write_some(fd, bytes)?;
            bytes = bytes.get(written as usize..).unwrap_or_default();
        }
        Ok(())
    }

    /// How many bytes were taken, which is too few or none if a signal came.
    pub fn write_some(self, fd: Fd, bytes: &[u8]) -> Result<u32> {
        // SAFETY: the pointer and length describe a live slice.
        match unsafe { system!(SYS_write, fd.0, bytes.as_ptr(), bytes.len()) } {
            Ok(count) => return Ok(count as u32),
            Err(Errno::INTERRUPTED) => {}
            Err(Errno::WOULD_BLOCK) => _ = self.poll(fd, libc::POLLOUT, FOREVER),
            Err(error) => return Err(error),
        }
        Ok(0)
    }

    fn poll(self, fd: Fd, events: i16, milliseconds: c_int) -> Result<bool> {
        let mut request = libc::pollfd { fd: fd.0, events, revents: 0 };
        // SAFETY: one live `pollfd` is passed.
        check(unsafe { libc::poll(&mut request, 1, milliseconds) }).map(|ready| ready > 0)
    }

    pub fn is_terminal(self, fd: Fd) -> bool {
        let mut modes = MaybeUninit::<libc::termios>::uninit();
        // SAFETY: `modes` is live.
        unsafe { modes::get(fd, modes.as_mut_ptr()) }.is_ok()
    }
}

/// Makes a system call of up to four arguments, without a wrapper of its own in the C library.
///
/// # Safety
/// The arguments must be valid for that call.
unsafe fn call(number: c_long, first: usize, second: usize, third: usize, fourth: usize) -> Result<c_int> {
    // SAFETY: by the caller's promise.
    check(unsafe { libc::syscall(number, first, second, third, fourth, 0usize) } as c_int)
}

/// `call` with any integers and pointers as arguments, and zeros for those left out.
macro_rules! system {
    ($name:ident $(, $argument:expr)*) => {{
        let [first, second, third, fourth, ..] = [$($argument as usize,)* 0, 0, 0, 0];
        $crate::sys::call(libc::$name, first, second, third, fourth)
    }};
}

use system;

fn check(result: c_int) -> Result<c_int> {
    if result < 0 { Err(Errno::last()) } else { Ok(result) }
}

/// # Safety
/// `text` must point to a C string that lives, unchanged, for `'a`.
unsafe fn c_bytes<'a>(text: *const c_char) -> &'a [u8] {
    let mut length = 0;
    // SAFETY: by the caller's promise. A volatile read keeps the loop from becoming musl's larger `strlen`.
    unsafe {
        while text.add(length).read_volatile() != 0 {
            length += 1;
        }
        core::slice::from_raw_parts(text.cast(), length)
    }
}

/// A path with the final NUL that the kernel needs.
fn terminated(path: &[u8]) -> Bytes {
    let mut terminated = Bytes::of(path);
    terminated.push(0);
    terminated
}

/// Ends the process at once. Nothing is buffered in the C library, so nothing needs flushing.
pub fn exit(status: u8) -> ! {
    // SAFETY: `_exit` takes any status.
    unsafe { libc::_exit(status.into()) }
}
