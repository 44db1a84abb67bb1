//! Files by name: metadata, permissions and links.

use super::status::{Status, status_at};
use super::{Errno, FileView, OwnProcess, Result, system, terminated};
use crate::cond::{Access, File, FileError, FileKind, Identity, Links, Metadata, Time};
use crate::memory::vector::{Bytes, Vector};
use crate::text::pieces;
use core::ffi::c_int;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use libc::AT_FDCWD;

impl From<Errno> for FileError {
    fn from(error: Errno) -> Self {
        match error.number() {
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

impl FileView {
    /// Given if no symbolic link lies on the path, for only by a link can it lead to `/proc/self`.
    pub fn of(path: &[u8]) -> Option<Self> {
        let (files, mut end) = (Self(()), 0);
        for name in pieces(path, b'/') {
            end += name.len();
            match (!name.is_empty()).then(|| files.kind(&path[..end], Links::Keep)) {
                Some(Err(Errno::NOT_FOUND)) => break,
                Some(Ok(FileKind::SymbolicLink) | Err(_)) => return None,
                _ => end += 1,
            }
        }
        Some(files)
    }

    // The field types of `stat` differ between processors.
    #[allow(clippy::unnecessary_cast)]
    pub fn metadata(self, file: File, links: Links) -> Result<Metadata> {
        let (folder, path, mut flags) = locate(file);
        if links == Links::Keep {
            flags |= libc::AT_SYMLINK_NOFOLLOW;
        }
        let mut status = MaybeUninit::<Status>::uninit();
        // SAFETY: the path is a C string, and a successful call fills `status`.
        let status = unsafe {
            status_at(folder, terminated(path).as_ptr().cast(), status.as_mut_ptr(), flags)?;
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

    pub fn kind(self, path: &[u8], links: Links) -> Result<FileKind> {
        self.metadata(File::Path(path), links).map(|file| file.kind)
    }

    /// Whether `path` leads to a directory.
    pub fn is_directory(self, path: &[u8]) -> bool {
        self.kind(path, Links::Follow) == Ok(FileKind::Directory)
    }

    /// Whether two paths lead to one file.
    pub fn is_same(self, left: &[u8], right: &[u8]) -> bool {
        let key =
            |path| self.metadata(File::Path(path), Links::Follow).ok().map(|file| (file.device, file.inode));
        key(left).is_some_and(|left| key(right) == Some(left))
    }

    /// Asks the kernel whether the effective ids have a permission.
    pub fn access(self, file: File, access: Access) -> Result<()> {
        let (folder, path, flags) = locate(file);
        let terminated = terminated(path);
        let (path, mode) = (terminated.as_ptr(), access as libc::c_int);
        if is_unfiltered() {
            // SAFETY: the path is a C string.
            match unsafe { system!(SYS_faccessat2, folder, path, mode, flags | libc::AT_EACCESS) } {
                Err(Errno::NOT_IMPLEMENTED | Errno::NOT_PERMITTED) => {}
                answer => return answer.map(drop),
            }
        }
        // The older call uses the real ids.
        if flags == 0 && real_identity() == identity() {
            // SAFETY: the path is a C string.
            return unsafe { system!(SYS_faccessat, folder, path, mode) }.map(drop);
        }
        if mode_permits(&self.metadata(file, Links::Follow)?, access) { Ok(()) } else { Err(Errno::DENIED) }
    }
}

/// Whether the mode bits alone grant `access` to the effective ids and the supplementary groups.
pub fn mode_permits(file: &Metadata, access: Access) -> bool {
    let mut effective = identity();
    for &group in supplementary_groups().iter() {
        if group == file.owner.group {
            effective.group = group;
        }
    }
    file.permits(effective, access)
}

/// Whether a call that Linux 3.2 lacks may be tried. A seccomp filter may kill for one that it does not know.
fn is_unfiltered() -> bool {
    // The shell never adds a filter, and none can be removed, so one answer is enough.
    static HAS_ASKED: AtomicBool = AtomicBool::new(false);
    static IS_UNFILTERED: AtomicBool = AtomicBool::new(false);
    if !HAS_ASKED.load(Relaxed) {
        // SAFETY: the call takes only integers.
        IS_UNFILTERED.store(unsafe { system!(SYS_prctl, libc::PR_GET_SECCOMP) } == Ok(0), Relaxed);
        HAS_ASKED.store(true, Relaxed);
    }
    IS_UNFILTERED.load(Relaxed)
}

pub fn identity() -> Identity {
    // SAFETY: these calls take nothing and cannot fail.
    unsafe { Identity { user: libc::geteuid(), group: libc::getegid() } }
}

pub fn real_identity() -> Identity {
    // SAFETY: these calls take nothing and cannot fail.
    unsafe { Identity { user: libc::getuid(), group: libc::getgid() } }
}

pub(super) fn supplementary_groups() -> Vector<libc::gid_t> {
    let mut groups = Vector::new();
    // SAFETY: a count of 0 only asks for the count, and then there is room for that many.
    unsafe {
        for _ in 0..libc::getgroups(0, core::ptr::null_mut()) {
            groups.push(libc::gid_t::MAX);
        }
        libc::getgroups(groups.len() as c_int, groups.as_mut_ptr());
    }
    groups
}

/// The path that a system call writes into the room that it is given.
///
/// # Safety
/// `receive` must return how many bytes it wrote at the start of the room.
unsafe fn received_path(receive: &mut dyn FnMut(*mut u8, usize) -> Result<c_int>) -> Result<Bytes> {
    let (mut path, room) = (Bytes::new(), libc::PATH_MAX as usize);
    if let length @ 1.. = receive(path.spare(room), room)? {
        // SAFETY: by the caller's promise.
        unsafe { path.keep(length as usize) };
    }
    Ok(path)
}

impl OwnProcess {
    pub fn read_link(self, path: &[u8]) -> Result<Bytes> {
        let path = terminated(path);
        // SAFETY: the path is a C string, the room is as large as is said, and the call counts what it wrote.
        unsafe {
            received_path(&mut |room, size| system!(SYS_readlinkat, AT_FDCWD, path.as_ptr(), room, size))
        }
    }

    pub fn make_link(self, target: &[u8], path: &[u8]) -> Result<()> {
        let target = terminated(target);
        let path = terminated(path);
        // SAFETY: both paths are C strings.
        unsafe { system!(SYS_symlinkat, target.as_ptr(), AT_FDCWD, path.as_ptr()) }.map(drop)
    }

    pub fn remove(self, path: &[u8]) -> Result<()> {
        let path = terminated(path);
        // SAFETY: the path is a C string.
        unsafe { system!(SYS_unlinkat, AT_FDCWD, path.as_ptr()) }.map(drop)
    }

    pub fn rename(self, from: &[u8], to: &[u8]) -> Result<()> {
        let from = terminated(from);
        let to = terminated(to);
        // SAFETY: both paths are C strings.
        super::check(unsafe { libc::rename(from.as_ptr().cast(), to.as_ptr().cast()) }).map(drop)
    }

    pub fn change_directory(self, path: &[u8]) -> Result<()> {
        let path = terminated(path);
        // SAFETY: the path is a C string.
        unsafe { system!(SYS_chdir, path.as_ptr()) }.map(drop)
    }

    /// The working directory, free of symbolic links.
    pub fn working_directory(self) -> Result<Bytes> {
        // SAFETY: the room is as large as is said, and the call counts what it wrote.
        let mut path = unsafe { received_path(&mut |room, size| system!(SYS_getcwd, room, size)) }?;
        let was_terminated = path.strip(0);
        // A directory outside the process's root has no path that starts with a slash.
        if was_terminated && path.starts_with(b"/") { Ok(path) } else { Err(Errno::NOT_FOUND) }
    }
}
