//! Terminal modes, size and the foreground process group.

use super::process::Pid;
#[cfg(feature = "editor")]
use super::signal::{self, Disposition, Signal, Signals};
use super::{Fd, Result, system};
use alloc::boxed::Box;

/// The kernel reads and writes only the start of the C library's structure.
/// It is boxed, because it is too wide to move about cheaply.
pub struct Modes(Box<libc::termios>);

impl Modes {
    #[inline(never)]
    pub fn of(terminal: Fd) -> Option<Self> {
        // SAFETY: zero is a valid `termios`, and it is live during the call.
        unsafe {
            let mut modes = Box::new(core::mem::zeroed::<libc::termios>());
            system!(SYS_ioctl, terminal.0, libc::TCGETS, &raw mut *modes).ok().map(|_| Self(modes))
        }
    }

    /// Keeps input that has been typed but not read.
    pub fn apply(&self, terminal: Fd) {
        // SAFETY: the `termios` is live.
        _ = unsafe { system!(SYS_ioctl, terminal.0, libc::TCSETS, &raw const *self.0) };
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

/// Standard input as a line editor needs it. Dropping this restores the modes.
#[cfg(feature = "editor")]
pub struct KeyMode {
    before: Modes,
    /// Signals that would have ended the process, and now wait for the modes to be restored.
    delayed: Signals,
}

#[cfg(feature = "editor")]
impl KeyMode {
    /// Gives nothing without a terminal, or if lines are to be read unseen, as under Emacs.
    pub fn enter() -> Option<Self> {
        const FATAL: Signals = Signals::NONE
            .with(Signal::HANGUP)
            .with(Signal::INTERRUPT)
            .with(Signal::QUIT)
            .with(Signal::PIPE)
            .with(Signal::TERMINATE)
            .with(Signal(libc::SIGUSR1 as u8))
            .with(Signal(libc::SIGUSR2 as u8))
            .with(Signal(libc::SIGALRM as u8));
        let before = Modes::of(Fd::STDIN)?;
        if before.0.c_lflag & (libc::ICANON | libc::ECHO) == libc::ICANON {
            return None;
        }
        let mut delayed = Signals::NONE;
        for signal in FATAL.except(signal::caught()) {
            if !signal.is_ignored() {
                signal.set(Disposition::Catch);
                delayed = delayed.with(signal);
            }
        }
        let mut modes = Modes::of(Fd::STDIN)?;
        modes.stop_echo();
        modes.stop_line_buffering();
        // Only a controlling terminal can send a signal, so Ctrl-C must arrive as a byte.
        // `ICRNL` stays, because what is typed ahead may be for a program that reads lines.
        modes.0.c_lflag &= !libc::ISIG;
        modes.0.c_oflag |= libc::OPOST | libc::ONLCR;
        modes.apply(Fd::STDIN);
        Some(Self { before, delayed })
    }
}

#[cfg(feature = "editor")]
impl Drop for KeyMode {
    fn drop(&mut self) {
        self.before.apply(Fd::STDIN);
        for signal in self.delayed {
            signal.set(Disposition::Default);
            if signal::pending().contains(signal) {
                signal.clear_pending();
                _ = Pid::own().send(signal);
            }
        }
    }
}

impl Fd {
    /// The terminal's width, or 0 if it reports none, as a serial line does.
    #[cfg(feature = "editor")]
    pub fn columns(self) -> usize {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the request fills a live `winsize`.
        _ = unsafe { system!(SYS_ioctl, self.0, libc::TIOCGWINSZ, &raw mut size) };
        size.ws_col.into()
    }

    /// Fails unless this is the controlling terminal.
    pub fn foreground_group(self) -> Result<Pid> {
        let mut group = Pid::CALLER;
        // SAFETY: the request fills a live process id.
        unsafe { system!(SYS_ioctl, self.0, libc::TIOCGPGRP, &raw mut group.0) }.map(|_| group)
    }

    pub fn set_foreground_group(self, group: Pid) {
        // SAFETY: the request reads a live process id.
        _ = unsafe { system!(SYS_ioctl, self.0, libc::TIOCSPGRP, &raw const group.0) };
    }
}
