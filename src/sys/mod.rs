//! The system layer: thin, safe wrappers that take byte strings and return an [`Errno`].
//!
//! Calls that cannot fail come from nix. The others go to libc directly, because nix's path
//! conversion and error table would be repeated for each of them in the binary.

pub mod file;
pub mod heap;
pub mod locale;
pub mod start;

#[cfg(feature = "sh")]
pub mod descriptor;
#[cfg(feature = "sh")]
pub mod directory;
#[cfg(feature = "sh")]
pub mod process;
#[cfg(feature = "sh")]
pub mod resource;
#[cfg(feature = "sh")]
pub mod signal;
#[cfg(feature = "sh")]
pub mod terminal;

use core::ffi::{CStr, c_char, c_int};
use core::mem::MaybeUninit;

/// The cause of a failed system call.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Errno(pub c_int);

pub type Result<T> = core::result::Result<T, Errno>;

impl Errno {
    pub const INTERRUPTED: Self = Self(libc::EINTR);
    pub const NOT_FOUND: Self = Self(libc::ENOENT);

    pub const DENIED: Self = Self(libc::EACCES);
    pub const CLOSED: Self = Self(libc::EBADF);
    pub const NO_PROCESS: Self = Self(libc::ESRCH);
    pub const NOT_A_DIRECTORY: Self = Self(libc::ENOTDIR);
    pub const EXISTS: Self = Self(libc::EEXIST);
    pub const IS_A_DIRECTORY: Self = Self(libc::EISDIR);
    pub const NOT_EXECUTABLE: Self = Self(libc::ENOEXEC);

    /// Whether the path leads to no file at all.
    pub fn is_missing(self) -> bool {
        matches!(self.0, libc::ENOENT | libc::ENOTDIR | libc::ELOOP | libc::ENAMETOOLONG)
    }

    fn last() -> Self {
        Self(nix::errno::Errno::last_raw())
    }

    #[cfg(feature = "sh")]
    pub fn text(self) -> &'static str {
        // SAFETY: the C library's messages are static, and ASCII because `LC_MESSAGES` is never set.
        unsafe { core::str::from_utf8_unchecked(c_bytes(libc::strerror(self.0))) }
    }
}

/// An open, or at least possible, file descriptor.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Fd(pub c_int);

impl Fd {
    pub const STDIN: Self = Self(0);
    pub const STDOUT: Self = Self(1);
    pub const STDERR: Self = Self(2);

    /// Writes all of `bytes`, across interruptions, short writes and a non-blocking descriptor.
    pub fn write_all(self, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            // SAFETY: the pointer and length describe a live slice.
            match usize::try_from(unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) }) {
                Ok(count) => bytes = bytes.get(count..).unwrap_or_default(),
                Err(_) => match Errno::last() {
                    Errno::INTERRUPTED => {}
                    Errno(libc::EAGAIN) => _ = self.poll(libc::POLLOUT, -1),
                    error => return Err(error),
                },
            }
        }
        Ok(())
    }

    fn poll(self, events: i16, milliseconds: c_int) -> Result<bool> {
        let mut request = libc::pollfd { fd: self.0, events, revents: 0 };
        // SAFETY: one live `pollfd` is passed.
        check(unsafe { libc::poll(&mut request, 1, milliseconds) }).map(|ready| ready > 0)
    }

    pub fn is_terminal(self) -> bool {
        // SAFETY: `isatty` takes any integer.
        unsafe { libc::isatty(self.0) == 1 }
    }
}

fn check(result: c_int) -> Result<c_int> {
    if result < 0 { Err(Errno::last()) } else { Ok(result) }
}

/// # Safety
/// `text` must point to a C string that lives, unchanged, for `'a`.
unsafe fn c_bytes<'a>(text: *const c_char) -> &'a [u8] {
    // SAFETY: by the caller's promise.
    unsafe { CStr::from_ptr(text) }.to_bytes()
}

/// Room to give a path its final NUL without allocating.
struct PathBuffer(MaybeUninit<[u8; libc::PATH_MAX as usize + 1]>);

impl PathBuffer {
    #[inline]
    fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// A path that does not fit is cut at `PATH_MAX` bytes, which the kernel still rejects as too long.
    fn hold(&mut self, path: &[u8]) -> *const c_char {
        let length = path.len().min(libc::PATH_MAX as usize);
        let start = self.0.as_mut_ptr().cast::<u8>();
        // SAFETY: at most `PATH_MAX` + 1 bytes are written.
        unsafe {
            core::ptr::copy_nonoverlapping(path.as_ptr(), start, length);
            start.add(length).write(0);
        }
        start.cast()
    }
}

/// Ends the process at once. Nothing is buffered in the C library, so nothing needs flushing.
pub fn exit(status: u8) -> ! {
    // SAFETY: `_exit` takes any status.
    unsafe { libc::_exit(status.into()) }
}
