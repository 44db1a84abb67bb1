//! Reading from a descriptor that others share, without taking more than one line.

use super::Shell;
use crate::sys::{self, Fd};
use crate::vector::Bytes;

/// A whole value of a `/proc` or `/sys` file must fit, since some give nothing to a second read.
const BLOCK: usize = 256;

impl Shell {
    /// Appends between 1 and `most` bytes, none of them past the first `delimiter`. Returns false at the end.
    pub(super) fn read_some(
        &mut self,
        fd: Fd,
        delimiter: u8,
        most: usize,
        buffer: &mut Bytes,
    ) -> sys::Result<bool> {
        let start = buffer.len();
        let count = fd.read(buffer, if self.can_read_ahead(fd) { most.min(BLOCK.max(start)) } else { 1 })?;
        if let Some(index) = memchr::memchr(delimiter, &buffer[start..])
            && index + 1 < count
        {
            buffer.truncate(start + index + 1);
            _ = fd.seek_back(count - index - 1);
        }
        Ok(count > 0)
    }

    /// Appends a line of standard input with its newline. Returns false if there was nothing left.
    pub(super) fn read_input_line(&mut self, line: &mut Bytes) -> sys::Result<bool> {
        let start = line.len();
        loop {
            match self.read_some(Fd::STDIN, b'\n', usize::MAX, line) {
                Ok(true) if line.last() != Some(&b'\n') => {}
                Err(sys::Errno::INTERRUPTED) if !self.must_stop_reading() => {}
                result => return result.map(|_| line.len() > start),
            }
        }
    }
}
