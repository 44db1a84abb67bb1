//! Creating, replacing and waiting for processes.

use super::signal::Signal;
use super::start::Strings;
use super::{Errno, Result, check, system};
use crate::memory::vector::{Bytes, Vector};
use core::ffi::{c_char, c_int, c_void};

/// A process id. Where a call takes a process group, the group's id is negated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pid(pub c_int);

impl Pid {
    pub const INIT: Self = Self(1);
    /// Stands for the caller.
    pub const CALLER: Self = Self(0);

    pub fn own() -> Self {
        Self(nix::unistd::getpid().as_raw())
    }

    pub fn parent() -> Self {
        Self(nix::unistd::getppid().as_raw())
    }

    pub fn group(self) -> Result<Self> {
        // SAFETY: `getpgid` takes any integer.
        unsafe { system!(SYS_getpgid, self.0) }.map(Self)
    }

    pub fn join_group(self, group: Self) {
        // SAFETY: `setpgid` takes any integers.
        _ = unsafe { system!(SYS_setpgid, self.0, group.0) };
    }

    pub fn whole_group(self) -> Self {
        Self(-self.0)
    }

    pub fn send(self, signal: Signal) -> Result<()> {
        // SAFETY: `kill` takes any integers.
        unsafe { system!(SYS_kill, self.0, signal.0) }.map(drop)
    }
}

fn clone_process(flags: c_int) -> Result<c_int> {
    // SAFETY: with one thread, the C library has no state to mend in the child.
    unsafe { system!(SYS_clone, flags | libc::SIGCHLD) }
}

/// Returns the child's id in the parent, and `None` in the child.
pub fn fork() -> Result<Option<Pid>> {
    clone_process(0).map(|pid| (pid != 0).then_some(Pid(pid)))
}

/// A process from `spawn`, which runs in its suspended parent's memory.
pub struct Borrower {
    successor: c_int,
}

impl Borrower {
    /// Carries on as a copy with memory of its own, which takes this process's place as the parent's child.
    pub fn leave_parent(&mut self) -> Result<()> {
        match clone_process(libc::CLONE_PARENT) {
            Ok(0) => Ok(()),
            Ok(successor) => {
                self.successor = successor;
                super::exit(0)
            }
            // The kernel refuses the flag only to an init. qemu-user always does, but made `spawn` a fork.
            Err(Errno::INVALID) if Pid::own() != Pid::INIT => Ok(()),
            Err(error) => Err(error),
        }
    }
}

struct Launch<'a> {
    body: &'a mut dyn FnMut(&mut Borrower) -> u8,
    borrower: Borrower,
}

extern "C" fn enter(launch: *mut c_void) -> c_int {
    // SAFETY: `spawn` passes its `Launch`, and does not touch it until this process is gone.
    let launch = unsafe { &mut *launch.cast::<Launch>() };
    super::exit((launch.body)(&mut launch.borrower))
}

/// Runs `body` in a new process without copying this one's memory. It returns a status if it cannot `execute`.
#[inline(never)]
pub fn spawn(body: &mut dyn FnMut(&mut Borrower) -> u8) -> Result<Pid> {
    /// Clears this frame and that of `clone`.
    const GAP: usize = 1024;
    let mut launch = Launch { body, borrower: Borrower { successor: 0 } };
    let shared = &raw mut launch;
    let stack = shared.cast::<c_void>().map_addr(|address| (address - GAP) & !15);
    let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD;
    // SAFETY: as with `vfork`, the child uses the free part of this stack while this process is suspended.
    let pid = check(unsafe { libc::clone(enter, stack, flags, shared.cast()) })?;
    Ok(Pid(if launch.borrower.successor > 0 { launch.borrower.successor } else { pid }))
}

/// The arguments or the environment of a program to be.
#[derive(Default)]
pub struct StringList {
    text: Bytes,
    pointers: Vector<*const c_char>,
}

impl StringList {
    /// Adds to the string in the making.
    pub fn extend(&mut self, bytes: &[u8]) {
        self.text.append(bytes);
    }

    /// Adds to the string in the making, and ends it.
    pub fn finish(&mut self, bytes: &[u8]) {
        self.extend(bytes);
        self.text.push(0);
    }

    fn pointers(&mut self) -> *const *const c_char {
        self.pointers.clear();
        let mut start = 0;
        while let Some(length) = crate::text::position(&self.text[start..], 0) {
            self.pointers.push(self.text[start..].as_ptr().cast());
            start += length + 1;
        }
        self.pointers.push(core::ptr::null());
        self.pointers.as_ptr()
    }

    /// The list as a new program would find it.
    pub fn leak(mut self) -> Strings {
        // SAFETY: the list is terminated, and its memory is never changed or freed.
        let strings = unsafe { Strings::new(self.pointers()) };
        core::mem::forget(self);
        strings
    }
}

/// Replaces the process, or says why it could not.
pub fn execute(path: &mut Bytes, arguments: &mut StringList, environment: &mut StringList) -> Errno {
    // The NUL goes into the caller's memory, since a spawned process that succeeds never frees its own.
    path.push(0);
    // SAFETY: the path is a C string, and both lists end in a null pointer.
    unsafe { libc::execve(path.as_ptr().cast(), arguments.pointers(), environment.pointers()) };
    path.pop();
    Errno::last()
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

/// The next change in any child, or `None` when polling finds none.
pub fn wait(how: Wait) -> Result<Option<(Pid, State)>> {
    let mut status: c_int = 0;
    // SAFETY: `status` is live.
    let pid = unsafe { system!(SYS_wait4, -1isize, &raw mut status, how) }?;
    let state = if libc::WIFEXITED(status) {
        State::Exited(libc::WEXITSTATUS(status) as u8)
    } else if libc::WIFCONTINUED(status) {
        State::Running
    } else if libc::WIFSTOPPED(status) {
        State::Stopped(Signal(libc::WSTOPSIG(status) as u8))
    } else {
        State::Killed(Signal(libc::WTERMSIG(status) as u8))
    };
    Ok((pid != 0).then_some((Pid(pid), state)))
}
