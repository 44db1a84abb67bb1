//! Takes the place of `sys::network` in a build without the `bash` applet.

use crate::sys::{Errno, Fd, OwnProcess, Result};

#[inline(always)]
pub fn names_socket(_: &[u8]) -> bool {
    false
}

#[inline(always)]
pub fn describe(_: Errno) -> Option<&'static str> {
    None
}

impl OwnProcess {
    pub fn connect(self, _: &[u8]) -> Result<Fd> {
        Err(Errno::NO_HOST)
    }
}
