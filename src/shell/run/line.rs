//! Reading from a descriptor that others share, without taking more than one line.

use crate::memory::vector::Bytes;
use crate::profile::BASH;
use crate::shell::Shell;
use crate::sys::descriptor::Medium;
use crate::sys::{self, Errno, Fd, OwnProcess};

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
    fn read_ahead(&self, process: OwnProcess, block: usize, buffer: &mut Bytes) -> sys::Result<()> {
        let start = buffer.len();
        let count = process.read(self.fd, buffer, block)? as usize;
        let length = self.length_in(&buffer[start..]);
        if length < count {
            buffer.truncate(start + length);
            process.seek_back(self.fd, count - length);
        }
        Ok(())
    }

    /// Seeking in such a file loses lines, or makes them up afresh. So it is read by the byte, unless it
    /// turns out to be one of those, such as a numeric sysctl, that answer only their first read.
    fn read_generated(&self, process: OwnProcess, buffer: &mut Bytes) -> sys::Result<()> {
        let start = buffer.len();
        let last_read = loop {
            let result = process.read(self.fd, buffer, 1);
            if result != Ok(1)
                || buffer.len() - start >= self.room
                || buffer.last() == self.delimiter.as_ref()
            {
                break result;
            }
        };
        let count = buffer.len() - start;
        if count <= 1 && matches!(last_read, Ok(0) | Err(Errno::INVALID)) {
            let offset = process.seek_back(self.fd, 0);
            if offset == Some(count) {
                buffer.truncate(start);
                process.seek_back(self.fd, count);
                return self.read_ahead(process, WHOLE_VALUE, buffer);
            }
        }
        if count == 0 { last_read.map(drop) } else { Ok(()) }
    }
}

impl Shell {
    /// Appends at least one byte of the record and none beyond it. Returns their count, which is 0 at the end.
    pub fn read_some(
        &mut self,
        process: OwnProcess,
        record: &Record,
        buffer: &mut Bytes,
    ) -> sys::Result<u32> {
        let start = buffer.len();
        let block = record.room.min(BLOCK.max(start));
        match self.descriptors.change(process).medium(process, record.fd) {
            Medium::Stored if self.takes_shortcuts() => record.read_ahead(process, block, buffer)?,
            Medium::Generated => record.read_generated(process, buffer)?,
            // No byte of the block can lie beyond the record.
            _ if block == 1 || BASH && record.delimiter.is_none() => {
                _ = process.read(record.fd, buffer, block)?
            }
            _ => {
                let length = self.preview(process, record, block, buffer).unwrap_or(1);
                process.read(record.fd, buffer, length)?;
            }
        }
        Ok((buffer.len() - start) as u32)
    }

    /// How many of the bytes now waiting in a pipe belong to the line. `buffer` is left as it was.
    ///
    /// A pipe cannot seek, but a copy of its bytes can be read. That is three calls for a line, not one a byte.
    fn preview(
        &mut self,
        process: OwnProcess,
        record: &Record,
        most: usize,
        buffer: &mut Bytes,
    ) -> Option<usize> {
        if !self.has_ample_limits() {
            return None;
        }
        let (start, copy) =
            (buffer.len(), self.descriptors.change(process).preview_pipe(process, record.fd)?);
        let waiting = process.tee(record.fd, copy.writer, most).ok().filter(|&count| count > 0)?;
        process.read(copy.reader, buffer, waiting).ok()?;
        let length = record.length_in(&buffer[start..]);
        buffer.truncate(start);
        Some(length)
    }

    /// Appends a line of standard input with its newline. Returns the count of bytes, 0 if none was left.
    pub fn read_input_line(&mut self, process: OwnProcess, line: &mut Bytes) -> sys::Result<u32> {
        const LINE: Record = Record { fd: Fd::STDIN, delimiter: Some(b'\n'), room: usize::MAX };
        let start = line.len();
        loop {
            let count = self.patiently(process, |shell| shell.read_some(process, &LINE, line))?;
            if count == 0 || line.last() == Some(&b'\n') {
                return Ok((line.len() - start) as u32);
            }
        }
    }
}
