//! Starting a program without copying the shell's memory.
//!
//! The child borrows that memory while the shell is suspended. So all it may do is listed here: move
//! descriptors, restore signals and call `execve`. On any failure it just ends, and the caller forks instead.

use super::descriptor::Move;
use super::process::{Image, Pid, wait_for};
use super::signal::{self, Held};
use super::{Errno, Fd, OwnProcess, Result, check};
use core::ffi::{c_int, c_void};
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// With no signal for a child's end, neither a trap nor a wait for any child learns of it.
pub(super) const NO_SIGNAL: c_int = 0;

static CHILDREN: AtomicU32 = AtomicU32::new(0);
/// qemu-user and valgrind give the child a copy, from which it could not report a failure.
static SHARES_MEMORY: AtomicBool = AtomicBool::new(false);

/// Changes whenever a process is made, which may then hold any of this one's descriptors.
pub fn children_made() -> u32 {
    CHILDREN.load(Relaxed)
}

/// The first child is never borrowed or wasted: after `unshare -p`, no other can follow it.
pub(super) fn note_child(process: OwnProcess) {
    let earlier = children_made();
    CHILDREN.store(earlier.wrapping_add(1), Relaxed);
    if earlier == 1 {
        probe_for_shared_memory(process);
    }
}

/// Has a child set `SHARES_MEMORY`, which this process sees only if it is true.
fn probe_for_shared_memory(process: OwnProcess) {
    // SAFETY: the child only stores to an atomic.
    let probe = unsafe { lend_memory(process, NO_SIGNAL, &mut || SHARES_MEMORY.store(true, Relaxed)) };
    if let Some(probe) = probe {
        bury(probe);
    }
}

/// Runs `body` in a child that borrows this process's memory, until that ends or starts a program.
///
/// # Safety
/// `body` must leave the memory fit for the parent wherever it stops, so it may not allocate or unwind.
unsafe fn lend_memory(process: OwnProcess, exit_signal: c_int, body: &mut dyn FnMut()) -> Option<Pid> {
    // A handler in the child would mark the signal as pending for the parent. One in the parent would put its
    // frame over the words that `clone` leaves on the child's stack.
    let held = (!signal::caught().is_empty()).then(|| Held::new(process));
    let mut child = || {
        if let Some(held) = &held {
            held.release_in_borrowed_memory();
        }
        body()
    };
    // SAFETY: by the caller's promise. As with `vfork`, this process is suspended meanwhile.
    unsafe { run_in_child(libc::CLONE_VM | libc::CLONE_VFORK | exit_signal, &mut child) }.ok()
}

/// Runs `body` in a child that `clone` makes, on the free part of this stack.
///
/// # Safety
/// The caught signals must be held. If the `flags` share memory, they must suspend this process.
// The child's stack starts a fixed gap below this frame. Inlined, it could start within a larger, live one.
#[inline(never)]
pub(super) unsafe fn run_in_child(flags: c_int, mut body: &mut dyn FnMut()) -> Result<Pid> {
    // `clone` will not take an unsafe function, so this one is kept out of reach of other callers.
    extern "C" fn enter(body: *mut c_void) -> c_int {
        // SAFETY: the pointer is to `body` below, which the parent does not touch while this process can see it.
        unsafe { (*body.cast::<&mut dyn FnMut()>())() };
        super::exit(0)
    }

    const STACK_ALIGNMENT: usize = 16;
    /// Clears this frame and that of `clone`.
    const GAP: usize = 1024;
    let shared = (&raw mut body).cast::<c_void>();
    let stack = shared.map_addr(|address| (address - GAP) & !(STACK_ALIGNMENT - 1));
    // SAFETY: by the caller's promise, nothing else uses that part of the stack.
    let child = check(unsafe { libc::clone(enter, stack, flags, shared) });
    #[cfg(brackish_system_allocator)]
    forget_frames_below(stack);
    child.map(Pid)
}

/// The child never returns from its frames, so the sanitizer of `.ci/test-memory` would go on guarding them.
#[cfg(brackish_system_allocator)]
fn forget_frames_below(stack: *mut c_void) {
    const DEEPEST: usize = 32 << 10;
    unsafe extern "C" {
        safe fn __asan_unpoison_memory_region(start: *const c_void, size: usize);
    }
    __asan_unpoison_memory_region(stack.wrapping_byte_sub(DEEPEST), DEEPEST);
}

/// Waits for the child's end, and returns its raw status.
pub(super) fn bury(child: Pid) -> c_int {
    let mut status = 0;
    while wait_for(child, &mut status, libc::__WALL) == Err(Errno::INTERRUPTED) {}
    status
}

impl OwnProcess {
    /// Starts a program after the `moves`. With `None`, nothing has happened.
    pub fn spawn(self, image: &Image, moves: &[(Move, Fd)]) -> Option<Pid> {
        if children_made() == 0 {
            return None;
        }
        note_child(self);
        if !SHARES_MEMORY.load(Relaxed) {
            return None;
        }
        let mut has_failed = false;
        let mut start = || {
            for &(change, target) in moves {
                if self.perform(change, target).is_err() {
                    has_failed = true;
                    return;
                }
            }
            // It returns only if it fails.
            self.execute(image);
            has_failed = true;
        };
        // SAFETY: moves and `execute` are system calls that allocate nothing.
        let child = unsafe { lend_memory(self, libc::SIGCHLD, &mut start) }?;
        if has_failed {
            bury(child);
        }
        (!has_failed).then_some(child)
    }
}
