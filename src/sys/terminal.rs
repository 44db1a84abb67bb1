//! Terminal modes, size and the foreground process group.

use super::action::{self, Handler};
use super::process::Pid;
use super::signal::{self, Disposition, Signal, Signals};
use super::{Fd, OwnProcess, Result, system};
use alloc::boxed::Box;

/// It is boxed, because it is too wide to move about cheaply.
pub struct Modes(Box<libc::termios>);

impl Modes {
    pub fn of(_: OwnProcess, terminal: Fd) -> Option<Self> {
        // SAFETY: zero is a valid `termios`, and it is live during the call.
        unsafe {
            let mut modes = Box::new(core::mem::zeroed::<libc::termios>());
            super::modes::get(terminal, &raw mut *modes).ok().map(|_| Self(modes))
        }
    }

    /// Keeps input that has been typed but not read.
    pub fn apply(&self, _: OwnProcess, terminal: Fd) {
        _ = super::modes::set(terminal, &self.0);
    }

    /// Whether lines are read without being shown.
    #[inline(always)]
    pub fn hides_lines(&self) -> bool {
        self.0.c_lflag & (libc::ICANON | libc::ECHO) == libc::ICANON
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

/// Standard input as a line editor needs it, from `enter` to `leave`.
pub struct KeyMode {
    before: Modes,
    /// Signals that had their default action, and now wait for the modes to be restored.
    delayed: Signals,
}

const RESIZE: Signal = Signal(libc::SIGWINCH as u8);

impl KeyMode {
    /// Takes a resize that no trap is waiting for. Leaving this mode for it would echo the keys that come meanwhile.
    pub fn take_resize(&self) -> bool {
        let has_come = signal::pending().among(self.delayed).contains(RESIZE);
        if has_come {
            RESIZE.clear_pending();
        }
        has_come
    }

    /// Gives nothing without a terminal, or if lines are to be read unseen, as under Emacs.
    pub fn new(process: OwnProcess) -> Option<Self> {
        let before = Modes::of(process, Fd::STDIN)?;
        if before.hides_lines() {
            return None;
        }
        Some(Self { before, delayed: Signals::NONE })
    }

    #[inline(always)]
    fn delay_signals(&mut self, process: OwnProcess) {
        self.delayed = process.delay_fatal_signals();
        // A new window size must cut a read short.
        if !signal::caught().contains(RESIZE) {
            process.set_disposition(RESIZE, Disposition::Catch);
            self.delayed = self.delayed.with(RESIZE);
        }
    }

    pub fn enter(&mut self, process: OwnProcess) {
        self.delay_signals(process);
        let Some(mut modes) = Modes::of(process, Fd::STDIN) else { return };
        // A trap may have changed them.
        *self.before.0 = *modes.0;
        modes.stop_echo();
        modes.stop_line_buffering();
        // Only a controlling terminal can send a signal, so Ctrl-C must arrive as a byte.
        // `ICRNL` stays, because what is typed ahead may be for a program that reads lines.
        modes.0.c_lflag &= !libc::ISIG;
        modes.0.c_oflag |= libc::OPOST | libc::ONLCR;
        modes.apply(process, Fd::STDIN);
    }

    pub fn leave(&self, process: OwnProcess) {
        self.before.apply(process, Fd::STDIN);
        process.give_way_to(self.delayed);
    }

    /// Lets commands run in the middle of a line. Keys that are typed meanwhile wait unseen, but Ctrl-C sends its
    /// signal. Returns the modes for `take_back`.
    pub fn lend(&self, process: OwnProcess) -> Option<Modes> {
        process.give_way_to(self.delayed);
        let (own, mut lent) = (Modes::of(process, Fd::STDIN)?, Modes::of(process, Fd::STDIN)?);
        lent.0.c_lflag |= libc::ISIG;
        // The commands are no job, so nothing could resume them.
        lent.0.c_cc[libc::VSUSP] = libc::_POSIX_VDISABLE;
        lent.apply(process, Fd::STDIN);
        Some(own)
    }

    pub fn take_back(&mut self, process: OwnProcess, own: Option<Modes>) {
        self.delay_signals(process);
        if let Some(own) = own {
            own.apply(process, Fd::STDIN);
        }
    }

    /// The key that a terminal has by default for what `stty` has bound `byte` to, or else `byte`.
    pub fn usual_key(&self, byte: u8) -> u8 {
        const CTRL_C: u8 = 0x03;
        const CTRL_D: u8 = 0x04;
        const CTRL_U: u8 = 0x15;
        const RUBOUT: u8 = 0x7f;
        const USUAL: [(u8, u8); 4] = [
            (libc::VINTR as u8, CTRL_C),
            (libc::VEOF as u8, CTRL_D),
            (libc::VKILL as u8, CTRL_U),
            (libc::VERASE as u8, RUBOUT),
        ];
        for &(function, usual) in &USUAL {
            if byte != libc::_POSIX_VDISABLE && self.before.0.c_cc.get(usize::from(function)) == Some(&byte) {
                return usual;
            }
        }
        byte
    }
}

impl OwnProcess {
    /// The terminal's width, or 0 if it reports none, as a serial line does.
    pub fn columns(self, terminal: Fd) -> usize {
        self.size(terminal).map_or(0, |(_, columns)| columns.into())
    }

    /// The rows and the columns, if the terminal reports them.
    pub fn size(self, terminal: Fd) -> Option<(u16, u16)> {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the request fills a live `winsize`.
        _ = unsafe { system!(SYS_ioctl, terminal.0, libc::TIOCGWINSZ, &raw mut size) };
        (size.ws_col > 0).then_some((size.ws_row, size.ws_col))
    }

    pub fn set_size(self, terminal: Fd, rows: u16, columns: u16) {
        let size = libc::winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the request reads a live `winsize`.
        _ = unsafe { system!(SYS_ioctl, terminal.0, libc::TIOCSWINSZ, &raw const size) };
    }

    /// Whether it is `/dev/console`, by whatever name.
    pub fn is_console(self, terminal: Fd) -> bool {
        const CONSOLE_DEVICE: libc::dev_t = libc::makedev(5, 1);
        super::status::status_of(terminal).is_some_and(|status| status.st_rdev == CONSOLE_DEVICE)
    }

    /// Starts a session with `terminal` as its controlling one. Fails if another session has it.
    pub fn adopt_terminal(self, terminal: Fd) -> bool {
        if !self.is_terminal(terminal) {
            return false;
        }
        // SAFETY: both calls take only integers. The first fails if the process leads a session already.
        unsafe {
            _ = system!(SYS_setsid);
            system!(SYS_ioctl, terminal.0, libc::TIOCSCTTY).is_ok()
        }
    }

    /// Frees the terminal for the next session. Were the process to end without this, the kernel would
    /// hang the terminal up for all who have it open.
    pub fn disown_terminal(self, terminal: Fd) {
        // The kernel sends SIGHUP to the foreground, which is this process.
        if let Ok(handler) = action::exchange(Signal::HANGUP, Some(Handler::IGNORE)) {
            // SAFETY: the request takes no argument.
            _ = unsafe { system!(SYS_ioctl, terminal.0, libc::TIOCNOTTY) };
            _ = action::exchange(Signal::HANGUP, Some(handler));
        }
    }

    /// Fails unless this is the controlling terminal.
    pub fn foreground_group(self, terminal: Fd) -> Result<Pid> {
        let mut group = Pid::CALLER;
        // SAFETY: the request fills a live process id.
        unsafe { system!(SYS_ioctl, terminal.0, libc::TIOCGPGRP, &raw mut group.0) }.map(|_| group)
    }

    pub fn set_foreground_group(self, terminal: Fd, group: Pid) {
        // SAFETY: the request reads a live process id.
        _ = unsafe { system!(SYS_ioctl, terminal.0, libc::TIOCSPGRP, &raw const group.0) };
    }
}
