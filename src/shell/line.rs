//! Reading from a descriptor that others share, without taking more than one line.

use super::Shell;
use crate::memory::vector::Bytes;
use crate::sys::descriptor::Medium;
use crate::sys::{self, Errno, Fd, Plain};

const BLOCK: usize = 256;
/// Holds any value of a file that must be read in one call.
const WHOLE_VALUE: usize = 60 << 10;

/// What is wanted of a descriptor.
#[derive(Clone, Copy)]
pub struct Record {
    pub fd: Fd,
    /// `None` reads on to `room` bytes.
    pub delimiter: Option<u8>,
    /// How many more bytes may be taken.
    pub room: usize,
}

impl Record {
    /// How much of `bytes` belongs to the record.
    fn length_in(&self, bytes: &[u8]) -> usize {
        let end = self.delimiter.and_then(|delimiter| memchr::memchr(delimiter, bytes));
        end.map_or(bytes.len(), |index| index + 1).min(self.room)
    }

    /// Reads a block, and puts back what is too much by seeking.
    fn read_ahead(&self, plain: Plain, block: usize, buffer: &mut Bytes) -> sys::Result<()> {
        let start = buffer.len();
        let count = plain.read(self.fd, buffer, block)? as usize;
        let length = self.length_in(&buffer[start..]);
        if length < count {
            buffer.truncate(start + length);
            plain.seek_back(self.fd, count - length);
        }
        Ok(())
    }

    /// Seeking in such a file loses lines, or makes them up afresh. So it is read by the byte, unless it
    /// turns out to be one of those, such as a numeric sysctl, that answer only their first read.
    fn read_generated(&self, plain: Plain, buffer: &mut Bytes) -> sys::Result<()> {
        let start = buffer.len();
        let last_read = loop {
            let result = plain.read(self.fd, buffer, 1);
            if result != Ok(1)
                || buffer.len() - start >= self.room
                || buffer.last() == self.delimiter.as_ref()
            {
                break result;
            }
        };
        let count = buffer.len() - start;
        if count <= 1 && matches!(last_read, Ok(0) | Err(Errno::INVALID)) {
            let offset = plain.seek_back(self.fd, 0);
            if offset == Some(count) {
                buffer.truncate(start);
                plain.seek_back(self.fd, count);
                return self.read_ahead(plain, WHOLE_VALUE, buffer);
            }
        }
        if count == 0 { last_read.map(drop) } else { Ok(()) }
    }
}

impl Shell {
    /// Appends at least one byte of the record and none beyond it. Returns their count, which is 0 at the end.
    pub(super) fn read_some(
        &mut self,
        plain: Plain,
        record: &Record,
        buffer: &mut Bytes,
    ) -> sys::Result<u32> {
        let start = buffer.len();
        let block = record.room.min(BLOCK.max(start));
        match self.descriptors.medium(plain, record.fd) {
            Medium::Stored if self.takes_shortcuts() => record.read_ahead(plain, block, buffer)?,
            Medium::Generated => record.read_generated(plain, buffer)?,
            _ => {
                let length = self.preview(plain, record, block, buffer).unwrap_or(1);
                plain.read(record.fd, buffer, length)?;
            }
        }
        Ok((buffer.len() - start) as u32)
    }

    /// How many of the bytes now waiting in a pipe belong to the line. `buffer` is left as it was.
    ///
    /// A pipe cannot seek, but a copy of its bytes can be read. That is three calls for a line, not one a byte.
    fn preview(&mut self, plain: Plain, record: &Record, most: usize, buffer: &mut Bytes) -> Option<usize> {
        if !self.has_ample_limits() {
            return None;
        }
        let (start, copy) = (buffer.len(), self.descriptors.preview_pipe(plain, record.fd)?);
        let waiting = plain.tee(record.fd, copy.writer, most).ok().filter(|&count| count > 0)?;
        plain.read(copy.reader, buffer, waiting).ok()?;
        let length = record.length_in(&buffer[start..]);
        buffer.truncate(start);
        Some(length)
    }

    /// Appends a line of standard input with its newline. Returns the count of bytes, 0 if none was left.
    pub(super) fn read_input_line(&mut self, plain: Plain, line: &mut Bytes) -> sys::Result<u32> {
        const LINE: Record = Record { fd: Fd::STDIN, delimiter: Some(b'\n'), room: usize::MAX };
        let start = line.len();
        loop {
            let count = self.patiently(plain, |shell| shell.read_some(plain, &LINE, line))?;
            if count == 0 || line.last() == Some(&b'\n') {
                return Ok((line.len() - start) as u32);
            }
        }
    }
}
