//! Terminal modes and the foreground process group.

use super::process::Pid;
use super::{Fd, Result, check};
use core::mem::MaybeUninit;

#[derive(Clone, Copy)]
pub struct Modes(libc::termios);

impl Modes {
    pub fn of(terminal: Fd) -> Result<Self> {
        let mut modes = MaybeUninit::zeroed();
        // SAFETY: zero is a valid `termios`, and it is live during the call.
        unsafe { check(libc::tcgetattr(terminal.0, modes.as_mut_ptr())).map(|_| Self(modes.assume_init())) }
    }

    /// Keeps input that has been typed but not read.
    pub fn apply(&self, terminal: Fd) {
        // SAFETY: the `termios` is live.
        unsafe { libc::tcsetattr(terminal.0, libc::TCSANOW, &self.0) };
    }

    pub fn stop_echo(&mut self) {
        self.0.c_lflag &= !(libc::ECHO | libc::ECHOK | libc::ECHONL);
    }

    /// Makes each byte readable as it is typed.
    pub fn stop_line_buffering(&mut self) {
        self.0.c_lflag &= !libc::ICANON;
        self.0.c_cc[libc::VMIN] = 1;
        self.0.c_cc[libc::VTIME] = 0;
    }
}

impl Fd {
    /// Fails unless this is the controlling terminal.
    pub fn foreground_group(self) -> Result<Pid> {
        // SAFETY: `tcgetpgrp` takes any integer.
        check(unsafe { libc::tcgetpgrp(self.0) }).map(Pid)
    }

    pub fn set_foreground_group(self, group: Pid) {
        // SAFETY: `tcsetpgrp` takes any integers.
        unsafe { libc::tcsetpgrp(self.0, group.0) };
    }
}
