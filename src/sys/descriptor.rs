//! Opening, reading and moving file descriptors. Every new descriptor closes on `exec`.

use super::resource::{Limit, Resource};
use super::status::status_of;
use super::{Errno, FOREVER, Fd, OwnProcess, Result, system, terminated};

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

impl Fd {
    /// Scripts may count on the descriptors below this one.
    pub const FIRST_PRIVATE: Self = Self(10);
}

pub struct Pipe {
    pub reader: Fd,
    pub writer: Fd,
}

/// What a descriptor leads to, as far as reading it goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    /// A regular file whose bytes stay where they are.
    Stored,
    /// A regular file that the kernel makes up as it is read, as in `/proc`. An empty one looks the same.
    Generated,
    Directory,
    Other,
}

/// One change to the table of descriptors. None can block, and none allocates.
#[derive(Clone, Copy)]
pub enum Move<'a> {
    Close,
    CopyOf(Fd),
    /// Fails if the descriptor is open only in the given way.
    CopyUnless(Fd, Open),
    Null(Open),
    /// A pipe that holds the text. That must be shorter than `PIPE_ROOM`. The thin reference keeps moves small.
    Text {
        text: &'a &'a [u8],
        adds_newline: bool,
    },
}

/// Writes some of `bytes` if that can neither wait nor raise a signal, and so needs no proof.
/// Unless it `may_be_seen`, only the null device will do.
pub fn write_harmlessly(fd: Fd, bytes: &[u8], may_be_seen: bool) -> Option<usize> {
    const NULL_DEVICE: libc::dev_t = libc::makedev(1, 3);
    let status = status_of(fd)?;
    let is_harmless = match status.st_mode & libc::S_IFMT {
        libc::S_IFCHR => status.st_rdev == NULL_DEVICE,
        libc::S_IFREG if may_be_seen => {
            status.st_blocks > 0 && Resource::FILE_SIZE.soft_limit() == Limit::NONE
        }
        _ => false,
    };
    if !is_harmless {
        return None;
    }
    // SAFETY: the pointer and length describe a live slice.
    let written = unsafe { system!(SYS_write, fd.0, bytes.as_ptr(), bytes.len()) }.ok()?;
    Some(written as usize)
}

impl OwnProcess {
    /// Neither end takes the place of a closed standard descriptor.
    pub fn pipe(self) -> Result<Pipe> {
        let mut ends: [c_int; 2] = [0; 2];
        // SAFETY: `ends` has room for two descriptors.
        unsafe { system!(SYS_pipe2, ends.as_mut_ptr(), libc::O_CLOEXEC) }?;
        let [reader, writer] = ends.map(Fd);
        let reader = self.clear_of_standard(reader, writer)?;
        let writer = self.clear_of_standard(writer, reader)?;
        Ok(Pipe { reader, writer })
    }

    /// Moves one end of a pipe aside if it has a standard number. A failure closes both ends.
    fn clear_of_standard(self, end: Fd, other_end: Fd) -> Result<Fd> {
        if end.0 > Fd::STDERR.0 {
            return Ok(end);
        }
        self.move_aside(end).inspect_err(|_| self.close(other_end))
    }

    pub fn open(self, path: &[u8], how: Open) -> Result<Fd> {
        self.open_with_mode(path, how, 0o666)
    }

    pub fn open_with_mode(self, path: &[u8], how: Open, mode: u32) -> Result<Fd> {
        // SAFETY: the path is a C string.
        unsafe { self.open_terminated(terminated(path).as_ptr(), how, mode) }
    }

    /// # Safety
    /// `path` must be a C string.
    unsafe fn open_terminated(self, path: *const u8, how: Open, mode: u32) -> Result<Fd> {
        let flags = how as c_int | libc::O_CLOEXEC | libc::O_LARGEFILE;
        // SAFETY: by the caller's promise. musl's `open` would add a needless `fcntl`.
        unsafe { system!(SYS_openat, libc::AT_FDCWD, path, flags, mode) }.map(Fd)
    }

    /// Whether an empty pipe can take `count` bytes without blocking, enlarging it if need be.
    pub fn make_room(self, pipe: Fd, count: usize) -> bool {
        count <= PIPE_ROOM || self.control(pipe, libc::F_SETPIPE_SZ, count as c_int).is_ok()
    }

    pub fn close(self, fd: Fd) {
        // SAFETY: no Rust value owns a descriptor in this program.
        _ = unsafe { system!(SYS_close, fd.0) };
    }

    #[inline(never)]
    pub fn close_any(self, fd: Option<Fd>) {
        if let Some(fd) = fd {
            self.close(fd);
        }
    }

    /// Appends up to `limit` bytes to `buffer` and returns their count, which is 0 at the end.
    pub fn read(self, fd: Fd, buffer: &mut Bytes, limit: usize) -> Result<u32> {
        let room = buffer.spare(limit);
        loop {
            // SAFETY: there is room for `limit` bytes.
            match unsafe { system!(SYS_read, fd.0, room, limit) } {
                Ok(0) => return Ok(0),
                Ok(count) => {
                    // SAFETY: that many bytes were read.
                    unsafe { buffer.keep(count as usize) };
                    return Ok(count as u32);
                }
                Err(Errno::WOULD_BLOCK) => _ = self.wait_readable(fd, FOREVER)?,
                Err(error) => return Err(error),
            }
        }
    }

    /// Like `read`, with a limit that grows with the buffer.
    pub fn read_block(self, fd: Fd, buffer: &mut Bytes) -> Result<u32> {
        self.read(fd, buffer, buffer.len().clamp(1000, 1 << 16))
    }

    /// Copies up to `limit` bytes from one pipe to another, without taking them and without waiting.
    pub fn tee(self, source: Fd, target: Fd, limit: usize) -> Result<usize> {
        // SAFETY: `tee` takes any integers.
        unsafe { system!(SYS_tee, source.0, target.0, limit, libc::SPLICE_F_NONBLOCK) }
            .map(|count| count as usize)
    }

    /// Appends everything up to the end of the input, across interruptions.
    pub fn read_to_end(self, fd: Fd, buffer: &mut Bytes) -> Result<()> {
        loop {
            match self.read_block(fd, buffer) {
                Ok(0) => return Ok(()),
                Ok(_) | Err(Errno::INTERRUPTED) => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// Whether input arrives within the time. A negative time has no end.
    pub fn wait_readable(self, fd: Fd, milliseconds: i32) -> Result<bool> {
        self.poll(fd, libc::POLLIN, milliseconds)
    }

    /// Waits until a write of up to `PIPE_ROOM` bytes would return at once, or a signal comes.
    pub fn becomes_writable(self, fd: Fd, milliseconds: i32) -> bool {
        self.poll(fd, libc::POLLOUT, milliseconds) == Ok(true)
    }

    /// Sleeps, unless a signal comes.
    pub fn nap(self, milliseconds: i32) {
        /// `poll` passes over a negative descriptor, and so only waits.
        const NOTHING: Fd = Fd(-1);
        _ = self.wait_readable(NOTHING, milliseconds);
    }

    /// Returns the new offset, if the file has one.
    pub fn seek_back(self, fd: Fd, count: usize) -> Option<usize> {
        #[cfg(not(target_env = "gnu"))]
        use libc::lseek;
        #[cfg(target_env = "gnu")]
        use libc::lseek64 as lseek;
        // SAFETY: `lseek` takes any integers.
        unsafe { lseek(fd.0, -(count as i64), libc::SEEK_CUR) }.try_into().ok()
    }

    pub fn medium(self, fd: Fd) -> Medium {
        match status_of(fd).map(|status| (status.st_mode & libc::S_IFMT, status.st_blocks)) {
            Some((libc::S_IFREG, 0)) => Medium::Generated,
            Some((libc::S_IFREG, _)) => Medium::Stored,
            Some((libc::S_IFDIR, _)) => Medium::Directory,
            _ => Medium::Other,
        }
    }

    fn control(self, fd: Fd, command: c_int, argument: c_int) -> Result<c_int> {
        // SAFETY: every command used here takes an integer.
        unsafe { system!(SYS_fcntl, fd.0, command, argument) }
    }

    pub fn make_blocking(self, fd: Fd) {
        if let Ok(flags) = self.control(fd, libc::F_GETFL, 0)
            && flags & libc::O_NONBLOCK != 0
        {
            _ = self.control(fd, libc::F_SETFL, flags & !libc::O_NONBLOCK);
        }
    }

    pub fn is_open(self, fd: Fd) -> bool {
        self.control(fd, libc::F_GETFD, 0).is_ok()
    }

    /// A copy above the descriptors that scripts commonly use.
    pub fn copy_aside(self, fd: Fd) -> Result<Fd> {
        match self.control(fd, libc::F_DUPFD_CLOEXEC, Fd::FIRST_PRIVATE.0) {
            // The descriptor limit is too low to reach that far.
            Err(Errno::INVALID) => Err(Errno::TOO_MANY_FILES),
            result => result.map(Fd),
        }
    }

    /// A copy at the first free descriptor from `lowest` on.
    pub fn copy_from(self, fd: Fd, lowest: Fd) -> Result<Fd> {
        self.control(fd, libc::F_DUPFD_CLOEXEC, lowest.0).map(Fd)
    }

    #[allow(clippy::unnecessary_cast)]
    pub fn inode(self, fd: Fd) -> Option<u64> {
        status_of(fd).map(|status| status.st_ino as u64)
    }

    /// Like `copy_aside`, and closes the original even on failure.
    pub fn move_aside(self, fd: Fd) -> Result<Fd> {
        let copy = self.copy_aside(fd);
        self.close(fd);
        copy
    }

    /// Makes `target` a copy that stays open on `exec`.
    pub fn copy_to(self, fd: Fd, target: Fd) -> Result<()> {
        if fd == target {
            return self.control(fd, libc::F_SETFD, 0).map(drop);
        }
        // SAFETY: no Rust value owns a descriptor in this program.
        unsafe { system!(SYS_dup3, fd.0, target.0) }.map(drop)
    }

    /// Like `copy_to`, and closes the original even on failure.
    pub fn move_to(self, fd: Fd, target: Fd) -> Result<()> {
        let result = self.copy_to(fd, target);
        if fd != target {
            self.close(fd);
        }
        result
    }

    pub fn perform(self, change: Move, target: Fd) -> Result<()> {
        match change {
            Move::Close => self.close(target),
            Move::CopyOf(source) => self.copy_to(source, target)?,
            Move::CopyUnless(source, refused) => {
                let direction = self.control(source, libc::F_GETFL, 0)? & (O_WRONLY | O_RDWR);
                if direction == refused as c_int {
                    return Err(Errno::CLOSED);
                }
                self.copy_to(source, target)?;
            }
            Move::Null(how) => {
                // SAFETY: the path is a C string.
                let null = unsafe { self.open_terminated(c"/dev/null".as_ptr().cast(), how, 0o666) }?;
                self.move_to(null, target)?;
            }
            Move::Text { text, adds_newline } => {
                let Pipe { reader, writer } = self.pipe()?;
                // The pipe has room and a reader.
                _ = self.write_all(writer, text);
                if adds_newline {
                    _ = self.write_all(writer, b"\n");
                }
                self.close(writer);
                self.move_to(reader, target)?;
            }
        }
        Ok(())
    }
}
