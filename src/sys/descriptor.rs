//! Opening, reading and moving file descriptors. Every new descriptor closes on `exec`.

use super::{Errno, Fd, Result, system, terminated};
use crate::cond::{File, FileKind, Links};
use crate::memory::vector::Bytes;
use libc::{O_APPEND, O_CREAT, O_DIRECTORY, O_EXCL, O_NOCTTY, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY, c_int};

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum Open {
    Read = O_RDONLY,
    Directory = O_RDONLY | O_DIRECTORY,
    /// For writing, only if it exists.
    Write = O_WRONLY,
    /// For writing, only if it does not exist.
    Create = O_WRONLY | O_CREAT | O_EXCL,
    Truncate = O_WRONLY | O_CREAT | O_TRUNC,
    Append = O_WRONLY | O_CREAT | O_APPEND,
    ReadWrite = O_RDWR | O_CREAT,
    Terminal = O_RDWR | O_NOCTTY,
}

/// The most bytes that an empty pipe is sure to take without blocking.
pub const PIPE_ROOM: usize = libc::PIPE_BUF;

/// Scripts may count on the descriptors below this one.
const FIRST_PRIVATE: c_int = 10;

pub struct Pipe {
    pub reader: Fd,
    pub writer: Fd,
}

impl Pipe {
    /// Neither end takes the place of a closed standard descriptor.
    pub fn new() -> Result<Self> {
        let mut ends: [c_int; 2] = [0; 2];
        // SAFETY: `ends` has room for two descriptors.
        unsafe { system!(SYS_pipe2, ends.as_mut_ptr(), libc::O_CLOEXEC) }?;
        let lift = |end| if end > Fd::STDERR.0 { Ok(Fd(end)) } else { Fd(end).move_aside() };
        match (lift(ends[0]), lift(ends[1])) {
            (Ok(reader), Ok(writer)) => Ok(Self { reader, writer }),
            (Ok(end), Err(error)) | (Err(error), Ok(end)) => {
                end.close();
                Err(error)
            }
            (Err(error), Err(_)) => Err(error),
        }
    }
}

impl Fd {
    pub fn open(path: &[u8], how: Open) -> Result<Self> {
        Self::open_with_mode(path, how, 0o666)
    }

    pub fn open_with_mode(path: &[u8], how: Open, mode: u32) -> Result<Self> {
        let flags = how as c_int | libc::O_CLOEXEC | libc::O_LARGEFILE;
        let path = terminated(path);
        // SAFETY: the path is a C string. musl's `open` would add a needless `fcntl`.
        unsafe { system!(SYS_openat, libc::AT_FDCWD, path.as_ptr(), flags, mode) }.map(Self)
    }

    /// Whether this empty pipe can take `count` bytes without blocking, enlarging it if need be.
    pub fn make_room(self, count: usize) -> bool {
        count <= PIPE_ROOM || self.control(libc::F_SETPIPE_SZ, count as c_int).is_ok()
    }

    #[inline(never)]
    pub fn close(self) {
        // SAFETY: no Rust value owns a descriptor in this program.
        _ = unsafe { system!(SYS_close, self.0) };
    }

    /// Appends up to `limit` bytes to `buffer` and returns their count, which is 0 at the end.
    pub fn read(self, buffer: &mut Bytes, limit: usize) -> Result<usize> {
        let room = buffer.spare(limit);
        loop {
            // SAFETY: there is room for `limit` bytes.
            match unsafe { system!(SYS_read, self.0, room, limit) } {
                Ok(0) => return Ok(0),
                Ok(count) => {
                    // SAFETY: that many bytes were read.
                    unsafe { buffer.keep(count as usize) };
                    return Ok(count as usize);
                }
                Err(Errno::WOULD_BLOCK) => _ = self.wait_readable(-1)?,
                Err(error) => return Err(error),
            }
        }
    }

    /// Copies up to `limit` bytes from this pipe to another, without taking them and without waiting.
    pub fn tee(self, target: Self, limit: usize) -> Result<usize> {
        // SAFETY: `tee` takes any integers.
        unsafe { system!(SYS_tee, self.0, target.0, limit, libc::SPLICE_F_NONBLOCK) }
            .map(|count| count as usize)
    }

    /// Appends everything up to the end of the input, across interruptions.
    pub fn read_to_end(self, buffer: &mut Bytes) -> Result<()> {
        loop {
            match self.read(buffer, buffer.len().clamp(1 << 10, 1 << 16)) {
                Ok(0) => return Ok(()),
                Ok(_) | Err(Errno::INTERRUPTED) => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// Whether input arrives within the time. A negative time has no end.
    pub fn wait_readable(self, milliseconds: i32) -> Result<bool> {
        self.poll(libc::POLLIN, milliseconds)
    }

    pub fn seek_back(self, count: usize) -> Result<()> {
        // SAFETY: `lseek` takes any integers.
        let offset = unsafe { libc::lseek(self.0, -(count as libc::off_t), libc::SEEK_CUR) };
        if offset < 0 { Err(Errno::last()) } else { Ok(()) }
    }

    pub fn kind(self) -> Result<FileKind> {
        super::file::metadata(File::Descriptor(self.0), Links::Follow).map(|file| file.kind)
    }

    fn control(self, command: c_int, argument: c_int) -> Result<c_int> {
        // SAFETY: every command used here takes an integer.
        unsafe { system!(SYS_fcntl, self.0, command, argument) }
    }

    pub fn make_blocking(self) {
        if let Ok(flags) = self.control(libc::F_GETFL, 0)
            && flags & libc::O_NONBLOCK != 0
        {
            _ = self.control(libc::F_SETFL, flags & !libc::O_NONBLOCK);
        }
    }

    /// A copy above the descriptors that scripts commonly use.
    pub fn copy_aside(self) -> Result<Self> {
        match self.control(libc::F_DUPFD_CLOEXEC, FIRST_PRIVATE) {
            // The descriptor limit is too low to reach that far.
            Err(Errno::INVALID) => Err(Errno::TOO_MANY_FILES),
            result => result.map(Self),
        }
    }

    /// Like `copy_aside`, and closes the original even on failure.
    pub fn move_aside(self) -> Result<Self> {
        let copy = self.copy_aside();
        self.close();
        copy
    }

    /// Makes `target` a copy that stays open on `exec`.
    pub fn copy_to(self, target: Self) -> Result<()> {
        if self == target {
            return self.control(libc::F_SETFD, 0).map(drop);
        }
        // SAFETY: no Rust value owns a descriptor in this program.
        unsafe { system!(SYS_dup3, self.0, target.0) }.map(drop)
    }

    /// Like `copy_to`, and closes the original even on failure.
    pub fn move_to(self, target: Self) -> Result<()> {
        let result = self.copy_to(target);
        if self != target {
            self.close();
        }
        result
    }
}
