//! The proof that the caller has a process of its own.
//!
//! A subshell may start inside its parent's process. Whatever opens, waits, starts a program, or reads or
//! changes the state of a process takes a [`Plain`], and none can be had until that subshell has forked.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_PRETENDING: AtomicBool = AtomicBool::new(false);

/// It must not be stored, lest it be found by a subshell that begins later.
#[derive(Clone, Copy)]
pub struct Plain(());

/// The weaker proof that a path leads where it would for a real subshell.
#[derive(Clone, Copy)]
pub struct Sight(pub(super) ());

impl Plain {
    /// `None` while a subshell is running in its parent's process.
    #[inline(always)]
    pub fn get() -> Option<Self> {
        (!cfg!(feature = "tiny") || !IS_PRETENDING.load(Relaxed)).then_some(Self(()))
    }

    #[inline(always)]
    pub fn sight(self) -> Sight {
        Sight(())
    }
}

/// A subshell begins or goes on in this process.
#[inline(always)]
pub fn pretend() {
    IS_PRETENDING.store(true, Relaxed);
}

/// The process acts as itself again, to end that subshell or to fork for it.
#[inline(always)]
pub fn stop_pretending() -> Plain {
    IS_PRETENDING.store(false, Relaxed);
    Plain(())
}
