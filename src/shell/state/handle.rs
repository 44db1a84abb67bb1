//! The one shell of a process.
//!
//! Its state lies at a fixed address, and the handle has no size. So the borrow checker treats `&mut Shell` as it
//! would a reference to the state, while the compiled code need not pass that from call to call.

use super::Environment;
use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::sync::atomic::{AtomicBool, Ordering};

struct Storage(UnsafeCell<MaybeUninit<Environment>>);

// SAFETY: only the one `Shell` reaches it.
unsafe impl Sync for Storage {}

static STORAGE: Storage = Storage(UnsafeCell::new(MaybeUninit::uninit()));

pub struct Shell(());

/// Aborts unless this is the first call, so that an applet's shell is the only one of its process.
pub fn claim_process() {
    static IS_CLAIMED: AtomicBool = AtomicBool::new(false);
    assert!(!IS_CLAIMED.swap(true, Ordering::Relaxed));
}

impl Shell {
    /// # Safety
    /// No earlier `Shell` of this process, and nothing borrowed from one, may be used again.
    #[inline(always)]
    pub unsafe fn new_only(environment: Environment) -> Self {
        // SAFETY: by the caller's promise.
        unsafe {
            // Most fields start as zeros, whose stores the compiler can then leave out.
            STORAGE.0.get().write_bytes(0, 1);
            (*STORAGE.0.get()).write(environment);
        }
        Self(())
    }

    /// The same handle, to be stored or passed through a pointer. Its address is a constant, so that
    /// callers need not keep theirs.
    #[inline(always)]
    pub fn lend(&mut self) -> &mut Self {
        // SAFETY: any aligned address will do for a type without size, and the borrow is tied to `self`.
        unsafe { core::ptr::NonNull::dangling().as_mut() }
    }

    /// For borrowing several parts at once.
    #[inline(always)]
    pub fn parts(&mut self) -> &mut Environment {
        self
    }
}

impl Deref for Shell {
    type Target = Environment;

    #[inline(always)]
    fn deref(&self) -> &Environment {
        // SAFETY: `new_only` has written it, and the borrow is tied to the only handle.
        unsafe { (*STORAGE.0.get()).assume_init_ref() }
    }
}

impl DerefMut for Shell {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Environment {
        // SAFETY: as in `deref`.
        unsafe { (*STORAGE.0.get()).assume_init_mut() }
    }
}
