//! Small files as a whole, and changing one that other processes use too.

use super::descriptor::Open;
use super::{Errno, Fd, OwnProcess, Result, system};
use crate::cond::{File, FileKind, Links};
use crate::memory::vector::{Bytes, Vector};
use crate::text::{is_space, pieces, up_to};

impl OwnProcess {
    /// Takes the file's lock until it is closed. Returns false, without waiting, if another process has it.
    pub fn try_lock(self, file: Fd) -> Result<bool> {
        // SAFETY: `flock` takes any integers.
        match unsafe { system!(SYS_flock, file.0, libc::LOCK_EX | libc::LOCK_NB) } {
            Err(Errno::WOULD_BLOCK) => Ok(false),
            result => result.map(|_| true),
        }
    }

    /// The first `most` bytes of a regular file. Opening a FIFO or a device could block, or do harm.
    pub fn read_file(self, path: &[u8], most: usize, text: &mut Bytes) -> Result<()> {
        let file = self.file_view().metadata(File::Path(path), Links::Follow)?;
        if file.kind != FileKind::Regular {
            return Err(Errno::INVALID);
        }
        let source = self.open(path, Open::Read)?;
        let result = self.read(source, text, file.size.min(most as u64) as usize);
        self.close(source);
        result.map(drop)
    }

    /// Gives `visit` the words of each line of a file, less its comment. A missing file has none.
    pub fn for_each_line(self, path: &[u8], visit: &mut dyn FnMut(&[&[u8]])) {
        /// Lists that block advertisers make `/etc/hosts` large.
        const LARGEST: usize = 1 << 26;
        let mut text = Bytes::new();
        _ = self.read_file(path, LARGEST, &mut text);
        for line in pieces(&text, b'\n') {
            let mut words = Vector::new();
            for word in up_to(line, b'#').split(|&byte| is_space(byte)).filter(|word| !word.is_empty()) {
                words.push(word);
            }
            visit(&words);
        }
    }

    /// Returns when the text would outlast a power cut.
    pub fn write_file(self, path: &[u8], how: Open, mode: u32, text: &[u8]) -> Result<()> {
        let target = self.open_with_mode(path, how, mode)?;
        // SAFETY: `fsync` takes any integer.
        let result = self.write_all(target, text).and_then(|()| unsafe { system!(SYS_fsync, target.0) });
        self.close(target);
        result.map(drop)
    }
}
