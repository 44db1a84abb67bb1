//! The proof that the caller has a process of its own.
//!
//! A subshell may start inside its parent's process. Whatever opens, waits, starts a program, or reads or
//! changes the state of a process takes a [`OwnProcess`], and none can be had until that subshell has forked.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_LENT: AtomicBool = AtomicBool::new(false);

/// It must not be stored, lest it be found by a subshell that begins later.
#[derive(Clone, Copy)]
pub struct OwnProcess(());

/// The weaker proof that a path leads where it would for a real subshell.
#[derive(Clone, Copy)]
pub struct FileView(pub(super) ());

impl OwnProcess {
    /// `None` while a subshell is running in its parent's process.
    #[inline(always)]
    pub fn get() -> Option<Self> {
        (!cfg!(feature = "tiny") || !IS_LENT.load(Relaxed)).then_some(Self(()))
    }

    #[inline(always)]
    pub fn file_view(self) -> FileView {
        FileView(())
    }
}

/// A subshell begins or goes on in this process.
#[inline(always)]
pub fn lend() {
    IS_LENT.store(true, Relaxed);
}

/// The process acts as itself again, to end that subshell or to fork for it.
#[inline(always)]
pub fn reclaim() -> OwnProcess {
    IS_LENT.store(false, Relaxed);
    OwnProcess(())
}
