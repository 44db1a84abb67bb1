//! The names in a directory, read without the C library's allocator.

use super::descriptor::Open;
use super::{Plain, c_bytes};

/// Where the fields of the kernel's `linux_dirent64` lie.
const LENGTH_AT: usize = 16;
const NAME_AT: usize = 19;

impl Plain {
    /// Visits each name, `.` and `..` included. A directory that cannot be read has none.
    #[inline(never)]
    pub fn for_each_name(self, path: &[u8], visit: &mut dyn FnMut(&[u8])) {
        let Ok(folder) = self.open(if path.is_empty() { b"." } else { path }, Open::Directory) else {
            return;
        };
        let mut buffer = core::mem::MaybeUninit::<[u64; 1024]>::uninit();
        let start = buffer.as_mut_ptr().cast::<u8>();
        // SAFETY: the pointer and length describe `buffer`.
        while let filled @ 1.. =
            unsafe { libc::syscall(libc::SYS_getdents64, folder.0, start, size_of_val(&buffer)) }
        {
            let mut offset = 0;
            while offset < filled as usize {
                // SAFETY: the kernel wrote whole, aligned records, each with a terminated name.
                unsafe {
                    visit(c_bytes(start.add(offset + NAME_AT).cast()));
                    offset += usize::from(start.add(offset + LENGTH_AT).cast::<u16>().read());
                }
            }
        }
        self.close(folder);
    }
}
