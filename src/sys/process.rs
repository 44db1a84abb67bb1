//! Creating, replacing and waiting for processes.

use super::signal::Signal;
use super::start::Strings;
use super::{Errno, OwnProcess, Result, check, system};
use crate::memory::vector::{Bytes, Vector};
use core::ffi::{c_char, c_int};

/// A process id. Where a call takes a process group, the group's id is negated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pid(pub c_int);

impl Pid {
    pub const INIT: Self = Self(1);
    /// Stands for the caller.
    pub const CALLER: Self = Self(0);

    /// Stands for every process that the caller may signal, but itself.
    pub const ALL: Self = Self(-1);

    pub fn whole_group(self) -> Self {
        Self(-self.0)
    }
}

/// A raw `clone` is smaller than `fork`, but leaves the parent's thread id in the C library, where musl's `abort`
/// would signal it. So it is only for the static builds, whose panics trap. On s390x it takes its arguments in
/// another order, and on SPARC it answers in two registers.
const FORKS_DIRECTLY: bool =
    cfg!(panic = "immediate-abort") && !cfg!(any(target_arch = "s390x", target_arch = "sparc64"));

impl OwnProcess {
    pub fn pid(self) -> Pid {
        // SAFETY: the call takes nothing and cannot fail.
        Pid(unsafe { libc::getpid() })
    }

    pub fn parent(self) -> Pid {
        // SAFETY: the call takes nothing and cannot fail.
        Pid(unsafe { libc::getppid() })
    }

    pub fn group_of(self, pid: Pid) -> Result<Pid> {
        // SAFETY: `getpgid` takes any integer.
        unsafe { system!(SYS_getpgid, pid.0) }.map(Pid)
    }

    pub fn join_group(self, pid: Pid, group: Pid) {
        // SAFETY: `setpgid` takes any integers.
        _ = unsafe { system!(SYS_setpgid, pid.0, group.0) };
    }

    pub fn send(self, pid: Pid, signal: Signal) -> Result<()> {
        // SAFETY: `kill` takes any integers.
        unsafe { system!(SYS_kill, pid.0, signal.0) }.map(drop)
    }

    /// Returns the child's id in the parent, and `None` in the child.
    pub fn fork(self) -> Result<Option<Pid>> {
        super::spawn::note_child(self);
        // SAFETY: the process has one thread.
        let pid =
            unsafe { if FORKS_DIRECTLY { system!(SYS_clone, libc::SIGCHLD) } else { check(libc::fork()) } };
        pid.map(|pid| (pid != 0).then_some(Pid(pid)))
    }

    /// Replaces the process, or says why it could not.
    pub fn execute(self, image: &Image) -> Errno {
        // SAFETY: the path is a C string, and both lists end in a null pointer.
        let result = unsafe {
            system!(
                SYS_execve,
                image.path.as_ptr(),
                image.arguments.pointers.as_ptr(),
                image.environment.pointers.as_ptr()
            )
        };
        result.err().unwrap_or(Errno::INVALID)
    }
}

/// All that `execve` needs.
pub struct Image<'a> {
    path: Bytes,
    arguments: StringList,
    environment: &'a StringList,
}

impl<'a> Image<'a> {
    pub fn new(path: &[u8], arguments: &[&[u8]], environment: &'a StringList) -> Self {
        let mut text = Bytes::new();
        for argument in arguments {
            text.append(argument);
            text.push(0);
        }
        Self { path: super::terminated(path), arguments: StringList::new(text), environment }
    }
}

/// The arguments or the environment of a program to be.
pub struct StringList {
    _text: Bytes,
    pointers: Vector<*const c_char>,
}

impl StringList {
    /// Each string in `text` ends in a NUL.
    pub fn new(text: Bytes) -> Self {
        let (mut pointers, mut rest) = (Vector::new(), &text[..]);
        while let (string, Some(after)) = crate::text::split_once(rest, 0) {
            pointers.push(string.as_ptr().cast());
            rest = after;
        }
        pointers.push(core::ptr::null());
        Self { _text: text, pointers }
    }

    /// The list as a new program would find it.
    pub fn leak(self) -> Strings {
        // SAFETY: the list is terminated, and its memory is never changed or freed.
        unsafe { Strings::new(core::mem::ManuallyDrop::new(self).pointers.as_ptr()) }
    }
}

/// What became of a child.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Running,
    Stopped(Signal),
    Exited(u8),
    Killed(Signal),
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(i32)]
pub enum Wait {
    Block = libc::WUNTRACED | libc::WCONTINUED,
    Poll = libc::WUNTRACED | libc::WCONTINUED | libc::WNOHANG,
}

/// As `waitpid`.
#[inline(always)]
pub(super) fn wait_for(child: Pid, status: &mut c_int, options: c_int) -> Result<c_int> {
    // SAFETY: `status` is live.
    #[cfg(not(target_arch = "riscv32"))]
    return unsafe { system!(SYS_wait4, child.0, &raw mut *status, options) };
    // SAFETY: `status` is live. This processor has only `waitid`.
    #[cfg(target_arch = "riscv32")]
    check(unsafe { libc::waitpid(child.0, status, options) })
}

impl OwnProcess {
    /// The next change in any child, or `None` when polling finds none.
    pub fn wait(self, how: Wait) -> Result<Option<(Pid, State)>> {
        let mut status: c_int = 0;
        const ANY_CHILD: Pid = Pid(-1);
        let pid = wait_for(ANY_CHILD, &mut status, how as c_int)?;
        let state = if libc::WIFEXITED(status) {
            State::Exited(libc::WEXITSTATUS(status) as u8)
        } else if libc::WIFCONTINUED(status) {
            State::Running
        } else if libc::WIFSTOPPED(status) && (Signal::LAST.0 < 127 || libc::WSTOPSIG(status) != 0) {
            // Where there is a signal 127, a death by it looks like a stop by no signal.
            State::Stopped(Signal(libc::WSTOPSIG(status) as u8))
        } else {
            State::Killed(Signal(libc::WTERMSIG(status) as u8))
        };
        Ok((pid != 0).then_some((Pid(pid), state)))
    }
}
