//! The causes of failed system calls.

use core::ffi::c_int;
use core::num::NonZero;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Errno(NonZero<c_int>);

/// The errors that a shell can meet. The C library's table of all of them is three times the size.
const MESSAGES: [(c_int, &str); 34] = [
    (libc::EPERM, "Operation not permitted"),
    (libc::ENOENT, "No such file or directory"),
    (libc::ESRCH, "No such process"),
    (libc::EINTR, "Interrupted system call"),
    (libc::EIO, "Input/output error"),
    (libc::ENXIO, "No such device or address"),
    (libc::E2BIG, "Argument list too long"),
    (libc::ENOEXEC, "Exec format error"),
    (libc::EBADF, "Bad file descriptor"),
    (libc::EAGAIN, "Resource temporarily unavailable"),
    (libc::ENOMEM, "Out of memory"),
    (libc::EACCES, "Permission denied"),
    (libc::EBUSY, "Resource busy"),
    (libc::EEXIST, "File exists"),
    (libc::ENODEV, "No such device"),
    (libc::ENOTDIR, "Not a directory"),
    (libc::EISDIR, "Is a directory"),
    (libc::EINVAL, "Invalid argument"),
    (libc::ENFILE, "Too many open files in system"),
    (libc::EMFILE, "Too many open files"),
    (libc::ETXTBSY, "Text file busy"),
    (libc::EFBIG, "File too large"),
    (libc::ENOSPC, "No space left on device"),
    (libc::EROFS, "Read-only file system"),
    (libc::EPIPE, "Broken pipe"),
    (libc::ERANGE, "Out of range"),
    (libc::ENAMETOOLONG, "File name too long"),
    (libc::ENOSYS, "Function not implemented"),
    (libc::ELOOP, "Too many levels of symbolic links"),
    (libc::EOPNOTSUPP, "Not supported"),
    (libc::ETIMEDOUT, "Timed out"),
    (libc::ESTALE, "Stale file handle"),
    (libc::EDQUOT, "Quota exceeded"),
    (libc::ENOMEDIUM, "No medium found"),
];

impl Errno {
    pub const INTERRUPTED: Self = Self::new(libc::EINTR);
    pub const NOT_FOUND: Self = Self::new(libc::ENOENT);
    pub const CLOSED: Self = Self::new(libc::EBADF);
    pub const NO_SPACE: Self = Self::new(libc::ENOSPC);
    pub const NO_PROCESS: Self = Self::new(libc::ESRCH);
    pub const NOT_A_DIRECTORY: Self = Self::new(libc::ENOTDIR);
    /// Stands for a name that does not resolve. No call of ours gives it.
    pub const NO_HOST: Self = Self::new(libc::EDESTADDRREQ);
    /// Likewise, for a name that no server has answered for, and for an unknown service.
    pub(super) const NO_ANSWER: Self = Self::new(libc::ENONET);
    pub(super) const NO_SERVICE: Self = Self::new(libc::ESOCKTNOSUPPORT);
    pub const EXISTS: Self = Self::new(libc::EEXIST);
    pub const IS_A_DIRECTORY: Self = Self::new(libc::EISDIR);
    pub const NOT_EXECUTABLE: Self = Self::new(libc::ENOEXEC);

    pub(super) const DENIED: Self = Self::new(libc::EACCES);
    pub const INVALID: Self = Self::new(libc::EINVAL);
    pub(super) const NOT_IMPLEMENTED: Self = Self::new(libc::ENOSYS);
    pub(super) const NOT_PERMITTED: Self = Self::new(libc::EPERM);
    pub(super) const TOO_MANY_FILES: Self = Self::new(libc::EMFILE);
    pub(super) const WOULD_BLOCK: Self = Self::new(libc::EAGAIN);

    pub(super) const fn new(number: c_int) -> Self {
        match NonZero::new(number) {
            Some(number) => Self(number),
            None => Self(NonZero::<c_int>::MAX),
        }
    }

    pub(super) fn number(self) -> c_int {
        self.0.get()
    }

    pub(super) fn last() -> Self {
        // SAFETY: the C library keeps `errno` at that address.
        Self::new(unsafe { libc::__errno_location().read() })
    }

    /// Whether the path leads to no file at all.
    pub fn is_missing(self) -> bool {
        matches!(self.number(), libc::ENOENT | libc::ENOTDIR | libc::ELOOP | libc::ENAMETOOLONG)
    }

    pub(crate) fn text(self) -> &'static [u8] {
        super::phrases::phrases!(MESSAGES).get(self.number()).unwrap_or(b"System error")
    }

    pub(crate) fn describe(self, out: &mut crate::memory::vector::Bytes) {
        super::phrases::phrases!(MESSAGES).append_or_number(self.number(), "System error ", out);
    }
}

#[cfg(feature = "check")]
impl From<Errno> for nix::Error {
    fn from(error: Errno) -> Self {
        Self::from_raw(error.number())
    }
}

#[cfg(feature = "bash-script")]
impl From<nix::Error> for Errno {
    fn from(error: nix::Error) -> Self {
        Self::new(error as c_int)
    }
}
