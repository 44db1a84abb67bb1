//! `sh`, `ash`, `dash` and `bash`.

#[cfg(feature = "bash-script")]
pub use brackish::internal::bash;
use brackish::internal::{Fd, NO_RESTRICTED_MODE, Strings, write_line};
pub use brackish::internal::{dash, sh};

/// `rbash` is no applet, but must not be taken for the file that it leads to.
pub fn refuse_restricted(_: &[&[u8]], _: Strings) -> u8 {
    _ = write_line(Fd::STDERR, &[b"brackish: rbash: ", NO_RESTRICTED_MODE.as_bytes()]);
    2
}
