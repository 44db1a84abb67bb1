//! The names in a directory, read without the C library's allocator.

use super::descriptor::Open;
use super::{Fd, OwnProcess, Result, c_bytes, system};
use crate::memory::vector::Bytes;

/// Where the fields of the kernel's `linux_dirent64` lie.
const LENGTH_AT: usize = 16;
const NAME_AT: usize = 19;
const BLOCK: usize = 8000;

/// Gives each name, `.` and `..` included. A directory that cannot be read has none.
pub struct Listing {
    process: OwnProcess,
    folder: Result<Fd>,
    /// Its room holds the kernel's records.
    block: Bytes,
    next: u32,
    filled: u32,
}

impl OwnProcess {
    pub fn list(self, path: &[u8]) -> Listing {
        let folder = self.open(if path.is_empty() { b"." } else { path }, Open::Directory);
        Listing { process: self, folder, block: Bytes::new(), next: 0, filled: 0 }
    }
}

impl Listing {
    pub fn next_name(&mut self) -> Option<&[u8]> {
        self.try_next_name().ok()?
    }

    #[inline(always)]
    pub fn try_next_name(&mut self) -> Result<Option<&[u8]>> {
        let start = self.block.spare(BLOCK);
        // SAFETY: there is room for a block, and the kernel writes whole records, each with a terminated name.
        unsafe {
            if self.next == self.filled {
                let filled @ 1.. = system!(SYS_getdents64, self.folder?.0, start, BLOCK)? else {
                    return Ok(None);
                };
                self.next = 0;
                self.filled = filled as u32;
            }
            let record = start.add(self.next as usize);
            self.next += u32::from(record.add(LENGTH_AT).cast::<u16>().read_unaligned());
            Ok(Some(c_bytes(record.add(NAME_AT).cast())))
        }
    }
}

impl Drop for Listing {
    fn drop(&mut self) {
        self.process.close_any(self.folder.ok());
    }
}
