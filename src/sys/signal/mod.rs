//! Signal names, dispositions, and the record of caught signals.

mod set;

use super::action::{self, Handler};
use super::phrases::phrases;
use super::{Errno, Fd, OwnProcess, Result, system};
use crate::memory::vector::{Bytes, Vector};
use crate::text::number::{parse_natural, push_decimal};
use set::SharedSignals;

pub(super) use set::KernelSet;
pub use set::Signals;

/// A signal number. 0 only probes a process.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Signal(pub u8);

/// The libc crate lacks it for some of these.
#[cfg(any(target_arch = "mips", target_arch = "mips64", target_arch = "sparc64"))]
const SIGEMT: libc::c_int = 7;

/// The numbers differ between processors, and so does the last name.
const NAMES: [(libc::c_int, &str); Signal::STANDARD as usize] = [
    (libc::SIGHUP, "HUP"),
    (libc::SIGINT, "INT"),
    (libc::SIGQUIT, "QUIT"),
    (libc::SIGILL, "ILL"),
    (libc::SIGTRAP, "TRAP"),
    (libc::SIGABRT, "ABRT"),
    (libc::SIGBUS, "BUS"),
    (libc::SIGFPE, "FPE"),
    (libc::SIGKILL, "KILL"),
    (libc::SIGUSR1, "USR1"),
    (libc::SIGSEGV, "SEGV"),
    (libc::SIGUSR2, "USR2"),
    (libc::SIGPIPE, "PIPE"),
    (libc::SIGALRM, "ALRM"),
    (libc::SIGTERM, "TERM"),
    (libc::SIGCHLD, "CHLD"),
    (libc::SIGCONT, "CONT"),
    (libc::SIGSTOP, "STOP"),
    (libc::SIGTSTP, "TSTP"),
    (libc::SIGTTIN, "TTIN"),
    (libc::SIGTTOU, "TTOU"),
    (libc::SIGURG, "URG"),
    (libc::SIGXCPU, "XCPU"),
    (libc::SIGXFSZ, "XFSZ"),
    (libc::SIGVTALRM, "VTALRM"),
    (libc::SIGPROF, "PROF"),
    (libc::SIGWINCH, "WINCH"),
    (libc::SIGIO, "IO"),
    (libc::SIGPWR, "PWR"),
    (libc::SIGSYS, "SYS"),
    #[cfg(any(target_arch = "mips", target_arch = "mips64", target_arch = "sparc64"))]
    (SIGEMT, "EMT"),
    #[cfg(not(any(target_arch = "mips", target_arch = "mips64", target_arch = "sparc64")))]
    (libc::SIGSTKFLT, "STKFLT"),
];

const DESCRIPTIONS: [(libc::c_int, &str); 17] = [
    (libc::SIGHUP, "Hangup"),
    (libc::SIGINT, "Interrupt"),
    (libc::SIGQUIT, "Quit"),
    (libc::SIGILL, "Illegal instruction"),
    (libc::SIGTRAP, "Trace/breakpoint trap"),
    (libc::SIGABRT, "Aborted"),
    (libc::SIGBUS, "Bus error"),
    (libc::SIGFPE, "Arithmetic exception"),
    (libc::SIGKILL, "Killed"),
    (libc::SIGUSR1, "User defined signal 1"),
    (libc::SIGSEGV, "Segmentation fault"),
    (libc::SIGUSR2, "User defined signal 2"),
    (libc::SIGPIPE, "Broken pipe"),
    (libc::SIGALRM, "Alarm clock"),
    (libc::SIGTERM, "Terminated"),
    (libc::SIGXFSZ, "File size limit exceeded"),
    (libc::SIGSYS, "Bad system call"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Disposition {
    Default,
    Ignore,
    Catch,
}

static CAUGHT: SharedSignals = SharedSignals::new();
static PENDING: SharedSignals = SharedSignals::new();

/// Those whose last arrival was the kernel's doing, as when a terminal signals its whole foreground group.
static FROM_KERNEL: SharedSignals = SharedSignals::new();

extern "C" fn record(number: libc::c_int, details: &libc::siginfo_t) {
    let signal = Signal(number as u8);
    FROM_KERNEL.set(signal, details.si_code == libc::SI_KERNEL);
    signal.mark_pending();
}

/// Whether any signal is caught, apart from SIGCHLD.
pub fn has_handlers() -> bool {
    !caught().without(Signal::CHILD).is_empty()
}

/// The signals that have a handler.
pub fn caught() -> Signals {
    CAUGHT.get()
}

/// The caught signals that have arrived and not yet been taken.
#[inline]
pub fn pending() -> Signals {
    PENDING.get()
}

impl Signal {
    pub const HANGUP: Self = Self(libc::SIGHUP as u8);
    pub const INTERRUPT: Self = Self(libc::SIGINT as u8);
    pub const QUIT: Self = Self(libc::SIGQUIT as u8);
    pub const ALARM: Self = Self(libc::SIGALRM as u8);
    pub const PIPE: Self = Self(libc::SIGPIPE as u8);
    pub const TERMINATE: Self = Self(libc::SIGTERM as u8);
    pub const CHILD: Self = Self(libc::SIGCHLD as u8);
    pub const CONTINUE: Self = Self(libc::SIGCONT as u8);
    pub const STOP: Self = Self(libc::SIGSTOP as u8);
    pub const TERMINAL_STOP: Self = Self(libc::SIGTSTP as u8);
    pub const TERMINAL_INPUT: Self = Self(libc::SIGTTIN as u8);
    pub const TERMINAL_OUTPUT: Self = Self(libc::SIGTTOU as u8);
    /// Its usual name is `IO`.
    pub const POLL: Self = Self(libc::SIGPOLL as u8);
    /// How many come before the real-time signals, on every processor.
    pub const STANDARD: u8 = 31;
    /// glibc's number, which `kill -l` of other programs shows whatever this one is linked with.
    const FIRST_REAL_TIME: u8 = 34;
    pub const LAST: Self = Self(set::LAST);

    /// Reads a number, or a name in either case with or without `SIG`.
    pub fn parse(text: &[u8]) -> Option<Self> {
        if let Some(number) = parse_natural(text) {
            return (number <= Self::LAST.0.into()).then_some(Self(number as u8));
        }
        let mut upper = Vector::new();
        upper.append(text);
        upper.make_ascii_uppercase();
        let wanted = upper.strip_prefix(b"SIG").unwrap_or(&upper);
        if wanted == b"POLL" {
            return Some(Self::POLL);
        }
        for number in 0..Self::LAST.0 + 1 {
            let mut name = Vector::new();
            Self(number).push_name(&mut name);
            if *name == *wanted {
                return Some(Self(number));
            }
        }
        None
    }

    /// Appends the name without `SIG`, or the number if there is no name.
    pub fn push_name(self, out: &mut Bytes) {
        const MIDDLE: u8 = (Signal::FIRST_REAL_TIME + Signal::LAST.0) / 2;
        let (name, number): (&[u8], u8) = match self.0 {
            Self::FIRST_REAL_TIME => (b"RTMIN", 0),
            number if (Self::FIRST_REAL_TIME..=MIDDLE).contains(&number) => {
                (b"RTMIN+", self.0 - Self::FIRST_REAL_TIME)
            }
            number if number == Self::LAST.0 => (b"RTMAX", 0),
            number if number > MIDDLE => (b"RTMAX-", Self::LAST.0.saturating_sub(self.0)),
            0 => (b"EXIT", 0),
            number => return phrases!(NAMES).append_or_number(number.into(), "", out),
        };
        out.append(name);
        if number > 0 {
            push_decimal(out, number.into());
        }
    }

    /// Appends a phrase such as "Segmentation fault".
    pub fn describe(self, out: &mut Bytes) {
        phrases!(DESCRIPTIONS).append_or_number(self.0.into(), "Signal ", out);
    }

    /// Whether it has a name. The C library keeps the few that have none for itself.
    pub fn is_named(self) -> bool {
        !(Self::STANDARD + 1..Self::FIRST_REAL_TIME).contains(&self.0)
    }

    pub fn can_be_trapped(self) -> bool {
        self.is_named() && !matches!(self.0.into(), libc::SIGKILL | libc::SIGSTOP)
    }

    /// The status of a command that this signal ended.
    pub fn status(self) -> u8 {
        128 | self.0
    }

    /// Whether the terminal sent it, and so sent it to the shell's children too. A hang-up goes to one process.
    pub fn came_from_terminal(self) -> bool {
        FROM_KERNEL.get().without(Self::HANGUP).contains(self)
    }

    pub fn mark_pending(self) {
        PENDING.set(self, true);
    }

    pub fn clear_pending(self) {
        PENDING.set(self, false);
    }
}

impl OwnProcess {
    pub fn is_ignored(self, signal: Signal) -> bool {
        action::exchange(signal, None) == Ok(Handler::IGNORE)
    }

    /// A caught signal interrupts system calls, so that `read` and `wait` can give way to its trap.
    pub fn set_disposition(self, signal: Signal, disposition: Disposition) {
        let handler = match disposition {
            Disposition::Default => Handler::DEFAULT,
            Disposition::Ignore => Handler::IGNORE,
            // SAFETY: `record` touches only atomics.
            Disposition::Catch => unsafe { Handler::calling(record) },
        };
        let is_installed = action::exchange(signal, Some(handler)).is_ok();
        CAUGHT.set(signal, is_installed && disposition == Disposition::Catch);
    }

    /// Gives the signals their default action, and lets any that has arrived take it.
    pub fn give_way_to(self, signals: Signals) {
        for signal in signals {
            self.set_disposition(signal, Disposition::Default);
            if pending().contains(signal) {
                signal.clear_pending();
                _ = self.send(self.pid(), signal);
            }
        }
    }

    /// Catches the signals that would end the process, until they are passed to `give_way_to`.
    pub fn delay_fatal_signals(self) -> Signals {
        let mut delayed = Signals::NONE;
        for signal in Signals::FATAL.except(caught()) {
            if !self.is_ignored(signal) {
                self.set_disposition(signal, Disposition::Catch);
                delayed = delayed.with(signal);
            }
        }
        delayed
    }
}

/// Keeps the caught signals, SIGCHLD and SIGTTOU from being delivered until it is dropped.
pub struct Held {
    before: Signals,
}

fn held() -> Signals {
    caught().with(Signal::CHILD).with(Signal::TERMINAL_OUTPUT)
}

/// Changes the signal mask, and returns what it was.
fn mask(how: libc::c_int, signals: Signals) -> Signals {
    let (wanted, mut before) = (signals.for_kernel(), KernelSet::default());
    // SAFETY: both sets are live, and of the size that is said.
    _ = unsafe {
        system!(SYS_rt_sigprocmask, how, &raw const wanted, &raw mut before, size_of::<KernelSet>())
    };
    Signals::from_kernel(before)
}

impl Held {
    pub fn new(_: OwnProcess) -> Self {
        Self { before: mask(libc::SIG_BLOCK, held()) }
    }

    /// Sleeps until a caught signal arrives, with no gap in which one could be missed.
    pub fn pause(&self, process: OwnProcess) {
        const POLLING_MILLISECONDS: i32 = 10;
        let blocked = self.before.without(Signal::CHILD).for_kernel();
        // SAFETY: the set is live, and of the size that is said.
        let woken = unsafe { system!(SYS_rt_sigsuspend, &raw const blocked, size_of::<KernelSet>()) };
        // Where the call is denied, the caller's loop must not spin.
        if woken != Err(Errno::INTERRUPTED) {
            process.nap(POLLING_MILLISECONDS);
        }
    }

    /// Like `pause`, and also wakes when `fd` can be read.
    pub fn pause_for_input(&self, _: OwnProcess, fd: Fd) -> Result<()> {
        #[cfg(not(target_arch = "riscv32"))]
        use libc::SYS_ppoll;
        #[cfg(target_arch = "riscv32")]
        use libc::SYS_ppoll_time64 as SYS_ppoll;
        let mut request = libc::pollfd { fd: fd.0, events: libc::POLLIN, revents: 0 };
        let (blocked, no_timeout) = (self.before.for_kernel(), core::ptr::null::<libc::timespec>());
        // SAFETY: the request and the set are live, and the set is of the size that is said.
        let ready = unsafe {
            libc::syscall(
                SYS_ppoll,
                &raw mut request,
                1usize,
                no_timeout,
                &raw const blocked,
                size_of::<KernelSet>(),
            )
        };
        super::check(ready as libc::c_int).map(drop)
    }

    /// Removes the handlers and restores the mask, without writing to memory that the parent uses.
    pub(super) fn release_in_borrowed_memory(&self) {
        for signal in caught() {
            _ = action::exchange(signal, Some(Handler::DEFAULT));
        }
        mask(libc::SIG_SETMASK, self.before);
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        mask(libc::SIG_SETMASK, self.before);
    }
}
