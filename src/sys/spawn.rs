//! Starting a program without copying the shell's memory.
//!
//! The child borrows that memory while the shell is suspended. So all it may do is listed here: move
//! descriptors, restore signals and call `execve`. On any failure it just ends, and the caller forks instead.

use super::descriptor::Move;
use super::process::{Image, Pid};
use super::signal::{self, Held};
use super::{Errno, Fd, Plain, check, system};
use core::ffi::{c_int, c_void};
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

static CHILDREN: AtomicU32 = AtomicU32::new(0);
/// qemu-user and valgrind give the child a copy, from which it could not report a failure.
static SHARES_MEMORY: AtomicBool = AtomicBool::new(false);

/// Changes whenever a process is made, which may then hold any of this one's descriptors.
pub fn children_made() -> u32 {
    CHILDREN.load(Relaxed)
}

/// The first child is never borrowed or wasted: after `unshare -p`, no other can follow it.
pub(super) fn note_child(plain: Plain) {
    let earlier = children_made();
    CHILDREN.store(earlier.wrapping_add(1), Relaxed);
    if earlier == 1
        && let Some(probe) = lend_memory(plain, &mut || SHARES_MEMORY.store(true, Relaxed))
    {
        bury(probe);
    }
}

extern "C" fn enter(body: *mut c_void) -> c_int {
    // SAFETY: `lend_memory` passes its closure, and does not touch it until this process is gone.
    unsafe { (*body.cast::<&mut dyn FnMut()>())() };
    super::exit(0)
}

#[inline(never)]
fn lend_memory(plain: Plain, body: &mut dyn FnMut()) -> Option<Pid> {
    /// Clears this frame and that of `clone`.
    const GAP: usize = 1024;
    // A handler in the child would mark the signal as pending for the parent.
    let held = signal::has_handlers().then(|| Held::new(plain));
    let mut child = || {
        if let Some(held) = &held {
            held.release_in_borrowed_memory();
        }
        body()
    };
    let mut child: &mut dyn FnMut() = &mut child;
    let shared = (&raw mut child).cast::<c_void>();
    let stack = shared.map_addr(|address| (address - GAP) & !15);
    let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD;
    // SAFETY: as with `vfork`, the child uses the free part of this stack while this process is suspended.
    check(unsafe { libc::clone(enter, stack, flags, shared) }).ok().map(Pid)
}

fn bury(child: Pid) {
    // SAFETY: a null pointer declines the status.
    while unsafe { system!(SYS_wait4, child.0) } == Err(Errno::INTERRUPTED) {}
}

impl Plain {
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
        let child = lend_memory(self, &mut || {
            if moves.iter().all(|&(change, target)| self.perform(change, target).is_ok()) {
                self.execute(image);
            }
            has_failed = true;
        })?;
        if has_failed {
            bury(child);
        }
        (!has_failed).then_some(child)
    }
}
