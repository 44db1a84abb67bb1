//! The guard that every recursion consults, so that deep input is an error and not a signal.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The cause that is reported when the guard, or a limit on nesting, stops a recursion.
pub const TOO_DEEP: &str = "nested too deeply";

static FLOOR: AtomicUsize = AtomicUsize::new(0);

/// Sets the lowest address at which a recursion may still go one level deeper.
pub fn set_floor(address: usize) {
    FLOOR.store(address, Relaxed);
}

/// Whether the caller must give up rather than recurse.
#[inline]
pub fn is_exhausted() -> bool {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    (marker.as_ptr() as usize) < FLOOR.load(Relaxed)
}
