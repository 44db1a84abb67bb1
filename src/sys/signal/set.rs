//! Sets of signals: as values, as the kernel lays them out, and as a handler shares them.

use super::Signal;
use core::mem::transmute;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[cfg(any(target_arch = "mips", target_arch = "mips64"))]
type Bits = u128;
#[cfg(not(any(target_arch = "mips", target_arch = "mips64")))]
type Bits = u64;

/// The highest number. MIPS has one more, which neither C library nor exit status has room for.
pub const LAST: u8 = if Bits::BITS < 128 { Bits::BITS as u8 } else { 127 };

const WORDS: usize = (Bits::BITS / usize::BITS) as usize;

/// The kernel's `sigset_t`, which is shorter than the C library's. The lowest signals are in the first word.
pub type KernelSet = [usize; WORDS];

/// Turns the words of an integer in memory into the kernel's order, or back.
#[inline(always)]
fn lowest_first(mut words: KernelSet) -> KernelSet {
    if cfg!(target_endian = "big") {
        words.reverse();
    }
    words
}

const fn bit(signal: Signal) -> Bits {
    (1 as Bits).wrapping_shl((signal.0 as u32).wrapping_sub(1))
}

/// A set of signals, one bit each.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Signals(Bits);

impl Signals {
    pub const fn with(self, signal: Signal) -> Self {
        Self(self.0 | bit(signal))
    }

    pub fn without(self, signal: Signal) -> Self {
        Self(self.0 & !bit(signal))
    }

    pub fn among(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }

    pub fn union(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn except(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn contains(self, signal: Signal) -> bool {
        self.0 & bit(signal) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub const NONE: Self = Self(0);

    /// The signals that end a process from outside, in everyday use.
    pub const FATAL: Self = Self::of(&[
        libc::SIGHUP,
        libc::SIGINT,
        libc::SIGQUIT,
        libc::SIGPIPE,
        libc::SIGTERM,
        libc::SIGUSR1,
        libc::SIGUSR2,
        libc::SIGALRM,
    ]);

    /// What an init passes on: all but faults, and those that concern the init's own children and terminal.
    pub const RELAYED: Self = Self(
        !Self::of(&[
            libc::SIGKILL,
            libc::SIGSTOP,
            libc::SIGCHLD,
            libc::SIGTTIN,
            libc::SIGTTOU,
            libc::SIGFPE,
            libc::SIGILL,
            libc::SIGSEGV,
            libc::SIGBUS,
            libc::SIGABRT,
            libc::SIGTRAP,
            libc::SIGSYS,
        ])
        .0,
    );

    #[inline(always)]
    pub(super) fn for_kernel(self) -> KernelSet {
        // SAFETY: both are plain bits of one size.
        lowest_first(unsafe { transmute::<Bits, KernelSet>(self.0) })
    }

    #[inline(always)]
    pub(super) fn from_kernel(words: KernelSet) -> Self {
        // SAFETY: both are plain bits of one size.
        Self(unsafe { transmute::<KernelSet, Bits>(lowest_first(words)) })
    }

    const fn of(numbers: &[libc::c_int]) -> Self {
        match numbers {
            [] => Self::NONE,
            [first, rest @ ..] => Self::of(rest).with(Signal(*first as u8)),
        }
    }
}

impl Iterator for Signals {
    type Item = Signal;

    fn next(&mut self) -> Option<Signal> {
        let first = (self.0 != 0).then(|| Signal(self.0.trailing_zeros() as u8 + 1))?;
        *self = self.without(first);
        Some(first)
    }
}

/// A set that a handler may change. It is kept in words, because not every processor has wider atomics.
pub(super) struct SharedSignals([AtomicUsize; WORDS]);

impl SharedSignals {
    pub const fn new() -> Self {
        Self([const { AtomicUsize::new(0) }; WORDS])
    }

    #[inline(always)]
    pub fn get(&self) -> Signals {
        let (mut words, mut index) = ([0; WORDS], 0);
        // An iterator would leave a real loop over a single word.
        while index < WORDS {
            words[index] = self.0[index].load(Relaxed);
            index += 1;
        }
        Signals::from_kernel(words)
    }

    #[inline(always)]
    // With one word the index is a constant.
    #[allow(clippy::modulo_one)]
    pub fn set(&self, signal: Signal, is_member: bool) {
        let index = usize::from(signal.0.wrapping_sub(1));
        let (word, bit) = (&self.0[index / usize::BITS as usize % WORDS], 1usize.wrapping_shl(index as u32));
        if is_member {
            word.fetch_or(bit, Relaxed);
        } else {
            word.fetch_and(!bit, Relaxed);
        }
    }
}
