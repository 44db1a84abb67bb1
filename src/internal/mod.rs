//! What the `brackish` binary is made of. It is not API, and changes without notice.

pub(crate) mod test;

#[cfg(feature = "check")]
pub use crate::check::check;
pub use crate::memory::vector::{Bytes, Vector};
pub use crate::profile::{NO_RESTRICTED_MODE, VERSION};
#[cfg(feature = "tiny")]
pub use crate::shell::{bash, dash, double_bracket, sh};
pub use crate::sys::heap::Heap;
pub use crate::sys::start::{Strings, program_path};
pub use crate::sys::{Errno, Fd, OwnProcess, exit};
pub use crate::text::{join_path, split_after_last, take_word};
pub use test::{test, write_line};

/// Without a shell it uses the engine's few texts, so that the `test` profile needs no table of errors.
pub fn describe(error: Errno) -> &'static [u8] {
    match error {
        _ if cfg!(feature = "tiny") => error.text(),
        Errno::NO_SPACE => b"no space left on device",
        _ => crate::cond::report::Reason::from(crate::cond::FileError::from(error)).text().as_bytes(),
    }
}
