//! Files by name: metadata, permissions and links.

use super::{Errno, PathBuffer, Result, check};
use crate::cond::{Access, File, FileError, FileKind, Identity, Links, Metadata, Time};
use crate::vector::{Bytes, Vector};
use core::mem::MaybeUninit;

#[cfg(not(target_env = "gnu"))]
use libc::{fstatat, stat};
#[cfg(target_env = "gnu")]
use libc::{fstatat64 as fstatat, stat64 as stat};

impl From<Errno> for FileError {
    fn from(error: Errno) -> Self {
        match error.0 {
            libc::ENOENT => Self::NotFound,
            libc::ENOTDIR => Self::NotADirectory,
            libc::EACCES | libc::EPERM => Self::Denied,
            libc::EROFS => Self::ReadOnly,
            libc::ELOOP => Self::LinkLoop,
            libc::EBADF => Self::Closed,
            _ => Self::Other,
        }
    }
}

/// The folder, path and flags with which the `*at` calls reach a file.
fn locate(file: File<'_>) -> (libc::c_int, &[u8], libc::c_int) {
    match file {
        File::Path(path) => (libc::AT_FDCWD, path, 0),
        File::Descriptor(number) => (number, b"", libc::AT_EMPTY_PATH),
    }
}

// The field types of `stat` differ between processors.
#[allow(clippy::unnecessary_cast)]
pub fn metadata(file: File, links: Links) -> Result<Metadata> {
    let (folder, path, mut flags) = locate(file);
    if links == Links::Keep {
        flags |= libc::AT_SYMLINK_NOFOLLOW;
    }
    let mut status = MaybeUninit::<stat>::uninit();
    // SAFETY: the path is a C string, and a successful call fills `status`.
    let status = unsafe {
        check(fstatat(folder, PathBuffer::new().hold(path), status.as_mut_ptr(), flags))?;
        status.assume_init_ref()
    };
    Ok(Metadata {
        kind: match status.st_mode & libc::S_IFMT {
            libc::S_IFREG => FileKind::Regular,
            libc::S_IFDIR => FileKind::Directory,
            libc::S_IFLNK => FileKind::SymbolicLink,
            libc::S_IFBLK => FileKind::BlockDevice,
            libc::S_IFCHR => FileKind::CharacterDevice,
            libc::S_IFIFO => FileKind::Fifo,
            libc::S_IFSOCK => FileKind::Socket,
            _ => FileKind::Other,
        },
        mode: status.st_mode & 0o7777,
        size: status.st_size as u64,
        owner: Identity { user: status.st_uid, group: status.st_gid },
        device: status.st_dev as u64,
        inode: status.st_ino as u64,
        modified: Time { seconds: status.st_mtime as i64, nanoseconds: status.st_mtime_nsec as u32 },
        accessed: Time { seconds: status.st_atime as i64, nanoseconds: status.st_atime_nsec as u32 },
    })
}

pub fn kind(path: &[u8], links: Links) -> Result<FileKind> {
    metadata(File::Path(path), links).map(|file| file.kind)
}

/// Whether two paths lead to one file.
pub fn is_same(left: &[u8], right: &[u8]) -> bool {
    let key = |path| metadata(File::Path(path), Links::Follow).ok().map(|file| (file.device, file.inode));
    key(left).is_some_and(|left| key(right) == Some(left))
}

pub fn identity() -> Identity {
    Identity { user: nix::unistd::geteuid().as_raw(), group: nix::unistd::getegid().as_raw() }
}

pub fn real_identity() -> Identity {
    Identity { user: nix::unistd::getuid().as_raw(), group: nix::unistd::getgid().as_raw() }
}

/// Asks the kernel whether the effective ids have a permission.
pub fn access(file: File, access: Access) -> Result<()> {
    let (folder, path, flags) = locate(file);
    let mut buffer = PathBuffer::new();
    let (path, mode) = (buffer.hold(path), access as libc::c_int);
    // SAFETY: the path is a C string.
    let modern = unsafe { libc::syscall(libc::SYS_faccessat2, folder, path, mode, flags | libc::AT_EACCESS) };
    match check(modern as libc::c_int) {
        Err(Errno(libc::ENOSYS | libc::EPERM)) => {}
        answer => return answer.map(drop),
    }
    // The kernel is old or a filter denies the call. The older call uses the real ids.
    let effective = identity();
    if flags == 0 && real_identity() == effective {
        // SAFETY: the path is a C string.
        return check(unsafe { libc::syscall(libc::SYS_faccessat, folder, path, mode) } as libc::c_int)
            .map(drop);
    }
    if metadata(file, Links::Follow)?.permits(effective, access) { Ok(()) } else { Err(Errno(libc::EACCES)) }
}

pub fn read_link(path: &[u8]) -> Result<Bytes> {
    let mut buffer = [0u8; libc::PATH_MAX as usize];
    // SAFETY: the path is a C string, and the pointer and length describe `buffer`.
    let length =
        unsafe { libc::readlink(PathBuffer::new().hold(path), buffer.as_mut_ptr().cast(), buffer.len()) };
    let mut target = Vector::new();
    target.append(&buffer[..check(length as libc::c_int)? as usize]);
    Ok(target)
}

pub fn make_link(target: &[u8], path: &[u8]) -> Result<()> {
    // SAFETY: both paths are C strings.
    check(unsafe { libc::symlink(PathBuffer::new().hold(target), PathBuffer::new().hold(path)) }).map(drop)
}

pub fn remove(path: &[u8]) -> Result<()> {
    // SAFETY: the path is a C string.
    check(unsafe { libc::unlink(PathBuffer::new().hold(path)) }).map(drop)
}

pub fn rename(from: &[u8], to: &[u8]) -> Result<()> {
    // SAFETY: both paths are C strings.
    check(unsafe { libc::rename(PathBuffer::new().hold(from), PathBuffer::new().hold(to)) }).map(drop)
}

pub fn change_directory(path: &[u8]) -> Result<()> {
    // SAFETY: the path is a C string.
    check(unsafe { libc::chdir(PathBuffer::new().hold(path)) }).map(drop)
}

/// The working directory, free of symbolic links.
pub fn working_directory() -> Result<Bytes> {
    let mut buffer = [0u8; libc::PATH_MAX as usize];
    // SAFETY: the pointer and length describe `buffer`. The C library's wrapper would link `malloc`.
    let length =
        check(unsafe { libc::syscall(libc::SYS_getcwd, buffer.as_mut_ptr(), buffer.len()) } as libc::c_int)?;
    match &buffer[..length as usize] {
        [path @ .., 0] if buffer[0] == b'/' => Ok(Bytes::of(path)),
        _ => Err(Errno::NOT_FOUND),
    }
}
