//! The status of a file on 32 bits, where the C library's may have no room for a date after January 2038.

use super::{LibraryStatus, stat_at};
use crate::sys::{Errno, HAS_WIDE_TIME, Result, check};
use core::ffi::{c_char, c_int, c_uint};
use core::mem::MaybeUninit;

/// The fields of `stat` that are used, as wide as on 64 bits.
pub struct Status {
    pub st_mode: u32,
    pub st_uid: u32,
    pub st_gid: u32,
    pub st_size: u64,
    pub st_blocks: u64,
    pub st_dev: u64,
    pub st_rdev: u64,
    pub st_ino: u64,
    pub st_atime: i64,
    pub st_atime_nsec: u32,
    pub st_mtime: i64,
    pub st_mtime_nsec: u32,
}

/// The kernel's `struct statx`, which is the same on every processor. The libc crate lacks it for musl.
#[repr(C)]
struct Extended {
    _mask_to_links: [u32; 5],
    user: u32,
    group: u32,
    mode: u16,
    inode: u64,
    size: u64,
    blocks: u64,
    _known_attributes: u64,
    accessed: Timestamp,
    _born_and_changed: [Timestamp; 2],
    modified: Timestamp,
    special_device: Device,
    device: Device,
    _later_fields: [u64; 14],
}

const _: () = assert!(size_of::<Extended>() == 256);

#[repr(C)]
struct Timestamp {
    seconds: i64,
    nanoseconds: u32,
    _reserved: u32,
}

#[repr(C)]
struct Device {
    major: u32,
    minor: u32,
}

impl From<&Extended> for Status {
    fn from(status: &Extended) -> Self {
        Self {
            st_mode: status.mode.into(),
            st_uid: status.user,
            st_gid: status.group,
            st_size: status.size,
            st_blocks: status.blocks,
            st_dev: libc::makedev(status.device.major, status.device.minor),
            st_rdev: libc::makedev(status.special_device.major, status.special_device.minor),
            st_ino: status.inode,
            st_atime: status.accessed.seconds,
            st_atime_nsec: status.accessed.nanoseconds,
            st_mtime: status.modified.seconds,
            st_mtime_nsec: status.modified.nanoseconds,
        }
    }
}

impl From<&LibraryStatus> for Status {
    // The field types differ between processors.
    #[allow(clippy::unnecessary_cast)]
    fn from(status: &LibraryStatus) -> Self {
        Self {
            st_mode: status.st_mode,
            st_uid: status.st_uid,
            st_gid: status.st_gid,
            st_size: status.st_size as u64,
            st_blocks: status.st_blocks as u64,
            st_dev: status.st_dev as u64,
            st_rdev: status.st_rdev as u64,
            st_ino: status.st_ino as u64,
            st_atime: status.st_atime as i64,
            st_atime_nsec: status.st_atime_nsec as u32,
            st_mtime: status.st_mtime as i64,
            st_mtime_nsec: status.st_mtime_nsec as u32,
        }
    }
}

/// # Safety
/// As for `fstatat`.
pub unsafe fn status_at(
    folder: c_int,
    path: *const c_char,
    status: *mut Status,
    flags: c_int,
) -> Result<c_int> {
    const BASIC_FIELDS: c_uint = 0x7ff;
    // SAFETY: by the caller's promise. Each call that succeeds fills the structure that it is given.
    unsafe {
        if !HAS_WIDE_TIME {
            let mut extended = MaybeUninit::<Extended>::uninit();
            // `fstatat` implies the flag.
            let flags = flags | libc::AT_NO_AUTOMOUNT;
            match check(libc::syscall(
                libc::SYS_statx,
                folder,
                path,
                flags,
                BASIC_FIELDS,
                extended.as_mut_ptr(),
            )) {
                // Linux before 4.11 lacks the call, and an old filter refuses it.
                Err(Errno::NOT_IMPLEMENTED | Errno::NOT_PERMITTED) => {}
                result => return result.inspect(|_| status.write(extended.assume_init_ref().into())),
            }
        }
        let mut plain = MaybeUninit::<LibraryStatus>::uninit();
        stat_at(folder, path, plain.as_mut_ptr(), flags)
            .inspect(|_| status.write(plain.assume_init_ref().into()))
    }
}
