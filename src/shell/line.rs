//! Reading from a descriptor that others share, without taking more than one line.

use super::Shell;
use crate::cond::FileKind;
use crate::memory::vector::Bytes;
use crate::sys::{self, Fd};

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
        let block = most.min(BLOCK.max(start));
        let wanted = match self.descriptors.kind(fd) {
            // What is read too far is put back by seeking.
            FileKind::Regular => block,
            FileKind::Fifo => self.preview(fd, delimiter, block, buffer).unwrap_or(1),
            _ => 1,
        };
        let count = fd.read(buffer, wanted)?;
        if let Some(index) = memchr::memchr(delimiter, &buffer[start..])
            && index + 1 < count
        {
            buffer.truncate(start + index + 1);
            _ = fd.seek_back(count - index - 1);
        }
        Ok(count > 0)
    }

    /// How many of the bytes now waiting in a pipe belong to the line. `buffer` is left as it was.
    ///
    /// A pipe cannot seek, but a copy of its bytes can be read. That is three calls for a line, not one a byte.
    fn preview(&mut self, fd: Fd, delimiter: u8, most: usize, buffer: &mut Bytes) -> Option<usize> {
        let (start, copy) = (buffer.len(), self.descriptors.preview_pipe()?);
        let waiting = fd.tee(copy.writer, most).ok().filter(|&count| count > 0)?;
        let count = copy.reader.read(buffer, waiting).ok()?;
        let length = memchr::memchr(delimiter, &buffer[start..]).map_or(count, |index| index + 1);
        buffer.truncate(start);
        Some(length)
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
